import { expect, test } from 'vitest';
import { gate } from '../../src/circuit/circuit.js';
import {
  applyPauli,
  commutes,
  expectation,
  multiplyPaulis,
  overlap,
  pauliAt,
  toPauliVector,
} from '../../src/circuit/pauli.js';
import { applyGates, basisState, fidelity, innerProduct } from '../../src/circuit/state-vector.js';
import { sameUnitary } from '../support/state-vectors.js';

const generic = applyGates(basisState(2), [gate('u', [0], [1, 2, 3]), gate('u', [1], [2, 0.5, 1]), gate('cx', [0, 1])]);
const PAULIS = Array.from({ length: 16 }, (_, index) => pauliAt(index, 2));

test('a Pauli acts as its gates do, phase included, with qubit 0 rightmost', () => {
  for (const pauli of PAULIS) {
    const gates = [...pauli].map((letter, i) => gate(letter === 'I' ? 'id' : letter.toLowerCase(), [1 - i]));
    expect(innerProduct(applyGates(generic, gates), applyPauli(generic, pauli)).re).toBeCloseTo(1, 12);
  }
});

test('products and commutation agree with acting on a state', () => {
  for (const [a, b] of PAULIS.flatMap((first) => PAULIS.map((second) => [first, second]))) {
    const { phase, pauli } = multiplyPaulis(a, b);
    const [ab, ba] = [applyPauli(applyPauli(generic, b), a), applyPauli(applyPauli(generic, a), b)];
    const factor = innerProduct(applyPauli(generic, pauli), ab);
    expect(factor.re).toBeCloseTo([1, 0, -1, 0][phase], 12);
    expect(factor.im).toBeCloseTo([0, 1, 0, -1][phase], 12);
    expect(innerProduct(ab, ba).re).toBeCloseTo(commutes(a, b) ? 1 : -1, 12);
  }
});

test('the magic state has X = Y = 1/sqrt2, and both ways of taking a fidelity agree', () => {
  const magic = applyGates(basisState(2), [gate('h', [0]), gate('t', [0])]);
  expect(expectation(magic, 'IX')).toBeCloseTo(Math.SQRT1_2, 12);
  expect(expectation(magic, 'ZY')).toBeCloseTo(Math.SQRT1_2, 12);
  expect(fidelity(magic, basisState(2))).toBeCloseTo(0.5, 12);
  expect(overlap(toPauliVector(magic), toPauliVector(generic))).toBeCloseTo(fidelity(magic, generic), 12);
});

test('gates obey their textbook identities', () => {
  const on0 = (name, ...params) => gate(name, [0], params);
  const same = (a, b) => sameUnitary(a, b, 2);
  expect(same([gate('ecr', [0, 1])], [on0('s'), gate('sx', [1]), gate('cx', [0, 1]), on0('x')])).toBe(true);
  expect(same([gate('ecr', [0, 1])], [gate('ecr', [1, 0])])).toBe(false);
  expect(same([gate('swap', [0, 1])], [gate('cx', [0, 1]), gate('cx', [1, 0]), gate('cx', [0, 1])])).toBe(true);
  expect(same([on0('u', 1, 2, 3)], [on0('rz', 3), on0('ry', 1), on0('p', 2)])).toBe(true);
  expect(same([on0('rx', 1)], [on0('h'), on0('rz', 1), on0('h')])).toBe(true);
  expect(same([on0('ry', 1)], [on0('sdg'), on0('rx', 1), on0('s')])).toBe(true);
  expect(same([on0('sx'), on0('t'), on0('tdg'), on0('sxdg')], [])).toBe(true);
});
