// Preparations whose checks are parities, or that need a Pauli frame.
import { freezeFile } from '../../src/experiment/frozen-files.js';

const CODE_422 = { stabilizers: ['XXXX', 'ZZZZ'], logical_x: ['IXIX', 'IIXX'], logical_z: ['IIZZ', 'IZIZ'] };

export const Z_422 = freezeFile('z422', { name: 'z422', ...CODE_422, state: [1, 0, 0, 0], circuits: [] });

/** Measures XXXX twice, into `m`. `before` comes just before the measurements, and `after` before the readout. */
export const twiceMeasured = ({ before = '', after = '', bits = '' } = {}) => `OPENQASM 3.0;
include "stdgates.inc";
bit[2] m;
${bits}
bit[4] readout;
qubit[6] q;
for int a in [4:5] { h q[a]; for int d in [0:3] { cx q[a], q[d]; } h q[a]; }
${before}
m[0] = measure q[4];
m[1] = measure q[5];
${after}
readout = measure q[0:3];
`;

export const WITH_FRAME = twiceMeasured();
export const WITH_PARITY = twiceMeasured({
  bits: 'bit[1] syndrome;',
  after: 'syndrome[0] = m[0] ^ m[1];\nif (m[0]) z q[0];',
});
/** Its two results always differ, and it needs the frame where the first is 0. */
export const WITH_INVERSIONS = twiceMeasured({ before: 'x q[4];' });

export const CAT = 'RX 0\nR 1 2 3 4\nCX 0 1 1 2 2 3 0 4 3 4\nM 4\nDETECTOR rec[-1]\n';

/** The state of t_422, teleported from qubit 4 onto |+0>. Its frame is a logical X or Z, or both. */
export const TELEPORTED_T = `RX 0 1 4 5
R 2 3 6
CX 0 2 1 3
T 4
CZ 5 0 5 1 5 4
MX 5 4
CX 0 6 1 6 2 6 3 6
M 6
`;
