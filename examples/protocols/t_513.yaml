# The T state in the five-qubit code, which is not CSS, with one stabilizer negated. Qubit 0 is rightmost.
name: t_513
stabilizers: [-ZIZYY, IZYYZ, ZYYZI, YYZIZ]
logical_x: [ZZZZZ]
logical_z: [XZIIZ]
state: [1, [0.7071067811865476, 0.7071067811865476]]
circuits:
  textbook: t_513.qasm
