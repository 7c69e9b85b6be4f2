OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q;
bit[1] syndrome;
h q[0]; t q[0]; // the magic state
// Put an error here, such as z q[0];
h q[1];
// A, controlled by q[1].
tdg q[0]; cx q[1], q[0]; t q[0];
h q[1];
syndrome[0] = measure q[1];
