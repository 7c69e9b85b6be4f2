import { expect, test } from 'vitest';
import { gate } from '../../src/circuit/circuit.js';
import { pauliIndex } from '../../src/circuit/pauli.js';
import { Random } from '../../src/common/random.js';
import { evolve } from '../../src/sim/fast/evolve.js';
import { referenceOutcomes } from '../support/reference-simulator.js';

const read = (qubit, bit = qubit) => ({ kind: 'measure', qubit, bit, flip0: 0, flip1: 0 });
const exact = (...args) => ({ kind: 'gate', gate: gate(...args), depolarizing: 0 });

test('a Pauli channel has its first qubit as the lowest digit, and ignores the entry of the identity', () => {
  const chances = new Array(64).fill(0).with(0, 0.7).with(pauliIndex('ZIX'), 0.1).with(pauliIndex('IYX'), 0.2);
  const { states } = evolve([{ kind: 'pauli', qubits: [2, 0, 1], chances }, read(0), read(1), read(2)]);
  [0.7, 0, 0, 0, 0.1, 0.2, 0, 0].forEach((chance, outcome) => expect(states[outcome]).toBeCloseTo(chance, 14));
});

test('the fast and the plain simulator agree on Pauli channels of one to three qubits, in branches too', () => {
  const random = new Random('pauli channels');
  const some = (count) => random.shuffled([0, 1, 2]).slice(0, count);
  const paulis = (qubits) => ({
    kind: 'pauli',
    qubits,
    chances: Array.from({ length: 4 ** qubits.length }, () => (random.below(3) ? 0 : random.below(100) / 4000)),
  });
  const steps = () =>
    [1, 2, 3].flatMap((width) => {
      const pair = some(2);
      return [
        exact('sx', some(1)),
        exact('rz', some(1), [random.normal()]),
        { ...exact(random.pick(['cz', 'ecr']), pair), depolarizing: 0.05 },
        paulis(random.pick([pair, pair.toReversed(), some(width)])),
        {
          kind: 'relax',
          qubit: pair[0],
          ...random.pick([
            { population: 0.9, coherence: 0.8 },
            { population: 0.9, coherence: 0.9 },
            { population: 0.5, coherence: 0 },
          ]),
        },
        { kind: 'relax', qubit: pair[1], population: 0.7, coherence: 0.6 },
        exact('sx', [pair[1]]),
        { kind: 'pauli', qubits: some(width), chances: new Array(4 ** width).fill(0.05 / 4 ** width) },
        paulis(some(width)),
      ];
    });
  for (let trial = 0; trial < 8; trial++) {
    const channels = [
      ...steps(),
      { kind: 'zz', qubits: some(2), angle: 0.4 },
      paulis(some(2)),
      read(0, 3),
      { kind: 'if', bits: [3], value: 1, then: steps(), else: [paulis(some(2))] },
      ...[0, 1, 2].map((qubit) => read(qubit)),
    ];
    const { states } = evolve(channels);
    for (const [bits, chance] of Object.entries(referenceOutcomes(channels, 4)))
      expect(states[parseInt(bits, 2)]).toBeCloseTo(chance, 12);
  }
});
