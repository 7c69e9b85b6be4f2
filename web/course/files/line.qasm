OPENQASM 3.0;
include "stdgates.inc";
qubit[4] q;
h q[0]; t q[0]; // the seed
h q[1];
cx q[1], q[0];
cx q[0], q[2];
cx q[1], q[3];
