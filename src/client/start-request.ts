// An execution as a client asks for it, checked before any server starts.
import { randomBytes } from 'node:crypto';
import { basename, resolve } from 'node:path';
import { type ExecutionRequest, type ExecutionType, isRepeatable, rungWorkflowId } from '../campaign/execution.js';
import { type WorkflowInput, campaignId, parseWorkflowInput } from '../campaign/input.js';
import { buildRequest, checkStartingRecipes, deviceNamesOf } from '../campaign/request.js';
import { InputError } from '../common/errors.js';
import { hashOf } from '../common/hash.js';
import { loadDevice } from '../config/files/devices.js';
import type { Device } from '../devices/device.js';
import { BUILT_IN_DEVICES, isLiveDevice } from '../devices/shipped.js';

export interface StartRequest {
  campaign: string;
  workflowId: string;
  input: WorkflowInput;
  request: ExecutionRequest;
  /** The devices read from the user's folders, which a worker cannot read itself. */
  devices: Map<string, Device>;
}

export function checkedCampaignId(id: string): string {
  const parsed = campaignId.safeParse(id);
  if (parsed.success) return id;
  throw new InputError(`${JSON.stringify(id)}: ${parsed.error.issues[0].message}.`);
}

/** The campaign that a store folder stands for. */
export function campaignOfFolder(folder: string): string {
  const path = resolve(folder);
  return `${basename(path)
    .replace(/[^\w-]+/g, '_')
    .slice(0, 60)}-${hashOf(path).slice(0, 8)}`;
}

/** Such as "ratchet-20260131-3f2a9c". */
export function freshCampaign(kind: string): string {
  const day = new Date().toISOString().slice(0, 10).replaceAll('-', '');
  return `${kind}-${day}-${randomBytes(3).toString('hex')}`;
}

/** A named campaign is one execution, with the steps that go on from it. A folder's campaign holds executions of any kind. */
function workflowIdOf(campaign: string, request: ExecutionRequest, isFolder: boolean): string {
  const { type, configs } = request;
  const rung = rungWorkflowId(campaign, configs[0].rung);
  if (isRepeatable(type)) return `${rung}/${type}`;
  if (type === 'ratchet' || !isFolder) return campaign;
  return type === 'rung' ? `${rung}/alone` : `${campaign}/${type}-${hashOf(request).slice(0, 12)}`;
}

/** `storeFolder` names the campaign unless the input does. */
export function buildStartRequest(type: ExecutionType, given: WorkflowInput, storeFolder?: string): StartRequest {
  if (given.campaign !== undefined) checkedCampaignId(given.campaign);
  const input = parseWorkflowInput(given);
  const request = buildRequest(type, input);
  const ownDevices = deviceNamesOf(request).filter((name) => !BUILT_IN_DEVICES.includes(name) && !isLiveDevice(name));
  const devices = new Map(ownDevices.map((name) => [name, loadDevice(name)]));
  // The worker pulls IBM's own devices, and checks the recipes that start on them.
  const configs = request.configs.filter((config) => !isLiveDevice(config.bootstrap_incumbent.target_backend));
  checkStartingRecipes({ ...request, configs }, loadDevice);

  const isFolder = input.campaign === undefined && storeFolder !== undefined;
  const unnamed = isRepeatable(type) ? 'default' : freshCampaign(type);
  const campaign = isFolder ? campaignOfFolder(storeFolder) : (input.campaign ?? unnamed);
  return {
    campaign,
    workflowId: workflowIdOf(campaign, request, isFolder),
    input: { ...input, campaign, ...(request.seed !== 0 && { seed: request.seed }) },
    request,
    devices,
  };
}
