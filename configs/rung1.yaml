# yaml-language-server: $schema=./rung.schema.json
rung: 1
name: Baseline
question: Which circuit gives the most accepted quality for its cost?
description: Tries the ways to seed, encode and check the state on one device.
objective: Find the recipe that gives the most accepted quality for its cost.

# The textbook circuit, with both stabilizers checked.
bootstrap_incumbent:
  seed_style: h_p
  encoder_style: cx_chain
  verification: both
  postselection: all_measured
  ancilla_strategy: dedicated_pair
  optimization_level: 2
  target_backend: fake_brisbane
  noise_model: realistic
  shots: 512
  repeats: 2

search_space:
  max_challengers_per_step: 8
  dimensions:
    seed_style: [h_p, ry_rz, u_magic]
    encoder_style: [cx_chain, line, cz_compiled]
    verification: [both, z_only, x_only]
    ancilla_strategy: [dedicated_pair, reused_single]
    optimization_level: [1, 2, 3]

tier_policy:
  cheap_margin: 0.00002
  promote_top_k: 2
  expensive_shots: 1024
  expensive_repeats: 1
  hardware_budget: 1

score:
  name: weighted_acceptance_cost
  cheap_quality:
    ideal_fidelity: 0.10
    noisy_fidelity: 0.40
    logical_witness: 0.25
    codespace_rate: 0.15
    stability_score: 0.05
    spectator_alignment: 0.05
  expensive_quality: { logical_witness: 0.55, codespace_rate: 0.15, stability_score: 0.20, spectator_alignment: 0.10 }
  # Shots cost nothing here, so no recipe wins by taking fewer.
  cost_weights: { two_qubit_count: 0.08, depth: 0.01, shot_count: 0, runtime_estimate: 0.015, queue_cost_proxy: 0.3 }

step_budget: 4
patience: 2
