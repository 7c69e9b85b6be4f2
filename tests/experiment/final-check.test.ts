// The final check, run on state vectors that were encoded by projection and not by its own circuit.
import { expect, test } from 'vitest';
import { applyPauliAt, overlap, pauliAt, toPauliVector } from '../../src/circuit/pauli.js';
import { applyGates, normalisedState } from '../../src/circuit/state-vector.js';
import { codeDistance } from '../../src/experiment/code/corrections.js';
import { cssChecksOf, cssLogicals } from '../../src/experiment/code/css.js';
import { EncodedState } from '../../src/experiment/code/encoded-state.js';
import { withFinalCheck } from '../../src/experiment/code/final-check.js';
import { StabilizerCode } from '../../src/experiment/code/stabilizer-code.js';
import { hammingStabilizers, surfaceStabilizers } from '../support/codes.js';
import { CZ_422, T_FIVE, T_STEANE, targetOf } from '../support/preparations.js';

const cssCode = (stabilizers) =>
  new StabilizerCode({ stabilizers, ...cssLogicals(cssChecksOf(stabilizers), stabilizers[0].length) });

/** The chance that the state is right after a Pauli error, or null if the shot is discarded. */
function outcome(state, error, check) {
  const circuit = withFinalCheck(state, { channels: [], detectors: [], dataQubits: state.code.dataQubits }, check);
  const gates = circuit.channels.flatMap((each) => (each.kind === 'gate' ? each.gate : []));
  const decoded = applyGates(applyPauliAt(normalisedState(state.code.encode(state.amplitudes)), error), gates);
  const measured = circuit.channels.filter((each) => each.kind === 'measure');
  const at = decoded.re.findIndex((re, index) => Math.hypot(re, decoded.im[index]) > 1e-6);
  const read = ({ bits: [bit] }) => (at >> measured.find((each) => each.bit === bit).qubit) & 1;
  if (circuit.detectors.some(read)) return null;
  const observed = circuit.observables.reduce((bits, each, place) => bits | (BigInt(read(each)) << BigInt(place)), 0n);
  const pauli = circuit.correct ? circuit.correct(observed) : observed === 0n ? 0 : null;
  if (pauli === null) return 0;
  const { qubits, target } = circuit.output ?? { qubits: [], target: Float64Array.of(1) };
  const places = qubits.reduce((all, q) => [...all.map((i) => i & ~(1 << q)), ...all.map((i) => i | (1 << q))], [at]);
  const held = {
    re: Float64Array.from(places, (i) => decoded.re[i]),
    im: Float64Array.from(places, (i) => decoded.im[i]),
  };
  return Number(overlap(toPauliVector(applyPauliAt(held, pauli)), target).toFixed(9));
}

const singleErrors = ({ code }) => code.dataQubits.flatMap((qubit) => [1, 2, 3].map((letter) => letter * 4 ** qubit));
const EIGHT = {
  stabilizers: ['XXXXXXXX', '-ZZZZZZZZ', 'IXIXYZYZ', 'IXZYIXZY', 'IYXZXZIY'],
  logical_x: ['XXIIIZIZ', '-XIXZIIZI', 'XIIZXZII'],
  logical_z: ['IZIZIZIZ', 'IIZZIIZZ', '-IIIIZZZZ'],
};

test.each([
  ['T in the Steane code', T_STEANE],
  ['T in the five-qubit code, with a sign', T_FIVE],
  ['-i in the five-qubit code', { ...T_FIVE, state: ['minus_i'] }],
  ['named states in the [[8,3,3]] code', { ...EIGHT, state: ['H', 'one', 'T'] }],
  ['a Bell pair around magic in the [[8,3,3]] code', { ...EIGHT, state: [2, 0, 1, 0, 0, -2, 0, -1] }],
])('%s: every single error is detected, and is corrected', (_, file) => {
  const state = targetOf(file);
  expect([outcome(state, 0, 'detect'), outcome(state, 0, 'correct')]).toEqual([1, 1]);
  for (const error of singleErrors(state))
    expect([outcome(state, error, 'detect'), outcome(state, error, 'correct')]).toEqual([null, 1]);
});

test('a CSS code corrects an X and a Z apart, and two Zs spoil plus but not zero', () => {
  const [zero, plus] = ['zero', 'plus'].map((name) => targetOf({ ...T_STEANE, state: [name] }));
  const after = (state, pauli) =>
    outcome(
      state,
      [...Array(64).keys()].find((index) => pauliAt(index, 3) === pauli),
      'correct',
    );
  expect(['IXZ', 'IZZ', 'IXX'].map((pauli) => after(zero, pauli))).toEqual([1, 1, 0]);
  expect(['IXZ', 'IZZ', 'IXX'].map((pauli) => after(plus, pauli))).toEqual([1, 0, 1]);
});

test('a code of distance 2 corrects nothing, and a logical error costs its overlap', () => {
  const state = targetOf(CZ_422);
  expect([outcome(state, 0, 'correct'), outcome(state, 1, 'correct')]).toEqual([1, 0]);
  expect(outcome(state, 0b1111, 'detect')).toBeCloseTo(1 / 9, 8);
});

test('distances are found, for up to 49 qubits', () => {
  const mixed = new StabilizerCode({ ...CZ_422, stabilizers: ['-YYYY', 'XXXX'] });
  expect([mixed.isCss, mixed.checks]).toEqual([true, ['XXXX', '-ZZZZ']]);
  const wide = [hammingStabilizers(5), ...[4, 5, 7].map(surfaceStabilizers)].map(cssCode);
  const codes = [mixed, new StabilizerCode(T_FIVE), ...wide];
  expect(codes.map(codeDistance)).toEqual([2, 3, 3, 4, 5, 7].map((value) => ({ value, isExact: true })));
});

test('21 logical qubits are checked with nothing of size 2^21', () => {
  const code = cssCode(hammingStabilizers(5));
  const prepared = { channels: [], detectors: [], dataQubits: code.dataQubits };
  const state = new EncodedState(code, ['T', ...Array(20).fill('plus')]);
  const { detectors, observables, output } = withFinalCheck(state, prepared, 'detect');
  expect([detectors.length, observables.length, output.qubits.length]).toEqual([10, 20, 1]);
  expect(state.magicBound).toBeCloseTo((1 + Math.SQRT1_2) / 2, 12);
  expect(() => state.physical).toThrow(/possible for 1\d (logical|data) qubits/);
});
