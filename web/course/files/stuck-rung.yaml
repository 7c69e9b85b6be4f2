name: My first rung
bootstrap_incumbent:
  target_backend: fake_fez
  noise_model: scheduled
  encoder_style: cx_chain
  verification: both
  optimization_level: 1
search_space:
  dimensions:
    verification: [both, z_only, none]
    encoder_style: [cx_chain, line]
score:
  name: delivered_quality
tier_policy:
  cheap_margin: 1
step_budget: 4
