// Finds the sets of counts in JSON: dictionaries, lists of shots or records, and saved results of jobs.
import { InputError } from '../../../common/errors.js';
import { parseJsonOrYaml } from '../../input/json.js';
import { nameKey } from '../../input/scalars.js';
import type { Path } from '../../input/schema-reader.js';
import { isSection } from '../../input/sections.js';
import { BitArrayReader } from './bit-arrays.js';
import { type CountSet, addShots, countIn, isOutcome, refuseIn, shown } from './count-set.js';
import { COUNT_NAMES, LABEL_NAMES, OUTCOME_NAMES, isShareName } from './names.js';

type Section = Record<string, unknown>;

/** What the enclosing sections have said of the sets within them. */
type Context = Omit<CountSet, 'counts' | 'placeOf'> & { path: Path; isBraket?: boolean };

/** The keys under which counts are kept, as `nameKey` spells them, the most direct first. */
const HOLDERS =
  'value counts measurementcounts rawcounts histogram pubresults results result data fields memory samples measurements shots bitstrings outcomes'.split(
    ' ',
  );
/** Each item under one of these is a circuit of a job. */
const JOB_LISTS = ['pubresults', 'results', 'data'];
const ASIDES = ['metadata', 'meta', 'header', 'config', 'options', 'info'];

const isCollection = (value: unknown): value is Section | unknown[] => typeof value === 'object' && value !== null;
const isText = (value: unknown): value is string => typeof value === 'string';
const isListOf = <T>(value: unknown, test: (item: unknown) => item is T): value is T[] =>
  Array.isArray(value) && value.every(test);

function keyAmong(section: Section, names: readonly string[], test: (value: unknown) => boolean): string | undefined {
  const keys = new Map(Object.keys(section).flatMap((key) => (test(section[key]) ? [[nameKey(key), key]] : [])));
  return keys.get(names.find((name) => keys.has(name)) ?? '');
}

/** A section, and the sections in it that describe its circuit. */
function descriptionsIn(section: Section): Section[] {
  return [
    section,
    ...['header', 'metadata', 'circuit_metadata']
      .map((key) => section[key])
      .filter(isSection)
      .flatMap(descriptionsIn),
  ];
}

class SetFinder {
  readonly sets: CountSet[] = [];
  private readonly arrays = new BitArrayReader();

  constructor(private readonly placeOf: (path: Path) => string) {}

  visit(value: unknown, context: Context): void {
    if (Array.isArray(value)) this.list(value, context);
    else if (isSection(value)) this.section(value, context);
  }

  private add({ path, isBraket: _, ...known }: Context): CountSet {
    const placeOf = (outcome?: string): string => this.placeOf(outcome === undefined ? path : [...path, outcome]);
    const set = { ...known, counts: new Map<string, number>(), placeOf };
    this.sets.push(set);
    return set;
  }

  private addCount(set: CountSet, outcome: string, count: unknown, { isBraket }: Context): void {
    const shots = countIn(count, (problem) => refuseIn(set, `outcome ${outcome.slice(0, 40)}: ${problem}`, outcome));
    addShots(set.counts, isBraket ? [...outcome].reverse().join('') : outcome, shots);
  }

  private section(section: Section, outer: Context): void {
    const keys = Object.keys(section);
    const isFlat = keys.every((key) => !isCollection(section[key]));
    if (isFlat && (keys.length === 0 || keys.some(isOutcome))) {
      const set = this.add(outer);
      for (const key of keys) if (!/^(total_?)?shots$/i.test(key)) this.addCount(set, key, section[key], outer);
      return;
    }
    const context = this.described(section, outer);
    if (this.registers(section, context)) return;
    const holder = keyAmong(section, HOLDERS, isCollection);
    if (holder !== undefined) return this.held(section, holder, context);
    const shares = keys.find((key) => isShareName(key) && isCollection(section[key]));
    if (shares) refuseIn(this.add(context), `${shown(shares)} holds shares. Give numbers of shots.`, shares);
    for (const key of keys) {
      if (ASIDES.includes(key)) continue;
      const given = section[key];
      // A list of numbers beside the counts, such as their qubits, is no list of shots.
      if (isListOf(given, isText) && given.some((item) => !/^(0x[\da-f]+|[01 ]+)$/i.test(item))) continue;
      this.visit(given, { ...context, labels: [key, ...context.labels], path: [...context.path, key] });
    }
  }

  /** The names of a list's sets may be in a list beside it. */
  private held(section: Section, holder: string, outer: Context): void {
    const value = section[holder];
    const name = nameKey(holder);
    const context = { ...outer, path: [...outer.path, holder], isBraket: name === 'measurementcounts' };
    if (!isListOf(value, isSection)) return this.visit(value, context);
    if (this.records(value, context)) return;
    const names = section[
      keyAmong(
        section,
        ['bases', 'labels', 'names', 'circuits', 'settings'],
        (each) => isListOf(each, isText) && each.length === value.length,
      ) ?? ''
    ] as string[] | undefined;
    value.forEach((item, i) => {
      const labels = names ? [names[i], ...context.labels] : context.labels;
      this.visit(item, {
        ...context,
        labels,
        path: [...context.path, i],
        isOwnCircuit: context.isOwnCircuit || JOB_LISTS.includes(name),
      });
    });
  }

