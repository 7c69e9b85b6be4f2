OPENQASM 3.0;
include "stdgates.inc";
qubit[3] q;
bit[1] syndrome;
h q[0]; h q[1]; // no magic yet
ccx q[0], q[1], q[2]; // flips q[2] where CZ is -1
syndrome[0] = measure q[2];
