// The knobs that several labs share. The course keeps to the textbook's values; the playground has them all.
import { SHIPPED_DEVICES } from '../../../src/devices/shipped.js';
import type { Recipe } from '../../../src/experiment/recipe.js';
import { DEFAULT_RECIPE } from '../../../src/protocols/index.js';
import { type SettingsOf, choice } from './lab.js';

export const RECIPE_KNOBS = {
  target_backend: choice('Device', SHIPPED_DEVICES, 'fake_brisbane'),
  noise_model: choice('Noise model', ['none', 'aer', 'scheduled', 'realistic'], 'scheduled'),
  seed_style: choice('Seed', ['h_p', 'ry_rz', 'u_magic']),
  encoder_style: choice('Encoder', ['cx_chain', 'cz_compiled', 'line']),
  verification: choice('Checks', ['both', 'z_only', 'x_only', 'none']),
  postselection: choice('Postselection', ['all_measured', 'z_only', 'x_only', 'none']),
  ancilla_strategy: choice('Ancillas', ['dedicated_pair', 'reused_single']),
  optimization_level: choice('Optimisation level', [0, 1, 2, 3], 2),
  layout_method: choice('Placement', ['sabre', 'dense', 'trivial']),
  routing_method: choice('Routing', ['sabre', 'basic']),
  shots: choice('Shots', [64, 256, 1024, 4096, 16384], 1024),
};

export const SCORE_KNOB = choice('Score', ['weighted_acceptance_cost', 'factory_throughput', 'delivered_quality']);

/** The course's recipe, changed by those of `settings` that are fields of a recipe. */
export function recipeOf(settings: Partial<SettingsOf<typeof RECIPE_KNOBS>>): Recipe {
  const given: Record<string, unknown> = settings;
  const chosen = Object.entries(RECIPE_KNOBS).map(([field, knob]) => [field, given[field] ?? knob.initial]);
  return { ...DEFAULT_RECIPE, repeats: 1, ...Object.fromEntries(chosen) };
}
