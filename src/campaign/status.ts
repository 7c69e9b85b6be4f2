import { defineSearchAttributeKey } from '@temporalio/common';
import type { ExecutionOutcome, ExecutionType } from './execution.js';
import type { HardwareStatus } from './hardware/jobs.js';
import type { Winner } from './rung.js';

/** Where the rung in progress stands. */
export interface RungStatus {
  rung: number | null;
  /** Steps taken in that rung. */
  step: number;
  step_budget: number | null;
  experiment_count: number;
  incumbent: Omit<Winner, 'metrics' | 'analysis'> | null;
}

export const NO_RUNG_STATUS: RungStatus = {
  rung: null,
  step: 0,
  step_budget: null,
  experiment_count: 0,
  incumbent: null,
};

/** The answer to the `status` query. */
export interface Status extends RungStatus, HardwareStatus {
  campaign: string;
  type: ExecutionType;
  state: 'running' | 'paused' | 'stopping' | 'stopped' | ExecutionOutcome['status'];
  paused: boolean;
  /** Every rung of the execution, in order. */
  rungs: number[];
  pending_proposals: number;
}

export const SEARCH_ATTRIBUTES = {
  campaign: defineSearchAttributeKey('QratchetCampaign', 'KEYWORD'),
  rung: defineSearchAttributeKey('QratchetRung', 'INT'),
  bestScore: defineSearchAttributeKey('QratchetBestScore', 'DOUBLE'),
};
