// What the API sends to the page, and what a report holds. Types only, so the page may import it.
import type { Confirmation } from '../campaign/confirmation/result.js';
import type { RecordedTrial, RungResult } from '../campaign/rung.js';
import type { Outcomes } from '../circuit/circuit.js';
import type { CampaignSummary } from '../client/status.js';
import type { Files } from '../client/trial-files.js';
import type { Device } from '../devices/device.js';
import type { CircuitAnalysis } from '../experiment/analysis/analyse.js';
import type { WitnessVerdict } from '../experiment/measurement/magic-test.js';
import type { BareQubit } from '../experiment/analysis/bare-qubit.js';
import type { FrozenFiles } from '../experiment/frozen-files.js';
import type { Recipe } from '../experiment/recipe.js';
import type { Ancestor } from '../ratchet/descent.js';
import type { FieldEffect } from '../ratchet/lessons/effects.js';
import type { LessonParts } from '../ratchet/lessons/narrative.js';
import type { Rule } from '../ratchet/lessons/narrow.js';
import type { Proposal } from '../ratchet/rung/challengers.js';
import type { ScoreName } from '../ratchet/scores/index.js';
import type { HardwareProvenance, TierResult } from '../ratchet/trial.js';

export type { CampaignSummary };

/** Null for a score that was imported, whose formula is not on record. */
export type KnownScore = ScoreName | null;

/** The best state that a campaign has made. Its figures are simulated, but for `hardware`. */
export interface AnswerView {
  experiment_id: string;
  /** Null outside a search. */
  rung: number | null;
  /** False for the incumbent of a rung that has not ended. */
  is_final: boolean;
  protocol: { name: string; title: string; ket: string };
  /** Under transfer, its worst. */
  device: string;
  noise_model: Recipe['noise_model'];
  noiseless: boolean;
  score: number;
  score_name: KnownScore;
  /** With no drift, unless `is_drifted`. Null if it was imported. */
  logical_infidelity: number | null;
  is_drifted: boolean;
  yield: number;
  witness: WitnessVerdict;
  /** Absent until its rung has ended, and outside a search. Null if no short circuit was found for the state. */
  bare_qubit?: BareQubit | null;
  /** As in the winner's analysis, with the state that it is of. Absent until its rung has ended, or if stored without. */
  lead?: CircuitAnalysis['lead'];
  heralded?: CircuitAnalysis['heralded'];
  hardware: { backend: string; simulated: boolean; witness: WitnessVerdict } | null;
  /** What else it is worth, in sentences. */
  notes: string[];
  caveats: string[];
}

/** What the page needs to find a bare baseline that is not stored. */
export interface BareQuestion {
  recipe: Recipe;
  files: FrozenFiles;
  device: Device;
}

export interface ListedCampaign extends CampaignSummary {
  answer: AnswerView | null;
}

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
  /** Only outside a search. Any other row has its rung's. */
  score_name?: KnownScore;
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
  score_name: KnownScore;
  protocol: string;
  magic_bound: number;
  /** Beside its winner; null until the rung has finished. */
  bare: { device: string; infidelity: number; checked_infidelity?: number } | null;
  /** Its winner's, once that is known. */
  lead?: CircuitAnalysis['lead'];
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
  /** Null until something has a score. */
  answer: AnswerView | null;
  /** Null where the answer has its bare baseline, or can have none. */
  bare_question: BareQuestion | null;
  /** Its own, or those of its winner, the newest first. */
  confirmations: (Confirmation & { campaign: string })[];
  rungs: RungView[];
  experiment_count: number;
  noiseless_count: number;
  experiments: ExperimentRow[];
}

/** What the page needs to compile and simulate a run again. `target` is a stored calibration. */
export interface SimulationView {
  recipe: Recipe;
  seed: number;
  target: string;
  files: FrozenFiles;
}

/** A recipe's circuits on one device. */
export interface RunView {
  label: string;
  /** The stored calibration whose errors it met. */
  device: string;
  /** Where the data and then the ancillas start. */
  placement: number[];
  /** Counts are summed over the repeats. */
  circuits: Record<string, { qasm: string; probabilities: Outcomes | null; counts: Outcomes }>;
  /** In the hardware tier: each circuit's counts against each noise model. */
  comparison?: HardwareProvenance['comparison'];
  /** Null in the hardware tier. */
  simulation: SimulationView | null;
  /** In the hardware tier: the same circuits, simulated under the calibration of their day. */
  prediction?: SimulationView;
  /** What is on record of a rung's winner, for the run that set its score. The page need not work these out. */
  analysis?: Pick<CircuitAnalysis, 'error_budget' | 'assumptions'>;
}

export interface ExperimentView {
  trial: RecordedTrial;
  outcome: Outcome;
  /** Why it won or lost, as its step recorded. */
  verdict: string | null;
  score_name: KnownScore;
  magic_bound: number;
  /** The lead over the incumbent that its rung asks for in simulation; null if it was imported. */
  margin: number | null;
  /** Who sent it, for a proposal that is on record. */
  proposal: Pick<Proposal, 'by' | 'reason'> | null;
  /** Empty unless a search found its circuit. The given circuit comes first. */
  descent: Ancestor[];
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
  /** The circuits and recipe of each rung's winner, by its id. */
  files: Record<string, Files>;
  /** What the report leaves out to stay small, in sentences. */
  omissions: string[];
}

export interface Catalogue {
  configs: { name: string; title: string; description: string }[];
  devices: readonly string[];
  /** `circuits` are the names of its known preparations. */
  protocols: { name: string; title: string; circuits: string[] }[];
  /** The rung file that `qratchet init` writes. */
  template: string;
}
