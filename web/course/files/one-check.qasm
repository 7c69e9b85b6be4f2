OPENQASM 3.0;
include "stdgates.inc";
qubit[6] q;
bit[2] syndrome;
h q[0]; t q[0];
cx q[0], q[2]; cx q[1], q[0];
h q[3]; cx q[3], q[0];
cx q[3], q[1]; cx q[3], q[2];
barrier q; // the state is finished
// Check ZZZZ with ancilla 4.
cx q[0], q[4]; cx q[1], q[4];
cx q[2], q[4]; cx q[3], q[4];
syndrome[0] = measure q[4];
