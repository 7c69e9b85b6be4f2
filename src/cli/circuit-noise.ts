// The noise under which `simulate` and `tomography` run a circuit file.
import { InputError } from '../common/errors.js';
import { loadDevice } from '../config/files/devices.js';
import { parseChoice } from '../config/input/scalars.js';
import type { Device } from '../devices/device.js';
import { NOISE_MODELS, type NoiseModel, defaultModelOn } from '../sim/noise.js';

/** From `--device` and `--noise`. Null for no device, and so no noise. */
export function readNoise(options: { device?: string; noise?: string }): { device: Device; model: NoiseModel } | null {
  const device = options.device === undefined ? null : loadDevice(options.device);
  const model = parseChoice(
    '--noise',
    options.noise ?? (device ? defaultModelOn(device, 'aer') : 'none'),
    NOISE_MODELS,
  );
  if (device) return { device, model };
  if (model === 'none') return null;
  throw new InputError(`--noise ${model} needs a device. Add --device, such as --device fake_fez.`);
}
