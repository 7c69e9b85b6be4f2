// What the API sends to the page, and what a report holds. Types only, so the page may import it.
import type { RecordedTrial, RungResult } from '../campaign/rung.js';
import type { Outcomes } from '../circuit/circuit.js';
import type { CampaignSummary } from '../client/status.js';
import type { Device } from '../devices/device.js';
import type { FrozenFiles } from '../experiment/frozen-files.js';
import type { Recipe } from '../experiment/recipe.js';
import type { FieldEffect } from '../ratchet/lessons/effects.js';
import type { LessonParts } from '../ratchet/lessons/narrative.js';
import type { Rule } from '../ratchet/lessons/narrow.js';
import type { HardwareProvenance, TierResult } from '../ratchet/trial.js';

export type { CampaignSummary };

export interface LiveStatus extends CampaignSummary {
  /** Changes whenever the campaign's record does. */
  revision: string;
  /** Where Temporal's UI lists workflows; null if there is no UI. */
  temporal_workflows: string | null;
}

/** `start` began its rung, and `alone` is outside any search. `pending` waits for its step's decision. */
export type Outcome = 'start' | 'won' | 'promoted' | 'lost' | 'infeasible' | 'duplicate' | 'pending' | 'alone';

/** One experiment in brief. Its figures are simulated, and null if it is infeasible. */
export interface ExperimentRow {
  id: string;
  rung: number;
  step: number;
  position: number | null;
  origin: string;
  mutation: string;
  outcome: Outcome;
  score: number | null;
  standard_error: number | null;
  acceptance: number | null;
  witness: number | null;
  logical_infidelity: number | null;
  /** Acceptance x `codespace_rate`. */
  yield: number | null;
  two_qubit_count: number | null;
  per_backend_scores?: Record<string, number>;
  hardware?: { score: number; standard_error: number; simulated: boolean };
  /** An imported result that ran without noise. */
  noiseless?: true;
}

export interface LessonView {
  parts: LessonParts;
  /** The most confident of `rule_count`. */
  rules: Rule[];
  rule_count: number;
  /** Null for an imported lesson. A field keeps its best and worst values, of `value_count`. */
  effects: { scale: number; fields: (FieldEffect & { value_count: number })[] } | null;
}

export interface RungView {
  rung: number;
  name: string;
  objective: string;
  /** Equal for rungs that compute their scores in the same way. */
  score_key: string;
  experiment_count: number;
  step_count: number;
  steps: { step_index: number; winner_id: string; took_over: boolean; distilled_lesson: string }[];
  /** Each incumbent in turn. */
  incumbent_ids: string[];
  incumbent: RecordedTrial;
  /** The experiments that no other beats in both error and yield, from the least error. */
  front_ids: string[];
  /** These two are null until the rung has finished. */
  ended_by: RungResult['ended_by'] | null;
  lesson: LessonView | null;
}

export interface CampaignRecord {
  campaign: string;
  seed: number | null;
  warnings: string[];
  rungs: RungView[];
  experiment_count: number;
  noiseless_count: number;
  experiments: ExperimentRow[];
}

/** A recipe's circuits on one device. */
export interface RunView {
  label: string;
  /** The stored calibration whose errors it met. */
  device: string;
  placement: number[];
  /** Counts are summed over the repeats. */
  circuits: Record<string, { qasm: string; probabilities: Outcomes | null; counts: Outcomes }>;
  /** In the hardware tier: each circuit's counts against each noise model. */
  comparison?: HardwareProvenance['comparison'];
  /** What the page needs to simulate it again; null in the hardware tier. `target` is a stored calibration. */
  simulation: { recipe: Recipe; seed: number; target: string; files: FrozenFiles } | null;
}

export interface ExperimentView {
  trial: RecordedTrial;
  outcome: Outcome;
  /** Why it won or lost, as its step recorded. */
  verdict: string | null;
  /** The incumbent that it challenged. */
  rival: { id: string; spec: Recipe; cheap: TierResult | null } | null;
  /** The run that set its score comes first. */
  runs: RunView[];
}

/** Calibrations by hash. */
export type Devices = Record<string, Device>;

export interface ExperimentAnswer {
  experiment: ExperimentView;
  devices: Devices;
}

export interface Report {
  written_at: string;
  summary: CampaignSummary;
  record: CampaignRecord;
  /** The campaign that `--compare` named, with only the rows that its lines pass through. */
  compared: CampaignRecord | null;
  details: ExperimentView[];
  devices: Devices;
  /** What the report leaves out to stay small, in sentences. */
  omissions: string[];
}

export interface Catalogue {
  configs: { name: string; title: string; description: string }[];
  devices: readonly string[];
}
