import type { CircuitComparisons, Metrics, StandardErrors } from '../experiment/metrics.js';
import type { Recipe } from '../experiment/recipe.js';
import { fingerprintOf } from '../protocols/index.js';

/** Where a hardware score came from. */
export interface HardwareProvenance {
  backend: string;
  simulated: boolean;
  calibrated_at: string;
  calibration_hash: string;
  /** The stored circuits and counts. */
  details_hash: string;
  job_ids: string[];
  /** Each circuit's counts against each noise model. Absent in a result of 0.1.0. */
  comparison?: CircuitComparisons;
}

/** A recipe's score in one tier. With `transfer_backends`, the score and metrics are those of its worst backend. */
export interface TierResult {
  score: number;
  /** The error that the recipe's shots would give the score. */
  standard_error: number;
  /** Whether the score came from counts, so that a win must also exceed its errors. */
  sampled: boolean;
  quality: number;
  cost: number;
  /** Figures that the score reports beside itself, such as `throughput_proxy`. */
  extra: Record<string, number>;
  metrics: Metrics;
  standard_errors: StandardErrors;
  /** Present with `transfer_backends`. */
  per_backend_scores?: Record<string, number>;
  /**
   * In the hardware tier, for a score that rests on the logical error: the scores that its counts allow. Null where wrong
   * states could not be counted. Absent in results of 0.2.0, whose steps the score alone decided.
   */
  interval?: [low: number, high: number] | null;
  /** Present in the hardware tier. */
  run?: HardwareProvenance;
}

/** A recipe that is about to be tried. */
export interface Candidate {
  /** The recipe, under the key that the original gave it. */
  spec: Recipe;
  /** How it differs from the incumbent, such as "optimization_level: 2 -> 3". */
  mutation: string;
  /** Where it came from: a strategy's name, "start", "propagated" or "proposed". */
  origin: string;
  /** Why it cannot win whatever it scores: a proposal changes how it is judged, or a circuit is outside its rung's limits. */
  ineligible?: string;
}

/** One recipe, tried in one rung. */
export interface Trial extends Candidate {
  /** Such as "r1-challenger-3f2a9c01d4b7"; unique within its campaign. */
  experiment_id: string;
  rung: number;
  /** 0 for a starting recipe. */
  step: number;
  /** As it entered the rung: a challenger that wins keeps its role. */
  role: 'incumbent' | 'challenger';
  parent_id: string | null;
  /** Its place in its rung, from 0. Null for a single experiment or a preview, which the search does not count. */
  position: number | null;
  /** Null when the recipe is infeasible. */
  cheap: TierResult | null;
  infeasible_reason: string | null;
  /** Equal for trials that ran the same circuits and were judged alike. Absent when infeasible, and in trials of 0.1.0. */
  circuit_hash?: string;
  /** The earlier trial of its rung with the same `circuit_hash`. A duplicate uses no budget, and cannot win. */
  duplicate_of?: string;
  /** Why a starting recipe is outside its rung's limits. Any challenger within them then beats it. */
  gives_way?: string;
  /** Null unless it ran on hardware. */
  expensive: TierResult | null;
}

/** Where a trial comes in its rung's line of descent. */
export type Lineage = Pick<Trial, 'step' | 'role' | 'parent_id'>;

/** What the simulator made of a recipe. */
export type SimulatedScore = Pick<Trial, 'cheap' | 'infeasible_reason' | 'circuit_hash'> & {
  /** Why its circuit is outside its rung's limits. */
  outside_limits?: string | null;
};

/** It has no position until its step is decided. */
export function createTrial(rung: number, candidate: Candidate, lineage: Lineage, score: SimulatedScore): Trial {
  const experiment_id = `r${rung}-${lineage.role}-${fingerprintOf(candidate.spec).slice(0, 12)}`;
  const { outside_limits, ...result } = score;
  const bar = outside_limits ? { [lineage.role === 'incumbent' ? 'gives_way' : 'ineligible']: outside_limits } : {};
  return { experiment_id, rung, ...lineage, position: null, ...bar, ...candidate, ...result, expensive: null };
}

/** A trial that could run. */
export type ScoredTrial = Trial & { cheap: TierResult };

export function isScored<T extends Trial>(trial: T): trial is T & ScoredTrial {
  return trial.cheap !== null;
}

/** Whether a trial could run, and was judged on its rung's own terms. */
export function isEligible<T extends Trial>(trial: T): trial is T & ScoredTrial {
  return isScored(trial) && trial.ineligible === undefined;
}

/** Whether a challenger could run, and ran circuits that its rung had not judged. */
export function isTested<T extends Trial>(trial: T): trial is T & ScoredTrial {
  return isScored(trial) && trial.duplicate_of === undefined;
}

/** The ids of all a step's challengers: those tested, the duplicates and the infeasible. */
export function challengersOf(step: StepRecord): string[] {
  return [...step.challengers_tested, ...(step.duplicate_challengers ?? []), ...step.infeasible_challengers];
}

/** What one step decided. */
export interface StepRecord {
  step_index: number;
  rung: number;
  incumbent_before_id: string;
  /** The feasible challengers, less the duplicates. */
  challengers_tested: string[];
  infeasible_challengers: string[];
  /** Absent in steps of 0.1.0. */
  duplicate_challengers?: string[];
  promoted_challengers: string[];
  /** The incumbent after the step. */
  winner_id: string;
  /** In the tier that decided; 0 when the incumbent stays. */
  winning_margin: number;
  cheap_tier_justification: string;
  expensive_tier_result: string;
  distilled_lesson: string;
  /** Why each challenger won or lost, by experiment id. */
  verdicts: Record<string, string>;
}
