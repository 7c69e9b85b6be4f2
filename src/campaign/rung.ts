import type { CircuitAnalysis } from '../experiment/analysis/analyse.js';
import type { DistanceByCheck } from '../experiment/analysis/limits.js';
import type { WitnessVerdict } from '../experiment/measurement/magic-test.js';
import type { StressFigures } from '../experiment/analysis/stress.js';
import type { Metrics } from '../experiment/metrics.js';
import type { Dimensions, Recipe } from '../experiment/recipe.js';
import type { ParetoFront } from '../ratchet/front.js';
import type { Lesson } from '../ratchet/lessons/narrative.js';
import type { Rule } from '../ratchet/lessons/narrow.js';
import type { RungSummary } from '../ratchet/lessons/summary.js';
import type { EndReason } from '../ratchet/rung/loop.js';
import type { RungPlan } from '../ratchet/rung/plan.js';
import type { ScoredTrial, Trial } from '../ratchet/trial.js';
import type { Calibrations } from './execution.js';

/** All that decides a rung's results. It is stored by hash, and activities take the hash. */
export interface FrozenPlan extends RungPlan {
  campaign: string;
  calibrations: Calibrations;
}

export interface RecordedTrial extends Trial {
  /** The keys of its stored evaluations, one for each backend. */
  evaluations: string[];
  code_version: string;
  /** Present for a result of the original, with its notes and whether they say that it ran without noise. */
  imported?: { noiseless: boolean; notes: string[] };
}

export function isNoiseless({ imported, spec }: RecordedTrial): boolean {
  return imported?.noiseless ?? spec.noise_model === 'none';
}

export type Incumbent = RecordedTrial & ScoredTrial;

/** An incumbent's simulated score under the code version that had judged it, and under that of its challengers. */
export interface JudgedAgain {
  rung: number;
  /** The step that it was judged for. */
  step: number;
  experiment_id: string;
  before: { code_version: string; score: number };
  after: { code_version: string; score: number };
}

/** What a winner is worth; docs/evaluate.md defines each part. */
export interface WinnerAnalysis extends CircuitAnalysis, Partial<StressFigures> {
  witness: WitnessVerdict;
  /** Null unless it ran in the hardware tier. */
  expensive_witness: (WitnessVerdict & { simulated: boolean }) | null;
  front: ParetoFront;
}

/** Together they give all of a winner's analysis that takes a simulation. Each can have a thread; the slowest is first. */
export const ANALYSIS_PARTS = ['varied noise', 'delivery', 'error budget'] as const;
export type AnalysisPart = (typeof ANALYSIS_PARTS)[number];

export interface Winner {
  experiment_id: string;
  spec: Recipe;
  score: number;
  metrics: Metrics;
  /** Null for a winner that was imported. */
  analysis: WinnerAnalysis | null;
}

export interface RungResult {
  rung: number;
  lesson: Lesson;
  feedback_rules: Rule[];
  narrowed_dimensions: Dimensions;
  /** Infeasible recipes included. */
  experiment_count: number;
  step_count: number;
  winner: Winner;
  ended_by: EndReason;
  /** Absent for a rung that was imported, or finished under 0.1.0. */
  summary?: RungSummary;
  /** Only under the strategy `circuits`. The start's is that of the circuit as it was given. */
  fault_distance?: { start: DistanceByCheck; winner: DistanceByCheck };
  /** Why the winner is outside the rung's limits: it is the start, and nothing within them was found. */
  outside_limits?: string;
}

export function winnerOf({ experiment_id, spec, cheap }: ScoredTrial, analysis: WinnerAnalysis | null): Winner {
  return { experiment_id, spec, score: cheap.score, metrics: cheap.metrics, analysis };
}
