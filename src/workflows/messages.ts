import { defineQuery, defineSignal, defineUpdate } from '@temporalio/workflow';
import type { ApprovalRequest, HardwareStatus } from '../campaign/hardware/jobs.js';
import type { ProposalReceipt } from '../campaign/proposal.js';
import type { RungStatus, Status } from '../campaign/status.js';
import type { Proposal } from '../ratchet/rung/challengers.js';

export const statusQuery = defineQuery<Status>('status');
export const pauseSignal = defineSignal('pause');
export const resumeSignal = defineSignal('resume');
export const stopSignal = defineSignal('stop');
export const proposeUpdate = defineUpdate<ProposalReceipt, [unknown]>('propose');
export const approveUpdate = defineUpdate<ApprovalRequest, [unknown]>('approve');

/** `id` is its name on record. One that 0.1.0 accepted has none. */
export type NumberedProposal = Proposal & { number: number; id?: string };

/** What people have asked of an execution. It passes whole to child rungs and to continued runs. */
export interface Steering {
  paused: boolean;
  stopping: boolean;
  /** Those that no step has taken yet. */
  proposals: NumberedProposal[];
  /** The number of the last proposal accepted. */
  proposed: number;
  /** The hardware batch that was approved last. */
  approved?: string;
}

// Temporal's UI offers people these too. One that comes empty is ignored, as an error would hold the workflow for good.

/** From a child that was reset to its parent, with its workflow id. */
export const childResetSignal = defineSignal<[string?]>('reportReset');

/** From a ratchet to its rung. */
export const steerSignal = defineSignal<[Steering?]>('steerRung');

/** From a rung to its ratchet. The rung of an earlier execution may still send one, so it names its own. */
export const hardwareSignal = defineSignal<[changes: Partial<HardwareStatus>, jobId?: string]>('reportHardware');

/** From a rung to its ratchet. `taken` is the number of the last proposal that a step took. */
export const reportSignal = defineSignal<[{ standing: RungStatus; taken: number; job_id?: string }?]>('reportStanding');
