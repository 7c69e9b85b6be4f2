# Two copies of cos(pi/8)|0> + sin(pi/8)|1>, which H leaves alone, in the [[6,2,2]] code (Dasu et al., 2025).
# Qubit 0 is rightmost. The circuits are our own, after that paper's method.
name: h_622
stabilizers: [XXXXII, IIXXXX, ZZZZII, IIZZZZ]
logical_x: [IXIXIX, XIXIXI]
logical_z: [IZIZIZ, ZIZIZI]
state: [0.8535533905932737, 0.3535533905932738, 0.3535533905932738, 0.14644660940672624]
circuits:
  checked: h_622/checked.qasm # an encoder, and a check of the magic itself; the default
  plain: h_622/plain.qasm # the encoder alone
