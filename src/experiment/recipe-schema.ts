// Apart from recipe.ts, so that a simulation thread does not load zod.
import { z } from 'zod';
import { WALK_STYLES } from '../protocols/t-422/checks.js';
import { GENERATED_ENCODER_NAMES } from '../protocols/t-422/encoders.js';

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
