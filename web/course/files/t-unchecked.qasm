OPENQASM 3.0;
include "stdgates.inc";
qubit[4] q;
bit[4] readout;
// Seed and encoder.
h q[0]; t q[0];
cx q[0], q[2]; cx q[1], q[0];
h q[3]; cx q[3], q[0];
cx q[3], q[1]; cx q[3], q[2];
readout = measure q[0:3];
