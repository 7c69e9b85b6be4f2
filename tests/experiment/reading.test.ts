// Preparations in Stim and in OpenQASM, with the checks and the frame that they leave unsaid.
import { describe, expect, test } from 'vitest';
import { parseProgram, parseQasm } from '../../src/circuit/qasm/parse.js';
import { describeTracking, withDataNote } from '../../src/experiment/preparation/notes.js';
import { readPreparation } from '../../src/experiment/preparation/validity.js';
import { protocolOf } from '../../src/protocols/index.js';
import {
  CAT,
  TELEPORTED_T,
  WITH_FRAME,
  WITH_INVERSIONS,
  WITH_PARITY,
  Z_422,
  twiceMeasured,
} from '../support/tracked.js';

/** Its registers, and then what software must do. */
function read(text, protocol = Z_422) {
  const { written, warnings } = readPreparation(protocolOf({ protocol }), text, 'mine');
  const registers = written.registers.slice(0, -1).map(({ name, size }) => `${name}[${size}]`);
  return { ...written, warnings, found: [...registers, ...describeTracking(written, written.registers)].join('; ') };
}

const qasm = (body) => `OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[6] q;\n${body}`;
const GHZ = 'h q[0]; cx q[0], q[1]; cx q[1], q[2]; cx q[2], q[3];';
const ZZ = 'cx q[0], q[4]; cx q[3], q[4];';
const TAIL = 'TICK\nMPP X0*X1*X2*X3 Z0*Z1*Z2*Z3 Z0*Z1 Z0*Z2\n';
const TWICE = 'MPP X0*X1*X2*X3 X0*X1*X2*X3\n';

describe('checks and frames', () => {
  test.each([
    ['a detector', CAT, 'syndrome[1]'],
    ['a fixed result with no detector', CAT.replace('DETECTOR rec[-1]', ''), 'syndrome[1]'],
    ['a result that is fixed at 1', CAT.replace('M 4', 'X 4\nM 4'), 'm[1]; check m[0] ^ 1'],
    ['an inverted record', CAT.replace('M 4', 'M !4'), 'syndrome[1]'],
    [
      'a herald of noise, and a padded record',
      `HERALDED_ERASE(0.1) 0\nMPAD 1\nDETECTOR rec[-1] rec[-2]\n${CAT}`,
      'syndrome[1]',
    ],
    ['a parity in OpenQASM', WITH_PARITY, 'm[2]; check m[0] ^ m[1]'],
    ['random results', WITH_FRAME, 'm[2]; check m[0] ^ m[1]; frame Z0 if m[0]'],
    ['inverted random results', WITH_INVERSIONS, 'm[2]; check m[0] ^ m[1] ^ 1; frame Z0 if m[0] ^ 1'],
    ['random records', TWICE, 'm[2]; check m[0] ^ m[1]; frame Z0 if m[0]'],
    ['a controlled Pauli at the end', `${TWICE}CZ rec[-1] 2\n`, 'm[2]; check m[0] ^ m[1]; frame Z2 if m[0]'],
    ['no readout register', qasm(`bit[1] flag; ${GHZ} ${ZZ} flag[0] = measure q[4];`), 'syndrome[1]'],
    [
      'a bit that is measured twice',
      qasm(`bit c; ${GHZ} for int i in [0:1] { ${ZZ} c = measure q[4]; reset q[4]; }`),
      'syndrome[2]',
    ],
  ])('%s', (_, text, found) => {
    expect(read(text)).toMatchObject({ found, warnings: [], dataQubits: [0, 1, 2, 3] });
  });

  test('a teleported magic state has a logical frame', () => {
    expect(read(TELEPORTED_T, 't_422').found).toBe('syndrome[1]; m[2]; frame X0*X2 if m[0]; frame Z0*Z1 if m[1]');
  });

  test('a result that only the rotations fix is a check', () => {
    const withCheck = `${TELEPORTED_T}RX 7\nT 7 7 7 7\nMX 7\n`;
    expect(read(withCheck, 't_422').found).toContain('check m[2] ^ 1');
  });

  test.each([1, 2])('a final check that reads the record %i before it says which result the frame trusts', (back) => {
    const { found, warnings } = read(`${TWICE}${TAIL}DETECTOR rec[-4] rec[-${4 + back}]\n`);
    expect(found).toBe(`m[2]; frame Z0 if m[${2 - back}]`);
    expect(warnings).toEqual([expect.stringContaining(`record ${back - 1} is measured, but no shot is rejected`)]);
  });

  test('a circuit that was valid with a free register keeps its meaning, and is warned of', () => {
    const { found, warnings } = read(twiceMeasured({ after: 'if (m[0]) z q[0];' }));
    expect([found, warnings]).toEqual(['m[2]', [expect.stringMatching(/^mine: m\[1\] is measured, but no shot/)]]);
  });
});

