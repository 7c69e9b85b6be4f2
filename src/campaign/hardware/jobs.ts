// The hardware tier as it is put on record. A batch is a set of circuits that are approved and paid for together;
// it goes out as one hardware job, or as several where IBM's limits or unlike devices demand it.
import { counted, formatFixed } from '../../common/format.js';
import { sum } from '../../common/statistics.js';
import { isLiveDevice } from '../../devices/shipped.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { RungConfig } from '../../ratchet/rung/config.js';
import type { HardwareProvenance, TierResult } from '../../ratchet/trial.js';
import type { ExecutionRequest } from '../execution.js';

export type HardwareJobState =
  | 'awaiting_approval'
  /** Cleared to go, and holding its share of the budget. */
  | 'reserved'
  /** It may exist at IBM, and must be looked for before it is sent. The same holds for `unknown`. */
  | 'sending'
  | 'unknown'
  | 'queued'
  | 'running'
  | 'completed'
  | 'failed'
  | 'cancelled'
  | 'not_sent';

export interface HardwareJob {
  /** Random, and on record before anything is sent. */
  tag: string;
  /** Names the batch within its campaign. A step that is taken again gives the same name. */
  batch: string;
  /** The stored circuits. */
  batch_hash: string;
  /** Its place in the batch, from 0. */
  part: number;
  /** Such as "rung 1, step 2". */
  purpose: string;
  backend: string;
  /** True for a rehearsal, which never leaves the worker. */
  simulated: boolean;
  /** The stored calibration that the circuits were compiled against. */
  calibration_hash: string;
  circuits: number;
  /** Over all its circuits. */
  shots: number;
  estimated_qpu_seconds: number;
  /** The QPU seconds after which IBM stops it. */
  cost_cap: number;
  state: HardwareJobState;
  /** How often sending was begun. */
  sends: number;
  ibm_job_id: string | null;
  /** Which of IBM's programs took it. Absent for one that was found by its tag. */
  program?: string;
  /** Other jobs that turned up with its tag, and were cancelled. */
  duplicates: string[];
  /** As charged. Null until IBM has a final figure. */
  qpu_seconds: number | null;
  resource_units: number | null;
  /** IBM's results as it sent them, stored before they are read. */
  results_hash?: string;
  counts_hash: string | null;
  reason: string | null;
}

/** A trial's `expensive`. */
export type HardwareScore = TierResult & { run: HardwareProvenance };

export interface HardwareUsage {
  jobs: number;
  /** The final figures so far. */
  qpu_seconds: number;
  /** What the budget counts: those, and the cost cap of each job that has none. */
  committed_qpu_seconds: number;
  resource_units: number;
  /** True if all of it was rehearsed. Beside real jobs, rehearsed ones are not counted. */
  simulated: boolean;
}

/** What a person is asked to approve. */
export interface ApprovalRequest {
  batch: string;
  purpose: string;
  backends: string[];
  simulated: boolean;
  jobs: number;
  circuits: number;
  shots: number;
  estimated_qpu_seconds: number;
  cost_cap: number;
}

export interface HardwareStatus {
  awaiting_approval: ApprovalRequest | null;
  /** Null while the campaign has sent nothing. */
  hardware_usage: HardwareUsage | null;
}

export const NO_HARDWARE: HardwareStatus = { awaiting_approval: null, hardware_usage: null };

export function usesHardware({ hardware }: Pick<ExecutionRequest, 'hardware'>, config: RungConfig): boolean {
  return hardware && config.tier_policy.enable_hardware;
}

export function hardwareBackendOf(config: RungConfig, spec: Recipe): string {
  return config.hardware.backend_name ?? spec.target_backend;
}

export function isUnsent({ state }: HardwareJob): boolean {
  return state === 'awaiting_approval' || state === 'reserved' || state === 'not_sent';
}

/** The batch with its unsent jobs in a new state. */
export function withUnsent(jobs: HardwareJob[], state: HardwareJobState, reason: string | null): HardwareJob[] {
  return jobs.map((job) => (isUnsent(job) ? { ...job, state, reason } : job));
}

