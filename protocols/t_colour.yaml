# The T state in the distance-3 colour code, which is what magic state cultivation makes (Gidney, Shutty and Jones,
# arXiv:2409.17595). Qubit 0 is rightmost. The circuits are our own: `npm run cultivation` builds them from this code.
name: t_colour
stabilizers: [IIXIXXX, IXIXXXI, XXXIXII, IIZIZZZ, IZIZZZI, ZZZIZII]
logical_x: [XXXXXXX]
logical_z: [ZZZZZZZ]
state: [T]
circuits:
  cultivated: t_colour/cultivated.qasm # checks the magic twice, and no two faults pass; the default
  small: t_colour/small.qasm # fewer checks, which no single fault passes
