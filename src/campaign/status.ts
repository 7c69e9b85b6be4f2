import type { HardwareStanding } from './hardware.js';
import type { JobOutcome, JobType } from './job.js';
import type { Winner } from './rung.js';

/** Where the rung in progress stands. */
export interface Standing {
  rung: number | null;
  /** Steps taken in that rung. */
  step: number;
  step_budget: number | null;
  experiment_count: number;
  incumbent: Omit<Winner, 'metrics' | 'analysis'> | null;
}

export const NO_STANDING: Standing = { rung: null, step: 0, step_budget: null, experiment_count: 0, incumbent: null };

/** The answer to the `status` query. */
export interface Status extends Standing, HardwareStanding {
  campaign: string;
  type: JobType;
  state: 'running' | 'paused' | 'stopping' | 'stopped' | JobOutcome['status'];
  paused: boolean;
  /** Every rung of the job, in order. */
  rungs: number[];
  pending_proposals: number;
}
