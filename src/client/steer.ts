// Finding a campaign's execution, and sending it messages.
import { randomUUID } from 'node:crypto';
import { WorkflowUpdateFailedError } from '@temporalio/client';
import { type ExecutionType, executionTypeOf, isRepeatable, usesRungs } from '../campaign/execution.js';
import { isUncollected } from '../campaign/hardware/jobs.js';
import type { ProposalReceipt } from '../campaign/proposal.js';
import { InputError, messageOf } from '../common/errors.js';
import { resolveRecipeFiles } from '../config/files/protocol-files.js';
import { withSource } from '../config/input/schema-reader.js';
import { withCircuitReference } from '../experiment/frozen-files.js';
import { preparationOf } from '../experiment/preparation/preparation-of.js';
import type { Protocol } from '../experiment/protocol.js';
import { type Recipe, withChanges } from '../experiment/recipe.js';
import { defaultRecipe, protocolOf } from '../protocols/index.js';
import { archiveClosedRuns, nullIfGone } from '../runtime/archive.js';
import { type Services, retryOutages } from '../runtime/services.js';
import { loadFrozenFilesIn, storeFrozenFilesIn } from '../store/frozen-files.js';
import { type StoredExecution, readExecutions, readHardwareJobs, readRungs } from '../store/queries.js';
import { type ExecutionHandle, restartExecution } from './start.js';

export interface FoundExecution {
  campaign: string;
  workflowId: string;
  type: ExecutionType;
  isRunning: boolean;
  /** Null for a workflow that no worker has opened yet. */
  stored: StoredExecution | null;
}

export function unknownCampaign(campaign: string): InputError {
  return new InputError(`There is no campaign "${campaign}". "qratchet list" shows those that there are.`);
}

export function notRunning({ campaign, stored }: FoundExecution): InputError {
  return new InputError(`Campaign "${campaign}" is not running (${stored?.outcome?.status ?? 'interrupted'}).`);
}

async function describe(
  { client }: Services,
  workflowId: string,
): Promise<{ type: string; isRunning: boolean } | null> {
  const described = await client.workflow.getHandle(workflowId).describe().catch(nullIfGone);
  return described && { type: described.type, isRunning: described.status.name === 'RUNNING' };
}

/** The campaign's open execution, or else its newest. */
export function findExecution(services: Services, campaign: string): Promise<FoundExecution> {
  return retryOutages(async () => {
    await archiveClosedRuns(services, campaign);
    const executions = await readExecutions(services.database, campaign);
    const newest = executions.filter(
      ({ execution }, index) =>
        executions.findIndex((other) => other.execution.workflow_id === execution.workflow_id) === index,
    );
    const stored = newest.find(({ outcome }) => !outcome) ?? executions.at(0) ?? null;
    const workflowId = stored?.execution.workflow_id ?? campaign;
    const described = await describe(services, workflowId);
    const type = stored?.execution.type ?? (described?.isRunning && executionTypeOf(described.type));
    if (!type) throw unknownCampaign(campaign);
    return { campaign, workflowId, type, isRunning: described?.isRunning ?? false, stored };
  });
}

export function handleOf({ campaign, workflowId, type, isRunning, stored }: FoundExecution): ExecutionHandle {
  const outcome = !isRunning && stored?.outcome?.status === 'completed' ? stored.outcome : null;
  return { campaign, workflowId, type, joined: true, outcome, warnings: [] };
}

async function findSteerable(services: Services, campaign: string, isStop = false): Promise<FoundExecution> {
  const found = await findExecution(services, campaign);
  if (!found.isRunning) throw notRunning(found);
  // A single experiment may be waiting for approval.
  if (isStop && found.stored?.execution.hardware) return found;
  if (!usesRungs(found.type) || found.type === 'challengerSet')
    throw new InputError(`Campaign "${campaign}" is one ${found.type}, which has no steps to steer.`);
  return found;
}

/** The signal is in the history once this returns, whether or not a worker is up. */
export async function signalCampaign(
  services: Services,
  campaign: string,
  signal: 'pause' | 'stop',
): Promise<FoundExecution> {
  const found = await findSteerable(services, campaign, signal === 'stop');
  await retryOutages(() => services.client.workflow.getHandle(found.workflowId).signal(signal));
  return found;
}

/**
 * Lifts a pause, or starts again an execution that failed or was ended from outside. A completed execution is left as
 * it is, unless it has paid for results that were never collected.
 */
export async function resumeCampaign(services: Services, campaign: string): Promise<ExecutionHandle> {
  const found = await findExecution(services, campaign);
  const jobs = await retryOutages(() => readHardwareJobs(services.database, campaign));
  const mayCollect = jobs.some(isUncollected) && !isRepeatable(found.type);
  const handle = { ...handleOf(found), ...(mayCollect && { outcome: null }) };
  await retryOutages(async () => {
    if (found.isRunning) await services.client.workflow.getHandle(found.workflowId).signal('resume').catch(nullIfGone);
    else if (!handle.outcome) await restartExecution(services, found.stored!.execution);
  });
  return handle;
}

/** It counts once, however often an outage makes it be sent. The workflow's refusal is an InputError. */
export async function sendUpdate<Answer>(
  { client }: Services,
  { workflowId }: FoundExecution,
  name: 'propose' | 'approve',
  value: unknown,
): Promise<Answer> {
  const options = { args: [value] as [unknown], updateId: randomUUID() };
  try {
    return await retryOutages(() =>
      client.workflow.getHandle(workflowId).executeUpdate<Answer, [unknown]>(name, options),
    );
  } catch (error) {
    throw error instanceof WorkflowUpdateFailedError ? new InputError(messageOf(error.cause ?? error)) : error;
  }
}

/** Adds a challenger to the next step. It needs a worker, which checks the proposal. */
export async function proposeChallenger(
  services: Services,
  campaign: string,
  proposal: unknown,
): Promise<ProposalReceipt> {
  return sendUpdate(services, await findSteerable(services, campaign), 'propose', proposal);
}

/** The protocol of the rung in progress. */
export async function readRunningProtocol(services: Services, campaign: string): Promise<Protocol> {
  const { stored } = await findSteerable(services, campaign);
  const configs = stored?.execution.configs ?? [];
  const opened = new Set((await readRungs(services.database, campaign)).map(({ plan }) => plan.config.rung));
  return protocolOf((configs.findLast(({ rung }) => opened.has(rung)) ?? configs.at(0))?.bootstrap_incumbent ?? {});
}

/** Changes with a circuit that is checked and stored, whether it was given as a file, as text or by its name. */
export async function storeProposedCircuit(
  services: Services,
  protocol: Protocol,
  changes: Partial<Recipe>,
): Promise<Partial<Recipe>> {
  if (typeof changes.circuit !== 'string') return changes;
  const resolved = withSource('', () => resolveRecipeFiles(changes, [], protocol)) as Partial<Recipe>;
  const stored = withCircuitReference(resolved);
  await loadFrozenFilesIn(services.database, stored);
  preparationOf(protocol, withChanges(defaultRecipe(protocol), stored));
  await storeFrozenFilesIn(services.database, stored);
  return stored;
}
