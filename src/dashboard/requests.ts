// What the page may ask for. It names shipped configs and devices, or gives a config itself, and never a path.
import { z } from 'zod';
import { discoveryConfig } from '../campaign/discovery.js';
import { type StartRequest, buildStartRequest, freshCampaign } from '../client/start-request.js';
import { InputError, suggest } from '../common/errors.js';
import { validated } from '../common/validation.js';
import { loadDevice } from '../config/files/devices.js';
import { loadShippedConfig } from '../config/files/rung-files.js';
import { withSource } from '../config/input/schema-reader.js';
import { parseYaml } from '../config/input/yaml.js';
import { withDevice, withProtocol } from '../config/overrides.js';
import { checkListedCircuit, readProtocolText } from '../config/protocol-text.js';
import { readProtocol } from '../config/recipe.js';
import { parseRungConfig } from '../config/rung.js';
import { BUILT_IN_DEVICES, canonicalDeviceName } from '../devices/shipped.js';
import { whyNothingRuns } from '../experiment/preparation/feasibility.js';
import { freezePreparation } from '../experiment/preparation/validity.js';
import type { Protocol } from '../experiment/protocol.js';
import { MAX_CIRCUIT_CHARACTERS } from '../experiment/recipe-schema.js';
import { type RungConfig, backendsOf, rungProtocol } from '../ratchet/rung/config.js';
import { NOISE_MODELS } from '../sim/models.js';

const remark = z.string().max(500).optional();

/** A shipped name, the text of a rung file, or a config itself. */
const config = z.union([z.string(), z.strictObject({ yaml: z.string() }), z.record(z.string(), z.unknown())]);

export const START = z.strictObject({
  type: z.enum(['ratchet', 'experiment', 'transfer']).default('ratchet'),
  configs: z.array(config).min(1, 'choose a rung, or write one').max(50),
  campaign: z.string().optional(),
  seed: z.int().min(0).optional(),
  hardware: z.boolean().optional(),
  /** As `hardware`, and it also enables that tier in every rung. */
  rehearse: z.boolean().optional(),
  backends: z.array(z.string()).optional(),
  /** These two take the place of each rung's own. */
  device: z.string().optional(),
  protocol: z.string().optional(),
});

export const DISCOVERY = z.strictObject({
  /** A shipped name, or the text of a protocol file. */
  protocol: z.union([z.string(), z.strictObject({ yaml: z.string() })]),
  device: z.string(),
  /** One of the protocol's names, or a circuit's text. By default, all of the protocol's own. */
  circuit: z.union([z.string(), z.strictObject({ qasm: z.string().max(MAX_CIRCUIT_CHARACTERS) })]).optional(),
  noise: z.enum(NOISE_MODELS).optional(),
  heralded: z.boolean().default(true),
  min_yield: z.number().min(0).max(1).optional(),
  effort: z.enum(['quick', 'standard', 'thorough']).default('standard'),
  campaign: z.string().optional(),
  seed: z.int().min(0).optional(),
});

type Discovery = z.infer<typeof DISCOVERY>;

/** As `--set` would change the search of `discover`. */
const EFFORTS: Record<Discovery['effort'], string[]> = {
  quick: ['step_budget=3', 'max_challengers_per_step=2', 'moves_per_challenger=20000'],
  standard: [],
  thorough: ['step_budget=20', 'patience=6', 'moves_per_challenger=300000'],
};

/** `qasm` is a circuit's text, for `set.circuit`. */
export const PROPOSAL = z.strictObject({
  set: z.record(z.string(), z.unknown()),
  qasm: z.string().max(MAX_CIRCUIT_CHARACTERS).optional(),
  by: remark,
  reason: remark,
});

/** The batch is required, so that only what was on show can be approved. */
export const APPROVAL = z.strictObject({ batch: z.string().min(1), by: remark, reason: remark });

export function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  return validated(schema, value, ({ path, text }) => new InputError(path.length > 0 ? text : `The request: ${text}`));
}

function configOf(given: z.infer<typeof config>, index: number): RungConfig {
  if (typeof given === 'string') return loadShippedConfig(given);
  if (typeof given.yaml !== 'string') return parseRungConfig(given, `configs.${index}`);
  const { value, lineOf } = parseYaml(given.yaml, 'Your rung');
  return parseRungConfig(value, (field) => `Your rung, line ${lineOf(field)}`);
}

function checkShipped(devices: readonly string[]): void {
  const foreign = devices.map(canonicalDeviceName).find((name) => !BUILT_IN_DEVICES.includes(name));
  if (foreign === undefined) return;
  const fix = "For a folder or one of IBM's machines, start the campaign from the command line.";
  throw new InputError(`"${foreign}" is not a shipped device. ${suggest(foreign, BUILT_IN_DEVICES)} ${fix}`);
}

function withChoices(config: RungConfig, { protocol, device, rehearse }: z.infer<typeof START>): RungConfig {
  const source = `Rung ${config.rung}`;
  const tier_policy = { ...config.tier_policy, ...(rehearse && { enable_hardware: true }) };
  const content = withSource(source, () =>
    withProtocol({ ...config, tier_policy }, config, protocol ?? rungProtocol(config).name),
  );
  return parseRungConfig(device === undefined ? content : withDevice(content, device), source);
}

export function toStartRequest(start: z.infer<typeof START>): StartRequest {
  const { type, campaign, seed, backends, rehearse, hardware } = start;
  const configs = start.configs.map((given, index) => withChoices(configOf(given, index), start));
  checkShipped([
    ...configs.flatMap((each) => [...backendsOf(each), ...[each.hardware.backend_name ?? []].flat()]),
    ...(backends ?? []),
  ]);
  return buildStartRequest(type, { campaign, seed, backends, hardware: rehearse || hardware, configs });
}

function readGivenProtocol({ protocol: given, circuit }: Discovery): Protocol {
  if (typeof given !== 'string') return readProtocolText(given.yaml, 'Your protocol', typeof circuit === 'object');
  return withSource('', () => readProtocol({ protocol: given }));
}

function startingCircuit(protocol: Protocol, given: Discovery['circuit']): string | undefined {
  if (typeof given === 'object') return freezePreparation(protocol, given.qasm, 'Your circuit');
  return given === undefined ? undefined : checkListedCircuit(protocol, given);
}

export function toDiscoveryRequest(discovery: Discovery): StartRequest {
  const { device, noise, heralded, min_yield, effort, campaign = freshCampaign('discover'), seed } = discovery;
  checkShipped([device]);
  const protocol = readGivenProtocol(discovery);
  const reason = whyNothingRuns(protocol, loadDevice(canonicalDeviceName(device)));
  if (reason !== null) throw new InputError(`Nothing can run, since ${reason}. Choose another device.`);
  const config = discoveryConfig({
    protocol: protocol.name,
    circuit: startingCircuit(protocol, discovery.circuit),
    device,
    noise,
    minYield: min_yield,
    set: [`heralded=${heralded}`, ...EFFORTS[effort]],
  });
  return buildStartRequest('rung', { configs: [config], seed, campaign });
}
