name: The CZ state
bootstrap_incumbent:
  protocol: cz_422
  circuit: plain
  target_backend: fake_boston
  noise_model: scheduled
  optimization_level: 1
search_space:
  dimensions:
    circuit: [plain, unitary]
score:
  name: weighted_acceptance_cost
tier_policy:
  cheap_margin: 0.001
