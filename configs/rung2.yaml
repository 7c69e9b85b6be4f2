# yaml-language-server: $schema=./rung.schema.json
rung: 2
name: Stability under drift
question: What holds up while the calibration drifts?
description: Every repeat sees other error rates, as a device does from one day to the next.
objective: Find the device and compiler settings whose score holds up while the calibration drifts.

# Both checks, compiled with the most effort.
bootstrap_incumbent:
  verification: both
  optimization_level: 3
  target_backend: fake_brisbane
  noise_model: realistic
  shots: 768
  repeats: 3

search_space:
  max_challengers_per_step: 8
  dimensions:
    target_backend: [fake_brisbane, fake_sherbrooke, fake_fez]
    verification: [both, z_only, x_only]
    optimization_level: [1, 2, 3]
    layout_method: [sabre, dense]
    routing_method: [sabre, basic]

tier_policy:
  calibration_drift: 0.3
  cheap_margin: 0.00002
  promote_top_k: 2
  expensive_shots: 1536
  expensive_repeats: 1
  hardware_budget: 1

score:
  name: weighted_acceptance_cost
  cheap_quality:
    noisy_fidelity: 0.30
    logical_witness: 0.25
    codespace_rate: 0.20
    stability_score: 0.20
    spectator_alignment: 0.05
  expensive_quality: { logical_witness: 0.45, codespace_rate: 0.15, stability_score: 0.30, spectator_alignment: 0.10 }
  # Shots cost nothing here, so no recipe wins by taking fewer.
  cost_weights: { two_qubit_count: 0.06, depth: 0.01, shot_count: 0, runtime_estimate: 0.02, queue_cost_proxy: 0.35 }

step_budget: 6
patience: 2
