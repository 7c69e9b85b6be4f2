import { describe, expect, test } from 'vitest';
import { bitCountOf, conditional, gate, measure, reset } from '../../src/circuit/circuit.js';
import { toPauliVector } from '../../src/circuit/pauli.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { InputError } from '../../src/common/errors.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { simulateState } from '../../src/experiment/tomography/simulated.js';
import { toStateCircuit } from '../../src/experiment/tomography/state-circuit.js';
import { acceptedState, evolve } from '../../src/sim/fast/evolve.js';
import { referenceOutcomes } from '../support/reference-simulator.js';
import { acceptedVectors } from '../support/state-vectors.js';
import { NOISE_MODELS, isLayered, idealChannels, noisyChannels } from '../../src/sim/noise.js';
import { bitStrings, simulate, simulateIdeal } from '../../src/sim/simulate.js';
import {
  CZ_422,
  STEANE_ENCODER,
  T_STEANE,
  checkGates,
  checkedEncoder,
  delivered,
  fixturesIn,
  targetOf,
} from '../support/preparations.js';
import { expectOutcomes, randomDeviceCircuit, withConditions, withoutOffsets } from './helpers.js';

const range = (count) => [...Array(count).keys()];

function randomCase(...seed) {
  const random = new Random(...seed);
  const device = loadDevice(random.pick(['fake_fez', 'fake_brisbane', 'fake_perth']));
  const circuit = withConditions(randomDeviceCircuit(device, 2 + random.below(3), 40, random), random);
  return { random, device, circuit };
}

describe.each(['aer', 'scheduled'])("the oracle's figures under %s", (model) => {
  test.each(fixturesIn('dynamic'))('are matched by both simulators for $file', ({ circuit, device, ...figures }) => {
    expectOutcomes(simulate(circuit, loadDevice(device), model), figures[model], 1e-7);
    const channels = noisyChannels(circuit.operations, loadDevice(device), model);
    expectOutcomes(referenceOutcomes(channels, bitCountOf(circuit)), figures[model], 1e-7);
  });

  test.each(fixturesIn('placed'))(
    'are matched for the state that $file delivers',
    ({ circuit, device, ...figures }) => {
      for (const [name, value] of Object.entries(delivered(targetOf(CZ_422), circuit, loadDevice(device), model))) {
        expect(value).toBeCloseTo(figures[model][name], 7);
      }
    },
  );
});

describe('if', () => {
  test.each(NOISE_MODELS.filter((model) => !isLayered(model)))(
    'is the same in both simulators on random circuits under %s',
    (model) => {
      for (let seed = 0; seed < (model === 'realistic' ? 12 : 40); seed++) {
        const { device: given, circuit } = randomCase('if', model, seed);
        const device = withoutOffsets(given);
        const expected = referenceOutcomes(noisyChannels(circuit.operations, device, model), bitCountOf(circuit));
        expectOutcomes(simulate(circuit, device, model), expected, 1e-12);
      }
    },
  );

  test('reads the bits of the run that it goes on from', () => {
    for (let seed = 0; seed < 40; seed++) {
      const { random, device, circuit } = randomCase('continued', seed);
      const channels = noisyChannels(circuit.operations, device, 'scheduled');
      const qubits = [...new Set(circuit.operations.flatMap((operation) => operation.qubits))];
      const cut = random.below(channels.length);
      const uses = { postselected: [random.below(2)] };
      const whole = evolve(channels, [], undefined, uses);
      const continued = evolve(channels.slice(cut), [], evolve(channels.slice(0, cut), qubits), uses);
      expect(continued.bits).toEqual(whole.bits);
      expectOutcomes({ ...continued.states }, { ...whole.states }, 1e-12);
    }
  });

  test.each(NOISE_MODELS)('is refused under %s by a device that lacks it, or is not known to have it', (model) => {
    const circuit = parseQasm('bit c; c = measure $0; if (c) x $0;', 'a');
    expect(() => simulate(circuit, loadDevice('fake_berlin'), model)).toThrow(/fake_berlin cannot run "if": if_else/);
    const { hasIf, ...stored } = loadDevice('fake_fez');
    expect(() => simulate(circuit, stored, model)).toThrow(InputError);
    expect(() => simulate(circuit, stored, model)).toThrow(/not known to run "if"/);
  });

  test('keeps, in tomography, the last measurement that it reads', () => {
    const circuit = parseQasm('bit[2] c; h $0; cx $0, $1; c[0] = measure $0; if (c[0]) x $1; c[1] = measure $1;', 'a');
    const preparation = toStateCircuit(circuit);
    expect(preparation.qubits).toEqual([1]);
    expect(simulateState(preparation, null)[3]).toBeCloseTo(1, 12);
  });

  test('cannot hold a measurement', () => {
    const operations = [conditional([0], 0, [measure(0, 0)])];
    expect(() => simulateIdeal({ registers: [{ name: 'c', size: 1 }], operations })).toThrow(/cannot hold "measure"/);
  });
});

