// Reads a rung file's content into a config: checked, and with every default filled in.
import { distinct } from '../common/collections.js';
import { canonicalDeviceName } from '../devices/shipped.js';
import type { Protocol } from '../experiment/protocol.js';
import { type Dimensions, type Recipe, withChanges } from '../experiment/recipe.js';
import { defaultRecipe } from '../protocols/index.js';
import {
  MAX_STEPS,
  type RungConfig,
  type RungFile,
  rungProtocol,
  rungSchema,
  rungSpaceSize,
} from '../ratchet/rung/config.js';
import { FieldError, type Source, readBySchema, withSource } from './input/schema-reader.js';
import { valueUnder, withKeyChanged } from './input/sections.js';
import { checkCircuitName, normaliseChanges, readProtocol } from './recipe.js';
import { builtStarts } from './starts.js';

/** Checks a rung file's content; its own result parses to itself. */
export function parseRungConfig(value: unknown, source: Source): RungConfig {
  return withSource(source, () => {
    const protocol = readProtocol(valueUnder(value, 'bootstrap_incumbent'), ['bootstrap_incumbent']);
    const named = withKeyChanged(value, 'bootstrap_incumbent', (recipe) =>
      withKeyChanged(recipe, 'protocol', () => protocol.name),
    );
    const config = complete(protocol, readBySchema(rungSchema(protocol), named));
    checkCircuitName(protocol, config.bootstrap_incumbent.circuit, ['bootstrap_incumbent', 'circuit']);
    for (const circuit of config.search_space.dimensions.circuit ?? []) {
      checkCircuitName(protocol, circuit, ['search_space', 'dimensions', 'circuit']);
    }
    checkScore(config);
    return config.search_space.strategy === 'exhaustive' ? withStepsForAll(config) : config;
  });
}

function complete(protocol: Protocol, file: RungFile): RungConfig {
  const { cheap_shots: shots, cheap_repeats: repeats } = file.tier_policy;
  const { backend_name, channel, token_env_var } = file.hardware;
  const dimensions = normaliseDimensions(file.search_space.dimensions);
  const defaults = defaultRecipe(protocol);
  const changes = normaliseChanges(file.bootstrap_incumbent);
  const hasNoCircuit = defaults.circuit === null && !changes.circuit && !dimensions.circuit?.length;
  if (hasNoCircuit && file.search_space.strategy === 'circuits') {
    const starts = builtStarts(protocol, changes.final_check ?? 'detect');
    changes.circuit = starts[0];
    if (starts.length > 1) dimensions.circuit = starts;
  }
  // A protocol that lists no circuit starts from the first that is searched.
  if (defaults.circuit === null) defaults.circuit = (dimensions.circuit?.[0] as string | undefined) ?? null;
  return {
    ...file,
    name: file.name || `Rung ${file.rung}`,
    bootstrap_incumbent: withChanges(defaults, { shots, repeats, ...changes }),
    search_space: { ...file.search_space, dimensions },
    transfer_backends: distinct(file.transfer_backends.map(canonicalDeviceName)),
    hardware: {
      ...file.hardware,
      backend_name: backend_name && canonicalDeviceName(backend_name),
      channel: channel && channel.toLowerCase(),
      token_env_var: token_env_var ?? 'QISKIT_IBM_TOKEN',
    },
  };
}

function normaliseDimensions(dimensions: RungFile['search_space']['dimensions']): Dimensions {
  const entries = Object.entries(dimensions).map(([field, values = []]) => {
    const normalised = values.map((value) => normaliseChanges({ [field]: value })[field]);
    return [field, distinct(normalised)];
  });
  return Object.fromEntries(entries);
}

function checkScore(config: RungConfig): void {
  const { score, tier_policy } = config;
  const protocol = rungProtocol(config);
  if (score.name === 'distilled_throughput' && !protocol.distillation) {
    throw new FieldError(
      ['score', 'name'],
      `${protocol.name} has no distillation to count states by. Name another score.`,
    );
  }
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
  const size = rungSpaceSize(config);
  const steps = Math.ceil(size / config.search_space.max_challengers_per_step) + 1;
  if (steps > MAX_STEPS) {
    const fix = 'Raise max_challengers_per_step or try fewer values.';
    throw new FieldError(['search_space', 'strategy'], `${size} recipes need over ${MAX_STEPS} steps. ${fix}`);
  }
  return { ...config, step_budget: steps, patience: steps };
}

/** The config with changes to its starting recipe. */
export function withStartChanged(config: RungConfig, changes: Partial<Recipe>): RungConfig {
  return { ...config, bootstrap_incumbent: withChanges(config.bootstrap_incumbent, changes) };
}
