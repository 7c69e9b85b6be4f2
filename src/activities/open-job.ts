import { isLiveDevice } from '../campaign/hardware.js';
import { campaignId, parseJobInput } from '../campaign/input.js';
import type { Calibrations, Job, JobType } from '../campaign/job.js';
import { InputError } from '../common/errors.js';
import { SHIPPED_DEVICES } from '../devices/shipped.js';
import { codeVersion } from '../files/code-version.js';
import { loadShippedDevice } from '../files/devices.js';
import { guardCampaign } from './campaign-guard.js';
import { checkStartingRecipes, deviceNamesOf, requestOf } from './request.js';
import type { Resources } from './resources.js';

export interface JobOpening {
  type: JobType;
  input: unknown;
  workflow_id: string;
  job_id: string;
}

function campaignOf({ type, workflow_id }: JobOpening, named: string | undefined): string {
  if (type === 'ratchet' && named !== undefined && named !== workflow_id) {
    throw new InputError(`input: a ratchet's campaign is its workflow id, "${workflow_id}". Leave out "campaign".`);
  }
  const parsed = campaignId.safeParse(named ?? workflow_id);
  if (parsed.success) return parsed.data;
  throw new InputError(`The workflow id names the campaign, and ${parsed.error.issues[0].message}.`);
}

/** Every shipped device is frozen, so that a proposal may name any of them. */
async function freezeDevices({ frozen }: Resources, needed: string[], given: Calibrations): Promise<Calibrations> {
  const names = new Set([...SHIPPED_DEVICES, ...needed].filter((name) => !Object.hasOwn(given, name)));
  return { ...(await frozen.putDevices(new Map([...names].map((name) => [name, loadShippedDevice(name)])))), ...given };
}

/** Checks a workflow's input and freezes it. A job that is started again keeps its first calibrations. */
export async function openJob(resources: Resources, opening: JobOpening): Promise<Job> {
  const input = parseJobInput(opening.input);
  const request = requestOf(opening.type, input);
  const campaign = campaignOf(opening, input.campaign);
  const earlier = await guardCampaign(resources.database, campaign, opening.workflow_id, request);
  const given = { ...input.calibrations, ...earlier?.job.calibrations };
  if (request.hardware || deviceNamesOf(request).some(isLiveDevice)) {
    const { openAtIbm } = await import('./hardware/opening.js');
    const isNew = earlier === undefined || earlier.outcome?.status === 'completed';
    Object.assign(given, await openAtIbm(resources, request, given, isNew));
  }
  const calibrations = await freezeDevices(resources, deviceNamesOf(request), given);
  checkStartingRecipes(request, await resources.frozen.devices(calibrations));
  return {
    ...request,
    campaign,
    workflow_id: opening.workflow_id,
    job_id: opening.job_id,
    calibrations,
    code_version: earlier?.job.code_version ?? codeVersion(),
    searchable: resources.searchable,
    max_history_events: input.max_history_events ?? null,
  };
}