describe('postselection', () => {
  test('gives the outcomes in which those bits end as 0, summed over the bits that are not wanted', () => {
    for (let seed = 0; seed < 40; seed++) {
      const { random, device, circuit } = randomCase('postselected', seed);
      const channels = noisyChannels(circuit.operations, device, 'scheduled');
      const [zero, summed] = random.shuffled([0, 1, 2]);
      const expected = {};
      for (const [text, chance] of Object.entries(referenceOutcomes(channels, bitCountOf(circuit)))) {
        const key = [...text].with(-1 - summed, '0').join('');
        if (text.at(-1 - zero) === '0') expected[key] = (expected[key] ?? 0) + chance;
      }
      const { bits, states } = evolve(channels, [], undefined, { postselected: [zero], summed: [summed] });
      const strings = bitStrings(bits, bitCountOf(circuit));
      expectOutcomes(Object.fromEntries(strings.map((text, i) => [text, states[i]])), expected, 1e-12);
    }
  });

  test('takes no room, and does not count toward the limit on bits', () => {
    const channels = idealChannels(range(40).flatMap((bit) => [gate('ry', [0], [0.5]), measure(0, bit)]));
    expect(() => evolve(channels)).toThrow(/40 bits/);
    const { bits, states } = evolve(channels, [], undefined, { postselected: range(39) });
    expect(bits).toEqual([39]);
    expect([...states]).toEqual([
      expect.closeTo(Math.cos(0.25) ** 80, 12),
      expect.closeTo(Math.cos(0.25) ** 78 * Math.sin(0.25) ** 2, 12),
    ]);
  });
});

describe('state vectors', () => {
  test('add up to the accepted density matrix of a random circuit with misreads', () => {
    for (let seed = 0; seed < 60; seed++) {
      const { random, circuit } = randomCase('vectors', seed);
      const channels = idealChannels(circuit.operations).map((channel) =>
        channel.kind === 'measure' ? { ...channel, flip0: 0.1, flip1: 0.3 } : channel,
      );
      const kept = random.shuffled([...new Set(circuit.operations.flatMap(({ qubits }) => qubits))]).slice(0, 2);
      const vectors = acceptedVectors(channels, kept, [1]).map(toPauliVector);
      acceptedState(channels, kept, [1]).forEach((mean, pauli) => {
        expect(vectors.reduce((total, vector) => total + vector[pauli], 0)).toBeCloseTo(mean, 10);
      });
    }
  });

  test('do not pile up over random outcomes that are corrected', () => {
    const round = [gate('h', [1]), gate('cx', [1, 0]), measure(1, 0), reset(1), conditional([0], 1, [gate('x', [0])])];
    const vectors = acceptedVectors(idealChannels(range(30).flatMap(() => round)), [0], []);
    expect(vectors.map((vector) => toPauliVector(vector)[3])).toEqual([expect.closeTo(1, 9)]);
  });
});

describe('the limit on live qubits', () => {
  const steane = targetOf(T_STEANE);
  const checks = T_STEANE.stabilizers.map((stabilizer, bit) => checkGates(stabilizer, 7 + bit));
  const readings = range(6).map((bit) => measure(7 + bit, bit));
  const fidelityAfter = (operations) =>
    steane.qualityOf(acceptedState(idealChannels(operations), range(7), range(6))).state_fidelity;

  test('holds the Steane code with six ancillas, or one that is reused', () => {
    expect(fidelityAfter([...STEANE_ENCODER, ...checks.flat(), ...readings.toReversed()])).toBeCloseTo(1, 9);
    expect(fidelityAfter(checkedEncoder(T_STEANE, STEANE_ENCODER, 6, true).operations.slice(0, -7))).toBeCloseTo(1, 9);
  });

  test('holds it when the source opens all six ancillas at once, and lists their gates by data qubit', () => {
    const turns = range(6).map((bit) => gate('h', [7 + bit]));
    const byData = range(7).flatMap((qubit) => checks.flat().filter(({ qubits }) => qubits[1] === qubit));
    const padded = byData.flatMap((each) => [each, ...range(4).flatMap(() => [each, each])]);
    for (const gates of [byData, padded]) {
      expect(fidelityAfter([...STEANE_ENCODER, ...turns, ...gates, ...turns, ...readings])).toBeCloseTo(1, 9);
    }
  });

  test('refuses a very wide circuit, and a result too large to hold', () => {
    const ring = range(15_000).map((i) => gate('cx', [i % 5000, (i + 1) % 5000]));
    expect(() => evolve(idealChannels([...ring, measure(0, 0)]))).toThrow(
      /over 24 qubits at once, and the limit is 12/,
    );
    expect(() => evolve([], range(13))).toThrow(/13 qubits at once/);
    expect(() => evolve(idealChannels(range(16).map((bit) => measure(20 + bit, bit))), range(7))).toThrow(
      /past the limit/,
    );
  });
});
