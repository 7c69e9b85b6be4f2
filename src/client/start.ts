// Starting, joining and awaiting executions.
import {
  ApplicationFailure,
  TerminatedFailure,
  WorkflowContinuedAsNewError,
  WorkflowExecutionAlreadyStartedError,
  WorkflowFailedError,
  WorkflowNotFoundError,
} from '@temporalio/client';
import { readWorkflowInput } from '../campaign/discovery-input.js';
import {
  type Execution,
  type ExecutionOutcome,
  type ExecutionType,
  TASK_QUEUE,
  executionTypeOf,
  isRepeatable,
} from '../campaign/execution.js';
import { usesHardware } from '../campaign/hardware/jobs.js';
import type { WorkflowInput } from '../campaign/input.js';
import { buildRequest } from '../campaign/request.js';
import { executionIn, restartIn, restartInputOf } from '../campaign/restart.js';
import { InputError } from '../common/errors.js';
import { counted } from '../common/format.js';
import { archiveClosedRuns } from '../runtime/archive.js';
import { type Services, retryOutages } from '../runtime/services.js';
import { BlobCache } from '../store/blob-cache.js';
import { checkAgainstCampaign, checkSameRequest } from '../store/campaign-guard.js';
import { loadFrozenFilesIn, storeFrozenFilesIn } from '../store/frozen-files.js';
import { grantRun, renewRunGrant } from '../store/grants.js';
import { firstValue } from '../store/history.js';
import { withFormerDefaults } from './former-defaults.js';
import type { StartRequest } from './start-request.js';

export interface ExecutionHandle {
  campaign: string;
  workflowId: string;
  type: ExecutionType;
  /** Whether the execution was there already. */
  joined: boolean;
  /** Set for an execution that had completed before. */
  outcome: ExecutionOutcome | null;
  warnings: string[];
}

/** Starts the workflow, or finds it running. */
async function startWorkflow(
  { client }: Services,
  type: ExecutionType,
  workflowId: string,
  input: WorkflowInput,
): Promise<{ firstRunId: string; wasRunning: boolean }> {
  const rungs = (input.configs ?? [input.config]).length;
  const staticSummary =
    type === 'ratchet'
      ? `A ratchet of ${counted(rungs, 'rung')}, seed ${input.seed ?? 0}`
      : `One ${type}, seed ${input.seed ?? 0}`;
  try {
    const handle = await client.workflow.start(type, {
      taskQueue: TASK_QUEUE,
      workflowId,
      args: [input],
      staticSummary,
      workflowTaskTimeout: '5s',
    });
    return { firstRunId: handle.firstExecutionRunId, wasRunning: false };
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    const { raw } = await client.workflow.getHandle(workflowId).describe();
    return { firstRunId: raw.workflowExecutionInfo!.firstRunId!, wasRunning: true };
  }
}

/** A workflow that no worker has opened yet is not in the database, so its settings are read from its history. */
async function checkAgainstHistory(
  { client, database }: Services,
  { campaign, workflowId, request }: StartRequest,
): Promise<void> {
  const { events } = await client.workflow.getHandle(workflowId).fetchHistory();
  const { workflowType, taskQueue, input } = events![0].workflowExecutionStartedEventAttributes!;
  const type = taskQueue?.name === TASK_QUEUE && executionTypeOf(workflowType?.name);
  if (!type) throw new InputError(`The workflow id "${workflowId}" is another program's. Name another campaign.`);
  await loadFrozenFilesIn(database, firstValue(input));
  const given = firstValue(input);
  const started =
    executionIn(given) ?? buildRequest(type, readWorkflowInput(workflowType?.name, restartIn(given)?.input ?? given));
  checkSameRequest(campaign, started, request);
}

/**
 * Starts the requested execution. If it is running it is joined; if it failed it goes on from its last recorded step.
 * It is granted the request's hardware budgets, so this is for the home's owner alone. `pinned` names the keys that the user has set.
 */
