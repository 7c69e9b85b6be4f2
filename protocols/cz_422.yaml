# The CZ state, |00> + |01> + |10>, in the [[4,2,2]] code (Gupta et al., Nature 625, 2024). Qubit 0 is rightmost.
name: cz_422
stabilizers: [XXXX, ZZZZ]
logical_x: [IXIX, IIXX]
logical_z: [IIZZ, IZIZ]
state: [1, 1, 1, 0]
circuits:
  unitary: cz_422/unitary.qasm # checks the magic itself, and measures only at the end; the default
  recorded: cz_422/recorded.qasm # measures between the checks
  adaptive: cz_422/adaptive.qasm # corrects its first parity with `if`
  plain: cz_422/plain.qasm # an encoder with no check
