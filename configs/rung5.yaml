# yaml-language-server: $schema=./rung.schema.json
rung: 5
name: Toward cultivation and distillation
question: What makes the most distilled states a second?
description: A narrow search that values a state by what 15-to-1 distillation makes of it, given perfect Clifford gates.
objective: Deliver the most states a second that distil to an error of 1e-7.

# One check, before any distillation.
bootstrap_incumbent:
  seed_style: ry_rz
  verification: z_only
  ancilla_strategy: reused_single
  optimization_level: 3
  target_backend: fake_brisbane
  noise_model: realistic
  shots: 512
  repeats: 3

search_space:
  max_challengers_per_step: 8
  dimensions:
    encoder_style: [cx_chain, line]
    verification: [z_only, x_only, both, none]
    optimization_level: [2, 3]
    target_backend: [fake_brisbane, fake_fez, fake_boston]

tier_policy:
  cheap_margin: 10 # states a second
  promote_top_k: 1
  expensive_shots: 2048
  expensive_repeats: 2
  hardware_budget: 1

score:
  name: distilled_throughput
  target_error: 1e-7
  # Quality and cost are reported beside this score, and do not enter it.
  cheap_quality:
    noisy_fidelity: 0.10
    logical_witness: 0.35
    codespace_rate: 0.20
    stability_score: 0.25
    spectator_alignment: 0.10
  expensive_quality: { logical_witness: 0.40, codespace_rate: 0.20, stability_score: 0.30, spectator_alignment: 0.10 }
  cost_weights: { two_qubit_count: 0.12, depth: 0.02, shot_count: 0, runtime_estimate: 0.04, queue_cost_proxy: 0.6 }

step_budget: 6
patience: 3
