// Apart from recipe.ts, so that a simulation thread does not load zod.
import { z } from 'zod';
import { DECOUPLINGS } from '../circuit/decoupling.js';
import { mapValues, memoised } from '../common/collections.js';
import { MAX_PHYSICAL_ERROR } from '../devices/abstract.js';
import { FITTED_SCHEMAS } from '../devices/device-schema.js';
import type { Assumptions } from '../devices/device.js';
import { NOISE_MODELS } from '../sim/noise.js';
import { type CommonFields, FINAL_CHECKS, type ProtocolFields, type Value } from './recipe.js';

export const MAX_SHOTS = 10_000_000;
export const MAX_REPEATS = 1000;
export const MAX_CIRCUIT_CHARACTERS = 200_000;

const backend = z.string().min(1).max(1000);

/** The values of the fields that every recipe has. */
export const COMMON_FIELDS = {
  optimization_level: z.int().min(0).max(3),
  layout_method: z.enum(['sabre', 'dense', 'trivial', 'least_error']),
  routing_method: z.enum(['sabre', 'basic']),
  approximation_degree: z.number().min(0).max(1),
  target_backend: backend,
  noise_backend: backend.nullable(),
  noise_model: z.enum(NOISE_MODELS),
  initial_layout: z.array(z.int().min(0)).nullable(),
  shots: z.int().min(1).max(MAX_SHOTS),
  repeats: z.int().min(1).max(MAX_REPEATS),
  notes: z.string().max(2000),
} satisfies { [Field in keyof CommonFields]: z.ZodType<CommonFields[Field]> };

/** The values of what the `realistic` noise model assumes. */
export const ASSUMPTION_FIELDS = {
  assumed_init_share: z.number().min(0).max(1),
  assumed_zz_khz: z.number().min(-10_000).max(10_000).nullable(),
  assumed_offset_khz: z.number().min(0).max(1000),
  assumed_layer_excess: FITTED_SCHEMAS.assumed_layer_excess.nullable(),
  assumed_readout_excess: FITTED_SCHEMAS.assumed_readout_excess.nullable(),
  assumed_neighbour_share: FITTED_SCHEMAS.assumed_neighbour_share.nullable(),
  assumed_z_bias: FITTED_SCHEMAS.assumed_z_bias.nullable(),
  assumed_gate_leakage: FITTED_SCHEMAS.assumed_gate_leakage.nullable(),
  assumed_readout_leakage: FITTED_SCHEMAS.assumed_readout_leakage.nullable(),
} satisfies { [Field in keyof Assumptions]: z.ZodType<Assumptions[Field]> };

/** The values of each field of a protocol's recipes, in the order of `fieldNames`. */
export const fieldSchemas = memoised((protocol: ProtocolFields): Record<string, z.ZodType<Value>> => ({
  ...mapValues(protocol.fields, ({ values }) => z.enum(values)),
  circuit: z.string().min(1).max(MAX_CIRCUIT_CHARACTERS).nullable(),
  heralded: z.boolean(),
  dynamical_decoupling: z.enum(DECOUPLINGS),
  physical_error: z.number().min(0).max(MAX_PHYSICAL_ERROR),
  final_check: z.enum(FINAL_CHECKS),
  ...ASSUMPTION_FIELDS,
  ...COMMON_FIELDS,
}));

/** Some fields of a recipe, as a user writes them. The original's also carry `rung`, which is no part of a recipe. */
export const changesSchema = memoised((protocol: ProtocolFields): z.ZodObject =>
  z.strictObject({ ...fieldSchemas(protocol), protocol: z.enum([protocol.name]), rung: z.int().min(0) }).partial(),
);
