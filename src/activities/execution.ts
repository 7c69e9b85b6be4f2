import { readWorkflowInput } from '../campaign/discovery-input.js';
import type { Recording } from '../campaign/events.js';
import type { Calibrations, Execution, ExecutionRequest, ExecutionType } from '../campaign/execution.js';
import { isIncomplete } from '../campaign/hardware/jobs.js';
import { campaignId } from '../campaign/input.js';
import { buildRequest, checkStartingRecipes, deviceNamesOf } from '../campaign/request.js';
import type { RungResult } from '../campaign/rung.js';
import { InputError } from '../common/errors.js';
import { loadShippedDevice } from '../config/files/devices.js';
import { codeVersion } from '../config/files/package.js';
import type { DeviceLookup } from '../devices/device.js';
import { SHIPPED_DEVICES, isLiveDevice } from '../devices/shipped.js';
import { whyNothingRuns } from '../experiment/preparation/feasibility.js';
import type { Proposal } from '../ratchet/rung/challengers.js';
import { rungProtocol } from '../ratchet/rung/config.js';
import { checkAgainstCampaign } from '../store/campaign-guard.js';
import { type Queryable, inTransaction } from '../store/database.js';
import { storeFrozenFilesIn } from '../store/frozen-files.js';
import { applyEvents, lockCampaign } from '../store/projection.js';
import { readExecutions, readHardwareJobs, readRungs, readWaitingProposals } from '../store/queries.js';
import { isFinal, registerRun } from '../store/runs.js';
import { behindRecord, callingRun, refuseResetRun } from './calling-run.js';
import type { Resources } from './resources.js';

export interface ExecutionStart {
  type: ExecutionType;
  /** Absent in histories of 0.2.0 and before. */
  workflow_type?: string;
  input: unknown;
  workflow_id: string;
  job_id: string;
  after_reset?: true;
}

/** What earlier executions with the same workflow id left for this one. */
interface LeftOver {
  proposals: (Proposal & { id: string })[];
  has_incomplete_jobs: boolean;
  /** For a ratchet, the results of its first rungs that ran to their end. */
  finished_rungs: RungResult[];
  /** Present if the execution that was reset had completed. */
  completed?: { result: unknown };
}

export type OpenedExecution = Execution & { left_over?: LeftOver };

function campaignOf({ type, workflow_id }: ExecutionStart, named: string | undefined): string {
  if (type === 'ratchet' && named !== undefined && named !== workflow_id) {
    throw new InputError(`input: a ratchet's campaign is its workflow id, "${workflow_id}". Leave out "campaign".`);
  }
  const parsed = campaignId.safeParse(named ?? workflow_id);
  if (parsed.success) return parsed.data;
  throw new InputError(`The workflow id names the campaign, and ${parsed.error.issues[0].message}.`);
}

/** Every shipped device is frozen, so that a proposal may name any of them. */
async function freezeDevices({ blobs }: Resources, needed: string[], given: Calibrations): Promise<Calibrations> {
  const names = new Set([...SHIPPED_DEVICES, ...needed].filter((name) => !Object.hasOwn(given, name)));
  return { ...(await blobs.putDevices(new Map([...names].map((name) => [name, loadShippedDevice(name)])))), ...given };
}

function findDeadDevices(
  { configs }: ExecutionRequest,
  names: string[],
  devices: DeviceLookup,
): Record<string, string> {
  const protocols = [...new Set(configs.map(rungProtocol))];
  return Object.fromEntries(
    names.flatMap((name) => {
      const reasons = protocols.map((protocol) => whyNothingRuns(protocol, devices(name)));
      return reasons.includes(null) ? [] : [[name, reasons[0]!]];
    }),
  );
}

async function readFinishedRungs(
  database: Queryable,
  campaign: string,
  { type, configs }: ExecutionRequest,
): Promise<RungResult[]> {
  const stored = type === 'ratchet' ? await readRungs(database, campaign) : [];
  const finished: RungResult[] = [];
  for (const { rung } of configs) {
    const { result, progress } = stored.find(({ plan }) => plan.config.rung === rung) ?? {};
    if (!result || result.ended_by === 'stop' || result.step_count !== progress?.step) break;
    finished.push(result);
  }
  return finished;
}

