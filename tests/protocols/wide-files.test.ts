// Protocol files of any width, in the forms that the field writes them.
import { expect, test } from 'vitest';
import { overlap } from '../../src/circuit/pauli.js';
import { parseProtocol } from '../../src/config/protocol.js';
import { hashOf } from '../../src/common/hash.js';
import { hammingStabilizers, surfaceStabilizers } from '../support/codes.js';
import { CZ_422, T_STEANE, targetOf } from '../support/preparations.js';

const R = Math.SQRT1_2;
const REPETITION = { stabilizers: ['-IZZ', 'ZZI'], logical_x: ['XXX'], logical_z: ['ZII'], state: [2, [1, -0.5]] };

test.each([
  { stabilizers: ['-ZZ_', '+_ZZ'], logical_z: ['IIZ'] },
  { stabilizers: ['-ZZI', 'IZZ'], logical_z: ['IIZ'], pauli_order: 'Stim' },
  { stabilizers: ['-Z0 Z1', 'Z1*Z2'], logical_x: ['X0X1X2'], logical_z: ['Z2'] },
  { state: ['2', '(1-5e-1j)'] },
])('%j is the same protocol', (changes) => {
  expect(hashOf(parseProtocol({ ...REPETITION, ...changes }))).toBe(
    hashOf({ name: 'protocol', ...REPETITION, circuits: [] }),
  );
});

test('names list logical qubit 0 first, and one name serves for all', () => {
  const physical = (state) => targetOf(parseProtocol({ ...CZ_422, state })).physical;
  expect(overlap(physical(['t', 'Zero']), physical([1, [R, R], 0, 0]))).toBeCloseTo(1, 12);
  expect(overlap(physical('minus'), physical([1, -1, -1, 1]))).toBeCloseTo(1, 12);
});

test.each(['zero', 'plus'])('a CSS code in %s needs no logical operators', (state) => {
  const derived = targetOf(parseProtocol({ stabilizers: T_STEANE.stabilizers, state }));
  expect(overlap(derived.physical, targetOf({ ...T_STEANE, state: [state] }).physical)).toBeCloseTo(1, 12);
  expect(parseProtocol({ stabilizers: hammingStabilizers(5), state }).state).toEqual(Array(21).fill(state));
});

test.each([
  [{ stabilizers: surfaceStabilizers(8), state: 'zero' }, /has 64 data qubits, and the limit is 50/],
  [{ stabilizers: ['Z0*Z999999999'], state: 'zero' }, /1000000000 data qubits/],
  [{ stabilizers: ['ZZZZZZZ', ...T_STEANE.stabilizers] }, /final check must know which generators are logical/],
  [{ stabilizers: T_STEANE.stabilizers, state: 'T' }, /logical_x: this key is missing/],
  [{ stabilizers: REPETITION.stabilizers, state: 'zero' }, /with the stabilizer -IZZ, their signs decide/],
  [{ stabilizers: ['XZZXI', 'IXZZX', 'XIXZZ', 'ZXIXZ'], state: 'zero' }, /only a CSS code/],
  [{ ...CZ_422, logical_z: undefined }, /logical_z: this key is missing/],
  [{ ...CZ_422, state: undefined }, /state: this key is missing/],
  [{ ...CZ_422, state: ['zero', 'pluss'] }, /state\[1\]: .*Did you mean "plus"/],
  [{ ...CZ_422, state: ['zero'] }, /needs 2 names for 2 logical qubits, not 1/],
  [{ ...CZ_422, stabilizers: ['XXXX', 'ZZZ_'] }, /XXXX and ZZZI must commute/],
  [{ ...CZ_422, logical_z: ['__ZZ', '_Z_Z'], pauli_order: 'qiskit' }, /pauli_order: a "_" is Stim's/],
])('a file is refused: %#', (file, message) => {
  expect(() => parseProtocol(file)).toThrow(message);
});