  /** Qiskit Experiments gives each circuit's basis as `m_idx`, from qubit 0 up. */
  private described(section: Section, outer: Context): Context {
    const context = { ...outer, labels: [...outer.labels] };
    for (const each of descriptionsIn(section)) {
      const { m_idx: indices, clbits, cond_clbits: conditions, p_idx: inputs, memory_slots: width } = each;
      if (isListOf(indices, isText)) {
        if (inputs != null || (Array.isArray(conditions) && conditions.length > 0)) {
          refuseIn(
            this.add(context),
            'this is a tomography of a process, or on a condition. Only that of a state is read.',
          );
        }
        context.labels.unshift(
          indices
            .map((index) => 'ZXY'[Number(index)] ?? '?')
            .reverse()
            .join(''),
        );
        if (isListOf(clbits, isText)) context.readoutBits = clbits.map(Number);
      }
      if (isText(width) && /^\d{1,4}$/.test(width)) context.width = Number(width);
      for (const key of Object.keys(each).filter((key) => LABEL_NAMES.includes(nameKey(key)))) {
        const label = each[key];
        if (isText(label)) context.labels.push(label);
        else if (isListOf(label, isText)) context.labels.push(`(${label.join(', ')})`);
      }
    }
    return context;
  }

  /** A Sampler's registers, joined shot by shot. Returns false if the section holds none. */
  private registers(section: Section, context: Context): boolean {
    try {
      const own = this.arrays.read(section);
      const named = own
        ? []
        : Object.keys(section).flatMap((name) => {
            const shots = isSection(section[name]) && this.arrays.read(section[name]);
            return shots ? { name, ...shots } : [];
          });
      const registers = own ? [own] : named.toReversed();
      if (registers.length === 0) return false;
      if (registers.some(({ shots }) => shots !== registers[0].shots))
        throw new InputError('its registers hold unlike numbers of shots.');
      const { counts } = this.add({ ...context, registers: own ? undefined : named.map(({ name }) => name) });
      for (let shot = 0; shot < registers[0].shots; shot++)
        addShots(counts, registers.map(({ bitsOf }) => bitsOf(shot)).join(' '));
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refuseIn(this.add(context), error.message);
    }
  }

  /** Such as [{"basis": "X", "outcome": "01", "count": 5}, ...]. Returns false if the items are not such. */
  private records(items: readonly Section[], context: Context): boolean {
    const [label, outcome, count] = [LABEL_NAMES, OUTCOME_NAMES, COUNT_NAMES].map((names) =>
      keyAmong(items[0] ?? {}, names, isText),
    );
    if (outcome === undefined || count === undefined) return false;
    const sets = new Map<unknown, CountSet>();
    for (const item of items) {
      const name = label && String(item[label]);
      if (!sets.has(name))
        sets.set(name, this.add({ ...context, labels: name ? [name, ...context.labels] : context.labels }));
      this.addCount(sets.get(name)!, String(item[outcome]), item[count], context);
    }
    return true;
  }

  private list(items: unknown[], context: Context): void {
    const rows = items.every((item) => isListOf(item, isText)) ? (items as string[][]) : null;
    const isBit = (item: string): boolean => /^([01](\.0)?|true|false)$/i.test(item);
    if (isListOf(items, isText)) {
      const { counts } = this.add(context);
      for (const shot of items) addShots(counts, shot);
    } else if (rows?.every((row) => row.every(isBit))) {
      const { counts } = this.add(context);
      for (const row of rows) addShots(counts, `(${row.map((bit) => Number(/^[1t]/i.test(bit)))})`);
    } else if (rows?.every((row) => row.length === 2)) {
      const set = this.add(context);
      for (const [outcome, count] of rows) this.addCount(set, outcome, count, context);
    } else if (!(isListOf(items, isSection) && this.records(items, context))) {
      items.forEach((item, i) => {
        const inner = { ...context, path: [...context.path, i] };
        const isPair = Array.isArray(item) && item.length === 2 && isText(item[0]) && isCollection(item[1]);
        if (!isCollection(item)) refuseIn(this.add(inner), `${shown(item)} is unlike the rest of its list. Remove it.`);
        this.visit(
          isPair ? item[1] : item,
          isPair ? { ...inner, labels: [item[0] as string, ...context.labels] } : inner,
        );
      });
    }
  }
}

export function setsInJson(text: string, source: string): CountSet[] {
  const { value, lineOf } = parseJsonOrYaml(text, source);
  const finder = new SetFinder((path) => `${source}, line ${lineOf(path)}`);
  finder.visit(value, { labels: [], path: [] });
  return finder.sets;
}
