import { InputError } from '../common/errors.js';
import { listedWithAnd } from '../common/format.js';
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
import {
  type Configuration,
  type Figure,
  type Properties,
  parseConfiguration,
  parseProperties,
} from './ibm-documents.js';

const TWO_QUBIT_GATES: readonly NativeTwoQubitGate[] = ['ecr', 'cz', 'cx'];
const HERTZ: Record<string, number> = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };

/** Is told what stands in for a figure that is missing, as a clause. It may be told the same several times. */
export type Assume = (what: string) => void;

/** The measured figures of one qubit or gate. Each is null where IBM published none. */
class Figures {
  constructor(
    private readonly owner: string,
    private readonly list: readonly Figure[],
  ) {}

  get operational(): boolean {
    const value = this.list.find(({ name }) => name === 'operational')?.value;
    return !/^(0|false)$/i.test(String(value));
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
      (PER_SECOND.get(unit.normalize('NFKC').trim().toLowerCase()) ??
        this.refuse(name, `has the unit "${unit}"; use s, ms, us or ns`))
    );
  }

  number(name: string): number | null {
    const value = this.list.find((entry) => entry.name === name)?.value ?? null;
    if (value === null || (typeof value === 'number' && value >= 0 && value < Infinity)) return value;
    return this.refuse(name, `is ${JSON.stringify(value)}; give a number that is not negative`);
  }

  private refuse(name: string, fault: string): never {
    throw new InputError(`properties: ${name} of ${this.owner} ${fault}.`);
  }
}

type GateLookup = (gate: string, qubits: readonly number[]) => Figures;

function gateLookup(properties: Properties): GateLookup {
  const lists = new Map(properties.gates.map((entry) => [`${entry.gate} on ${entry.qubits}`, entry.parameters]));
  return (gate, qubits) => new Figures(`${gate} on ${qubits}`, lists.get(`${gate} on ${qubits}`) ?? []);
}

/** A gate with no published error counts as dead, never as perfect. A failed fit can publish an error over 1. */
function gateFigures(figures: Figures, assume: Assume): GateFigures {
  const error = figures.number('gate_error');
  const duration = figures.seconds('gate_length');
  if (error !== null && error > 1) assume('a gate whose error is over 1 is dead');
  if (error !== null && error < 1 && duration === null) assume('a gate with no length takes no time');
  return { error: Math.min(1, error ?? 1), duration: duration ?? 0 };
}

/** The entry of the properties for each of a qubit's gates. Before 2021, `sx` was a case of `u2` and `x` of `u3`. */
function entriesOffered(offered: ReadonlySet<string>): [keyof Qubit['gates'], string][] {
  const isOld = !offered.has('sx') && offered.has('u2') && offered.has('u3');
  const own = (['id', 'sx', 'x', 'rx'] as const).filter((name) => offered.has(name));
  const old = isOld
    ? ([
        ['sx', 'u2'],
        ['x', 'u3'],
        ['u', 'u3'],
      ] as [keyof Qubit['gates'], string][])
    : [];
  return [...own.map((name): [typeof name, string] => [name, name]), ...old];
}

function readQubit(
  index: number,
  figures: Figures,
  offered: ReadonlySet<string>,
  gateOf: GateLookup,
  assume: Assume,
): Qubit {
  const gates: Qubit['gates'] = {};
  let operational = figures.operational;
  for (const [name, published] of entriesOffered(offered)) {
    const entry = gateOf(published, [index]);
    // The compiler needs no `rx`, so a qubit lives without it.
    if (name === 'rx' && (entry.number('gate_error') ?? 1) >= 1) continue;
    gates[name] = gateFigures(entry, assume);
    operational &&= entry.operational;
  }
  const readoutDuration = figures.seconds('readout_length');
  if (offered.has('reset')) {
    const entry = gateOf('reset', [index]);
    gates.reset = { error: 0, duration: entry.seconds('gate_length') ?? 0 };
    operational &&= entry.operational;
  }
  const up = figures.probability('prob_meas1_prep0');
  const down = figures.probability('prob_meas0_prep1');
  const published = figures.probability('readout_error') ?? (up !== null && down !== null ? (up + down) / 2 : null);
  const readoutError = published ?? 0.5;
  if (published !== null && readoutDuration === null) assume('a readout with no length takes no time');
  if (published !== null && (up === null || down === null)) assume('readout_error holds for both 0 and 1');
  const initError = figures.probability('init_error');
  return {
    t1: figures.seconds('T1') || null,
    t2: figures.seconds('T2') || null,
    readoutError,
    probMeas1Prep0: up ?? readoutError,
    probMeas0Prep1: down ?? readoutError,
    readoutDuration: readoutDuration ?? 0,
    ...(initError !== null && { initError }),
    operational: operational && published !== null,
    gates,
  };
}

