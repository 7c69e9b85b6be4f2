import { z } from 'zod';
import { InputError } from '../common/errors.js';
import { pairsOf } from './assumptions.js';
import {
  type CoupledPair,
  type Coupler,
  type Device,
  type GateFigures,
  type NativeTwoQubitGate,
  PER_SECOND,
  type Qubit,
} from './device.js';

const MAX_DEVICE_QUBITS = 10_000;
const TWO_QUBIT_GATES: readonly NativeTwoQubitGate[] = ['ecr', 'cz', 'cx'];

// IBM's API description types qubit numbers as strings; its files hold numbers.
const qubitNumber = z.union([z.int().min(0), z.string().regex(/^\d+$/).transform(Number)]);
const figure = z.object({ name: z.string(), value: z.unknown().optional(), unit: z.string().nullish() });

const steps = z.int().min(0).max(1024).nullish();
const HERTZ: Record<string, number> = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };

const configurationSchema = z.object({
  backend_name: z.string().min(1),
  n_qubits: z.int().min(1).max(MAX_DEVICE_QUBITS),
  basis_gates: z.array(z.string()),
  supported_instructions: z.array(z.string()).nullish(),
  gates: z.array(z.object({ name: z.string(), coupling_map: z.array(z.array(qubitNumber)).nullish() })).nullish(),
  coupling_map: z.array(z.array(qubitNumber)).nullish(),
  /** Nanoseconds. */
  dt: z.number().positive().nullish(),
  /** Microseconds. */
  default_rep_delay: z.number().min(0).nullish(),
  timing_constraints: z
    .object({ granularity: steps, pulse_alignment: steps, acquire_alignment: steps, min_length: steps })
    .nullish(),
  processor_type: z.object({ family: z.string(), revision: z.union([z.string(), z.number()]).nullish() }).nullish(),
});

const propertiesSchema = z.object({
  backend_name: z.string().nullish(),
  last_update_date: z.string().regex(/^\d{4}-\d\d-\d\d/, 'expected a date such as 2025-02-26'),
  qubits: z.array(z.array(figure)),
  gates: z.array(z.object({ gate: z.string(), qubits: z.array(qubitNumber), parameters: z.array(figure) })),
  general: z.array(figure).nullish(),
});

type Configuration = z.infer<typeof configurationSchema>;
type Properties = z.infer<typeof propertiesSchema>;

/** The measured figures of one qubit or gate. Each is null where IBM published none. */
class Figures {
  constructor(
    private readonly owner: string,
    private readonly list: readonly z.infer<typeof figure>[],
  ) {}

  get operational(): boolean {
    const value = this.list.find(({ name }) => name === 'operational')?.value;
    return value !== 0 && value !== false;
  }

  probability(name: string): number | null {
    const value = this.number(name);
    return value !== null && value > 1 ? this.refuse(name, `is ${value}; give a probability from 0 to 1`) : value;
  }

  seconds(name: string): number | null {
    const value = this.number(name);
    if (value === null) return null;
    const unit = this.list.find((entry) => entry.name === name)?.unit ?? '';
    return (
      value /
      (PER_SECOND.get(unit.trim().toLowerCase()) ?? this.refuse(name, `has the unit "${unit}"; use s, ms, us or ns`))
    );
  }

  private number(name: string): number | null {
    const value = this.list.find((entry) => entry.name === name)?.value ?? null;
    if (value === null || (typeof value === 'number' && value >= 0 && value < Infinity)) return value;
    return this.refuse(name, `is ${JSON.stringify(value)}; give a number, without quotes, that is not negative`);
  }

  private refuse(name: string, fault: string): never {
    throw new InputError(`properties: ${name} of ${this.owner} ${fault}.`);
  }
}

type GateLookup = (gate: string, qubits: readonly number[]) => Figures;

function parsed<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  const field = path.length > 0 ? `${z.core.toDotPath(path)}: ` : '';
  throw new InputError(`${what}: ${field}${message}. Use the file as IBM serves it.`);
}

function gateLookup(properties: Properties): GateLookup {
  const lists = new Map(properties.gates.map((entry) => [`${entry.gate} on ${entry.qubits}`, entry.parameters]));
  return (gate, qubits) => new Figures(`${gate} on ${qubits}`, lists.get(`${gate} on ${qubits}`) ?? []);
}

/** A gate with no published error counts as dead, never as perfect. */
function gateFigures(figures: Figures): GateFigures {
  return { error: figures.probability('gate_error') ?? 1, duration: figures.seconds('gate_length') ?? 0 };
}

function readQubit(index: number, figures: Figures, offered: ReadonlySet<string>, gateOf: GateLookup): Qubit {
  const gates: Qubit['gates'] = {};
  let operational = figures.operational;
  for (const name of ['id', 'sx', 'x', 'reset'] as const) {
    if (!offered.has(name)) continue;
    const entry = gateOf(name, [index]);
    gates[name] = name === 'reset' ? { ...gateFigures(entry), error: 0 } : gateFigures(entry);
    operational &&= entry.operational;
  }
  const [up, down] = [figures.probability('prob_meas1_prep0'), figures.probability('prob_meas0_prep1')];
  const published = figures.probability('readout_error') ?? (up !== null && down !== null ? (up + down) / 2 : null);
  const readoutError = published ?? 0.5;
  const initError = figures.probability('init_error');
  return {
    t1: figures.seconds('T1') || null,
    t2: figures.seconds('T2') || null,
    readoutError,
    probMeas1Prep0: up ?? readoutError,
    probMeas0Prep1: down ?? readoutError,
    readoutDuration: figures.seconds('readout_length') ?? 0,
    ...(initError !== null && { initError }),
    operational: operational && published !== null,
    gates,
  };
}

