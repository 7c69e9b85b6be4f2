// A recipe's counts from the hardware tier, through the durable `tomography` workflow.
import { buildStartRequest } from '../../client/start-request.js';
import { InputError } from '../../common/errors.js';
import { loadConfigWithDevices } from '../../config/files/rung-checks.js';
import { encodedMagicState } from '../../experiment/code/encoded-state.js';
import type { TomographyCounts } from '../../experiment/tomography/on-device.js';
import { DATA_QUBITS } from '../../protocols/t-422/code.js';
import { startAndFollow } from '../handlers/run.js';
import type { Measured, Source, TomographyOptions } from './source.js';

/** It measures every basis whatever the subsets are, so that the same campaign can be fitted again in any way. */
export function hardwareSource(name: string, options: TomographyOptions): Source {
  if (options.noise !== undefined) throw new InputError('--noise does not go with --hardware. Leave it out.');
  const { seed, campaign } = options;
  const config = loadConfigWithDevices(name, options.set);
  const tier_policy = { ...config.tier_policy, expensive_shots: options.shots ?? config.tier_policy.expensive_shots };
  const start = buildStartRequest('tomography', {
    configs: [{ ...config, tier_policy }],
    seed,
    campaign,
    hardware: true,
  });
  const measure = async (): Promise<Measured> => {
    let result: unknown;
    await startAndFollow(start, { campaign, onResult: (delivered) => (result = delivered) });
    const { counts, readout, ...where } = result as TomographyCounts;
    const provenance = { source: 'recipe', ...where, noise_model: where.simulated ? 'scheduled' : null } as const;
    return { provenance, counts, readout, exact: null };
  };
  return { name, labels: DATA_QUBITS, ideal: encodedMagicState(), measure };
}
