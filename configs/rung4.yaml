# yaml-language-server: $schema=./rung.schema.json
rung: 4
name: Factory throughput
question: What makes the most good states for its cost?
description: Counts good states against what they cost, as a factory would, and asks whether a check is worth having.
objective: Make the most accepted magic states for each unit of cost.

# One check, placed and routed the quick way.
bootstrap_incumbent:
  seed_style: ry_rz
  verification: z_only
  ancilla_strategy: reused_single
  optimization_level: 3
  layout_method: dense
  routing_method: basic
  target_backend: fake_brisbane
  noise_model: realistic
  shots: 384
  repeats: 2

search_space:
  max_challengers_per_step: 6
  dimensions:
    encoder_style: [cx_chain, line, cz_compiled]
    verification: [z_only, x_only, none, both]
    check_style: [direct, folded]
    ancilla_strategy: [reused_single, dedicated_pair]
    optimization_level: [1, 2, 3]
    layout_method: [dense, sabre]
    routing_method: [basic, sabre]

tier_policy:
  cheap_margin: 0.00002
  promote_top_k: 1
  expensive_shots: 1024
  expensive_repeats: 1
  hardware_budget: 1

score:
  name: factory_throughput
  cheap_quality:
    noisy_fidelity: 0.15
    logical_witness: 0.25
    codespace_rate: 0.20
    stability_score: 0.10
    spectator_alignment: 0.10
  expensive_quality: { logical_witness: 0.40, codespace_rate: 0.20, stability_score: 0.10, spectator_alignment: 0.10 }
  # Shots cost nothing here, so no recipe wins by taking fewer.
  cost_weights: { two_qubit_count: 0.10, depth: 0.02, shot_count: 0, runtime_estimate: 0.03, queue_cost_proxy: 0.5 }

step_budget: 12
patience: 4
