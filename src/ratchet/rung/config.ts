// The rung file's keys, with their defaults and limits. Editors show the descriptions.
import { z } from 'zod';
import { CHANGES } from '../../config/recipe.js';
import { RECIPE_FIELDS } from '../../experiment/recipe-schema.js';
import { DEFAULT_RECIPE } from '../../experiment/recipe.js';
import { SCORE_NAMES } from '../scores/index.js';
import { FIELDS } from '../space.js';

export const MAX_STEPS = 10_000;

const count = (low: number, high: number): z.ZodInt => z.int().min(low).max(high);
const amount = z.number().min(0).max(1e9);
const text = z.string().max(2000);
const optionalName = z.string().min(1).max(1000).nullable().default(null);
const weight = amount.default(0);

const dimensions = z
  .strictObject(Object.fromEntries(FIELDS.map((field) => [field, z.array(RECIPE_FIELDS[field]).min(1).max(10_000)])))
  .partial();

const searchSpace = z.strictObject({
  max_challengers_per_step: count(1, 500).default(8).describe('Feasible challengers that a step evaluates.'),
  strategy: z
    .enum(['auto', 'classic', 'model', 'exhaustive'])
    .default('auto')
    .describe(
      'How challengers are chosen. exhaustive evaluates the whole space, whatever step_budget and patience say.',
    ),
  dimensions: dimensions.prefault({}).describe('The values to try for each field of the recipe.'),
});

const tierPolicy = z.strictObject({
  cheap_margin: amount.default(0.01).describe('The lead in simulation that a challenger needs, in units of the score.'),
  confirmation_margin: amount.default(0).describe('The lead that it needs on hardware.'),
  promote_top_k: count(1, 500).default(2).describe('The most challengers that a step promotes.'),
  cheap_shots: RECIPE_FIELDS.shots.default(DEFAULT_RECIPE.shots).describe('Used where the recipe names no shots.'),
  cheap_repeats: RECIPE_FIELDS.repeats.default(DEFAULT_RECIPE.repeats).describe('Used where it names no repeats.'),
  expensive_shots: RECIPE_FIELDS.shots.default(4096).describe('Shots for each circuit on hardware.'),
  expensive_repeats: RECIPE_FIELDS.repeats.default(2).describe('Repeats on hardware.'),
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

const qualityWeights = z.strictObject({
  ideal_fidelity: weight,
  noisy_fidelity: weight,
  logical_witness: weight,
  codespace_rate: weight,
  stability_score: weight,
  spectator_alignment: weight,
});

const costWeights = z.strictObject({
  two_qubit_count: amount.default(0.08),
  depth: amount.default(0.01),
  shot_count: amount.default(0.00015),
  runtime_estimate: amount.default(0.02),
  queue_cost_proxy: amount.default(0.3),
});

const score = z.strictObject({
  name: z.enum(SCORE_NAMES).default('weighted_acceptance_cost').describe('What the rung maximises.'),
  base_cost: amount.default(1).describe('The cost before any weighted term.'),
  cheap_quality: qualityWeights
    .prefault({
      ideal_fidelity: 0.1,
      noisy_fidelity: 0.4,
      logical_witness: 0.25,
      codespace_rate: 0.15,
      stability_score: 0.05,
      spectator_alignment: 0.05,
    })
    .describe('The weights of quality in simulation. One that is left out is 0.'),
  expensive_quality: qualityWeights
    .prefault({ logical_witness: 0.55, codespace_rate: 0.15, stability_score: 0.2, spectator_alignment: 0.1 })
    .describe('The weights of quality on hardware. One that is left out is 0.'),
  cost_weights: costWeights.prefault({}).describe('The cost of one unit of each metric.'),
  min_yield: z
    .number()
    .min(0)
    .max(1)
    .default(0.5)
    .describe('delivered_quality: the least acceptance x codespace_rate.'),
  target_error: z.number().min(1e-30).max(0.5).default(1e-10).describe('distilled_throughput: the error to reach.'),
});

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
  require_approval: z.boolean().default(false).describe('Each job waits for an approve update.'),
});

export const RUNG_FILE = z.strictObject({
  rung: count(0, 1_000_000).default(1).describe("The rung's number."),
  name: text.default('').describe('The title of its lesson.'),
  description: text.default('').describe('For the reader.'),
  objective: text.default('').describe('Quoted in its lesson.'),
  bootstrap_incumbent: CHANGES.prefault({}).describe('The starting recipe.'),
  search_space: searchSpace.prefault({}),
  tier_policy: tierPolicy.prefault({}),
  score: score.prefault({}),
  step_budget: count(0, MAX_STEPS).default(3).describe('The most steps that the rung takes.'),
  patience: count(1, MAX_STEPS).default(2).describe('The rung ends after this many steps with no new incumbent.'),
  transfer_backends: z
    .array(RECIPE_FIELDS.target_backend)
    .max(100)
    .default([])
    .describe('A recipe runs on each of these devices and scores its worst.'),
  hardware: hardware.prefault({}),
});

export type RungFile = z.output<typeof RUNG_FILE>;
