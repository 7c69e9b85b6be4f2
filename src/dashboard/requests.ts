// What the page may ask for. It names shipped configs and devices, or gives a config itself, and never a path.
import { z } from 'zod';
import { type StartRequest, buildStartRequest } from '../client/start-request.js';
import { InputError, suggest } from '../common/errors.js';
import { loadShippedConfig } from '../config/files/rung-files.js';
import { parseYaml } from '../config/input/yaml.js';
import { parseRungConfig } from '../config/rung.js';
import { SHIPPED_DEVICES, canonicalDeviceName } from '../devices/shipped.js';
import { type RungConfig, backendsOf } from '../ratchet/rung/config.js';

const remark = z.string().max(500).optional();

/** A shipped name, the text of a rung file, or a config itself. */
const config = z.union([z.string(), z.strictObject({ yaml: z.string() }), z.record(z.string(), z.unknown())]);

export const START = z.strictObject({
  type: z.enum(['ratchet', 'experiment', 'transfer']).default('ratchet'),
  configs: z.array(config).min(1, 'choose a rung, or write one').max(50),
  campaign: z.string().optional(),
  seed: z.int().min(0).optional(),
  hardware: z.boolean().optional(),
  backends: z.array(z.string()).optional(),
});

export const PROPOSAL = z.strictObject({ set: z.record(z.string(), z.unknown()), by: remark, reason: remark });

/** The batch is required, so that only what was on show can be approved. */
export const APPROVAL = z.strictObject({ batch: z.string().min(1), by: remark, reason: remark });

export function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${path.join('.') || 'The request'}: ${message}.`);
}

function configOf(given: z.infer<typeof config>, index: number): RungConfig {
  if (typeof given === 'string') return loadShippedConfig(given);
  if (typeof given.yaml !== 'string') return parseRungConfig(given, `configs.${index}`);
  const { value, lineOf } = parseYaml(given.yaml, 'Your rung');
  return parseRungConfig(value, (field) => `Your rung, line ${lineOf(field)}`);
}

export function toStartRequest({ type, ...input }: z.infer<typeof START>): StartRequest {
  const configs = input.configs.map(configOf);
  const named = configs.flatMap((each) => [...backendsOf(each), ...[each.hardware.backend_name ?? []].flat()]);
  const foreign = [...named, ...(input.backends ?? []).map(canonicalDeviceName)].find(
    (name) => !SHIPPED_DEVICES.includes(name),
  );
  if (foreign !== undefined) {
    const fix = "For a folder or one of IBM's machines, start the campaign from the command line.";
    throw new InputError(`"${foreign}" is not a shipped device. ${suggest(foreign, SHIPPED_DEVICES)} ${fix}`);
  }
  return buildStartRequest(type, { ...input, configs: configs.map((each) => ({ ...each })) });
}
