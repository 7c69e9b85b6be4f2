// A campaign is a name. An execution is one top-level workflow under it, through all its runs: a ratchet, or one of
// the smaller commands. Stored data and JSON call it a job; in the code, a job is always one at IBM.
import type { RungConfig } from '../ratchet/rung/config.js';

export const TASK_QUEUE = 'qratchet';

/** For activities that hold one thread for long. A worker takes no more of them than it has threads. */
export const THREAD_QUEUE = 'qratchet-threads';

export const EXECUTION_TYPES = [
  'experiment',
  'challengerSet',
  'step',
  'rung',
  'ratchet',
  'transfer',
  'tomography',
  'confirm',
] as const;
export type ExecutionType = (typeof EXECUTION_TYPES)[number];

/** The execution that a workflow type runs; undefined for another program's. A discovery is one rung. */
export function executionTypeOf(workflowType: string | null | undefined): ExecutionType | undefined {
  return workflowType === 'discover' ? 'rung' : EXECUTION_TYPES.find((name) => name === workflowType);
}

/** The hash of each device's stored calibration, by the name that recipes use for it. */
export type Calibrations = Record<string, string>;

/** What an execution was asked to do. Its workflow id stands for this and nothing else. */
export interface ExecutionRequest {
  type: ExecutionType;
  seed: number;
  hardware: boolean;
  /** Only a ratchet has more than one. */
  configs: RungConfig[];
  /** The devices of a transfer. */
  backends: string[];
  /** Whether the user set fields of the starting recipe; an experiment then runs that recipe or none. */
  customised: boolean;
}

/** An execution as frozen at its start. */
export interface Execution extends ExecutionRequest {
  campaign: string;
  workflow_id: string;
  /** The id of the execution's first run. */
  job_id: string;
  /** Present if it began because the one before it was reset. */
  after_reset?: true;
  calibrations: Calibrations;
  /** Why nothing can run on a frozen device, by its name. Absent in executions of 0.1.0. */
  dead_devices?: Record<string, string>;
  code_version: string;
  /** Whether the server has qratchet's search attributes. */
  searchable: boolean;
  /** Continue as new past this many history events; null leaves it to Temporal's suggestion. */
  max_history_events: number | null;
  /** The name of the original's store, for a campaign that was imported and never ran here. */
  imported_from?: string;
}

export interface ExecutionOutcome {
  status: 'completed' | 'failed' | 'cancelled' | 'terminated' | 'timed_out';
  /** The workflow's result. */
  result: unknown;
  error: string | null;
}

/** Whether an execution adds to its rungs' trials, so that it goes on from earlier executions of its campaign. */
export function usesRungs(type: ExecutionType): boolean {
  return !['experiment', 'transfer', 'tomography', 'confirm'].includes(type);
}

/** Whether a finished execution's workflow id starts new work when it is used again. */
export function isRepeatable(type: ExecutionType): boolean {
  return type === 'step' || type === 'challengerSet';
}

export function rungWorkflowId(campaign: string, rung: number): string {
  return `${campaign}/rung-${rung}`;
}
