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

/** What people have asked of an execution. It passes whole to child rungs and to continued runs. */
export interface Steering {
  paused: boolean;
  stopping: boolean;
  /** Those that no step has taken yet. */
  proposals: (Proposal & { number: number })[];
  /** The number of the last proposal accepted. */
  proposed: number;
  /** The hardware batch that was approved last. */
  approved?: string;
}

// Temporal's UI offers people these too. One that comes empty is ignored, as an error would hold the workflow for good.

/** From a ratchet to its rung. */
export const steerSignal = defineSignal<[Steering?]>('steerRung');

/** From a rung to its ratchet. */
export const hardwareSignal = defineSignal<[Partial<HardwareStatus>]>('reportHardware');

/** From a rung to its ratchet. `taken` is the number of the last proposal that a step took. */
export const reportSignal = defineSignal<[{ standing: RungStatus; taken: number }?]>('reportStanding');
