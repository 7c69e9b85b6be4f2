import { z } from 'zod';
import { InputError } from '../common/errors.js';
import type { Device } from '../devices/device.js';
import { deviceFromIbm } from '../devices/ibm-reader.js';
import type { IbmClient } from './client.js';
import { IbmError } from './http.js';

/** Used only to word a refusal: IBM's own list says what exists. */
const RETIRED = new Map([
  ['ibm_osaka', '2024-08-13'],
  ['ibm_cusco', '2024-08-13'],
  ['ibm_kyoto', '2024-09-05'],
  ['ibm_nazca', '2024-12-04'],
  ['ibm_kyiv', '2025-04-18'],
  ['ibm_sherbrooke', '2025-07-31'],
  ['ibm_brisbane', '2025-11-03'],
  ['ibm_torino', '2026-04-01'],
  ['ibm_brussels', '2026-04-27'],
  ['ibm_strasbourg', '2026-04-27'],
]);

export class UnavailableDeviceError extends InputError {}

const listing = z.object({ devices: z.array(z.object({ name: z.string(), class: z.string().nullish() })) });

/** Refuses a device that the instance cannot use. This also proves the key and the instance. */
export async function checkBackend(client: IbmClient, name: string): Promise<void> {
  const { devices } = await client.read('/backends', listing, 'devices').catch((error: unknown) => {
    const isRefusal = error instanceof IbmError && !error.isTransient && error.code !== null;
    throw isRefusal ? new InputError(`${error.message}. Check the API key and the instance.`) : error;
  });
  const available = devices.filter((device) => device.class !== 'mock').map((device) => device.name);
  if (available.includes(name)) return;
  const fault = RETIRED.has(name) ? `was retired on ${RETIRED.get(name)}` : 'is not a device of this IBM instance';
  throw new UnavailableDeviceError(`${name} ${fault}. Available: ${available.sort().join(', ') || 'none'}.`);
}

const repetition = z.object({
  dynamic_reprate_enabled: z.boolean().nullish(),
  /** In microseconds. */
  rep_delay_range: z.tuple([z.number(), z.number()]).nullish(),
});

/** Refuses a wait between shots, in seconds, that the device does not offer. IBM would queue the job and then fail it. */
export async function checkRepDelay(client: IbmClient, name: string, seconds: number): Promise<void> {
  const path = `/backends/${encodeURIComponent(name)}/configuration`;
  const { dynamic_reprate_enabled, rep_delay_range } = await client.read(
    path,
    repetition,
    `the configuration of ${name}`,
  );
  if (dynamic_reprate_enabled === false)
    throw new InputError(`hardware.rep_delay: ${name} has a fixed wait between shots. Leave it out.`);
  const [least, most] = rep_delay_range?.map((microseconds) => microseconds / 1e6) ?? [0, Infinity];
  if (seconds < least || seconds > most)
    throw new InputError(`hardware.rep_delay is ${seconds}, and ${name} takes ${least} to ${most} seconds.`);
}

/** IBM's two documents as it serves them, and the device that they describe. */
export interface Calibration {
  configuration: object;
  properties: object;
  device: Device;
}

export async function pullCalibration(client: IbmClient, name: string): Promise<Calibration> {
  await checkBackend(client, name);
  const read = (part: string): Promise<object> =>
    client.read(`/backends/${encodeURIComponent(name)}/${part}`, z.looseObject({}), `the ${part} of ${name}`);
  const [served, properties] = await Promise.all([read('configuration'), read('properties')]);
  // The API does not promise to repeat the name.
  const configuration = { backend_name: name, ...served };
  return { configuration, properties, device: deviceFromIbm(configuration, properties) };
}
