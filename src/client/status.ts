import { DISCOVERY_NAME } from '../campaign/discovery.js';
import { NO_HARDWARE } from '../campaign/hardware/jobs.js';
import { type RestartInput, restartIn } from '../campaign/restart.js';
import type { RungResult } from '../campaign/rung.js';
import { NO_RUNG_STATUS, type RungStatus, type Status } from '../campaign/status.js';
import type { ScoreName } from '../ratchet/scores/index.js';
import { archiveClosedRuns, nullIfGone } from '../runtime/archive.js';
import type { Services } from '../runtime/services.js';
import type { Queryable } from '../store/database.js';
import { firstValue } from '../store/history.js';
import { type StoredExecution, findTrial, readLatestExecutions, readRungs } from '../store/queries.js';
import { type HardwareSummary, readHardwareSummary } from './hardware/controls.js';
import { type FoundExecution, findExecution } from './steer.js';

/** How long a worker has to answer the `status` query. */
const QUERY_TIMEOUT_MS = 3000;

export interface CampaignSummary extends Status, HardwareSummary {
  /** Its `type`, or "discover" for the rung that `discover` runs. */
  kind: Status['type'] | 'discover';
  /** What the incumbent's score is. */
  score_name: ScoreName | null;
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

/** The furthest of the execution's rungs that has opened. */
async function readRungStatus(database: Queryable, { execution }: StoredExecution): Promise<RungStatus> {
  const opened = await readRungs(database, execution.campaign);
  const rung = execution.configs
    .flatMap((config) => opened.filter(({ plan }) => plan.config.rung === config.rung))
    .at(-1);
  const trial = rung && (await findTrial(database, execution.campaign, rung.progress.incumbent_id));
  if (!rung || !trial?.cheap) return NO_RUNG_STATUS;
  return {
    rung: rung.plan.config.rung,
    step: rung.progress.step,
    step_budget: rung.plan.config.step_budget,
    experiment_count: rung.progress.trial_count,
    incumbent: { experiment_id: trial.experiment_id, score: trial.cheap.score, spec: trial.spec },
  };
}

function stateOf({ execution, outcome }: StoredExecution): Status['state'] {
  if (outcome?.status !== 'completed') return outcome?.status ?? 'running';
  if (execution.type !== 'ratchet' && execution.type !== 'rung') return 'completed';
  const results = [outcome.result].flat() as RungResult[];
  return results.length < execution.configs.length || results.some(({ ended_by }) => ended_by === 'stop')
    ? 'stopped'
    : 'completed';
}

/** An execution as the database has it, which knows nothing of pauses. */
async function readSummary(database: Queryable, stored: StoredExecution): Promise<CampaignSummary> {
  const { execution, outcome, started_at, ended_at } = stored;
  const rungStatus = await readRungStatus(database, stored);
  return {
    campaign: execution.campaign,
    type: execution.type,
    kind: execution.type === 'rung' && execution.configs[0].name === DISCOVERY_NAME ? 'discover' : execution.type,
    score_name: execution.configs.find(({ rung }) => rung === rungStatus.rung)?.score.name ?? null,
    state: stateOf(stored),
    paused: false,
    rungs: execution.configs.map(({ rung }) => rung),
    ...rungStatus,
    ...(await readHardwareSummary(database, stored)),
    pending_proposals: 0,
    workflow_id: execution.workflow_id,
    started_at,
    ended_at,
    error: outcome?.error ?? null,
    imported_from: execution.imported_from ?? null,
  };
}

/** Whether the execution is paused or stopping, by the signals in its history. This needs no worker. */
export async function readSignalledState(
  { client }: Services,
  workflowId: string,
): Promise<Pick<Status, 'state' | 'paused'>> {
  const events = (await client.workflow.getHandle(workflowId).fetchHistory()).events!;
  const input = firstValue(events[0].workflowExecutionStartedEventAttributes?.input);
  const carried = restartIn(input) ?? (input as { handover?: Partial<RestartInput['restart']> } | null)?.handover;
  let { paused, stopping } = carried?.wishes ?? {};
  for (const { workflowExecutionSignaledEventAttributes: signal } of events) {
    if (signal?.signalName === 'pause' || signal?.signalName === 'resume') paused = signal.signalName === 'pause';
    if (signal?.signalName === 'stop') stopping = true;
  }
  const state = stopping ? 'stopping' : paused ? 'paused' : 'running';
  return { state, paused: state === 'paused' };
}

/** The answer to the `status` query; null if no worker gives one in time. */
async function queryStatus({ client }: Services, workflowId: string): Promise<Status | null> {
  const query = (): Promise<Status> => client.workflow.getHandle(workflowId).query<Status>('status');
  return client.withDeadline(Date.now() + QUERY_TIMEOUT_MS, query).catch(() => null);
}

function unopened({ campaign, type, workflowId }: FoundExecution): CampaignSummary {
  const unknown = { started_at: null, ended_at: null, error: null, imported_from: null };
  return {
    campaign,
    type,
    kind: type,
    score_name: null,
    state: 'running',
    paused: false,
    rungs: [],
    ...NO_RUNG_STATUS,
    ...NO_HARDWARE,
    hardware_jobs: [],
    pending_proposals: 0,
    workflow_id: workflowId,
    ...unknown,
  };
}

/** `mayHaveWorkers` false spares the wait for an answer that cannot come. */
export async function readCampaignStatus(
  services: Services,
  campaign: string,
  mayHaveWorkers = true,
): Promise<CampaignStatus> {
  const found = await findExecution(services, campaign);
  const live = found.isRunning && mayHaveWorkers ? await queryStatus(services, found.workflowId) : null;
  const summary = found.stored ? await readSummary(services.database, found.stored) : unopened(found);
  if (!found.isRunning) return { ...summary, has_worker: false };
  const signalled = await readSignalledState(services, found.workflowId);
  // Until a worker opens an execution that was started again, the database still has its earlier end.
  const open = { ...summary, ...signalled, ended_at: null, error: null };
  return { ...open, pending_proposals: live?.pending_proposals ?? 0, has_worker: live !== null };
}

/** Every campaign, by its newest execution, the newest first. */
export async function listCampaigns(services: Services): Promise<CampaignSummary[]> {
  await archiveClosedRuns(services);
  const summaries: CampaignSummary[] = [];
  for (const stored of await readLatestExecutions(services.database)) {
    const summary = await readSummary(services.database, stored);
    const signalled = stored.outcome ? null : await readSignalledState(services, summary.workflow_id).catch(nullIfGone);
    summaries.push({ ...summary, ...signalled });
  }
  return summaries;
}
