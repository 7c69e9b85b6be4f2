OPENQASM 3.0;
include "stdgates.inc";
qubit[5] q;
bit[2] syndrome;
ry(2 * arccos(0.6)) q[0]; // 0.6|0> + 0.8|1>
cx q[0], q[1]; cx q[0], q[2]; // encode
x q[1]; // the error
cx q[0], q[3]; cx q[1], q[3]; // parity of 0 and 1
cx q[1], q[4]; cx q[2], q[4]; // parity of 1 and 2
syndrome[0] = measure q[3];
syndrome[1] = measure q[4];
