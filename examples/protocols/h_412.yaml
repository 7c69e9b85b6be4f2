# The state cos(pi/8)|0> + sin(pi/8)|1> in a [[4,1,2]] code with a negated stabilizer. Qubit 0 is rightmost.
name: h_412
stabilizers: [XXXX, -IIZZ, ZZII]
logical_x: [IIXX]
logical_z: [IZIZ]
state: [0.9238795325112867, 0.3826834323650898]
circuits:
  textbook: h_412.qasm