export function hasEnded({ state }: HardwareJob): boolean {
  return state === 'completed' || state === 'failed' || state === 'cancelled';
}

/** Whether a job may still be sent, or cost anything more. */
export function isOpen(job: HardwareJob): boolean {
  return !hasEnded(job) && job.state !== 'not_sent';
}

/** How `reason` begins for a job that IBM has completed and whose results have given no counts. */
export const UNUSABLE_RESULTS = 'its results cannot be used';

/** Whether it was paid for and then given up: by a cancellation, or by 0.1.0 when results were late. */
export function isUncollected({ state, reason }: HardwareJob): boolean {
  return state === 'failed' && Boolean(reason?.startsWith(UNUSABLE_RESULTS));
}

/** How `reason` begins for a job that a worker has declined to pay for. */
export const NOT_GRANTED = "the home's owner has not granted it";

export function lacksGrant(job: HardwareJob): boolean {
  return isOpen(job) && Boolean(job.reason?.startsWith(NOT_GRANTED));
}

export function lacksCharge({ qpu_seconds, resource_units }: HardwareJob): boolean {
  return (qpu_seconds ?? resource_units) === null;
}

/** Whether it has ended at IBM, which may still have its charge or its results to give. */
export function isIncomplete(job: HardwareJob): boolean {
  return hasEnded(job) && job.ibm_job_id !== null && (lacksCharge(job) || isUncollected(job));
}

export function usageOf(all: readonly HardwareJob[]): HardwareUsage | null {
  const counting = all.filter(({ state }) => state !== 'awaiting_approval' && state !== 'not_sent');
  if (counting.length === 0) return null;
  const simulated = counting.every((job) => job.simulated);
  const total = (of: (job: HardwareJob) => number): number =>
    sum(counting.filter((job) => job.simulated === simulated).map(of));
  return {
    jobs: total((job) => 1 + job.duplicates.length),
    qpu_seconds: total((job) => job.qpu_seconds ?? 0),
    committed_qpu_seconds: total((job) => (job.qpu_seconds ?? job.cost_cap) + job.duplicates.length * job.cost_cap),
    resource_units: total((job) => job.resource_units ?? 0),
    simulated,
  };
}

/** The first batch among these jobs that waits for approval. */
export function approvalRequestOf(all: readonly HardwareJob[]): ApprovalRequest | null {
  const waiting = all.filter(({ state }) => state === 'awaiting_approval');
  if (waiting.length === 0) return null;
  const [{ batch, purpose }] = waiting;
  const jobs = waiting.filter((job) => job.batch === batch);
  return {
    batch,
    purpose,
    backends: [...new Set(jobs.map(({ backend }) => backend))],
    simulated: jobs.every(({ simulated }) => simulated),
    jobs: jobs.length,
    circuits: sum(jobs.map(({ circuits }) => circuits)),
    shots: sum(jobs.map(({ shots }) => shots)),
    estimated_qpu_seconds: sum(jobs.map(({ estimated_qpu_seconds }) => estimated_qpu_seconds)),
    cost_cap: sum(jobs.map(({ cost_cap }) => cost_cap)),
  };
}

export function deviceLabel(backend: string): string {
  return isLiveDevice(backend) ? backend : `${backend} (simulated)`;
}

export function describeRequest(request: ApprovalRequest): string {
  const load = `${counted(request.circuits, 'circuit')} and ${counted(request.shots, 'shot')}`;
  const cost = `about ${formatFixed(request.estimated_qpu_seconds, 1)} QPU seconds and at most ${request.cost_cap}`;
  return `${request.purpose}: ${load} on ${request.backends.map(deviceLabel).join(' and ')}, ${cost}`;
}

/** Why a job gave no results, as a step's record words it. */
export function describeFailure({ state, ibm_job_id, backend, reason }: HardwareJob): string {
  const what = { not_sent: 'was not sent', cancelled: 'was cancelled' }[state as string] ?? state;
  return `${ibm_job_id ? `job ${ibm_job_id}` : 'the job'} on ${deviceLabel(backend)} ${what}${reason ? `: ${reason}` : ''}`;
}