describe('a Stim file', () => {
  test('loses its noise and its final check, whose qubits are the data', () => {
    const noisy = CAT.replace('M 4', 'TICK\nDEPOLARIZE1(0.1) 0 1\nH 5\nM(0.2) 4');
    const { body, layers, dataQubits } = read(`${noisy}${TAIL}`);
    expect([dataQubits, layers.length, body.at(-1).kind]).toEqual([[0, 1, 2, 3], 2, 'measure']);
    expect(body.some(({ kind }) => kind === 'reset')).toBe(false);
  });

  test('takes its data from a note, and their last measurements are then the readout', () => {
    const { dataQubits, found } = read(withDataNote(`${CAT}M 0 1 2 3\nDETECTOR rec[-1] rec[-2]`, 'mine', [3, 2, 1, 0]));
    expect([dataQubits, found]).toEqual([[3, 2, 1, 0], 'syndrome[1]']);
  });
});

test.each([
  ['a Pauli that every shot has', `${TWICE}X 0 1\n`, /no preparation of z422.* logical state is wrong/],
  ['a stabilizer that is random and never read', 'R 0 1 2 3\nI 0 1 2 3\n', /XXXX has mean 0/],
  ['data that cannot be told', `${CAT}M 0\n`, /mine leaves 3 qubits unmeasured.* --data 0,1,2,3/],
  ['a note with too few data', `${CAT}# qratchet: data 0,1`, /mine, line 6: this names 2 data qubits/],
  [
    'checks that contradict',
    twiceMeasured({ bits: 'bit[2] syndrome;', after: 'syndrome[0] = m[0]; syndrome[1] = m[0] ^ 1;' }),
    /never accepted/,
  ],
  [
    'a check that is no parity',
    twiceMeasured({ bits: 'bit syndrome;', after: 'syndrome = m[0] & m[1];' }),
    /exclusive or/,
  ],
  [
    'a check on the readout',
    `${twiceMeasured({ bits: 'bit syndrome;' })}syndrome = readout[0] ^ readout[1];`,
    /reads the readout/,
  ],
  ['a note that names no bit', `${WITH_FRAME}// qratchet: check n[0]`, /line 13: this note names "n\[0\]"/],
])('%s is refused', (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('a computed bit may be read by an if, and outlasts the results that it was set from', () => {
  const text = qasm(
    'bit[2] m; bit p; m = measure q[0:1]; p = m[0] != m[1]; p ^= 1; if (p) x q[2]; m[0] = measure q[2];',
  );
  const { circuit, computedBits, declaredBits } = parseProgram(text, 'mine');
  expect([declaredBits, computedBits]).toEqual([3, [{ bit: 2, bits: [3, 1], isInverted: true }]]);
  const taken = circuit.operations.filter((each) => each.kind === 'if' && each.then.length > 0);
  expect(taken).toMatchObject([0, 3].map((value) => ({ bits: [3, 1], value })));
  expect(() => parseQasm(text, 'mine')).toThrow('sets a bit from other bits');
});
