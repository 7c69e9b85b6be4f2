# The CS state, |00> + |01> + |10> + i|11>, in the [[4,2,2]] code. Qubit 0 is rightmost.
name: cs_422
stabilizers: [XXXX, ZZZZ]
logical_x: [IXIX, IIXX]
logical_z: [IIZZ, IZIZ]
state: [1, 1, 1, [0, 1]]
circuits:
  textbook: cs_422.qasm
