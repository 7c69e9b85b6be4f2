// What activities may ask of Temporal about runs.
import { ApplicationFailure, type WorkflowExecutionDescription } from '@temporalio/client';
import { LRUCache } from 'lru-cache';
import type { RunId, RunRegistry } from '../activities/resources.js';
import { messageOf } from '../common/errors.js';
import { isOutage } from '../store/database.js';
import type { HistoryEvent } from '../store/history.js';
import { readUnarchivedRuns, registerRun } from '../store/runs.js';
import { archiveClosedRuns, nullIfGone } from './archive.js';
import { type Services, isTransient } from './services.js';

/** What a worker does by itself is done under this identity, and not under its user's. */
export const WORKER_IDENTITY = 'qratchet-worker';

function requestFor({ client }: Services, workflowExecution: RunId, reason: string): object {
  return { namespace: client.options.namespace, identity: WORKER_IDENTITY, workflowExecution, reason };
}

async function describeIfRunning(
  { client }: Services,
  { workflowId, runId }: { workflowId: string; runId?: string },
): Promise<WorkflowExecutionDescription | null> {
  const described = await client.workflow.getHandle(workflowId, runId).describe().catch(nullIfGone);
  return described?.closeTime ? null : described;
}

async function endLeftovers(services: Services, campaign: string, caller: RunId, childId?: string): Promise<void> {
  const { client, database } = services;
  const child = childId === undefined ? null : await describeIfRunning(services, { workflowId: childId });
  if (child) await registerRun(database, { campaign_id: campaign, workflow_id: child.workflowId, run_id: child.runId });
  // A leftover may continue as new or start a child meanwhile, so this goes on until a pass finds all at rest.
  for (let isAtRest = false; !isAtRest;) {
    await archiveClosedRuns(services, campaign);
    const open = await readUnarchivedRuns(database, campaign);
    const own = open.length > 0 && (await describeIfRunning(services, caller));
    if (!own) return;
    const top = own.rootExecution ?? caller;
    isAtRest = true;
    for (const { workflow_id: workflowId, run_id: runId } of open) {
      const running = await describeIfRunning(services, { workflowId, runId });
      const root = running?.rootExecution;
      const isLeftover = root?.workflowId === top.workflowId && root?.runId !== top.runId;
      const request = requestFor(services, { workflowId, runId }, 'An earlier execution left it running.');
      if (isLeftover) await client.workflowService.terminateWorkflowExecution(request).catch(nullIfGone);
      if (isLeftover || !running) isAtRest = false;
    }
  }
}

/** The first event of a run's history; null if Temporal no longer has the run. */
async function readStart({ client }: Services, execution: RunId): Promise<HistoryEvent | null> {
  const request = { namespace: client.options.namespace, execution, maximumPageSize: 1 };
  const response = await client.workflowService.getWorkflowExecutionHistory(request).catch(nullIfGone);
  return response && response.history!.events![0];
}

/** A reset's run begins with a copy of another's first event. Temporal also starts any child that was about to start then. */
async function stemsFromReset(services: Services, run: RunId): Promise<boolean> {
  const started = (await readStart(services, run))?.workflowExecutionStartedEventAttributes;
  if (started?.originalExecutionRunId !== run.runId) return true;
  const parent = started.parentWorkflowExecution;
  return Boolean(parent) && stemsFromReset(services, { workflowId: parent!.workflowId!, runId: parent!.runId! });
}

async function firstRunOfTop(services: Services, run: RunId): Promise<string | null> {
  const started = (await readStart(services, run))?.workflowExecutionStartedEventAttributes;
  const parent = started?.parentWorkflowExecution;
  if (!parent) return started?.firstExecutionRunId ?? null;
  return firstRunOfTop(services, { workflowId: parent.workflowId!, runId: parent.runId! });
}

/** So that an activity waits out Temporal's outages as it does the database's. */
function rethrowAsOutage(error: unknown): never {
  if (isOutage(error) || !isTransient(error)) throw error;
  throw ApplicationFailure.retryable(`Temporal cannot be used: ${messageOf(error)}.`, 'Outage');
}

export function createRunRegistry(services: Services): RunRegistry {
  const resets = new LRUCache<string, boolean>({ max: 1000 });
  return {
    async stemsFromReset(run) {
      if (!resets.has(run.runId)) resets.set(run.runId, await stemsFromReset(services, run).catch(rethrowAsOutage));
      return resets.get(run.runId)!;
    },
    firstRunOfTop: (run) => firstRunOfTop(services, run).catch(rethrowAsOutage),
    isRunning: (run) => describeIfRunning(services, run).then(Boolean, rethrowAsOutage),
    async requestCancel(run) {
      const request = requestFor(services, run, 'It was cancelled before it was reset.');
      await services.client.workflowService.requestCancelWorkflowExecution(request).catch(rethrowAsOutage);
    },
    endLeftovers: (...args) => endLeftovers(services, ...args).catch(rethrowAsOutage),
  };
}
