// The state on qubits 1 and 2, an encoder, and both checks.
OPENQASM 3.0;
include "stdgates.inc";
bit[2] syndrome;
bit[4] readout;
qubit[6] q;
h q[1];
h q[2];
cp(pi/2) q[1], q[2];
cx q[2], q[0];
cx q[1], q[0];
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
// Check ZZZZ.
h q[5];
cz q[5], q[0];
cz q[5], q[1];
cz q[5], q[2];
cz q[5], q[3];
h q[5];
syndrome[1] = measure q[5];
readout[0] = measure q[0];
readout[1] = measure q[1];
readout[2] = measure q[2];
readout[3] = measure q[3];
