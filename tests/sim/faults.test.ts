import { describe, expect, test } from 'vitest';
import { type GateName, conditional, gate, measure, reset } from '../../src/circuit/circuit.js';
import { GATE_SHAPES } from '../../src/circuit/gates.js';
import { PAULI_GATES } from '../../src/circuit/pauli-gates.js';
import { overlap, toPauliVector } from '../../src/circuit/pauli.js';
import { applyGates, basisState } from '../../src/circuit/state-vector.js';
import { Random } from '../../src/common/random.js';
import { type Channel, idealChannels } from '../../src/sim/channels.js';
import { acceptedState } from '../../src/sim/fast/evolve.js';
import { faultDistance } from '../../src/sim/faults/distance.js';
import { estimateDelivered } from '../../src/sim/faults/estimate.js';
import { FaultSimulator, addFlips } from '../../src/sim/faults/fault-simulator.js';
import { twirled } from '../../src/sim/faults/twirled.js';
import { referenceOutcomes } from '../support/reference-simulator.js';

const SEEDS = (count: number) => [...Array(count).keys()];
const NAMES = Object.keys(GATE_SHAPES) as GateName[];

function randomGate(random: Random, width: number) {
  const name = random.pick(random.uniform() < 0.5 ? NAMES : (['h', 'cx', 'cz', 's'] as const));
  const [qubits, angles] = GATE_SHAPES[name];
  const angle = () => (random.uniform() < 0.5 ? (random.below(8) * Math.PI) / 2 : random.normal());
  return gate(name, random.shuffled(SEEDS(width)).slice(0, qubits), SEEDS(angles).map(angle));
}

/** Bits 0 to 2 are written in the middle, some twice, and read by `if`s of every kind. */
function randomChannels(random: Random, width: number): Channel[] {
  const operations = SEEDS(22).map(() => {
    const draw = random.uniform();
    const qubit = random.below(width);
    if (draw < 0.12) return measure(qubit, random.below(3));
    if (draw < 0.16) return reset(qubit);
    if (draw < 0.22) return conditional([random.below(3)], random.below(2), [gate(random.pick(PAULI_GATES), [qubit])]);
    if (draw > 0.25) return randomGate(random, width);
    const bits = random.pick([[0], [2, 1]]);
    return conditional(bits, random.below(2 ** bits.length), [randomGate(random, width)], [randomGate(random, width)]);
  });
  return idealChannels(operations);
}

const noise = (qubits: number[], chances: number[]): Channel => ({ kind: 'pauli', qubits, chances });
const depolarizing = (qubit: number, p: number) => noise([qubit], [0, p / 3, p / 3, p / 3]);
const parityIn = (outcome: string, { bits, isInverted = false }) =>
  bits.reduce((total, bit) => total ^ Number(outcome.at(-1 - bit)), Number(isInverted));

/** By the plain density matrix. */
function expected(channels: Channel[], bitCount: number, detectors, observables) {
  const figures = { kept: 0, wrong: 0 };
  for (const [outcome, chance] of Object.entries(referenceOutcomes(channels, bitCount))) {
    if (detectors.some((each) => parityIn(outcome, each))) continue;
    figures.kept += chance;
    if (observables.some((each) => parityIn(outcome, each))) figures.wrong += chance;
  }
  return figures;
}

/** The channels with a certain Pauli at two places. */
function withTwoFaults(channels: Channel[], random: Random, width: number): Channel[] {
  return SEEDS(2).reduce((now) => {
    const pauli = 1 + random.below(15);
    const fault = noise(
      random.shuffled(SEEDS(width)).slice(0, 2),
      SEEDS(16).map((index) => Number(index === pauli)),
    );
    return now.toSpliced(random.below(now.length), 0, fault);
  }, channels);
}

function outcomeOfEveryFault(circuit) {
  const simulator = new FaultSimulator(circuit);
  const flips = new Int32Array(simulator.words);
  circuit.channels.forEach((channel, position) => {
    if (channel.kind === 'pauli') addFlips(flips, simulator.flipsOfPauli(position, channel.chances.indexOf(1)));
  });
  return simulator.outcomeOf(flips);
}

