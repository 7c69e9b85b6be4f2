// A workflow's input, checked and filled in. The command line runs the same checks before it starts a server.
import { InputError, suggest } from '../common/errors.js';
import { loadShippedConfig } from '../config/files/rung-files.js';
import { withSource } from '../config/input/schema-reader.js';
import { valueUnder, withKeyChanged } from '../config/input/sections.js';
import { withDevice, withProtocol } from '../config/overrides.js';
import { withProtocolReference } from '../config/protocol-text.js';
import { parseChanges } from '../config/recipe.js';
import { parseRungConfig, withStartChanged } from '../config/rung.js';
import { isAbstractDevice } from '../devices/abstract.js';
import type { DeviceLookup } from '../devices/device.js';
import { SHIPPED_DEVICES, canonicalDeviceName, isLiveDevice } from '../devices/shipped.js';
import { TOO_WIDE_TO_MEASURE } from '../experiment/measurement/settings.js';
import { checkWellFormed } from '../experiment/preparation/feasibility.js';
import { protocolOf } from '../protocols/index.js';
import { type RungConfig, backendsOf, rungProtocol } from '../ratchet/rung/config.js';
import { MAX_STEP_BYTES } from '../ratchet/rung/loop.js';
import type { ExecutionRequest, ExecutionType } from './execution.js';
import { usesHardware } from './hardware/jobs.js';
import type { WorkflowInput } from './input.js';

function loadConfigs(type: ExecutionType, input: WorkflowInput): RungConfig[] {
  const configs = (input.configs ?? [input.config!]).map((given, index) => {
    const source = `input: configs.${index}`;
    const content = withKeyChanged(given, 'bootstrap_incumbent', (recipe) => withProtocolReference(recipe, source));
    const config = typeof given === 'string' ? loadShippedConfig(given) : parseRungConfig(content, source);
    return input.device === undefined ? config : parseRungConfig(withDevice(config, input.device), source);
  });
  if (type !== 'ratchet' && configs.length > 1) throw new InputError(`input: a ${type} takes one config.`);
  const repeated = configs.find(({ rung }, index) => configs.findIndex((other) => other.rung === rung) < index);
  if (repeated) throw new InputError(`Two configs have "rung: ${repeated.rung}". Give each rung its own number.`);
  const [first, ...rest] = configs;
  if (!input.set) return configs;
  const set = withProtocolReference(input.set, 'input: set');
  const protocol = valueUnder(set, 'protocol') ?? rungProtocol(first).name;
  const config = parseRungConfig(
    withSource('input: set', () => withProtocol(first, first, protocol)),
    'input: set',
  );
  return [withStartChanged(config, parseChanges(rungProtocol(config), set)), ...rest];
}

/** The devices asked for, else the config's, else the recipe's own. */
function transferBackends(input: WorkflowInput, config: RungConfig): string[] {
  const asked = input.backends?.length ? input.backends.map(canonicalDeviceName) : config.transfer_backends;
  return asked.length > 0 ? [...new Set(asked)] : [config.bootstrap_incumbent.target_backend];
}

/** About the size of a trial in a payload, without its recipe's notes. */
const TRIAL_BYTES = 2200;
const BACKEND_BYTES = 80;

function checkStepSize({ rung, bootstrap_incumbent, search_space, transfer_backends }: RungConfig): void {
  const described = Buffer.byteLength(JSON.stringify([bootstrap_incumbent.notes, transfer_backends]));
  const most = Math.floor(MAX_STEP_BYTES / (TRIAL_BYTES + described + BACKEND_BYTES * transfer_backends.length));
  if (search_space.max_challengers_per_step <= most) return;
  throw new InputError(
    `Rung ${rung}: search_space.max_challengers_per_step: with such long notes or so many backends, a step can record ${most} challengers. Lower it, or shorten those.`,
  );
}

export function buildRequest(type: ExecutionType, input: WorkflowInput): ExecutionRequest {
  if (input.backends && type !== 'transfer') throw new InputError('input: only a transfer takes "backends".');
  const configs = loadConfigs(type, input);
  configs.forEach(checkStepSize);
  const request = {
    type,
    seed: input.seed ?? configs[0].seed ?? 0,
    hardware: input.hardware ?? false,
    configs,
    backends: type === 'transfer' ? transferBackends(input, configs[0]) : [],
    customised: Object.keys(input.set ?? {}).length > 0,
  };
  checkHardwareRequest(request);
  return request;
}

/** Every device that the request may simulate. */
export function deviceNamesOf(request: ExecutionRequest): string[] {
  return [...new Set([...request.configs.flatMap(backendsOf), ...request.backends])];
}

/** Refuses a starting recipe that makes no sense on its device. */
export function checkStartingRecipes(request: ExecutionRequest, devices: DeviceLookup): void {
  for (const { rung, bootstrap_incumbent } of request.configs) {
    checkWellFormed(protocolOf(bootstrap_incumbent), bootstrap_incumbent, devices, `Rung ${rung}: bootstrap_incumbent`);
  }
}

/** The devices that a rung may send its finalists to. */
export function hardwareBackendsOf({ hardware, bootstrap_incumbent, search_space }: RungConfig): string[] {
  if (hardware.backend_name !== null) return [hardware.backend_name];
  return [...new Set([bootstrap_incumbent.target_backend, ...(search_space.dimensions.target_backend ?? [])])];
}

export function checkHardwareRequest(request: ExecutionRequest): void {
  if (['tomography', 'confirm'].includes(request.type) && !request.hardware) {
    throw new InputError(`input: a ${request.type} workflow runs in the hardware tier. Add "hardware": true.`);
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
    const lattice = backendsOf(config).find(isAbstractDevice);
    if (lattice)
      throw new InputError(
        `Rung ${config.rung}: ${lattice} is abstract, so its recipes cannot go to hardware. Leave out --hardware.`,
      );
    // A confirmation gives its own reason.
    if (!rungProtocol(config).state.isSmall && request.type !== 'confirm')
      throw new InputError(`Rung ${config.rung}: ${TOO_WIDE_TO_MEASURE}. Leave out --hardware.`);
    const name = config.hardware.backend_name;
    if (name === null || isLiveDevice(name) || [...SHIPPED_DEVICES, ...backendsOf(config)].includes(name)) continue;
    throw new InputError(
      `Rung ${config.rung}: hardware.backend_name: "${name}" is neither one of IBM's devices, such as ibm_fez, nor one to rehearse on. ${suggest(name, SHIPPED_DEVICES)}`,
    );
  }
}