async function readLeftOver(
  database: Queryable,
  campaign: string,
  start: ExecutionStart,
  request: ExecutionRequest,
): Promise<LeftOver> {
  // A restart may itself have been reset, before it could say that there is nothing to do.
  const outcome = (await readExecutions(database, campaign)).find(
    ({ execution, outcome }) =>
      execution.workflow_id === start.workflow_id && (!execution.after_reset || outcome?.status === 'completed'),
  )?.outcome;
  return {
    proposals: await readWaitingProposals(database, campaign, start.workflow_id),
    has_incomplete_jobs: (await readHardwareJobs(database, campaign)).some(isIncomplete),
    finished_rungs: await readFinishedRungs(database, campaign, request),
    ...(start.after_reset && outcome?.status === 'completed' && { completed: { result: outcome.result } }),
  };
}

/** Checks a workflow's input and freezes it. An execution that is started again keeps its first calibrations. */
export async function openExecution(resources: Resources, start: ExecutionStart): Promise<OpenedExecution> {
  await refuseResetRun(resources);
  const input = readWorkflowInput(start.workflow_type, start.input);
  // Temporal does not carry a request to cancel over to the next run, and without one this would end as failed.
  if (start.after_reset && input.cancel) await resources.runs.requestCancel(callingRun());
  const request = buildRequest(start.type, input);
  await storeFrozenFilesIn(resources.database, request);
  const campaign = campaignOf(start, input.campaign);
  // From here on the record is whole, and nothing but this execution adds to it.
  await resources.runs.endLeftovers(campaign, callingRun());
  const earlier = await checkAgainstCampaign(resources.database, campaign, start.workflow_id, request);
  const given = { ...input.calibrations, ...earlier?.execution.calibrations };
  if (request.hardware || deviceNamesOf(request).some(isLiveDevice)) {
    const { freezeLiveDevices } = await import('./hardware/live-devices.js');
    const isNew = !start.after_reset && (earlier === undefined || earlier.outcome?.status === 'completed');
    Object.assign(given, await freezeLiveDevices(resources, request, given, isNew));
  }
  const calibrations = await freezeDevices(resources, deviceNamesOf(request), given);
  const devices = await resources.blobs.devices(calibrations);
  checkStartingRecipes(request, devices);
  return {
    ...request,
    campaign,
    workflow_id: start.workflow_id,
    job_id: start.job_id,
    calibrations,
    dead_devices: findDeadDevices(request, Object.keys(calibrations), devices),
    code_version: earlier?.execution.code_version ?? codeVersion(),
    searchable: resources.searchable,
    max_history_events: input.max_history_events ?? null,
    after_reset: start.after_reset,
    left_over: earlier && (await readLeftOver(resources.database, campaign, start, request)),
  };
}

/** The `registerRun` activity. It enters the calling run in the register, so that its history is archived. */
export function registerCallingRun({ database }: { database: Queryable }, campaign_id: string): Promise<void> {
  const { workflowId, runId } = callingRun();
  return registerRun(database, { run_id: runId, workflow_id: workflowId, campaign_id });
}

/** The `record` activity. It registers the calling run, and writes events to the read tables. */
export async function recordEvents(resources: Resources, recording: Recording): Promise<void> {
  const { campaign } = recording;
  await refuseResetRun(resources);
  await inTransaction(resources.database, async (transaction) => {
    await lockCampaign(transaction, campaign);
    // An attempt can outlive its run. Archiving has written its events, and newer ones may have followed.
    if (await isFinal(transaction, callingRun().runId)) throw behindRecord();
    await registerCallingRun({ database: transaction }, campaign);
    await applyEvents(transaction, campaign, [recording]);
  });
}

export function endLeftoverChild({ runs }: Resources, campaign: string, childId: string): Promise<void> {
  return runs.endLeftovers(campaign, callingRun(), childId);
}
