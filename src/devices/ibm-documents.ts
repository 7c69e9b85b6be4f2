// IBM's two documents on a device, as its service gives them and as Qiskit's objects dump them.
import { z } from 'zod';
import { InputError } from '../common/errors.js';
import { validated } from '../common/validation.js';

export const MAX_DEVICE_QUBITS = 10_000;

/** A number may come as text: IBM's API description types qubits so. Python writes a missing one as NaN. */
function numberOrSame(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (/^\s*(nan|n\/a|-?inf(inity)?)?\s*$/i.test(value)) return null;
  return /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(value) ? Number(value) : value;
}

const numeric = <T>(schema: z.ZodType<T>): z.ZodType<T> => z.preprocess(numberOrSame, schema);

/** Qiskit's encoder wraps a date, and so does MongoDB's. */
function unwrappedDate(value: unknown): unknown {
  const inner = z.looseObject({}).safeParse(value).data;
  const date = inner?.__value__ ?? inner?.$date ?? value;
  return typeof date === 'string' ? date.trim() || null : date;
}

const qubitNumber = numeric(
  z
    .int()
    .min(0)
    .max(MAX_DEVICE_QUBITS - 1),
);
const figure = z.object({ name: z.string(), value: numeric(z.unknown()).optional(), unit: z.string().nullish() });
const steps = numeric(z.int().min(0).max(1024).nullish()).optional();

const configurationSchema = z.object({
  backend_name: z.string().min(1),
  n_qubits: numeric(z.int().min(1).max(MAX_DEVICE_QUBITS)),
  basis_gates: z.array(z.string()),
  supported_instructions: z.array(z.string()).nullish(),
  gates: z.array(z.object({ name: z.string(), coupling_map: z.array(z.array(qubitNumber)).nullish() })).nullish(),
  coupling_map: z.array(z.array(qubitNumber)).nullish(),
  /** Nanoseconds, or seconds as Qiskit's objects hold it. */
  dt: numeric(z.number().positive().nullish()).optional(),
  /** Microseconds, or likewise seconds. */
  default_rep_delay: numeric(z.number().min(0).nullish()).optional(),
  timing_constraints: z
    .object({ granularity: steps, pulse_alignment: steps, acquire_alignment: steps, min_length: steps })
    .nullish(),
  processor_type: z.object({ family: z.string(), revision: z.union([z.string(), z.number()]).nullish() }).nullish(),
});

const date = z.string().regex(/^\d{4}-\d\d-\d\d/, 'expected a date such as 2025-02-26');

const propertiesSchema = z.object({
  backend_name: z.string().nullish(),
  last_update_date: z.preprocess(unwrappedDate, date.nullish()).optional(),
  qubits: z.array(z.array(figure)).min(1).max(MAX_DEVICE_QUBITS),
  gates: z.array(z.object({ gate: z.string(), qubits: z.array(qubitNumber), parameters: z.array(figure) })),
  general: z.array(figure).nullish(),
});

export type Figure = z.infer<typeof figure>;
export type Configuration = z.infer<typeof configurationSchema>;
export type Properties = z.infer<typeof propertiesSchema>;

function parsed<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  return validated(schema, value, ({ text }) => new InputError(`${what}: ${text} Use the file as IBM serves it.`));
}

export const parseConfiguration = (json: unknown): Configuration => parsed(configurationSchema, json, 'configuration');
export const parseProperties = (json: unknown): Properties => parsed(propertiesSchema, json, 'properties');
