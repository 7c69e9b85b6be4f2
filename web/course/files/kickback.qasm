OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q;
bit[1] m;
ry(pi/3) q[0]; // any state
// Measure X of q[0].
h q[1]; cx q[1], q[0]; h q[1];
m[0] = measure q[1];
