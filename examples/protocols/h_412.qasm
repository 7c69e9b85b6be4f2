// The state on qubit 0, an encoder, and one check.
OPENQASM 3.0;
include "stdgates.inc";
bit[1] syndrome;
bit[4] readout;
qubit[5] q;
ry(pi/4) q[0];
cx q[0], q[1];
x q[1];
h q[3];
cx q[3], q[0];
cx q[3], q[1];
cx q[3], q[2];
// Check XXXX.
h q[4];
cx q[4], q[0];
cx q[4], q[1];
cx q[4], q[2];
cx q[4], q[3];
h q[4];
syndrome[0] = measure q[4];
readout[0] = measure q[0];
readout[1] = measure q[1];
readout[2] = measure q[2];
readout[3] = measure q[3];
