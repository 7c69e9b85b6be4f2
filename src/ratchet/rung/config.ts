// The rung file's keys, with their defaults and limits. Editors show the descriptions.
import { z } from 'zod';
import { distinct, mapValues, memoised } from '../../common/collections.js';
import type { Tier } from '../../experiment/metrics.js';
import type { Protocol } from '../../experiment/protocol.js';
import { COMMON_FIELDS, changesSchema, fieldSchemas } from '../../experiment/recipe-schema.js';
import { BACKEND_FIELDS, type Dimensions, type Recipe } from '../../experiment/recipe.js';
import { DEFAULT_RECIPE, protocolOf } from '../../protocols/index.js';
import { SCORE_NAMES } from '../scores/index.js';
import { type CommonQualityTerm, qualityTerms } from '../scores/score.js';
import { axesOf, spaceSize } from '../space.js';

export const MAX_STEPS = 10_000;

const count = (low: number, high: number): z.ZodInt => z.int().min(low).max(high);
const amount = z.number().min(0).max(1e9);
const text = z.string().max(2000);
const optionalName = z.string().min(1).max(1000).nullable().default(null);
const weight = amount.default(0);

const searchSettings = {
  max_challengers_per_step: count(1, 500).default(8).describe('Feasible challengers that a step evaluates.'),
  strategy: z
    .enum(['auto', 'classic', 'model', 'exhaustive', 'circuits'])
    .default('auto')
    .describe(
      'How challengers are chosen. exhaustive evaluates the whole space, whatever step_budget and patience say. circuits makes new circuits.',
    ),
  moves_per_challenger: count(1, 100_000_000)
    .optional()
    .describe(
      'Under the strategy circuits, the moves of annealing that go into each new circuit. By default, a fixed amount of work.',
    ),
  max_qubits: count(1, 1000).optional().describe('A circuit that uses more qubits than this cannot win.'),
  allow_lower_distance: z
    .boolean()
    .optional()
    .describe("Under the strategy circuits, lets a circuit win with a lower fault distance than its start's."),
};

const tierPolicy = z.strictObject({
  cheap_margin: amount.default(0.01).describe('The lead in simulation that a challenger needs, in units of the score.'),
  confirmation_margin: amount.default(0).describe('The lead that it needs on hardware.'),
  promote_top_k: count(1, 500).default(2).describe('The most challengers that a step promotes.'),
  cheap_shots: COMMON_FIELDS.shots.default(DEFAULT_RECIPE.shots).describe('Used where the recipe names no shots.'),
  cheap_repeats: COMMON_FIELDS.repeats.default(DEFAULT_RECIPE.repeats).describe('Used where it names no repeats.'),
  expensive_shots: COMMON_FIELDS.shots.default(4096).describe('Shots for each circuit on hardware.'),
  expensive_repeats: COMMON_FIELDS.repeats.default(2).describe('Repeats on hardware.'),
  enable_hardware: z.boolean().default(false).describe('With --hardware, promoted challengers run on a device.'),
  confirm_incumbent_on_hardware: z.boolean().default(true).describe('The incumbent runs beside them.'),
  hardware_budget: count(0, 500).default(0).describe('Challengers sent to hardware a step; 0 is all promoted.'),
  noisy_simulator: z.enum(['aer']).default('aer').describe("Has no effect: the recipe's noise_model decides."),
  calibration_drift: z
    .number()
    .min(0)
    .max(3)
    .default(0)
    .describe("The log-normal spread of each repeat's error rates."),
  evaluation: z.enum(['exact', 'sampled']).default('exact').describe('Score exact expectations, or drawn counts.'),
});

const costWeights = z.strictObject({
  two_qubit_count: amount.default(0.08),
  depth: amount.default(0.01),
  shot_count: amount.default(0.00015),
  runtime_estimate: amount.default(0.02),
  queue_cost_proxy: amount.default(0.3),
});

/** The default weights of the quality terms that every protocol has. */
const QUALITY_WEIGHTS: Record<Tier, Partial<Record<CommonQualityTerm, number>>> = {
  cheap: {
    ideal_fidelity: 0.1,
    noisy_fidelity: 0.4,
    logical_witness: 0.25,
    codespace_rate: 0.15,
    stability_score: 0.05,
  },
  expensive: { logical_witness: 0.55, codespace_rate: 0.15, stability_score: 0.2 },
};

function qualityWeights(protocol: Protocol, tier: Tier): z.ZodPrefault<z.ZodObject<Record<string, typeof weight>>> {
  const own = Object.values(protocol.metrics).flatMap(({ quality }) => quality ?? []);
  const defaults = {
    ...QUALITY_WEIGHTS[tier],
    ...Object.fromEntries(own.map((term) => [term.key, term.defaultWeights[tier]])),
  };
  return z
    .strictObject(mapValues(qualityTerms(protocol), () => weight))
    .prefault(defaults)
    .describe(
      `The weights of quality ${tier === 'cheap' ? 'in simulation' : 'on hardware'}. One that is left out is 0.`,
    );
}

