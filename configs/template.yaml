# A rung file for qratchet. Every key may be left out; docs/rung-files.md lists them all.
# Check it with `qratchet validate FILE`, and run it with `qratchet run-rung --config FILE`.
rung: 1
name: My rung
question: Which recipe has the least logical error?
objective: Find the state with the least logical error.

# The recipe to beat.
bootstrap_incumbent:
  encoder_style: cx_chain # cx_chain, cz_compiled or line
  verification: both # the stabilizers to measure: both, z_only, x_only or none
  postselection: all_measured # the checks that must pass: all_measured, z_only, x_only or none
  ancilla_strategy: dedicated_pair # or reused_single, with a reset between the checks
  optimization_level: 2 # 0 to 3
  target_backend: fake_fez # a name from `qratchet devices`, or a calibration as CSV, JSON or a folder
  noise_model: realistic # the closest to a device; scheduled assumes nothing, aer matches Qiskit Aer, none is ideal
  dynamical_decoupling: none # or xx or xy4: echoes in long waits
  shots: 2048
  repeats: 3

search_space:
  max_challengers_per_step: 8
  strategy: auto # exhaustive evaluates every combination
  # The values to try. Any field of the recipe may stand here.
  dimensions:
    encoder_style: [cx_chain, line]
    verification: [both, z_only, x_only, none]
    ancilla_strategy: [dedicated_pair, reused_single]
    optimization_level: [2, 3]

step_budget: 4 # the most steps
patience: 2 # after this many steps with no new incumbent, only its neighbours are tried

score:
  # delivered_quality is -log10 of the logical error. The others are distilled_throughput,
  # weighted_acceptance_cost and factory_throughput.
  name: delivered_quality
  min_yield: 0.5 # the least share of shots that must deliver a state

tier_policy:
  cheap_margin: 0.01 # the lead that a challenger needs, in units of the score
  promote_top_k: 2
  calibration_drift: 0 # 0.3 varies each repeat's error rates by about 30%
  enable_hardware: false # true lets --hardware confirm the promoted on a device

# To score each recipe by its worst of several devices:
# transfer_backends: [fake_fez, fake_kingston]

hardware:
  backend_name: null # such as ibm_fez; a fake_* name rehearses the tier in simulation
  token_env_var: QISKIT_IBM_TOKEN # the variable that holds the API key, never the key itself
  max_jobs: 10 # for the whole campaign
  max_qpu_seconds: 120
