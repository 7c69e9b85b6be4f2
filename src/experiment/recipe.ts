import type { z } from 'zod';
import { hashOf } from '../common/hash.js';
import type { RECIPE_FIELDS } from './recipe-schema.js';

export type RecipeField = keyof typeof RECIPE_FIELDS;
export type Recipe = { [Field in RecipeField]: z.infer<(typeof RECIPE_FIELDS)[Field]> };

export const DEFAULT_RECIPE: Recipe = {
  seed_style: 'h_p',
  encoder_style: 'cx_chain',
  verification: 'both',
  postselection: 'all_measured',
  ancilla_strategy: 'dedicated_pair',
  check_style: 'direct',
  optimization_level: 2,
  layout_method: 'sabre',
  routing_method: 'sabre',
  approximation_degree: 1,
  target_backend: 'fake_brisbane',
  noise_backend: null,
  noise_model: 'aer',
  initial_layout: null,
  shots: 2048,
  repeats: 3,
  notes: '',
};

/** The circuit and compiler choices, which a rung's winner hands to the next rung. */
export const CARRIED_FIELDS: readonly RecipeField[] = [
  'seed_style',
  'encoder_style',
  'verification',
  'postselection',
  'ancilla_strategy',
  'check_style',
  'optimization_level',
  'layout_method',
  'routing_method',
  'approximation_degree',
];

/** The fields that name a device. */
export const BACKEND_FIELDS = ['target_backend', 'noise_backend'] as const satisfies readonly RecipeField[];

/** A recipe's identity. It ignores `notes` and key order, and a null `noise_backend` equals the target by name. */
export function fingerprintOf(recipe: Recipe): string {
  const { notes, check_style, ...rest } = recipe;
  // Left out at its default, so that a recipe stored without the field has the same identity.
  const fields = check_style === 'direct' ? rest : { ...rest, check_style };
  return hashOf({ ...fields, noise_backend: recipe.noise_backend ?? recipe.target_backend }).slice(0, 16);
}
