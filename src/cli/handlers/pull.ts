import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isLiveDevice } from '../../campaign/hardware/jobs.js';
import { InputError } from '../../common/errors.js';
import { prepareFolder, writeAtomically } from '../../config/files/write.js';
import { canonicalDeviceName } from '../../devices/shipped.js';
import { summariseDevice } from '../../devices/summary.js';
import { USUAL_ACCOUNT } from '../../ibm/account.js';
import { pullCalibration } from '../../ibm/backends.js';
import { connectToIbm } from '../../ibm/client.js';
import { type OutputOptions, printResult } from '../output.js';

/** Saves IBM's two documents in a folder, which then serves as a device. */
export async function pullDevice(
  given: string,
  options: OutputOptions & { out?: string; instance?: string },
): Promise<void> {
  const name = canonicalDeviceName(given);
  if (!isLiveDevice(name)) throw new InputError(`"${given}" is not one of IBM's devices. Give a name such as ibm_fez.`);
  const client = await connectToIbm({ ...USUAL_ACCOUNT, instance: options.instance ?? null });
  const { configuration, properties, device } = await pullCalibration(client, name);

  const folder = options.out ?? `./${name}`;
  const files = new Map([
    [`conf_${name}.json`, configuration],
    [`props_${name}.json`, properties],
  ]);
  prepareFolder(folder, '--out');
  const other = readdirSync(folder).find((file) => /^(conf|props).*\.json$/i.test(file) && !files.has(file));
  if (other) throw new InputError(`--out ${folder}: it holds ${other}, and a folder is one device. Name another.`);
  for (const [file, document] of files) writeAtomically(join(folder, file), JSON.stringify(document));
  printResult(
    options,
    { ...summariseDevice(device), path: resolve(folder) },
    () => `Saved ${name} as calibrated at ${device.calibratedAt}. Name ${folder} wherever a device is asked for.`,
  );
}
