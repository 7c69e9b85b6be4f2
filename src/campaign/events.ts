// What workflows hand to the `record` activity. Histories hold these events, and the read tables are made from them.
import type { Effects } from '../ratchet/lessons/parts.js';
import type { Proposal, RungProgress } from '../ratchet/rung/challengers.js';
import type { HardwareOutcome } from '../ratchet/rung/verdict.js';
import type { StepRecord } from '../ratchet/trial.js';
import type { Execution, ExecutionOutcome } from './execution.js';
import type { HardwareJob } from './hardware/jobs.js';
import type { FrozenPlan, JudgedAgain, RecordedTrial, RungResult } from './rung.js';

export type CampaignEvent =
  | { type: 'job_started'; job: Execution }
  | { type: 'rung_opened'; plan: FrozenPlan; plan_hash: string; progress: RungProgress }
  | { type: 'trials_evaluated'; plan_hash: string; trials: RecordedTrial[] }
  | { type: 'step_decided'; step: StepRecord; hardware: HardwareOutcome | null; progress: RungProgress }
  | { type: 'rung_finished'; result: RungResult; effects: Effects | null }
  | { type: 'hardware_job'; job: HardwareJob }
  | { type: 'judged_again'; judgement: JudgedAgain }
  | { type: 'proposal_accepted'; id: string; workflow_id: string; proposal: Proposal }
  // A step has tried it, or a warning says why none will.
  | { type: 'proposal_settled'; id: string }
  | { type: 'warning'; text: string }
  // A workflow cannot record its own end, so this one is read from the last event of its history.
  | { type: 'job_ended'; job_id: string; outcome: ExecutionOutcome };

/** What one call of the `record` activity writes. */
export interface Recording {
  campaign: string;
  /** ISO 8601, by the workflow's clock. */
  at: string;
  events: CampaignEvent[];
}

export function warningEvents(texts: readonly string[]): CampaignEvent[] {
  return texts.map((text) => ({ type: 'warning', text }));
}

/** A proposal that 0.1.0 accepted has no id, and is not on record. */
export function settledEvents(proposals: readonly { id?: string }[]): CampaignEvent[] {
  return proposals.flatMap(({ id }) => (id === undefined ? [] : { type: 'proposal_settled', id }));
}
