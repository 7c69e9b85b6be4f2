import { describe, expect, test } from 'vitest';
import { barrier, gate, measure } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { deviation, mean } from '../../src/common/statistics.js';
import { loadDevice } from '../../src/config/files/devices.js';
import type { Device } from '../../src/devices/device.js';
import { evaluateCompiled, evaluateRecipe } from '../../src/experiment/evaluate.js';
import { simulateForRanking } from '../../src/experiment/measurement/exact-run.js';
import { evaluateCounts } from '../../src/experiment/measurement/shot-metrics.js';
import { failureModeOf } from '../../src/experiment/metrics.js';
import { compileRecipe, readoutWeights } from '../../src/experiment/preparation/compile.js';
import { circuitOf } from '../../src/experiment/preparation/compiled.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { simulate } from '../../src/sim/simulate.js';
import { expectOutcomes } from '../sim/helpers.js';
import { CIRCUIT_NAMES, forEachCircuit } from '../support/t-state.js';
import { EXACT, evaluated, metricsByDefinition, recipesAcrossFields } from './evaluation-helpers.js';

const brisbane = loadDevice('fake_brisbane');
const compiled = compileRecipe(T_422, DEFAULT_RECIPE, brisbane, 0);

function onDevice(device: Device, changes = {}, settings = {}) {
  return evaluateCompiled(T_422, compiled, { ...DEFAULT_RECIPE, ...changes }, device, { ...EXACT, ...settings });
}

describe('exact metrics', () => {
  test.each(['aer', 'scheduled'] as const)('are those of the four written circuits under %s', (noise_model) => {
    for (const recipe of recipesAcrossFields(20)) {
      const { metrics, details } = evaluated({ ...recipe, noise_model });
      const outcomes = forEachCircuit((name) =>
        simulate(parseQasm(details.circuits[name].qasm, name), loadDevice(recipe.target_backend), noise_model),
      );
      for (const name of CIRCUIT_NAMES) expectOutcomes(details.circuits[name].probabilities!, outcomes[name], 1e-12);
      for (const [name, value] of Object.entries(metricsByDefinition(recipe, outcomes))) {
        expect(metrics[name]).toBeCloseTo(value, 10);
      }
    }
  });

  test('follow the schedule of each circuit when a barrier closes the body', () => {
    expect(compiled.body.map(({ kind }) => kind)).not.toContain('barrier');
    const closed = { ...compiled, body: [...compiled.body, barrier(compiled.placement)] };
    const { details } = evaluateCompiled(
      T_422,
      closed,
      { ...DEFAULT_RECIPE, noise_model: 'scheduled' },
      brisbane,
      EXACT,
    );
    for (const name of CIRCUIT_NAMES) {
      expectOutcomes(
        details.circuits[name].probabilities,
        simulate(circuitOf(closed, name), brisbane, 'scheduled'),
        1e-12,
      );
    }
  });

  test('time a preparation from its first gate to the end of its last check', () => {
    const [data, ancilla] = [compiled.dataQubits[0], compiled.placement.find((q) => !compiled.dataQubits.includes(q))!];
    const body = [gate('sx', [ancilla]), gate('x', [ancilla]), measure(ancilla, 0), barrier([ancilla, data])];
    const counts = forEachCircuit(() => [{ '000000': 1 }]);
    const recipe = { ...DEFAULT_RECIPE, repeats: 1 };
    const { metrics } = evaluateCounts(T_422, { ...compiled, body }, recipe, counts, brisbane);
    // Brisbane's calibration gives 60 ns to a pulse and 1,300 ns to a measurement.
    expect(metrics.preparation_seconds * 1e9).toBeCloseTo(60 + 60 + 1300, 6);
  });

  test('lose to a misread data qubit what the placer expects', () => {
    // X0 X2 and Y0 Z1 X2 each carry half of the witness's first factor, and Z1 Z3 all of its second.
    expect(readoutWeights(T_422)).toEqual([1, 0.5 + 1, 1, 1]);
  });

  test('are ideal without noise', () => {
    for (const recipe of recipesAcrossFields(8)) {
      const { metrics } = evaluated({ ...recipe, approximation_degree: 1, noise_model: 'none' });
      const ones = ['acceptance_rate', 'spectator_logical_z', 'logical_magic_witness', 'codespace_rate'];
      for (const name of [...ones, 'state_fidelity', 'ideal_encoded_fidelity', 'noisy_encoded_fidelity']) {
        expect(metrics[name]).toBeCloseTo(1, 10);
      }
      expect(metrics.logical_x).toBeCloseTo(Math.SQRT1_2, 10);
      expect(metrics.logical_y).toBeCloseTo(Math.SQRT1_2, 10);
      expect(metrics.logical_infidelity).toBeCloseTo(0, 10);
    }
  });

  test('show the noise, and a codespace rate that is not the acceptance rate', () => {
    const { metrics } = evaluated({});
    expect(metrics.acceptance_rate).toBeLessThan(0.97);
    expect(metrics.noisy_encoded_fidelity).toBeLessThan(0.995);
    expect(metrics.ideal_encoded_fidelity).toBeCloseTo(1, 10);
    expect(metrics.logical_infidelity).toBeCloseTo(1 - metrics.state_fidelity! / metrics.codespace_rate, 12);
    const unchecked = evaluated({ verification: 'none' }).metrics;
    expect(unchecked.acceptance_rate).toBeCloseTo(1, 12);
    expect(unchecked.codespace_rate).toBeLessThan(0.995);
  });

  test('hold no sampling luck, though the counts do', () => {
    const [first, again, reseeded] = [0, 0, 1].map((seed) => onDevice(brisbane, {}, { seed }));
    expect(again).toEqual(first);
    expect(reseeded.metrics).toEqual(first.metrics);
    expect(reseeded.details.circuits.acceptance.counts).not.toEqual(first.details.circuits.acceptance.counts);
    expect(onDevice(brisbane, { seed_style: 'u_magic', notes: 'other' }).metrics).toEqual(first.metrics);
  });

  test('count costs over the four circuits', () => {
    const { metrics, details } = evaluated({ ancilla_strategy: 'reused_single', shots: 100, repeats: 2 });
    const circuits = Object.values(details.circuits);
    const gates = circuits.flatMap(({ qasm }) => qasm.match(/^ecr /gm)).length;
    expect(metrics).toMatchObject({ two_qubit_count: gates, shot_count: 800, queue_cost_proxy: 0 });
    expect(metrics.runtime_estimate).toBe(circuits.reduce((total, { depth }) => total + depth, 3 * gates + 5 * 4));
    expect(metrics.preparation_seconds).toBeGreaterThan(2 * brisbane.qubits[0].readoutDuration);
  });

  test("are what the compiler's judge sees", () => {
    const { metrics } = onDevice(brisbane);
    for (const [name, value] of Object.entries(simulateForRanking(T_422, compiled, brisbane, 'aer'))) {
      expect(value).toBeCloseTo(metrics[name], 12);
    }
  });
});

