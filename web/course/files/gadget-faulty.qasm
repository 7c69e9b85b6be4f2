OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q; // q[0] holds the data
bit[1] m;
h q[1]; t q[1]; // the magic state
z q[1]; // an error
cx q[0], q[1];
m[0] = measure q[1];
if (m[0]) s q[0]; // the correction
