// Devices, noise and metrics against Qiskit and Aer.
import { describe, expect, test } from 'vitest';
import { runPeer } from '../../bench/python.js';
import { toQasm } from '../../src/circuit/qasm/write.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import type { Device } from '../../src/devices/device.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import { simulate } from '../../src/sim/simulate.js';
import { evaluated, metricsByDefinition, recipesAcrossFields } from '../experiment/evaluation-helpers.js';
import { expectOutcomes, randomDeviceCircuit } from '../sim/helpers.js';
import { CIRCUIT_NAMES, forEachCircuit } from '../support/t-state.js';

const backends = runPeer('describe_backends.py', null);
const rawDevice = (name) => loadDevice(backends.find((backend) => backend.name === name).folder);

function figuresOf({ qubits, couplers }: Device) {
  const ofQubits = qubits.flatMap((qubit, index) => [
    [`measure ${index}`, [qubit.readoutError, qubit.readoutDuration]],
    ...Object.entries(qubit.gates).map(([name, { error, duration }]) => [`${name} ${index}`, [error, duration]]),
  ]);
  return Object.fromEntries([...ofQubits, ...couplers.map((c) => [`${c.gate} ${c.qubits}`, [c.error, c.duration]])]);
}

describe('devices', () => {
  test.each(SHIPPED_DEVICES)("the snapshot of %s equals IBM's files", (name) => {
    expect(loadDevice(name)).toEqual({ ...rawDevice(name), name });
  });

  test.each(backends)('$name is read as Qiskit reads it', ({ folder, dt, times, figures }) => {
    const device = loadDevice(folder);
    const ours = figuresOf(device);
    const keys = Object.keys(figures).sort();
    expect(Object.keys(ours).sort()).toEqual(keys);
    const actual = [device.dt, ...device.qubits.flatMap(({ t1, t2 }) => [t1, t2]), ...keys.flatMap((key) => ours[key])];
    const expected = [dt, ...times.flat(), ...keys.flatMap((key) => figures[key])];
    expect(actual).toHaveLength(expected.length);
    expect(expected.filter((value, i) => !(Math.abs(actual[i] - value) <= 1e-12 * value))).toEqual([]);
  });
});

describe('random circuits', () => {
  // Small devices, since Aer takes half a minute to build the noise model of a large one.
  function casesOn(names, key) {
    return names.flatMap((name) =>
      Array.from({ length: 5 }, (_, seed) => {
        const device = rawDevice(name);
        return { name, device, circuit: randomDeviceCircuit(device, 2 + (seed % 4), 60, new Random(key, name, seed)) };
      }),
    );
  }

  test('agree with the oracle on other devices, with cx, ecr and cz', () => {
    const cases = casesOn(['fake_manila', 'fake_vigo', 'fake_cairo', 'fake_peekskill', 'fake_prague'], 'aer');
    const answers = runPeer(
      'ask_oracle.py',
      cases.map(({ name, circuit }) => ({ device: name, qasm: toQasm(circuit) })),
    );
    cases.forEach(({ device, circuit }, i) =>
      expectOutcomes(simulate(circuit, device, 'aer'), answers[i].probabilities, 1e-7),
    );
  });

  test('under scheduled, agree with the oracle once Qiskit has written every wait in as a delay', () => {
    const cases = casesOn(['fake_perth', 'fake_cairo', 'fake_prague'], 'scheduled');
    const answers = runPeer(
      'ask_oracle.py',
      cases.map(({ name, circuit }) => ({ device: name, qasm: toQasm(circuit), pad: true })),
    );
    cases.forEach(({ device, circuit }, i) => {
      // The oracle's readout errs equally both ways.
      const qubits = device.qubits.map((q) => ({
        ...q,
        probMeas0Prep1: q.readoutError,
        probMeas1Prep0: q.readoutError,
      }));
      expectOutcomes(simulate(circuit, { ...device, qubits }, 'scheduled'), answers[i].probabilities, 1e-7);
    });
  });
});

test("for recipes across every field's values, Aer gives the metrics that we report", () => {
  const runs = recipesAcrossFields(24).map((recipe) => ({ recipe, ...evaluated(recipe) }));
  const jobs = runs.flatMap(({ recipe, details }) => {
    const checks = { both: ['z_only', 'x_only'], none: [] }[recipe.verification] ?? [recipe.verification];
    const rejected = [...checks.keys()].filter((bit) => ['all_measured', checks[bit]].includes(recipe.postselection));
    return CIRCUIT_NAMES.map((name) => ({
      device: recipe.target_backend,
      qasm: details.circuits[name].qasm,
      state: name === 'acceptance' ? { syndrome_bits: checks.length, rejected } : null,
    }));
  });
  const answers = runPeer('ask_oracle.py', jobs);
  runs.forEach(({ recipe, metrics }, i) => {
    const { state_fidelity, codespace_rate } = answers[4 * i];
    const outcomes = forEachCircuit((name) => answers[4 * i + CIRCUIT_NAMES.indexOf(name)].probabilities);
    for (const [name, value] of Object.entries({
      ...metricsByDefinition(recipe, outcomes),
      state_fidelity,
      codespace_rate,
    })) {
      expect(metrics[name], `${name} of ${JSON.stringify(recipe)}`).toBeCloseTo(value, 6);
    }
  });
});
