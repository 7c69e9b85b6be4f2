OPENQASM 3.0;
include "stdgates.inc";
qubit[4] q;
h q[0]; t q[0]; // the seed
cx q[0], q[2];
cx q[1], q[0];
cx q[3], q[0];
cx q[3], q[1];
cx q[3], q[2];
