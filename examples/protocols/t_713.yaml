# The T state in the Steane code. Qubit 0 is rightmost.
name: t_713
stabilizers: [XIXIXIX, XXIIXXI, XXXXIII, ZIZIZIZ, ZZIIZZI, ZZZZIII]
logical_x: [XXXXXXX]
logical_z: [ZZZZZZZ]
state: [1, [0.7071067811865476, 0.7071067811865476]]
circuits:
  textbook: t_713.qasm
