# yaml-language-server: $schema=./rung.schema.json
rung: 6
name: Beyond bare qubits
question: Can an encoded state beat bare qubits?
description: Searches circuits for the CZ state, whose magic can itself be checked. `discover` searches for longer.
objective: Deliver the CZ state with less logical error than the best pair of bare qubits has.

# A design with no harmful single fault. Its data wait for the syndrome, under pulses, as the lead has them do.
bootstrap_incumbent:
  protocol: cz_422
  circuit: unitary
  heralded: true
  dynamical_decoupling: xx
  optimization_level: 1
  target_backend: fake_boston
  noise_model: realistic
  shots: 2048
  repeats: 1

search_space:
  strategy: circuits
  max_challengers_per_step: 2
  moves_per_challenger: 30000
  max_qubits: 10 # few enough to simulate exactly

tier_policy:
  cheap_margin: 0.001 # digits of logical fidelity

score:
  name: delivered_quality
  min_yield: 0.4

step_budget: 3
patience: 3