const scoreChoice = {
  name: z.enum(SCORE_NAMES).default('weighted_acceptance_cost').describe('What the rung maximises.'),
  base_cost: amount.default(1).describe('The cost before any weighted term.'),
};

const scoreSettings = {
  cost_weights: costWeights.prefault({}).describe('The cost of one unit of each metric.'),
  min_yield: z
    .number()
    .min(0)
    .max(1)
    .default(0.5)
    .describe('delivered_quality: the least acceptance x codespace_rate.'),
  target_error: z.number().min(1e-30).max(0.5).default(1e-10).describe('distilled_throughput: the error to reach.'),
};

const hardware = z.strictObject({
  backend_name: optionalName.describe("The device for the hardware tier; null is the recipe's target."),
  channel: optionalName.describe("The channel of Qiskit's saved account to use."),
  instance: optionalName.describe('The IBM Cloud instance, by CRN or name.'),
  token_env_var: z
    .string()
    .max(200)
    .regex(/^[A-Za-z_]\w*$/, 'expected the name of an environment variable, such as QISKIT_IBM_TOKEN, never the key.')
    .nullable()
    .default(null)
    .describe('The environment variable that holds the API key; null is QISKIT_IBM_TOKEN.'),
  max_jobs: count(0, 100_000).default(10).describe('The most jobs that the whole campaign sends.'),
  max_qpu_seconds: amount.default(120).describe('The most QPU seconds that the whole campaign spends.'),
  rep_delay: z
    .number()
    .min(0)
    .max(0.02, 'expected seconds, such as 0.0001 for 100 microseconds.')
    .nullish()
    .describe("The seconds between shots, which are most of a job's cost. By default, the device's own."),
  require_approval: z.boolean().default(false).describe('Each batch of jobs waits for an approve update.'),
});

/** The schema of a rung file whose recipes are of this protocol. */
export const rungSchema = memoised((protocol: Protocol) =>
  z.strictObject({
    rung: count(0, 1_000_000).default(1).describe("The rung's number."),
    name: text.default('').describe('The title of its lesson.'),
    description: text.default('').describe('For the reader.'),
    question: text.optional().describe('What the rung asks, as its result is headed. By default, its objective.'),
    seed: z.int().min(0).optional().describe('The seed of a campaign that starts with this file and is given none.'),
    objective: text.default('').describe('Quoted in its lesson.'),
    bootstrap_incumbent: changesSchema(protocol).prefault({}).describe('The starting recipe.'),
    search_space: z
      .strictObject({
        ...searchSettings,
        dimensions: z
          .strictObject(mapValues(fieldSchemas(protocol), (field) => z.array(field).min(1).max(10_000)))
          .partial()
          .prefault({})
          .describe('The values to try for each field of the recipe.'),
      })
      .prefault({}),
    tier_policy: tierPolicy.prefault({}),
    score: z
      .strictObject({
        ...scoreChoice,
        cheap_quality: qualityWeights(protocol, 'cheap'),
        expensive_quality: qualityWeights(protocol, 'expensive'),
        ...scoreSettings,
      })
      .prefault({}),
    step_budget: count(0, MAX_STEPS).default(3).describe('The most steps that the rung takes.'),
    patience: count(1, MAX_STEPS)
      .default(2)
      .describe("After this many steps with no new incumbent, the rung tries only the incumbent's neighbours."),
    transfer_backends: z
      .array(COMMON_FIELDS.target_backend)
      .max(100)
      .default([])
      .describe('A recipe runs on each of these devices and scores its worst.'),
    hardware: hardware.prefault({}),
  }),
);

export type RungFile = z.output<ReturnType<typeof rungSchema>>;

export type TierPolicy = RungFile['tier_policy'];

export type HardwareConfig = Omit<RungFile['hardware'], 'token_env_var'> & { token_env_var: string };

/** A rung file with every default filled in. */
export type RungConfig = Omit<RungFile, 'bootstrap_incumbent' | 'search_space' | 'hardware'> & {
  bootstrap_incumbent: Recipe;
  search_space: Omit<RungFile['search_space'], 'dimensions'> & { dimensions: Dimensions };
  hardware: HardwareConfig;
};

/** Every device that simulating this rung may need. */
export function backendsOf(config: RungConfig): string[] {
  const { bootstrap_incumbent: start, search_space, transfer_backends } = config;
  const named = BACKEND_FIELDS.flatMap((field) => [start[field], ...(search_space.dimensions[field] ?? [])]);
  return distinct([...named, ...transfer_backends].filter((name) => name !== null));
}

/** Every recipe of a rung has the protocol of its starting recipe. */
export function rungProtocol(config: Pick<RungConfig, 'bootstrap_incumbent'>): Protocol {
  return protocolOf(config.bootstrap_incumbent);
}

/** How many recipes the rung's search space holds. */
export function rungSpaceSize(config: RungConfig): number {
  return spaceSize(axesOf(rungProtocol(config), config.search_space.dimensions, config.transfer_backends));
}
