import { z } from 'zod';
import { hashOf } from '../common/hash.js';
import { WALK_STYLES } from './designs/check-styles.js';
import { GENERATED_ENCODER_NAMES } from './designs/encoders.js';

export const MAX_SHOTS = 10_000_000;
export const MAX_REPEATS = 1000;

const backend = z.string().min(1).max(1000);

/** The values that each field of a recipe takes. */
export const RECIPE_FIELDS = {
  seed_style: z.enum(['h_p', 'ry_rz', 'u_magic']),
  encoder_style: z.enum(['cx_chain', 'cz_compiled', 'line', ...GENERATED_ENCODER_NAMES]),
  verification: z.enum(['both', 'z_only', 'x_only', 'none']),
  postselection: z.enum(['all_measured', 'z_only', 'x_only', 'none']),
  ancilla_strategy: z.enum(['dedicated_pair', 'reused_single']),
  check_style: z.enum(['direct', 'folded', ...WALK_STYLES]),
  optimization_level: z.int().min(0).max(3),
  layout_method: z.enum(['sabre', 'dense', 'trivial', 'least_error']),
  routing_method: z.enum(['sabre', 'basic']),
  approximation_degree: z.number().min(0).max(1),
  target_backend: backend,
  /** Null means the target. */
  noise_backend: backend.nullable(),
  noise_model: z.enum(['aer', 'scheduled', 'none']),
  /** Physical qubits: data first, then ancillas. */
  initial_layout: z.array(z.int().min(0)).nullable(),
  shots: z.int().min(1).max(MAX_SHOTS),
  repeats: z.int().min(1).max(MAX_REPEATS),
  notes: z.string().max(2000),
};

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
