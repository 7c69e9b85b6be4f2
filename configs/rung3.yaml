# yaml-language-server: $schema=./rung.schema.json
rung: 3
name: Transfer across devices
question: What does best on the worst of its devices?
description: Compiles and runs every recipe on three devices, and scores it by its worst.
objective: Keep the choices that work everywhere, and drop those that suit one calibration.

# One check through one ancilla.
bootstrap_incumbent:
  seed_style: ry_rz
  verification: z_only
  ancilla_strategy: reused_single
  optimization_level: 3
  target_backend: fake_sherbrooke
  noise_model: realistic
  shots: 768
  repeats: 3

transfer_backends: [fake_sherbrooke, fake_brisbane, fake_fez]

search_space:
  max_challengers_per_step: 6
  dimensions:
    encoder_style: [cx_chain, line]
    verification: [z_only, x_only, both]
    ancilla_strategy: [reused_single, dedicated_pair]
    layout_method: [sabre, dense]
    dynamical_decoupling: [none, xx]

tier_policy:
  cheap_margin: 0.00002
  promote_top_k: 2
  expensive_shots: 1536
  expensive_repeats: 1
  hardware_budget: 1

score:
  name: weighted_acceptance_cost
  cheap_quality:
    noisy_fidelity: 0.20
    logical_witness: 0.30
    codespace_rate: 0.20
    stability_score: 0.20
    spectator_alignment: 0.10
  expensive_quality: { logical_witness: 0.50, codespace_rate: 0.15, stability_score: 0.25, spectator_alignment: 0.10 }
  # Shots cost nothing here, so no recipe wins by taking fewer.
  cost_weights: { two_qubit_count: 0.05, depth: 0.01, shot_count: 0, runtime_estimate: 0.02, queue_cost_proxy: 0.4 }

step_budget: 4
patience: 2
