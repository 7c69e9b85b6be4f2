// What a request asks of the hardware tier, checked without IBM.
import { isLiveDevice, usesHardware } from '../../campaign/hardware.js';
import type { JobRequest } from '../../campaign/job.js';
import { InputError, suggest } from '../../common/errors.js';
import { SHIPPED_DEVICES } from '../../devices/shipped.js';
import { type RungConfig, backendsOf } from '../../ratchet/config.js';

/** The devices that a rung may send its finalists to. */
export function hardwareBackendsOf({ hardware, bootstrap_incumbent, search_space }: RungConfig): string[] {
  if (hardware.backend_name !== null) return [hardware.backend_name];
  return [...new Set([bootstrap_incumbent.target_backend, ...(search_space.dimensions.target_backend ?? [])])];
}

export function checkHardwareRequest(request: JobRequest): void {
  if (request.type === 'tomography' && !request.hardware) {
    throw new InputError('input: a tomography workflow runs in the hardware tier. Add "hardware": true.');
  }
  if (!request.hardware) return;
  if (request.type === 'transfer' || request.type === 'challengerSet') {
    throw new InputError(`input: a ${request.type} is always simulated. Leave out "hardware".`);
  }
  const enabled = request.configs.filter((config) => usesHardware(request, config));
  if (enabled.length === 0) {
    throw new InputError(
      '--hardware was asked for, but no rung file enables it. Set tier_policy.enable_hardware: true, or leave out --hardware.',
    );
  }
  for (const config of enabled) {
    const name = config.hardware.backend_name;
    if (name === null || isLiveDevice(name) || [...SHIPPED_DEVICES, ...backendsOf(config)].includes(name)) continue;
    throw new InputError(
      `Rung ${config.rung}: hardware.backend_name: "${name}" is neither one of IBM's devices, such as ibm_fez, nor one to rehearse on. ${suggest(name, SHIPPED_DEVICES)}`,
    );
  }
}
