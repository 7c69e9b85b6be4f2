import { activityInfo } from '@temporalio/activity';
import type { Recording } from '../campaign/events.js';
import type { Calibrations, Execution, ExecutionRequest, ExecutionType } from '../campaign/execution.js';
import { campaignId, parseWorkflowInput } from '../campaign/input.js';
import { buildRequest, checkStartingRecipes, deviceNamesOf } from '../campaign/request.js';
import { InputError } from '../common/errors.js';
import { loadShippedDevice } from '../config/files/devices.js';
import { codeVersion } from '../config/files/package.js';
import type { DeviceLookup } from '../devices/device.js';
import { SHIPPED_DEVICES, isLiveDevice } from '../devices/shipped.js';
import { whyNothingRuns } from '../experiment/preparation/feasibility.js';
import { rungProtocol } from '../ratchet/rung/config.js';
import { checkAgainstCampaign } from '../store/campaign-guard.js';
import { inTransaction } from '../store/database.js';
import { storeFrozenFilesIn } from '../store/frozen-files.js';
import { applyEvents, lockCampaign } from '../store/projection.js';
import { registerRun } from '../store/runs.js';
import type { Resources } from './resources.js';

export interface ExecutionStart {
  type: ExecutionType;
  input: unknown;
  workflow_id: string;
  job_id: string;
}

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

/** Checks a workflow's input and freezes it. An execution that is started again keeps its first calibrations. */
export async function openExecution(resources: Resources, start: ExecutionStart): Promise<Execution> {
  const input = parseWorkflowInput(start.input);
  const request = buildRequest(start.type, input);
  await storeFrozenFilesIn(resources.database, request);
  const campaign = campaignOf(start, input.campaign);
  const earlier = await checkAgainstCampaign(resources.database, campaign, start.workflow_id, request);
  const given = { ...input.calibrations, ...earlier?.execution.calibrations };
  if (request.hardware || deviceNamesOf(request).some(isLiveDevice)) {
    const { freezeLiveDevices } = await import('./hardware/live-devices.js');
    const isNew = earlier === undefined || earlier.outcome?.status === 'completed';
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
  };
}

/** The `record` activity. It writes events to the read tables, and enters the calling run in the register so that its history is archived. */
export async function recordEvents({ database }: Resources, recording: Recording): Promise<void> {
  const { campaign } = recording;
  const { workflowId, runId } = activityInfo().workflowExecution!;
  await inTransaction(database, async (transaction) => {
    await lockCampaign(transaction, campaign);
    await registerRun(transaction, { run_id: runId, workflow_id: workflowId, campaign_id: campaign });
    await applyEvents(transaction, campaign, [recording]);
  });
}
