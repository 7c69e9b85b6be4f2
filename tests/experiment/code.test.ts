// What is derived from a code's operators, against values worked out by hand.
import { describe, expect, test } from 'vitest';
import { applyPauli, applyPauliAt, overlap, signedMean, toPauliVector } from '../../src/circuit/pauli.js';
import { basisState } from '../../src/circuit/state-vector.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { EncodedState } from '../../src/experiment/code/encoded-state.js';
import { StabilizerCode } from '../../src/experiment/code/stabilizer-code.js';
import { shotStatistics } from '../../src/experiment/measurement/shot-statistics.js';
import { readoutWeights } from '../../src/experiment/preparation/compile.js';
import { CODE, T_STATE } from '../../src/protocols/t-422/code.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { forEachCircuit } from '../support/t-state.js';

const FIVE = { stabilizers: ['XZZXI', 'IXZZX', 'XIXZZ', 'ZXIXZ'], logical_x: ['XXXXX'], logical_z: ['ZZZZZ'] };

describe('the T state', () => {
  test('has the stabilizer group, settings and readout weights of the original', () => {
    expect(CODE.group).toEqual(['IIII', 'XXXX', 'YYYY', 'ZZZZ']);
    expect(T_422.settings).toEqual({ logical_x: 'IXIX', logical_y: 'IXZY', spectator_z: 'ZIZI' });
    // A misread costs half its chance in each of X and Y, and all of it in the spectator's Z.
    expect(readoutWeights(T_422)).toEqual([1, 1.5, 1, 1]);
  });

  test('is (|0000> + |1111> + e^(i pi/4) (|0101> + |1010>)) / 2', () => {
    const state = basisState(4);
    for (const index of [0b0000, 0b1111]) state.re[index] = 0.5;
    for (const index of [0b0101, 0b1010]) state.re[index] = state.im[index] = Math.SQRT1_2 / 2;
    expect(overlap(T_STATE.physical, toPauliVector(state))).toBeCloseTo(1, 14);
  });
});

test.each([
  ['T', 1, [1, [Math.SQRT1_2, Math.SQRT1_2]], (1 + Math.SQRT1_2) / 2],
  ['a stabilizer state', 2, [1, 0, 0, [0, -1]], 1],
  ['CZ', 2, [1, 1, 1, 0], 0.75],
  ['CCZ', 3, [1, 1, 1, 1, 1, 1, 1, -1], 9 / 16],
])('the magic bound of %s', (_, width, amplitudes, bound) => {
  const single = (letter) =>
    Array.from({ length: width }, (_, qubit) => letter.padEnd(qubit + 1, 'I').padStart(width, 'I'));
  const code = new StabilizerCode({ stabilizers: [], logical_x: single('X'), logical_z: single('Z') });
  expect(new EncodedState(code, amplitudes).magicBound).toBeCloseTo(bound, 12);
});

test.each([
  ['that is not CSS', FIVE],
  [
    'with signs',
    { ...FIVE, stabilizers: ['-XZZXI', 'IXZZX', '-XIXZZ', 'ZXIXZ'], logical_x: ['-XXXXX'], logical_z: ['-ZZZZZ'] },
  ],
])('a code %s holds its state, and catches every one-qubit error', (_, operators) => {
  const code = new StabilizerCode(operators);
  const state = new EncodedState(code, [3, [0, 4]]);
  for (const stabilizer of operators.stabilizers) expect(signedMean(state.physical, stabilizer)).toBeCloseTo(1, 12);
  // 3|0> + 4i|1> has the Bloch vector (0, 24, -7) / 25.
  [1, 0, 0.96, -0.28].forEach((mean, index) => expect(code.decode(state.physical)[index]).toBeCloseTo(mean, 12));
  const encoded = code.encode({ re: Float64Array.of(3, 0), im: Float64Array.of(0, 4) });
  for (const error of code.dataQubits.flatMap((qubit) => [1, 2, 3].map((letter) => letter * 4 ** qubit))) {
    expect(code.weightInCode(toPauliVector(applyPauliAt(encoded, error)))).toBeCloseTo(0, 9);
  }
  expect(state.qualityOf(toPauliVector(applyPauli(encoded, 'ZZZZZ'))).logical_infidelity).toBeCloseTo(
    1 - 0.28 ** 2,
    12,
  );
});

test.each([
  [{ stabilizers: ['XXXX', 'ZZZI'] }, /XXXX and ZZZI must commute/],
  [{ stabilizers: ['XXXX', '-XXXX'] }, /-XXXX is dependent: .* a product of the stabilizers before it/],
  [{ logical_z: ['ZIZI', 'IIZZ'] }, /IXIX and ZIZI must anticommute/],
  [{ logical_z: ['IIZZ'] }, /one logical_z for each logical_x/],
  [{ stabilizers: ['XXXX'] }, /4 data qubits need 4 stabilizers and logical qubits in all, not 1 and 2/],
])('%j is refused', (changes, message) => {
  expect(() => new StabilizerCode({ ...CODE.operators, ...changes })).toThrow(message);
});

test('amplitudes of the wrong number, or all 0, are refused', () => {
  expect(() => new EncodedState(CODE, [1, 1])).toThrow(/needs 4 amplitudes for 2 logical qubits, not 2/);
  expect(() => new EncodedState(CODE, [0, 0, [0, 0], 0])).toThrow(/all 0/);
});

test('a state whose magic spans two logical qubits has a baseline on a pair', () => {
  expect(findBestBareQubit(new EncodedState(CODE, [1, 1, 1, 0]), loadDevice('fake_perth'), 'aer').qubits).toHaveLength(
    2,
  );
});

test('an estimate cannot read an operator that its circuit does not measure', () => {
  const wrong = { ...T_422, estimate: (mean) => ({ logical_magic_witness: mean('logical_x', 'IXZY') }) };
  const tallies = forEachCircuit(() => new Array(16).fill(1));
  expect(() => shotStatistics(wrong, tallies, 0, null)).toThrow(/logical_x measures ZXZX, which does not reveal IXZY/);
});