export function startOrJoin(
  services: Services,
  asked: StartRequest,
  pinned: readonly string[] = [],
): Promise<ExecutionHandle> {
  const { campaign, workflowId } = asked;
  const { type } = asked.request;
  return retryOutages(async () => {
    await archiveClosedRuns(services, campaign);
    const { start, warnings: kept } = await withFormerDefaults(services.database, asked, pinned);
    const { request } = start;
    const earlier = await checkAgainstCampaign(services.database, campaign, workflowId, request);
    await storeFrozenFilesIn(services.database, request);
    const calibrations = await new BlobCache(services.database).putDevices(start.devices);
    const warnings = Object.entries(calibrations)
      .filter(([name, hash]) => (earlier?.execution.calibrations[name] ?? hash) !== hash)
      .map(
        ([name]) => `The calibration in ${name} has changed. The campaign keeps the one that it froze at its start.`,
      );
    const handle = { campaign, workflowId, type, warnings: [...kept, ...warnings] };
    if (earlier?.outcome?.status === 'completed' && !isRepeatable(type))
      return { ...handle, joined: true, outcome: earlier.outcome };
    const input = { ...start.input, calibrations: { ...start.input.calibrations, ...calibrations } };
    const { firstRunId, wasRunning: joined } = await startWorkflow(services, type, workflowId, input);
    if (joined && earlier?.outcome !== null) await checkAgainstHistory(services, start);
    if (request.hardware) {
      const settings = request.configs.filter((each) => usesHardware(request, each)).map(({ hardware }) => hardware);
      const grant = { first_run_id: firstRunId, campaign_id: campaign, workflow_id: workflowId, settings };
      await grantRun(services.database, grant);
    }
    return { ...handle, joined, outcome: null };
  });
}

/** Starts a frozen execution again, with no more than the owner had granted it. Its rungs go on from their last recorded steps. */
export async function restartExecution(
  services: Services,
  execution: Execution,
  more: Pick<WorkflowInput, 'cancel'> = {},
): Promise<void> {
  const { type, workflow_id, hardware } = execution;
  const { firstRunId } = await startWorkflow(services, type, workflow_id, { ...restartInputOf(execution), ...more });
  if (hardware && !more.cancel) await renewRunGrant(services.database, workflow_id, firstRunId);
}

/** The error that a failed workflow stands for. */
function causeOf(failure: WorkflowFailedError, campaign: string): Error {
  const { cause } = failure;
  if (cause instanceof ApplicationFailure && cause.type === 'InputError') return new InputError(cause.message);
  if (cause instanceof ApplicationFailure) return new Error(cause.message);
  const reason = cause?.message ? `${failure.message} (${cause.message})` : failure.message;
  return new Error(`${reason}. To go on from its last step: qratchet resume ${campaign}`);
}

/** Follows a workflow id from run to run. A reset terminates the run that is awaited, and starts another. */
async function awaitNewestRun(services: Services, workflowId: string): Promise<unknown> {
  const { workflow } = services.client;
  for (;;) {
    const { runId } = await workflow.getHandle(workflowId).describe();
    try {
      return await workflow.getHandle(workflowId, runId, { followRuns: false }).result();
    } catch (error) {
      const isCutShort = error instanceof WorkflowFailedError && error.cause instanceof TerminatedFailure;
      if (!isCutShort && !(error instanceof WorkflowContinuedAsNewError)) throw error;
      if ((await workflow.getHandle(workflowId).describe()).runId === runId) throw error;
    }
  }
}

/** Waits, through any outage, for the execution's result. Its histories are archived by then. */
export async function awaitResult(services: Services, handle: ExecutionHandle): Promise<unknown> {
  if (handle.outcome) return handle.outcome.result;
  try {
    return await retryOutages(() => awaitNewestRun(services, handle.workflowId), Infinity);
  } catch (error) {
    if (error instanceof WorkflowNotFoundError) {
      const fix = `To go on from its last step: qratchet resume ${handle.campaign}`;
      throw new Error(`Temporal no longer has the workflow ${handle.workflowId}. ${fix}`, { cause: error });
    }
    throw error instanceof WorkflowFailedError ? causeOf(error, handle.campaign) : error;
  } finally {
    await retryOutages(() => archiveClosedRuns(services, handle.campaign));
  }
}
