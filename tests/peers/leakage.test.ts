// Layered and biased gates, faults that reach a neighbour, and leakage, against a simulation of qutrits.
import { expect, test } from 'vitest';
import { runPeer } from '../../bench/python.js';
import { type Outcomes, barrier, conditional, gate, measure, reset } from '../../src/circuit/circuit.js';
import { Random } from '../../src/common/random.js';
import { DEFAULT_ASSUMPTIONS, DEFAULT_FIGURES } from '../../src/devices/assumptions.js';
import { totalVariation } from '../../src/sim/compare.js';
import { simulate } from '../../src/sim/simulate.js';

const QUBITS = [0, 1, 2, 3];

/** A star around qubit 1, on which only delays take time. */
function star(entangler, changes) {
  const pulse = { error: 3e-4, duration: 0 };
  return {
    ...{ name: 'star', processor: '', calibratedAt: '', dt: 1e-9, repetitionDelay: 0, hasIf: true },
    qubits: QUBITS.map((qubit) => ({
      ...{ t1: 1e-4, t2: 8e-5, readoutError: 0.02, readoutDuration: 0, operational: true },
      ...{ probMeas1Prep0: 0.015 + 0.002 * qubit, probMeas0Prep1: 0.03, initError: 0.002 },
      gates: { x: pulse, sx: pulse, reset: { error: 0, duration: 0 } },
    })),
    couplers: [[0, 1], [1, 2], [3, 1]].map((qubits, k) => ({ gate: entangler, qubits, error: 0.002 + 0.001 * k, duration: 0, operational: true })), // prettier-ignore
    assumed: { ...DEFAULT_ASSUMPTIONS, ...DEFAULT_FIGURES, assumed_zz_khz: 0, assumed_offset_khz: 0, ...changes },
  };
}

/** Rounds in which one qubit is measured and reset, and then every qubit is read. */
function randomRounds({ couplers }, random, hasIf) {
  const turn = (qubit) => [gate('rz', [qubit], [random.pick([0, Math.PI / 2, random.normal()])]), gate('sx', [qubit])];
  const entangle = () => {
    const { gate: name, qubits } = random.pick(couplers);
    return [...qubits.flatMap((qubit) => (random.below(2) ? turn(qubit) : [])), gate(name, qubits)];
  };
  const ancilla = random.pick(QUBITS);
  // Every qubit has a pulse after the delay, since `realistic` puts a wait's relaxation just before the next pulse.
  const round = (bit) => [
    ...entangle(),
    ...(hasIf ? [] : [{ kind: 'delay', qubits: [0], duration: 2e-6, unit: 's' }, ...QUBITS.flatMap(turn)]),
    ...entangle(),
    ...entangle(),
    measure(ancilla, bit),
    ...(random.below(4) ? [reset(ancilla)] : []),
    ...(hasIf ? [conditional([bit], 1, entangle(), [])] : []),
  ];
  return [...round(0), ...round(1), ...entangle(), ...QUBITS.map((qubit) => measure(qubit, 2 + qubit))];
}

/** For each of some random circuits: the distance to the oracle, and that at which leakage puts it. */
function distances(changes, count) {
  const jobs = Array.from({ length: count }, (_, seed) => {
    const hasIf = seed % 3 === 2;
    const device = star(seed % 2 ? 'ecr' : 'cz', changes);
    // The wait for an "if" is no delay, so the oracle does not know it.
    if (hasIf) device.qubits = device.qubits.map((qubit) => ({ ...qubit, t1: 1e9, t2: 1e9 }));
    return { device, operations: randomRounds(device, new Random('qutrits', seed), hasIf), bit_count: 6 };
  });
  const expected = runPeer<Outcomes[]>('qutrit_oracle.py', jobs);
  return jobs.map(({ device, operations }, k) => {
    const inOrder = operations.flatMap((each) => [each, barrier(QUBITS)]);
    const circuit = { registers: [{ name: 'c', size: 6 }], operations: inOrder };
    const [followed, twirled] = ['standard', 'independent'].map((averaging) =>
      totalVariation(simulate(circuit, device, 'realistic', averaging), expected[k]),
    );
    return { followed, twirled };
  });
}

test('with no leakage, the other faults are exact', () => {
  for (const { followed } of distances({ assumed_gate_leakage: 0, assumed_readout_leakage: 0 }, 6))
    expect(followed).toBeLessThan(1e-12);
});

test('where only one qubit can leak, leakage is exact', () => {
  const changes = { assumed_gate_leakage: 0, assumed_readout_leakage: 0.01, assumed_neighbour_share: 0 };
  for (const { followed, twirled } of distances(changes, 6)) {
    expect(followed).toBeLessThan(1e-12);
    expect(twirled).toBeGreaterThan(1e-3);
  }
});

test('at the defaults, what is left out is under 2% of what a twirl of leakage would miss', () => {
  for (const { followed, twirled } of distances({}, 12)) expect(followed).toBeLessThan(0.02 * twirled);
});
