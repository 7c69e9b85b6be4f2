// A calibration in qratchet's own form, as a campaign froze it and `export` writes it.
import { z } from 'zod';
import { InputError } from '../common/errors.js';
import { validated } from '../common/validation.js';
import { type Device, type FittedField, QUBIT_GATES } from './device.js';

const amount = z.number().min(0);
const figures = { error: amount, duration: amount };

export const FITTED_SCHEMAS = {
  assumed_layer_excess: z.number().min(-1).max(100),
  assumed_readout_excess: z.number().min(-1).max(100),
  assumed_neighbour_share: z.number().min(0).max(100),
  assumed_z_bias: z.number().min(0).max(1),
  assumed_gate_leakage: z.number().min(0).max(0.1),
  assumed_readout_leakage: z.number().min(0).max(0.1),
} satisfies Record<FittedField, z.ZodNumber>;

/** Loose, so that the figures which only some calibrations have are kept. */
const deviceSchema = z
  .looseObject({
    name: z.string(),
    processor: z.string(),
    calibratedAt: z.string(),
    dt: amount,
    repetitionDelay: amount,
    qubits: z.array(
      z.looseObject({
        t1: amount.nullable(),
        t2: amount.nullable(),
        readoutError: amount.max(1),
        probMeas1Prep0: amount.max(1),
        probMeas0Prep1: amount.max(1),
        readoutDuration: amount,
        initError: amount.max(1).optional(),
        operational: z.boolean(),
        gates: z.partialRecord(z.enum(QUBIT_GATES), z.object(figures)),
      }),
    ),
    pairs: z.array(z.tuple([z.int().min(0), z.int().min(0), z.number().nullable()])).optional(),
    fitted: z.strictObject(FITTED_SCHEMAS).partial().optional(),
    timing: z.object({ alignment: z.int().min(1), minLength: amount }).optional(),
    couplers: z.array(
      z.looseObject({
        ...figures,
        gate: z.enum(['ecr', 'cz', 'cx']),
        qubits: z.tuple([z.int().min(0), z.int().min(0)]),
        operational: z.boolean(),
      }),
    ),
  })
  .refine(
    ({ qubits, couplers }) => couplers.every((coupler) => Math.max(...coupler.qubits) < qubits.length),
    'a coupler names a qubit that the device lacks',
  );

/** `source` names the file in an error. */
export function parseFrozenDevice(json: unknown, source: string): Device {
  return validated(deviceSchema, json, ({ text }) => new InputError(`${source}: ${text} Export it again.`));
}