describe('shots and drift', () => {
  test('standard errors are the spread of sampled metrics', () => {
    const exact = onDevice(brisbane);
    const runs = Array.from({ length: 300 }, (_, seed) => onDevice(brisbane, {}, { seed, evaluation: 'sampled' }));
    for (const name of ['acceptance_rate', 'logical_x', 'logical_y', 'spectator_logical_z', 'logical_magic_witness']) {
      const values = runs.map(({ metrics }) => metrics[name]);
      const error = exact.standard_errors[name];
      expect(Math.abs(mean(values) - exact.metrics[name])).toBeLessThan((4 * error) / Math.sqrt(runs.length));
      expect(Math.abs(deviation(values) / error - 1)).toBeLessThan(0.15);
      expect(Math.abs(runs[0].standard_errors[name] / error - 1)).toBeLessThan(0.15);
    }
  });

  test('exact stability is what many sampled repeats show, and drift lowers it', () => {
    const losses = [0, 0.3].map((calibration_drift) => {
      const [exact, sampled] = ['exact', 'sampled'].map(
        (evaluation) =>
          1 - onDevice(brisbane, { repeats: 150 }, { calibration_drift, evaluation }).metrics.stability_score,
      );
      expect(Math.abs(sampled / exact - 1)).toBeLessThan(0.2);
      return exact;
    });
    expect(losses[1]).toBeGreaterThan(2 * losses[0]);
  });
});

