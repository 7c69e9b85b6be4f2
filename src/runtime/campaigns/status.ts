import { NO_HARDWARE } from '../../campaign/hardware.js';
import type { RungResult } from '../../campaign/rung.js';
import { NO_STANDING, type Standing, type Status } from '../../campaign/status.js';
import type { Queryable } from '../../store/database.js';
import { type StoredJob, findTrial, latestJobs, rungsOf } from '../../store/queries.js';
import { archiveClosedRuns, nullIfGone } from '../archive.js';
import { firstValue } from '../history.js';
import type { Services } from '../services.js';
import { type HardwareSummary, hardwareSummaryOf } from './hardware.js';
import { type FoundJob, findJob } from './steer.js';

/** How long a worker has to answer the `status` query. */
const QUERY_PATIENCE_MS = 3000;

export interface CampaignSummary extends Status, HardwareSummary {
  workflow_id: string;
  started_at: string | null;
  ended_at: string | null;
  error: string | null;
  /** The name of the original's store that the campaign was read from. */
  imported_from: string | null;
}

export interface CampaignStatus extends CampaignSummary {
  /** Whether a worker answered just now. An open campaign moves only while one is up. */
  has_worker: boolean;
}

/** The furthest of the job's rungs that has opened. */
async function standingOf(database: Queryable, { job }: StoredJob): Promise<Standing> {
  const opened = await rungsOf(database, job.campaign);
  const rung = job.configs.flatMap((config) => opened.filter(({ plan }) => plan.config.rung === config.rung)).at(-1);
  const trial = rung && (await findTrial(database, job.campaign, rung.progress.incumbent_id));
  if (!rung || !trial?.cheap) return NO_STANDING;
  return {
    rung: rung.plan.config.rung,
    step: rung.progress.step,
    step_budget: rung.plan.config.step_budget,
    experiment_count: rung.progress.trial_count,
    incumbent: { experiment_id: trial.experiment_id, score: trial.cheap.score, spec: trial.spec },
  };
}

function stateOf({ job, outcome }: StoredJob): Status['state'] {
  if (outcome?.status !== 'completed') return outcome?.status ?? 'running';
  if (job.type !== 'ratchet' && job.type !== 'rung') return 'completed';
  const results = [outcome.result].flat() as RungResult[];
  return results.length < job.configs.length || results.some(({ ended_by }) => ended_by === 'stop')
    ? 'stopped'
    : 'completed';
}

/** A job as the database has it, which knows nothing of pauses. */
async function summaryOf(database: Queryable, stored: StoredJob): Promise<CampaignSummary> {
  const { job, outcome, started_at, ended_at } = stored;
  return {
    campaign: job.campaign,
    type: job.type,
    state: stateOf(stored),
    paused: false,
    rungs: job.configs.map(({ rung }) => rung),
    ...(await standingOf(database, stored)),
    ...(await hardwareSummaryOf(database, stored)),
    pending_proposals: 0,
    workflow_id: job.workflow_id,
    started_at,
    ended_at,
    error: outcome?.error ?? null,
    imported_from: job.imported_from ?? null,
  };
}

/** Whether the job is paused or stopping, by the signals in its history. This needs no worker. */
export async function wishedState({ client }: Services, workflowId: string): Promise<Pick<Status, 'state' | 'paused'>> {
  const events = (await client.workflow.getHandle(workflowId).fetchHistory()).events!;
  const input = firstValue(events[0].workflowExecutionStartedEventAttributes?.input);
  let { paused, stopping } =
    (input as { handover?: { wishes?: { paused: boolean; stopping: boolean } } } | null)?.handover?.wishes ?? {};
  for (const { workflowExecutionSignaledEventAttributes: signal } of events) {
    if (signal?.signalName === 'pause' || signal?.signalName === 'resume') paused = signal.signalName === 'pause';
    if (signal?.signalName === 'stop') stopping = true;
  }
  const state = stopping ? 'stopping' : paused ? 'paused' : 'running';
  return { state, paused: state === 'paused' };
}

/** The answer to the `status` query; null if no worker gives one in time. */
async function askWorker({ client }: Services, workflowId: string): Promise<Status | null> {
  const query = (): Promise<Status> => client.workflow.getHandle(workflowId).query<Status>('status');
  return client.withDeadline(Date.now() + QUERY_PATIENCE_MS, query).catch(() => null);
}

function unopened({ campaign, type, workflowId }: FoundJob): CampaignSummary {
  const unknown = { started_at: null, ended_at: null, error: null, imported_from: null };
  return {
    campaign,
    type,
    state: 'running',
    paused: false,
    rungs: [],
    ...NO_STANDING,
    ...NO_HARDWARE,
    hardware_jobs: [],
    pending_proposals: 0,
    workflow_id: workflowId,
    ...unknown,
  };
}

/** `mayHaveWorkers` false spares the wait for an answer that cannot come. */
export async function campaignStatus(
  services: Services,
  campaign: string,
  mayHaveWorkers = true,
): Promise<CampaignStatus> {
  const found = await findJob(services, campaign);
  const live = found.isRunning && mayHaveWorkers ? await askWorker(services, found.workflowId) : null;
  const summary = found.stored ? await summaryOf(services.database, found.stored) : unopened(found);
  if (!found.isRunning) return { ...summary, has_worker: false };
  const wished = await wishedState(services, found.workflowId);
  // Until a worker opens a job that was started again, the database still has its earlier end.
  const open = { ...summary, ...wished, ended_at: null, error: null };
  return { ...open, pending_proposals: live?.pending_proposals ?? 0, has_worker: live !== null };
}

/** Every campaign, by its newest job, the newest first. */
export async function listCampaigns(services: Services): Promise<CampaignSummary[]> {
  await archiveClosedRuns(services);
  const summaries: CampaignSummary[] = [];
  for (const stored of await latestJobs(services.database)) {
    const summary = await summaryOf(services.database, stored);
    const wished = stored.outcome ? null : await wishedState(services, summary.workflow_id).catch(nullIfGone);
    summaries.push({ ...summary, ...wished });
  }
  return summaries;
}