function readCouplers(gate: NativeTwoQubitGate, configuration: Configuration, gateOf: GateLookup): Coupler[] {
  const own = configuration.gates?.find(({ name }) => name === gate)?.coupling_map;
  return (own ?? configuration.coupling_map ?? []).map((pair) => {
    if (pair.length !== 2 || pair[0] === pair[1] || pair.some((qubit) => qubit >= configuration.n_qubits)) {
      throw new InputError(
        `configuration: the coupling_map of ${gate} holds [${pair}]; give two unlike qubits below ${configuration.n_qubits}.`,
      );
    }
    const figures = gateOf(gate, pair);
    return { gate, qubits: [pair[0], pair[1]], ...gateFigures(figures), operational: figures.operational };
  });
}

function hertzOf({ name, value, unit }: z.infer<typeof figure>): number | null {
  if (value == null || value === 0) return null;
  const scale = HERTZ[(unit || 'GHz').trim().toLowerCase()];
  // Rounded to a millihertz, which keeps the snapshots short.
  if (typeof value === 'number' && scale) return Math.round(value * scale * 1e3) / 1e3;
  throw new InputError(
    `properties: ${name} is ${JSON.stringify(value)} ${unit}; give a number, without quotes, in GHz.`,
  );
}

/** IBM names a pair's ZZ by its two numbers run together, in either order. 0, or a name that fits two pairs equally, is unknown. */
function readPairs(couplers: Coupler[], { general }: Properties): CoupledPair[] {
  const pairs = pairsOf(couplers);
  const named = new Map<string, Set<CoupledPair>>();
  for (const pair of pairs) {
    for (const name of [`zz_${pair[0]}${pair[1]}`, `zz_${pair[1]}${pair[0]}`])
      named.set(name, (named.get(name) ?? new Set<CoupledPair>()).add(pair));
  }
  for (const entry of general ?? []) {
    const fitting = [...(named.get(entry.name) ?? [])];
    const rising = fitting.filter(([low, high]) => entry.name === `zz_${low}${high}`);
    const [pair, other] = rising.length > 0 ? rising : fitting;
    if (pair && !other) pair[2] = hertzOf(entry) ?? pair[2];
  }
  return pairs;
}

function readTiming({ timing_constraints: given }: Configuration): Pick<Device, 'timing'> {
  if (!given) return {};
  const grids = [given.granularity, given.pulse_alignment, given.acquire_alignment].map((grid) => grid || 1);
  let alignment = Math.max(...grids);
  while (grids.some((grid) => alignment % grid !== 0)) alignment += Math.max(...grids);
  return { timing: { alignment, minLength: given.min_length ?? 0 } };
}

function processorName({ processor_type: type }: Configuration): string {
  if (!type) return 'unknown';
  return type.revision == null ? type.family : `${type.family} r${type.revision}`;
}

/** Two of IBM's devices may have as many qubits. A name of the user's own, in either file, is no such slip. */
function checkSameDevice({ backend_name: ours }: Configuration, { backend_name: theirs }: Properties): void {
  if (ours === theirs || ![ours, theirs ?? ''].every((name) => /^ibm_[a-z]+$/.test(name))) return;
  throw new InputError(
    `properties: backend_name is ${theirs}, but the configuration's is ${ours}. Use two files of the same device.`,
  );
}

/** Reads IBM's two documents. The configuration says which gates exist; the properties say how good they are. */
export function deviceFromIbm(configurationJson: unknown, propertiesJson: unknown): Device {
  const configuration = parsed(configurationSchema, configurationJson, 'configuration');
  const properties = parsed(propertiesSchema, propertiesJson, 'properties');
  checkSameDevice(configuration, properties);
  if (properties.qubits.length !== configuration.n_qubits) {
    throw new InputError(
      `properties: qubits lists ${properties.qubits.length}, but the configuration's n_qubits is ${configuration.n_qubits}. Use two files of the same device.`,
    );
  }
  const offered = new Set(configuration.basis_gates);
  if (configuration.supported_instructions?.includes('reset') ?? true) offered.add('reset');
  const gateOf = gateLookup(properties);
  const couplers = TWO_QUBIT_GATES.flatMap((gate) =>
    offered.has(gate) ? readCouplers(gate, configuration, gateOf) : [],
  );
  return {
    name: configuration.backend_name,
    processor: processorName(configuration),
    calibratedAt: properties.last_update_date,
    dt: (configuration.dt ?? 0) / 1e9,
    repetitionDelay: (configuration.default_rep_delay ?? 0) / 1e6,
    hasIf: offered.has('if_else') || (configuration.supported_instructions?.includes('if_else') ?? false),
    qubits: properties.qubits.map((list, i) => readQubit(i, new Figures(`qubit ${i}`, list), offered, gateOf)),
    couplers,
    pairs: readPairs(couplers, properties),
    ...readTiming(configuration),
  };
}
