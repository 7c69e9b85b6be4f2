# The T state in the [[4,2,2]] code, beside a logical qubit in |0>. The name t_422 means the built-in protocol, which
# also generates circuits for this state. This file is the same state as data, to copy and change.
name: t_422
stabilizers: [XXXX, ZZZZ]
logical_x: [IXIX, IIXX]
logical_z: [IIZZ, IZIZ]
state: [1, [0.7071067811865476, 0.7071067811865476], 0, 0]