describe('a noise device other than the target', () => {
  const withCouplers = (change) => ({ ...brisbane, couplers: brisbane.couplers.map((c) => ({ ...c, ...change(c) })) });

  test('lends the figures of a coupler that it lists the other way round', () => {
    const reversed = withCouplers(({ qubits }) => ({ qubits: qubits.toReversed() }));
    expect(onDevice(reversed).metrics).toEqual(onDevice(brisbane).metrics);
  });

  test('makes a recipe infeasible when a part in use is dead or missing', () => {
    const withNoiseOf = (device) =>
      evaluateRecipe(
        T_422,
        { ...DEFAULT_RECIPE, noise_backend: 'noise' },
        (name) => (name === 'noise' ? device : brisbane),
        EXACT,
      );
    expect(() => onDevice(loadDevice('fake_kyoto'))).toThrow(/dead.*coupler/);
    const deadCouplers = brisbane.couplers.filter(({ qubits }) => qubits.includes(compiled.dataQubits[0]));
    expect(
      withNoiseOf({
        ...brisbane,
        couplers: brisbane.couplers.map((each) => (deadCouplers.includes(each) ? { ...each, error: 1 } : each)),
      }),
    ).toEqual({
      feasible: false,
      reason: expect.stringMatching(/dead.*coupler/),
    });
    expect(() => onDevice(withCouplers(() => ({ gate: 'cz' })))).toThrow(/has no ecr between/);
    expect(() => onDevice({ ...brisbane, qubits: brisbane.qubits.slice(0, 2), couplers: [] })).toThrow(/has no/);
    expect(evaluateRecipe(T_422, { ...DEFAULT_RECIPE, target_backend: 'fake_kyoto' }, loadDevice, EXACT).feasible).toBe(
      false,
    );
  });
});

describe('counts from hardware', () => {
  const recipe = { ...DEFAULT_RECIPE, shots: 10, repeats: 1 };
  const measured = (counts, changes = {}) =>
    evaluateCounts(
      T_422,
      compiled,
      { ...recipe, ...changes },
      forEachCircuit(() => [counts]),
      brisbane,
    );

  test('give the metrics that sampled evaluation gives for the same counts', () => {
    const sampled = onDevice(brisbane, {}, { evaluation: 'sampled' });
    const counts = forEachCircuit((name) => sampled.details.circuits[name].counts);
    const unknown = {
      ideal_encoded_fidelity: null,
      noisy_encoded_fidelity: null,
      state_fidelity: null,
      logical_infidelity: null,
    };
    const { metrics } = evaluateCounts(T_422, compiled, DEFAULT_RECIPE, counts, brisbane);
    expect(metrics).toEqual({ ...sampled.metrics, ...unknown, queue_cost_proxy: 1 });
  });

  test("that all agree still have an error, by Laplace's rule", () => {
    const { metrics, standard_errors } = measured({ '000000': 10 });
    expect(metrics.acceptance_rate).toBe(1);
    expect(standard_errors.acceptance_rate).toBeCloseTo(Math.sqrt(((11 / 12) * (1 / 12)) / 10), 12);
  });

  test('estimate the codespace rate from the syndrome and the parity of the readout', () => {
    const counts = { '010100': 5, '000100': 1, '111110': 2, '000001': 2 };
    expect(measured(counts).metrics).toMatchObject({ acceptance_rate: 0.6, codespace_rate: 5 / 6 });
    expect(measured(counts, { postselection: 'z_only' }).metrics).toMatchObject({
      acceptance_rate: 0.8,
      codespace_rate: 5 / 8,
    });
  });

  test('give finite figures when no shot is accepted', () => {
    const { metrics, standard_errors } = measured({ '000011': 10 });
    expect(metrics).toMatchObject({
      acceptance_rate: 0,
      logical_x: 0,
      dominant_failure_mode: 'postselection collapse',
    });
    const numbers = [...Object.values(metrics), ...Object.values(standard_errors)].filter((v) => typeof v === 'number');
    expect(numbers.every(Number.isFinite)).toBe(true);
  });

  test('must fit the circuits', () => {
    expect(() => measured({ '0000': 10 })).toThrow(/6-bit/);
    expect(() => measured({ '000000': 10 }, { repeats: 2 })).toThrow(/2 sets/);
  });
});

test('the failure mode is the first that holds', () => {
  const fine = {
    acceptance_rate: 0.45,
    logical_magic_witness: 0.65,
    stability_score: 0.75,
    two_qubit_count: 60,
    depth: 120,
  };
  expect(failureModeOf(fine)).toBe('residual coherent/noisy error');
  expect(failureModeOf({ ...fine, depth: 121 })).toBe('transpile cost explosion');
  expect(failureModeOf({ ...fine, two_qubit_count: 61 })).toBe('transpile cost explosion');
  expect(failureModeOf({ ...fine, depth: 121, stability_score: 0.7 })).toBe('noise sensitivity');
  expect(failureModeOf({ ...fine, stability_score: 0.7, logical_magic_witness: 0.6 })).toBe('logical witness erosion');
  expect(failureModeOf({ ...fine, logical_magic_witness: 0.6, acceptance_rate: 0.4 })).toBe('postselection collapse');
});
