// Written by `npm run schema` from the files in protocols/. Edit those.
import type { ProtocolDefinition } from '../experiment/frozen-files.js';

export const SHIPPED_DEFINITIONS: ProtocolDefinition[] = [
  {
    name: 'cz_422',
    stabilizers: ['XXXX', 'ZZZZ'],
    logical_x: ['IXIX', 'IIXX'],
    logical_z: ['IIZZ', 'IZIZ'],
    state: [1, 1, 1, 0],
    circuits: [
      [
        'unitary',
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nbit[4] syndrome;\nbit[4] readout;\nqubit[8] q;\nh q[0];\ncx q[0], q[1];\ncx q[1], q[3];\ncx q[1], q[2];\ncx q[3], q[5];\ncx q[5], q[4];\ncx q[5], q[6];\ncx q[3], q[5];\ncx q[1], q[3];\ncx q[0], q[1];\nh q[0];\nh q[2];\nh q[4];\nh q[6];\nrz(pi/4) q[0];\nrz(-pi/4) q[2];\nrz(-pi/4) q[4];\nrz(pi/4) q[6];\nh q[3];\ncx q[3], q[1];\ncx q[3], q[5];\ncx q[1], q[0];\ncx q[5], q[4];\ncx q[1], q[2];\ncx q[5], q[6];\ncx q[3], q[1];\ncx q[3], q[5];\nh q[3];\ncx q[3], q[1];\ncx q[1], q[0];\ncx q[0], q[7];\ncx q[1], q[0];\ncx q[0], q[7];\ncx q[3], q[1];\ncx q[3], q[5];\nh q[3];\ncx q[3], q[1];\ncx q[3], q[5];\ncx q[1], q[0];\ncx q[5], q[4];\ncx q[1], q[2];\ncx q[5], q[6];\ncx q[3], q[1];\ncx q[3], q[5];\nh q[3];\nrz(-pi/4) q[0];\nrz(pi/4) q[2];\nrz(pi/4) q[4];\nrz(-pi/4) q[6];\nsyndrome[0] = measure q[1];\nsyndrome[1] = measure q[3];\nsyndrome[2] = measure q[5];\nsyndrome[3] = measure q[7];\nreadout[0] = measure q[0];\nreadout[1] = measure q[2];\nreadout[2] = measure q[4];\nreadout[3] = measure q[6];\n',
      ],
      [
        'recorded',
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nbit[6] syndrome;\nbit[4] readout;\nqubit[7] q;\nh q[0];\ncx q[0], q[1];\ncx q[1], q[3];\ncx q[1], q[2];\ncx q[3], q[5];\ncx q[5], q[4];\ncx q[5], q[6];\ncx q[3], q[5];\ncx q[1], q[3];\ncx q[0], q[1];\nh q[0];\nh q[2];\nh q[4];\nh q[6];\nrz(pi/4) q[0];\nrz(-pi/4) q[2];\nrz(-pi/4) q[4];\nrz(pi/4) q[6];\nh q[3];\ncx q[3], q[1];\ncx q[3], q[5];\ncx q[1], q[0];\ncx q[5], q[4];\ncx q[1], q[2];\ncx q[5], q[6];\ncx q[3], q[1];\ncx q[3], q[5];\nh q[3];\nsyndrome[0] = measure q[1];\nsyndrome[1] = measure q[3];\nsyndrome[2] = measure q[5];\ncx q[3], q[1];\nh q[3];\ncx q[3], q[1];\ncx q[3], q[5];\ncx q[1], q[0];\ncx q[5], q[4];\ncx q[1], q[2];\ncx q[5], q[6];\ncx q[3], q[1];\ncx q[3], q[5];\nh q[3];\nrz(-pi/4) q[0];\nrz(pi/4) q[2];\nrz(pi/4) q[4];\nrz(-pi/4) q[6];\nsyndrome[3] = measure q[1];\nsyndrome[4] = measure q[3];\nsyndrome[5] = measure q[5];\nreadout[0] = measure q[0];\nreadout[1] = measure q[2];\nreadout[2] = measure q[4];\nreadout[3] = measure q[6];\n',
      ],
      [
        'adaptive',
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nbit[8] syndrome;\nbit[1] parity;\nbit[4] readout;\nqubit[7] q;\nh q[3];\ncx q[3], q[1];\ncx q[3], q[5];\ncx q[1], q[0];\ncx q[5], q[4];\ncx q[1], q[2];\ncx q[5], q[6];\ncx q[3], q[1];\ncx q[3], q[5];\nh q[3];\nsyndrome[0] = measure q[1];\nsyndrome[1] = measure q[5];\nparity[0] = measure q[3];\nreset q[1];\nreset q[3];\nreset q[5];\nh q[0];\nh q[2];\nh q[4];\nh q[6];\nif (parity[0]) {\n  x q[6];\n}\nrz(pi/4) q[0];\nrz(-pi/4) q[2];\nrz(-pi/4) q[4];\nrz(pi/4) q[6];\nh q[3];\ncx q[3], q[1];\ncx q[3], q[5];\ncx q[1], q[0];\ncx q[5], q[4];\ncx q[1], q[2];\ncx q[5], q[6];\ncx q[3], q[1];\ncx q[3], q[5];\nh q[3];\nsyndrome[2] = measure q[1];\nsyndrome[3] = measure q[3];\nsyndrome[4] = measure q[5];\nreset q[1];\nreset q[3];\nreset q[5];\nh q[3];\ncx q[3], q[1];\ncx q[3], q[5];\ncx q[1], q[0];\ncx q[5], q[4];\ncx q[1], q[2];\ncx q[5], q[6];\ncx q[3], q[1];\ncx q[3], q[5];\nh q[3];\nrz(-pi/4) q[0];\nrz(pi/4) q[2];\nrz(pi/4) q[4];\nrz(-pi/4) q[6];\nsyndrome[5] = measure q[1];\nsyndrome[6] = measure q[3];\nsyndrome[7] = measure q[5];\nreadout[0] = measure q[0];\nreadout[1] = measure q[2];\nreadout[2] = measure q[4];\nreadout[3] = measure q[6];\n',
      ],
      [
        'plain',
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nbit[4] readout;\nqubit[4] q;\nry(1.2309594173407745) q[2];\nry(pi/4) q[1];\ncz q[2], q[1];\nry(pi/4) q[1];\ncx q[2], q[0];\ncx q[1], q[0];\nh q[3];\ncx q[3], q[0];\ncx q[3], q[1];\ncx q[3], q[2];\nreadout[0] = measure q[0];\nreadout[1] = measure q[1];\nreadout[2] = measure q[2];\nreadout[3] = measure q[3];\n',
      ],
    ],
  },
  {
    name: 'h_622',
    stabilizers: ['XXXXII', 'IIXXXX', 'ZZZZII', 'IIZZZZ'],
    logical_x: ['IXIXIX', 'XIXIXI'],
    logical_z: ['IZIZIZ', 'ZIZIZI'],
    state: [0.8535533905932737, 0.3535533905932738, 0.3535533905932738, 0.14644660940672624],
    circuits: [
      [
        'checked',
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nbit[2] syndrome;\nbit[6] readout;\nqubit[8] q;\nry(pi/4) q[2];\nry(pi/4) q[3];\ncx q[3], q[1];\ncx q[3], q[4];\ncx q[2], q[1];\ncx q[2], q[4];\nh q[0];\nh q[5];\ncx q[0], q[1];\ncx q[0], q[2];\ncx q[0], q[3];\ncx q[5], q[2];\ncx q[5], q[3];\ncx q[5], q[4];\n// Measure H on all six qubits, which is H on both logical qubits, with a Bell pair whose second half is a flag.\nh q[6];\ncx q[6], q[7];\nry(-pi/4) q[0];\ncz q[6], q[0];\nry(pi/4) q[0];\nry(-pi/4) q[1];\ncz q[6], q[1];\nry(pi/4) q[1];\nry(-pi/4) q[2];\ncz q[6], q[2];\nry(pi/4) q[2];\nry(-pi/4) q[3];\ncz q[7], q[3];\nry(pi/4) q[3];\nry(-pi/4) q[4];\ncz q[7], q[4];\nry(pi/4) q[4];\nry(-pi/4) q[5];\ncz q[7], q[5];\nry(pi/4) q[5];\ncx q[6], q[7];\nh q[6];\nsyndrome[0] = measure q[6];\nsyndrome[1] = measure q[7];\nreadout[0] = measure q[0];\nreadout[1] = measure q[1];\nreadout[2] = measure q[2];\nreadout[3] = measure q[3];\nreadout[4] = measure q[4];\nreadout[5] = measure q[5];\n',
      ],
      [
        'plain',
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nbit[6] readout;\nqubit[6] q;\nry(pi/4) q[2];\nry(pi/4) q[3];\ncx q[3], q[1];\ncx q[3], q[4];\ncx q[2], q[1];\ncx q[2], q[4];\nh q[0];\nh q[5];\ncx q[0], q[1];\ncx q[0], q[2];\ncx q[0], q[3];\ncx q[5], q[2];\ncx q[5], q[3];\ncx q[5], q[4];\nreadout[0] = measure q[0];\nreadout[1] = measure q[1];\nreadout[2] = measure q[2];\nreadout[3] = measure q[3];\nreadout[4] = measure q[4];\nreadout[5] = measure q[5];\n',
      ],
    ],
  },
  {
    name: 't_colour',
    stabilizers: ['IIXIXXX', 'IXIXXXI', 'XXXIXII', 'IIZIZZZ', 'IZIZZZI', 'ZZZIZII'],
    logical_x: ['XXXXXXX'],
    logical_z: ['ZZZZZZZ'],
    state: ['T'],
    circuits: [
      [
        'cultivated',
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[20] q;\nbit[13] syndrome;\nbit[7] readout;\n// The magic is checked by measuring a transversal Clifford gate of which the state is an eigenstate.\nry(1.5707963267948966) q[1];\nrz(0.7853981633974483) q[1];\nh q[0];\nh q[2];\nh q[6];\ncx q[1], q[4];\ncx q[6], q[1];\ncx q[0], q[3];\ncx q[0], q[4];\ncx q[2], q[6];\ncx q[3], q[5];\ncx q[6], q[0];\ncx q[2], q[3];\ncx q[1], q[5];\nh q[7];\ncx q[7], q[8];\ncz q[7], q[0];\ncz q[7], q[5];\ncz q[8], q[1];\ncz q[8], q[6];\ncx q[7], q[8];\nh q[7];\nsyndrome[0] = measure q[7];\nsyndrome[1] = measure q[8];\nh q[9];\ncx q[9], q[10];\ncz q[9], q[4];\ncz q[9], q[5];\ncz q[10], q[2];\ncz q[10], q[6];\ncx q[9], q[10];\nh q[9];\nsyndrome[2] = measure q[9];\nsyndrome[3] = measure q[10];\nh q[11];\ncx q[11], q[12];\ncx q[11], q[0];\ncx q[11], q[4];\ncx q[12], q[1];\ncx q[12], q[2];\ncx q[11], q[12];\nh q[11];\nsyndrome[4] = measure q[11];\nsyndrome[5] = measure q[12];\nrz(-0.7853981633974483) q[2];\nrz(0.7853981633974483) q[4];\nrz(0.7853981633974483) q[5];\nrz(-0.7853981633974483) q[6];\nrz(0.7853981633974483) q[1];\nrz(-0.7853981633974483) q[3];\nrz(-0.7853981633974483) q[0];\nh q[13];\ncx q[13], q[14];\ncx q[13], q[15];\ncx q[13], q[16];\ncx q[13], q[1];\ncx q[13], q[4];\ncx q[14], q[0];\ncx q[14], q[6];\ncx q[15], q[3];\ncx q[15], q[2];\ncx q[16], q[5];\ncx q[13], q[14];\ncx q[13], q[15];\ncx q[13], q[16];\nh q[13];\nsyndrome[6] = measure q[13];\nsyndrome[7] = measure q[14];\nsyndrome[8] = measure q[15];\nsyndrome[9] = measure q[16];\nh q[17];\ncx q[17], q[18];\ncx q[17], q[19];\ncx q[17], q[3];\ncx q[17], q[0];\ncx q[17], q[2];\ncx q[18], q[1];\ncx q[18], q[6];\ncx q[19], q[4];\ncx q[19], q[5];\ncx q[17], q[18];\ncx q[17], q[19];\nh q[17];\nsyndrome[10] = measure q[17];\nsyndrome[11] = measure q[18];\nsyndrome[12] = measure q[19];\nrz(0.7853981633974483) q[2];\nrz(-0.7853981633974483) q[4];\nrz(-0.7853981633974483) q[5];\nrz(0.7853981633974483) q[6];\nrz(-0.7853981633974483) q[1];\nrz(0.7853981633974483) q[3];\nrz(0.7853981633974483) q[0];\nreadout[0] = measure q[0];\nreadout[1] = measure q[1];\nreadout[2] = measure q[2];\nreadout[3] = measure q[3];\nreadout[4] = measure q[4];\nreadout[5] = measure q[5];\nreadout[6] = measure q[6];\n',
      ],
      [
        'small',
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[14] q;\nbit[7] syndrome;\nbit[7] readout;\n// The magic is checked by measuring a transversal Clifford gate of which the state is an eigenstate.\nry(1.5707963267948966) q[2];\nrz(0.7853981633974483) q[2];\nh q[6];\nh q[5];\nh q[0];\ncx q[2], q[4];\ncx q[6], q[3];\ncx q[3], q[4];\ncx q[0], q[2];\ncx q[2], q[3];\ncx q[6], q[1];\ncx q[5], q[0];\ncx q[5], q[1];\ncx q[0], q[6];\nh q[7];\ncx q[7], q[4];\ncx q[7], q[2];\ncx q[7], q[6];\ncx q[7], q[5];\nh q[7];\nsyndrome[0] = measure q[7];\nh q[8];\ncx q[8], q[9];\ncz q[8], q[2];\ncz q[8], q[4];\ncz q[9], q[6];\ncz q[9], q[5];\ncx q[8], q[9];\nh q[8];\nsyndrome[1] = measure q[8];\nsyndrome[2] = measure q[9];\nh q[10];\ncx q[10], q[11];\ncz q[10], q[2];\ncz q[10], q[3];\ncz q[11], q[1];\ncz q[11], q[5];\ncx q[10], q[11];\nh q[10];\nsyndrome[3] = measure q[10];\nsyndrome[4] = measure q[11];\nrz(-0.7853981633974483) q[2];\nrz(0.7853981633974483) q[4];\nrz(0.7853981633974483) q[5];\nrz(-0.7853981633974483) q[6];\nrz(0.7853981633974483) q[1];\nrz(-0.7853981633974483) q[3];\nrz(-0.7853981633974483) q[0];\nh q[12];\ncx q[12], q[13];\ncx q[12], q[0];\ncx q[12], q[4];\ncx q[12], q[1];\ncx q[12], q[3];\ncx q[13], q[6];\ncx q[13], q[2];\ncx q[13], q[5];\ncx q[12], q[13];\nh q[12];\nsyndrome[5] = measure q[12];\nsyndrome[6] = measure q[13];\nrz(0.7853981633974483) q[2];\nrz(-0.7853981633974483) q[4];\nrz(-0.7853981633974483) q[5];\nrz(0.7853981633974483) q[6];\nrz(-0.7853981633974483) q[1];\nrz(0.7853981633974483) q[3];\nrz(0.7853981633974483) q[0];\nreadout[0] = measure q[0];\nreadout[1] = measure q[1];\nreadout[2] = measure q[2];\nreadout[3] = measure q[3];\nreadout[4] = measure q[4];\nreadout[5] = measure q[5];\nreadout[6] = measure q[6];\n',
      ],
    ],
  },
];