describe('a circuit with two faults', () => {
  test('keeps and spoils the shots that a density matrix says, for every gate and kind of "if"', () => {
    let spoilt = 0;
    for (const seed of SEEDS(120)) {
      const random = new Random(seed);
      const reading = idealChannels(SEEDS(3).map((qubit) => measure(qubit, 3 + qubit)));
      const channels = [...withTwoFaults(randomChannels(random, 3), random, 3), ...reading];
      const parity = () => ({
        bits: SEEDS(6).filter(() => random.uniform() < 0.3),
        isInverted: random.uniform() < 0.2,
      });
      const detectors = SEEDS(random.below(4)).map(parity);
      const observables = SEEDS(1 + random.below(2)).map(parity);
      const outcome = outcomeOfEveryFault({ channels: twirled(channels), detectors, observables });
      const { kept, wrong } = expected(channels, 6, detectors, observables);
      expect(outcome, `seed ${seed}`).toEqual({ kept: expect.closeTo(kept, 10), wrong: expect.closeTo(wrong, 10) });
      if (wrong > 0.01 && wrong < kept - 0.01) spoilt++;
    }
    expect(spoilt).toBeGreaterThan(30);
  });

  test('leaves the state on its output that the other simulator does', () => {
    for (const seed of SEEDS(60)) {
      const random = new Random(seed, 'output');
      const channels = [...idealChannels([measure(0, 1)]), ...withTwoFaults(randomChannels(random, 4), random, 4)];
      const gates = SEEDS(8).map(() => randomGate(random, 2));
      const output = { qubits: [3, 1], target: toPauliVector(applyGates(basisState(2), gates)) };
      const held = acceptedState(channels, output.qubits, [1]);
      const circuit = { channels: twirled(channels), detectors: [{ bits: [1] }], observables: [], output };
      const { kept, wrong } = outcomeOfEveryFault(circuit);
      expect([kept, kept - wrong], `seed ${seed}`).toEqual(
        [held[0], overlap(held, output.target)].map((value) => expect.closeTo(value, 10)),
      );
    }
  });
});

/** Logical 0 of a repetition code, read after noise on each qubit. */
function repetition(size: number, p: number) {
  return {
    channels: SEEDS(size).flatMap((qubit) => [depolarizing(qubit, p), ...idealChannels([measure(qubit, qubit)])]),
    detectors: SEEDS(size - 1).map((bit) => ({ bits: [bit, bit + 1] })),
    observables: [{ bits: [0] }],
  };
}

describe('the fault distance', () => {
  test.each([1, 2, 3, 6])('of a repetition code of %i is its length, and takes a flip of each qubit', (size) => {
    const { distance, isLowerBound, faults } = faultDistance(repetition(size, 0.01));
    expect([distance, isLowerBound]).toEqual([size, false]);
    expect(faults.map(({ position }) => position)).toEqual(SEEDS(size).map((qubit) => 2 * qubit));
  });

  test('under correction is the fewest flips that win a vote, though each alone is harmless', () => {
    const correct = (read: bigint) => (read.toString(2).replaceAll('0', '').length <= 2 ? 0 : null);
    const observables = SEEDS(5).map((bit) => ({ bits: [bit] }));
    expect(faultDistance({ ...repetition(5, 0.01), detectors: [], observables, correct }).distance).toBe(3);
  });

  test('is a stated bound where the search stops, and null with no noise', () => {
    expect(faultDistance(repetition(6, 0.01), { maxOrder: 3 })).toEqual({
      distance: 4,
      isLowerBound: true,
      faults: [],
    });
    expect(faultDistance(repetition(3, 0)).distance).toBeNull();
  });
});

describe('counting and sampling', () => {
  test('give the closed form of a repetition code, far below what shots could show', () => {
    const flip = (2 * 1e-3) / 3;
    const kept = flip ** 4 + (1 - flip) ** 4;
    const { yield: share, logical_infidelity, interval } = estimateDelivered(repetition(4, 1e-3), 0);
    expect(share).toBeCloseTo(kept, 10);
    expect(logical_infidelity / (flip ** 4 / kept)).toBeCloseTo(1, 3);
    expect(interval[1] / interval[0]).toBeLessThan(1.01);
  });

  test('give intervals that hold the truth, also where little is counted and the Paulis form no group', () => {
    const misses = SEEDS(40).filter((seed) => {
      const random = new Random(seed, 'sampled');
      const gates = idealChannels(SEEDS(8).map(() => randomGate(random, 3)));
      const channels = [
        ...gates.flatMap((each) => [each, noise([random.below(3)], [0, 0.08, 0, 0.1])]),
        ...SEEDS(3).map((qubit): Channel => ({ kind: 'measure', qubit, bit: qubit, flip0: 0.05, flip1: 0.05 })),
      ];
      const circuit = { channels, detectors: [{ bits: [0, 1] }], observables: [{ bits: [2] }] };
      const { kept, wrong } = expected(channels, 3, circuit.detectors, circuit.observables);
      const { interval, yield_interval } = estimateDelivered(circuit, seed, 1e6);
      expect(yield_interval[1] - yield_interval[0]).toBeLessThan(0.2);
      const holds = ([low, high], value) => low <= value + 1e-12 && value <= high + 1e-12;
      return !holds(interval, wrong / kept) || !holds(yield_interval, kept);
    });
    expect(misses.length).toBeLessThanOrEqual(2);
  });
});
