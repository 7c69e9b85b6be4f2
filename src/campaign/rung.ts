import type { Dimensions, RungConfig } from '../config/rung.js';
import type { CircuitAnalysis } from '../experiment/analysis/analyse.js';
import type { WitnessVerdict } from '../experiment/analysis/witness.js';
import type { Metrics } from '../experiment/metrics.js';
import type { Recipe } from '../experiment/recipe.js';
import type { Front } from '../ratchet/front.js';
import type { Lesson } from '../ratchet/lessons/narrative.js';
import type { Rule } from '../ratchet/lessons/narrow.js';
import type { ScoredTrial, Trial } from '../ratchet/trial.js';
import type { Calibrations } from './execution.js';

/** All that decides a rung's results. It is stored by hash, and activities take the hash. */
export interface RungPlan {
  campaign: string;
  seed: number;
  config: RungConfig;
  calibrations: Calibrations;
  /** The config's search space, narrowed by `rules`. */
  dimensions: Dimensions;
  /** What earlier rungs learned. */
  rules: Rule[];
  /** The transfer backends on which something can run. */
  backends: string[];
  /** The previous rung's winner, as this rung's starting recipe. */
  propagated: Recipe | null;
}

/** What one rung of a ratchet hands to the next. */
export interface Inheritance {
  winner: Recipe | null;
  rules: Rule[];
}

export interface RecordedTrial extends Trial {
  /** Its place in its rung, from 0. Null for a lone experiment or a preview, which the search does not count. */
  position: number | null;
  /** The keys of its stored evaluations, one for each backend. */
  evaluations: string[];
  code_version: string;
  /** Present for a result of the original, with its notes and whether they say that it ran without noise. */
  imported?: { noiseless: boolean; notes: string[] };
}

export type Incumbent = RecordedTrial & ScoredTrial;

/** Where a rung stands between two steps. Its size does not grow with the rung. */
export interface RungProgress {
  /** Steps taken. */
  step: number;
  /** Steps since the incumbent last changed. */
  stale_steps: number;
  trial_count: number;
  incumbent_id: string;
}

/** What a winner is worth; docs/methods.md defines each part. */
export interface WinnerAnalysis extends CircuitAnalysis {
  witness: WitnessVerdict;
  /** Null unless it ran in the hardware tier. */
  expensive_witness: (WitnessVerdict & { simulated: boolean }) | null;
  front: Front;
}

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
  /** Why the rung ended. */
  ended_by: 'budget' | 'patience' | 'space' | 'stop';
}

export function winnerOf({ experiment_id, spec, cheap }: ScoredTrial, analysis: WinnerAnalysis | null): Winner {
  return { experiment_id, spec, score: cheap.score, metrics: cheap.metrics, analysis };
}
