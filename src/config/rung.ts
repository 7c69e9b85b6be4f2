import { canonicalDeviceName } from '../devices/shipped.js';
import { BACKEND_FIELDS, DEFAULT_RECIPE, type Recipe, type RecipeField } from '../experiment/recipe.js';
import { MAX_STEPS, RUNG_FILE, type RungFile } from '../ratchet/rung/config.js';
import { type Dimensions, axesOf, spaceSize } from '../ratchet/space.js';
import { FieldError, type Path, readBySchema, withSource } from './input/schema-reader.js';
import { tidyChanges } from './recipe.js';

export type { Dimensions };
export type TierPolicy = RungFile['tier_policy'];
export type HardwareConfig = Omit<RungFile['hardware'], 'token_env_var'> & { token_env_var: string };

/** A rung file with every default filled in. */
export interface RungConfig extends Omit<RungFile, 'bootstrap_incumbent' | 'search_space' | 'hardware'> {
  bootstrap_incumbent: Recipe;
  search_space: Omit<RungFile['search_space'], 'dimensions'> & { dimensions: Dimensions };
  hardware: HardwareConfig;
}

/** Checks a rung file's content; its own result parses to itself. `source` names it, or the place of each field. */
export function parseRungConfig(value: unknown, source: string | ((path: Path) => string)): RungConfig {
  return withSource(typeof source === 'string' ? () => source : source, () => {
    const config = complete(readBySchema(RUNG_FILE, value));
    checkScore(config);
    return config.search_space.strategy === 'exhaustive' ? withStepsForAll(config) : config;
  });
}

/** Every device that simulating this rung may need. */
export function backendsOf(config: RungConfig): string[] {
  const { bootstrap_incumbent: start, search_space, transfer_backends } = config;
  const named = BACKEND_FIELDS.flatMap((field) => [start[field], ...(search_space.dimensions[field] ?? [])]);
  return distinct([...named, ...transfer_backends].filter((name) => name !== null));
}

function complete(file: RungFile): RungConfig {
  const { cheap_shots: shots, cheap_repeats: repeats } = file.tier_policy;
  const { backend_name, channel, token_env_var } = file.hardware;
  return {
    ...file,
    name: file.name || `Rung ${file.rung}`,
    bootstrap_incumbent: { ...DEFAULT_RECIPE, shots, repeats, ...tidyChanges(file.bootstrap_incumbent) },
    search_space: { ...file.search_space, dimensions: tidyDimensions(file.search_space.dimensions) },
    transfer_backends: distinct(file.transfer_backends.map(canonicalDeviceName)),
    hardware: {
      ...file.hardware,
      backend_name: backend_name && canonicalDeviceName(backend_name),
      channel: channel && channel.toLowerCase(),
      token_env_var: token_env_var ?? 'QISKIT_IBM_TOKEN',
    },
  };
}

function tidyDimensions(dimensions: RungFile['search_space']['dimensions']): Dimensions {
  const entries = Object.entries(dimensions).map(([field, values = []]) => {
    const tidied = values.map((value) => tidyChanges({ [field]: value })[field as RecipeField]);
    return [field, distinct(tidied)];
  });
  return Object.fromEntries(entries);
}

function distinct<T>(values: readonly T[]): T[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}

function checkScore({ score, tier_policy }: RungConfig): void {
  const { queue_cost_proxy, ...simulatedCosts } = score.cost_weights;
  if (score.base_cost === 0 && Object.values(simulatedCosts).every((weight) => weight === 0)) {
    throw new FieldError(['score', 'base_cost'], 'every recipe would cost 0. Raise it, or one of cost_weights.');
  }
  if (score.name !== 'weighted_acceptance_cost') return;
  if (Object.values(score.cheap_quality).every((weight) => weight === 0)) {
    throw new FieldError(['score', 'cheap_quality'], 'every recipe would score 0. Give a weight above 0.');
  }
  const { ideal_fidelity, noisy_fidelity, ...measurable } = score.expensive_quality;
  if (tier_policy.enable_hardware && Object.values(measurable).every((weight) => weight === 0)) {
    const fix = `Give a weight above 0 to one of ${Object.keys(measurable).join(', ')}.`;
    throw new FieldError(['score', 'expensive_quality'], `every recipe would score 0 on hardware. ${fix}`);
  }
}

/** Enough steps and patience to reach every recipe, and one more for challengers that come from elsewhere. */
function withStepsForAll(config: RungConfig): RungConfig {
  const size = spaceSize(axesOf(config.search_space.dimensions, config.transfer_backends));
  const steps = Math.ceil(size / config.search_space.max_challengers_per_step) + 1;
  if (steps > MAX_STEPS) {
    const fix = 'Raise max_challengers_per_step or try fewer values.';
    throw new FieldError(['search_space', 'strategy'], `${size} recipes need over ${MAX_STEPS} steps. ${fix}`);
  }
  return { ...config, step_budget: steps, patience: steps };
}