function readCouplers(
  gate: NativeTwoQubitGate,
  configuration: Configuration,
  gateOf: GateLookup,
  assume: Assume,
): Coupler[] {
  const own = configuration.gates?.find(({ name }) => name === gate)?.coupling_map;
  return (own ?? configuration.coupling_map ?? []).map((pair) => {
    if (pair.length !== 2 || pair[0] === pair[1] || pair.some((qubit) => qubit >= configuration.n_qubits)) {
      throw new InputError(
        `configuration: the coupling_map of ${gate} holds [${pair}]; give two unlike qubits below ${configuration.n_qubits}.`,
      );
    }
    const figures = gateOf(gate, pair);
    const fractional = gateOf('rzz', pair);
    const hasRzz = configuration.basis_gates.includes('rzz') && (fractional.number('gate_error') ?? 1) < 1;
    return {
      gate,
      qubits: [pair[0], pair[1]],
      ...gateFigures(figures, assume),
      operational: figures.operational,
      ...(hasRzz && { rzz: gateFigures(fractional, assume) }),
    };
  });
}

function hertzOf({ name, value, unit }: Figure): number | null {
  if (value == null || value === 0) return null;
  const scale = HERTZ[(unit || 'GHz').trim().toLowerCase()];
  // Rounded to a millihertz, which keeps the snapshots short.
  if (typeof value === 'number' && scale) return Math.round(value * scale * 1e3) / 1e3;
  throw new InputError(`properties: ${name} is ${JSON.stringify(value)} ${unit}; give a number in GHz.`);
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

/** IBM's files give a time in `perSecond`ths of a second, and Qiskit's objects in seconds. No real one could be both. */
function inSeconds(value: number | null | undefined, perSecond: number): number {
  return (value ?? 0) < 0.01 ? (value ?? 0) : value! / perSecond;
}

function reportUnmeasured(qubits: readonly Qubit[], assume: Assume): void {
  const numbers = qubits.flatMap(({ t1, t2 }, index) => (t1 === null || t2 === null ? String(index) : []));
  const listed = listedWithAnd(numbers.length > 8 ? [...numbers.slice(0, 6), `${numbers.length - 6} more`] : numbers);
  if (numbers.length > 0) assume(`a qubit with no T1 or T2 is dead (${listed})`);
}

/** Reads IBM's two documents. The configuration says which gates exist; the properties say how good they are. */
export function deviceFromIbm(configurationJson: unknown, propertiesJson: unknown, assume: Assume = () => {}): Device {
  const configuration = parseConfiguration(configurationJson);
  const properties = parseProperties(propertiesJson);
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
    offered.has(gate) ? readCouplers(gate, configuration, gateOf, assume) : [],
  );
  const qubits = properties.qubits.map((list, i) =>
    readQubit(i, new Figures(`qubit ${i}`, list), offered, gateOf, assume),
  );
  reportUnmeasured(qubits, assume);
  if (qubits.some(({ gates }) => gates.reset?.duration === 0)) assume('a reset with no length takes no time');
  if (configuration.default_rep_delay == null) assume('there is no wait between shots');
  return {
    name: configuration.backend_name,
    processor: processorName(configuration),
    calibratedAt: properties.last_update_date ?? 'unknown',
    dt: inSeconds(configuration.dt, 1e9),
    repetitionDelay: inSeconds(configuration.default_rep_delay, 1e6),
    hasIf: offered.has('if_else') || (configuration.supported_instructions?.includes('if_else') ?? false),
    qubits,
    couplers,
    pairs: readPairs(couplers, properties),
    ...readTiming(configuration),
  };
}
