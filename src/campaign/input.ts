import { z } from 'zod';
import { InputError } from '../common/errors.js';
import { validated } from '../common/validation.js';
import { isSection } from '../config/input/sections.js';

const MAX_RUNGS = 50;
const MAX_BACKENDS = 50;

/** No slash, which joins a campaign to its workflows' names, and no control characters. */
export const campaignId = z
  .string()
  .regex(/^(?!\.+$)[^/\p{Cc}]{1,100}$/u, 'a campaign id has 1 to 100 characters, no slash, and is not all dots');

const config = z.union([z.string(), z.record(z.string(), z.unknown())], 'give a shipped name or a config object');

export const workflowInput = z.strictObject({
  /** Shipped names, or configs themselves. Never paths: a worker reads no file that a workflow names. */
  configs: z.array(config).min(1).max(MAX_RUNGS).optional(),
  /** Short for `configs` with one entry. */
  config: config.optional(),
  /** Changes to the first config's starting recipe. */
  set: z.record(z.string(), z.unknown()).optional(),
  /** The one device for every config. */
  device: z.string().min(1).max(1000).optional(),
  seed: z.int().min(0).optional(),
  hardware: z.boolean().optional(),
  /** The devices of a transfer. */
  backends: z.array(z.string().min(1)).max(MAX_BACKENDS).optional(),
  /** The workflow id by default, and always for a ratchet. */
  campaign: campaignId.optional(),
  /** Hashes of stored calibrations, by device name. The command line sends folders this way. */
  calibrations: z.record(z.string(), z.string().regex(/^[0-9a-f]{64}$/)).optional(),
  max_history_events: z.int().min(1).optional(),
  /** Do no work, and cancel the hardware jobs that a failure or a termination left open. */
  cancel: z.boolean().optional(),
});

/** The one JSON object that every workflow type but `discover` takes. */
export type WorkflowInput = z.infer<typeof workflowInput>;

const EXAMPLE = '{"configs": ["rung1"], "seed": 7}';

/** Throws InputError with the first thing that is wrong. */
export function checkInput<Schema extends z.ZodObject>(
  schema: Schema,
  value: unknown,
  example: string,
): z.output<Schema> {
  if (!isSection(value)) throw new InputError(`input: give one JSON object, such as ${example}.`);
  return validated(schema, value, ({ text }) => new InputError(`input: ${text}`)) as z.output<Schema>;
}

export function parseWorkflowInput(value: unknown): WorkflowInput {
  const input = checkInput(workflowInput, value, EXAMPLE);
  if ((input.config === undefined) !== (input.configs === undefined)) return input;
  throw new InputError(`input: give either "configs" or "config", as in ${EXAMPLE}.`);
}
