// A discovery is one rung. It anneals circuits, or with no protocol and no circuit tries the designs that the default
// protocol generates. The command, the dashboard and the workflow type `discover` all get its config here.
import { DECOUPLINGS } from '../circuit/decoupling.js';
import { InputError } from '../common/errors.js';
import { loadDevice } from '../config/files/devices.js';
import { loadShippedConfig, locateConfig, withOverrides } from '../config/files/rung-files.js';
import type { Path } from '../config/input/schema-reader.js';
import { parseOverride, pathOf, pinnedFields, setKeys } from '../config/overrides.js';
import { isAbstractDevice } from '../devices/abstract.js';
import { canonicalDeviceName, isLiveDevice } from '../devices/shipped.js';
import { whyNothingRuns } from '../experiment/preparation/feasibility.js';
import type { GeneratedDesigns, Protocol } from '../experiment/protocol.js';
import { fieldSchemas } from '../experiment/recipe-schema.js';
import type { Recipe } from '../experiment/recipe.js';
import { protocolOf } from '../protocols/index.js';
import type { RungConfig } from '../ratchet/rung/config.js';

/** The name of the one rung of every campaign that `discover` starts. */
export const DISCOVERY_NAME = 'Discovery';

/** A search is for the state that the lead is of: one that waits for its syndrome, under the simplest echo. */
export const HERALDED_START = { heralded: true, dynamical_decoupling: 'xx' } as const;

/** Of a search for circuits, unless `--set` says otherwise. */
const EFFORT = { step_budget: 5, patience: 2, max_challengers_per_step: 4 };

const MIN_YIELD = 0.4;
const DESIGNS_PER_STEP = 100;

export interface DiscoveryRequest {
  device: string;
  /** A shipped name or a reference. */
  protocol?: string;
  /** One of the protocol's names, or a reference. */
  circuit?: string;
  /** As `--set` takes them. */
  set?: readonly string[];
  noise?: string;
  score?: string;
  minYield?: string | number;
  maxQubits?: string | number;
  allowLowerDistance?: boolean;
}

/** Where a request comes from. Only a command may name files. */
export type Source = 'command' | 'input';

/** An option as its source spells it. */
export function optionName(source: Source, option: string): string {
  return source === 'command' ? `--${option.replaceAll('_', '-')}` : `input: ${option}`;
}

/** The recipe that the original starts from. */
export function originalRecipe(): Recipe {
  return { ...loadShippedConfig('rung1').bootstrap_incumbent, notes: '' };
}

export function designsOf({ name, designs }: Protocol): GeneratedDesigns {
  if (designs) return designs;
  throw new InputError(`${name} generates no designs to search. Give its fields' values in a rung file instead.`);
}

/** The first recipe's noise, and how it waits. On an abstract device every qubit waits for the last layer anyway. */
function conditionsOn(device: string, pins: Partial<Recipe>): Partial<Recipe> {
  const isAbstract = isAbstractDevice(device);
  const { heralded = !isAbstract, noise_model = isAbstract ? 'uniform' : 'realistic' } = pins;
  // No other model has errors that an echo cancels.
  return { noise_model, ...(heralded && (noise_model === 'realistic' ? HERALDED_START : { heralded })) };
}

/** The part of a rung file that says what is searched. */
interface Search {
  bootstrap_incumbent: Partial<Recipe>;
  search_space: object;
  score?: object;
  [key: string]: unknown;
}

