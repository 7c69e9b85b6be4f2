OPENQASM 3.0;
include "stdgates.inc";
qubit[4] q; qubit[5] a;
bit[5] syndrome; bit[4] readout;

// XXXX onto ancilla c, with flag f.
gate xxxx c, f, d0, d1, d2, d3 {
  h c; cx c, d0; cx c, f; cx c, d1;
  cx c, d2; cx c, f; cx c, d3; h c;
}
// The logical CZ: XXXX between T gates.
gate magic c, f, d0, d1, d2, d3 {
  t d0; tdg d1; tdg d2; t d3;
  xxxx c, f, d0, d1, d2, d3;
  tdg d0; t d1; t d2; tdg d3;
}

// 1. Logical |+>|+>, checked by a[0].
h q[0]; cx q[0], q[1];
cx q[0], q[3]; cx q[1], q[2];
cx q[2], a[0]; cx q[3], a[0];
h q;
// 2. Keep the part on which CZ is +1.
magic a[1], a[2], q[0], q[1], q[2], q[3];
// 3. a[3] and a[4] are still free.

syndrome = measure a;
readout = measure q;
