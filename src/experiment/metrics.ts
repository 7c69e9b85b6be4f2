import type { Outcomes } from '../circuit/circuit.js';
import type { CountsComparison } from '../sim/compare.js';

/** The metrics that every protocol has; docs/evaluate.md defines each. Null where the tier cannot know the value. */
export type CommonMetrics = {
  acceptance_rate: number;
  /** The fidelity as the protocol estimates it from shots, readout errors included. Above the magic bound it shows magic. */
  logical_magic_witness: number;
  /** Only from counts: the most chance that a state with no magic has of giving them. See `magicPValue`. */
  magic_p_value?: number | null;
  ideal_encoded_fidelity: number | null;
  noisy_encoded_fidelity: number | null;
  state_fidelity: number | null;
  codespace_rate: number;
  logical_infidelity: number | null;
  stability_score: number;
  two_qubit_count: number;
  runtime_estimate: number;
  depth: number;
  shot_count: number;
  queue_cost_proxy: number;
  /** Seconds from the first gate of `acceptance` to the end of its last check, as scheduled. */
  preparation_seconds: number;
  dominant_failure_mode: string;
  /** Only where it is `correct`, which `logical_infidelity` and the yield then follow. */
  final_check?: string;
  /** Only where it is 0: the preparation is too wide for its readout to be simulated. See wide-metrics.ts. */
  readout_simulated?: number;
};

/** What a run of a recipe measured: the common metrics, and its protocol's own. */
export type Metrics = CommonMetrics & Record<string, number | string | null>;

/** The metrics that need the state itself, as shots alone leave them. */
export const STATE_METRICS_UNKNOWN = {
  ideal_encoded_fidelity: null,
  noisy_encoded_fidelity: null,
  state_fidelity: null,
  logical_infidelity: null,
};

/** Where a recipe is run: `cheap` is the simulator, and `expensive` is hardware. */
export type Tier = 'cheap' | 'expensive';

/** The standard error that the recipe's shots give each metric. A metric that shots do not affect has none. */
export type StandardErrors = Partial<Record<string, number>>;

export interface EvaluationOptions {
  /** The campaign's seed. */
  seed: number;
  /** The deviation of the logarithm of each repeat's error scale. */
  calibration_drift: number;
  evaluation: 'exact' | 'sampled';
}

/** The bulky part of an evaluation. It is stored by hash and never enters a workflow's history. */
export interface EvaluationDetails {
  /** The physical qubits that the data and then the ancillas start on. */
  placement: number[];
  /** The physical qubit that each data qubit ends on. */
  data_qubits: number[];
  circuits: Record<string, CircuitDetails>;
}

/** A written circuit's outcomes are the readouts of its accepted shots, and this for all the others. */
export const REJECTED = 'rejected';

export interface CircuitDetails {
  qasm: string;
  depth: number;
  size: number;
  two_qubit_count: number;
  /** Exact, averaged over the repeats. Null on hardware, and where the readout was not simulated. */
  probabilities: Outcomes | null;
  /** One set for each repeat. */
  counts: Outcomes[];
}

interface Measured {
  feasible: true;
  metrics: Metrics;
  standard_errors: StandardErrors;
  /** See `hashCircuits`. Absent on hardware, and in results of 0.1.0. */
  circuit_hash?: string;
}

interface Infeasible {
  feasible: false;
  reason: string;
}

/** What the ratchet needs of one recipe on one device. */
export type MetricsResult = Measured | Infeasible;

export type Evaluation = FeasibleEvaluation | Infeasible;

export type FeasibleEvaluation = Measured & { details: EvaluationDetails };

/** The share of shots that are accepted and pass the final check. Correction discards none. */
export function yieldOf({ acceptance_rate, codespace_rate, final_check }: Metrics): number {
  return final_check === 'correct' ? acceptance_rate : acceptance_rate * codespace_rate;
}

/** The original's names for what went wrong, which `dominant_failure_mode` keeps. */
export function failureModeOf(metrics: Omit<CommonMetrics, 'dominant_failure_mode'>): string {
  if (metrics.acceptance_rate < 0.45) return 'postselection collapse';
  if (metrics.logical_magic_witness < 0.65) return 'logical witness erosion';
  if (metrics.stability_score < 0.75) return 'noise sensitivity';
  if (metrics.two_qubit_count > 60 || metrics.depth > 120) return 'transpile cost explosion';
  return 'residual coherent/noisy error';
}

/** The failure modes that people are shown. The others describe healthy recipes too. */
export const FAILURES_IN_WORDS: Record<string, string | undefined> = {
  'postselection collapse': 'Under 45% of its shots are accepted.',
  'logical witness erosion': 'Its witness is under 0.65.',
  'noise sensitivity': 'Its repeats differ by over 25%.',
};

/** By the circuit's name: its counts against each noise model. */
export type CircuitComparisons = Record<string, CountsComparison>;