function searchOfCircuits(protocol: Protocol, circuit: string | undefined, pins: Partial<Recipe>): Search {
  const designs = Object.keys(protocol.circuits ?? {});
  const dimensions = {
    ...(circuit === undefined && designs.length > 1 && { circuit: designs }),
    ...(pins.noise_model === 'realistic' && { dynamical_decoupling: [...DECOUPLINGS] }),
  };
  const { step_budget, patience, ...effort } = EFFORT;
  return {
    question: 'Which circuit delivers this state with the least logical error?',
    objective: 'Find the circuit that delivers the best state on this device.',
    bootstrap_incumbent: {
      protocol: protocol.name,
      ...(circuit !== undefined && { circuit }),
      optimization_level: 3,
      repeats: 1,
    },
    search_space: {
      strategy: 'circuits',
      ...effort,
      dimensions: Object.fromEntries(Object.entries(dimensions).filter(([field]) => !(field in pins))),
    },
    tier_policy: { cheap_margin: 0.001 },
    score: { min_yield: MIN_YIELD },
    step_budget,
    patience,
  };
}

/** All of them, unless the user limits the steps. */
function searchOfDesigns(protocol: Protocol, pins: Partial<Recipe>, set: readonly string[]): Search {
  const isLimited = setKeys(protocol, set).some((key) => key === 'step_budget' || key === 'patience');
  return {
    objective: 'Find the encoder, checks and placement that deliver the best state on this device.',
    bootstrap_incumbent: originalRecipe(),
    search_space: {
      strategy: isLimited ? 'auto' : 'exhaustive',
      max_challengers_per_step: DESIGNS_PER_STEP,
      dimensions: designsOf(protocol).space(pins),
    },
    tier_policy: { cheap_margin: 0 },
    ...(isLimited && { step_budget: DESIGNS_PER_STEP }),
  };
}

export function discoveryConfig(request: DiscoveryRequest, source: Source = 'command'): RungConfig {
  const { circuit, noise, score = 'delivered_quality', minYield, maxQubits, allowLowerDistance } = request;
  const device = canonicalDeviceName(request.device);
  const protocol = protocolOf({ protocol: request.protocol });
  const set = [...(noise === undefined ? [] : [`noise_model=${noise}`]), ...(request.set ?? [])];
  const isDevice = (text: string): boolean =>
    pathOf(protocol, parseOverride(text))?.join() === 'bootstrap_incumbent,target_backend';
  const { target_backend = device } = pinnedFields(protocol, set, ['target_backend']);
  if (target_backend !== device)
    throw new InputError(`--set target_backend=${target_backend} is not --device ${device}. Leave it out.`);
  const others = set.filter((text) => !isDevice(text));
  const pins = pinnedFields(protocol, others, [...Object.keys(fieldSchemas(protocol)), 'protocol']);
  const reason = isLiveDevice(device) ? null : whyNothingRuns(protocol, loadDevice(device));
  if (reason !== null)
    throw new InputError(`${optionName(source, 'device')}: nothing can run, since ${reason}. Name another device.`);

  const conditions = conditionsOn(device, pins);
  const search =
    request.protocol === undefined && circuit === undefined
      ? searchOfDesigns(protocol, pins, others)
      : searchOfCircuits(protocol, circuit, { ...pins, noise_model: conditions.noise_model });
  const file = {
    name: DISCOVERY_NAME,
    ...search,
    // The pins are here already, since starts are built for the final check as soon as this is read.
    bootstrap_incumbent: { ...search.bootstrap_incumbent, ...conditions, ...pins, target_backend: device },
    search_space: {
      ...search.search_space,
      ...(maxQubits !== undefined && { max_qubits: maxQubits }),
      ...(allowLowerDistance && { allow_lower_distance: true }),
    },
    score: { name: score, ...search.score, ...(minYield !== undefined && { min_yield: minYield }) },
  };
  const placeOf = (path: Path): string =>
    optionName(source, ['circuit', 'min_yield', 'max_qubits', 'score'].find((key) => path.includes(key)) ?? 'set');
  const [{ config }] = withOverrides([locateConfig(file, placeOf, source === 'command' ? [] : null)], { set: others });
  if (minYield !== undefined && config.score.name !== 'delivered_quality') {
    const option = optionName(source, 'min_yield');
    throw new InputError(`${option} belongs to delivered_quality, not to ${config.score.name}. Leave it out.`);
  }
  return config;
}
