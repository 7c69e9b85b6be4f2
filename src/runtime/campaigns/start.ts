// Starting, joining and awaiting jobs.
import { ApplicationFailure, WorkflowExecutionAlreadyStartedError, WorkflowFailedError } from '@temporalio/client';
import { guardCampaign, guardJob } from '../../activities/campaign-guard.js';
import { Frozen } from '../../activities/frozen.js';
import { requestOf } from '../../activities/request.js';
import { type JobInput, parseJobInput } from '../../campaign/input.js';
import { JOB_TYPES, type Job, type JobOutcome, type JobType, TASK_QUEUE, isRepeatable } from '../../campaign/job.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../ratchet/wording.js';
import { archiveClosedRuns } from '../archive.js';
import { firstValue } from '../history.js';
import { type Services, patiently } from '../services.js';
import type { Order } from './order.js';

export interface JobHandle {
  campaign: string;
  workflowId: string;
  type: JobType;
  /** Whether the job was there already. */
  joined: boolean;
  /** Set for a job that had completed before. */
  outcome: JobOutcome | null;
  warnings: string[];
}

/** Starts the workflow, or finds it running. Returns whether it was running. */
async function launch({ client }: Services, type: JobType, workflowId: string, input: JobInput): Promise<boolean> {
  const rungs = (input.configs ?? [input.config]).length;
  const staticSummary =
    type === 'ratchet'
      ? `A ratchet of ${counted(rungs, 'rung')}, seed ${input.seed ?? 0}`
      : `One ${type}, seed ${input.seed ?? 0}`;
  try {
    await client.workflow.start(type, {
      taskQueue: TASK_QUEUE,
      workflowId,
      args: [input],
      staticSummary,
      workflowTaskTimeout: '5s',
    });
    return false;
  } catch (error) {
    if (error instanceof WorkflowExecutionAlreadyStartedError) return true;
    throw error;
  }
}

/** A workflow that no worker has opened yet is not in the database, so its settings are read from its history. */
async function guardUnopened({ client }: Services, { campaign, workflowId, request }: Order): Promise<void> {
  const { events } = await client.workflow.getHandle(workflowId).fetchHistory();
  const { workflowType, taskQueue, input } = events![0].workflowExecutionStartedEventAttributes!;
  const type = JOB_TYPES.find((name) => name === workflowType?.name && taskQueue?.name === TASK_QUEUE);
  if (!type) throw new InputError(`The workflow id "${workflowId}" is another program's. Name another campaign.`);
  guardJob(campaign, requestOf(type, parseJobInput(firstValue(input))), request);
}

/** Starts an order's job. If it is running it is joined; if it failed it goes on from its last recorded step. */
export function startOrder(services: Services, order: Order): Promise<JobHandle> {
  const { campaign, workflowId, request } = order;
  const { type } = request;
  return patiently(async () => {
    await archiveClosedRuns(services, campaign);
    const earlier = await guardCampaign(services.database, campaign, workflowId, request);
    const calibrations = await new Frozen(services.database).putDevices(order.devices);
    const warnings = Object.entries(calibrations)
      .filter(([name, hash]) => (earlier?.job.calibrations[name] ?? hash) !== hash)
      .map(
        ([name]) => `The calibration in ${name} has changed. The campaign keeps the one that it froze at its start.`,
      );
    const handle = { campaign, workflowId, type, warnings };
    if (earlier?.outcome?.status === 'completed' && !isRepeatable(type))
      return { ...handle, joined: true, outcome: earlier.outcome };
    const input = { ...order.input, calibrations: { ...order.input.calibrations, ...calibrations } };
    const joined = await launch(services, type, workflowId, input);
    if (joined && earlier?.outcome !== null) await guardUnopened(services, order);
    return { ...handle, joined, outcome: null };
  });
}

/** Starts a frozen job again. Its rungs go on from their last recorded steps. */
export async function restartJob(services: Services, job: Job, more: Pick<JobInput, 'cancel'> = {}): Promise<void> {
  const { campaign, seed, hardware, calibrations, configs } = job;
  const input: JobInput = { campaign, seed, hardware, calibrations, configs: configs.map((config) => ({ ...config })) };
  if (job.type === 'transfer') input.backends = job.backends;
  if (job.customised) input.set = configs[0].bootstrap_incumbent;
  if (job.max_history_events !== null) input.max_history_events = job.max_history_events;
  await launch(services, job.type, job.workflow_id, { ...input, ...more });
}

/** The error that a failed workflow stands for. */
function causeOf(failure: WorkflowFailedError, campaign: string): Error {
  const { cause } = failure;
  if (cause instanceof ApplicationFailure && cause.type === 'InputError') return new InputError(cause.message);
  if (cause instanceof ApplicationFailure) return new Error(cause.message);
  const reason = cause?.message ? `${failure.message} (${cause.message})` : failure.message;
  return new Error(`${reason}. To go on from its last step: qratchet resume ${campaign}`);
}

/** Waits, through any outage, for the job's result. Its histories are archived by then. */
export async function resultOf(services: Services, handle: JobHandle): Promise<unknown> {
  if (handle.outcome) return handle.outcome.result;
  try {
    return await patiently(() => services.client.workflow.getHandle(handle.workflowId).result(), Infinity);
  } catch (error) {
    throw error instanceof WorkflowFailedError ? causeOf(error, handle.campaign) : error;
  } finally {
    await patiently(() => archiveClosedRuns(services, handle.campaign));
  }
}
