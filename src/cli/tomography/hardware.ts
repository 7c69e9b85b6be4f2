// A recipe's counts from the hardware tier, through the durable `tomography` workflow.
import type { TomographyCounts } from '../../campaign/tomography.js';
import { InputError } from '../../common/errors.js';
import { DATA_QUBITS } from '../../experiment/code.js';
import { encodedMagicState } from '../../experiment/delivered-state.js';
import { loadConfigWithDevices } from '../../files/config-checks.js';
import { placeOrder } from '../../runtime/campaigns/order.js';
import { runOrder } from '../handlers/run.js';
import type { Measured, Source, TomographyOptions } from './source.js';

/** It measures every basis whatever the subsets are, so that the same campaign can be fitted again in any way. */
export function hardwareSource(name: string, options: TomographyOptions): Source {
  if (options.noise !== undefined) throw new InputError('--noise does not go with --hardware. Leave it out.');
  const { seed, campaign } = options;
  const config = loadConfigWithDevices(name, options.set);
  const tier_policy = { ...config.tier_policy, expensive_shots: options.shots ?? config.tier_policy.expensive_shots };
  const order = placeOrder('tomography', { configs: [{ ...config, tier_policy }], seed, campaign, hardware: true });
  const measure = async (): Promise<Measured> => {
    let result: unknown;
    await runOrder(order, { campaign, deliver: (delivered) => (result = delivered) });
    const { counts, readout, ...where } = result as TomographyCounts;
    const provenance = { source: 'recipe', ...where, noise_model: where.simulated ? 'scheduled' : null } as const;
    return { provenance, counts, readout, exact: null };
  };
  return { name, labels: DATA_QUBITS, ideal: encodedMagicState(), measure };
}
