// The one reader of counts, and what each command asks of it: counts by basis, by circuit, or of one circuit.
import { type Outcomes, type Register, addCounts, bitCountOf } from '../../../circuit/circuit.js';
import { groupBy, mapValues } from '../../../common/collections.js';
import { InputError } from '../../../common/errors.js';
import { listedWithAnd } from '../../../common/format.js';
import { sum } from '../../../common/statistics.js';
import type { BasisCounts } from '../../../experiment/tomography/bases.js';
import { nameKey } from '../../input/scalars.js';
import { readTextFile } from '../text.js';
import { warnOfFile } from '../warnings.js';
import { type CountSet, refuseIn, shown } from './count-set.js';
import { setsInCsv } from './csv-sets.js';
import { setsInJson } from './json-sets.js';
import { type Expected, notationOf, outcomesOf } from './outcomes.js';

const MAX_BYTES = 64 * 2 ** 20;
const MAX_WIDTH = 200;

export function readCountsText(path: string): string {
  return readTextFile(path, MAX_BYTES);
}

function setsIn(text: string, path: string): CountSet[] {
  const start = text
    .slice(0, 4096)
    .replace(/^\s*(#|\/\/).*$/gm, '')
    .trimStart();
  const isJson = /^(["']?[[{]|\(|\/\*|---|[\w.]+\()/.test(start) || /^[^\n,;]*:(\s|$)/.test(start);
  const isTable = /\.[ct]sv$/i.test(path) ? !/^[[{]/.test(start) : !isJson && !/\.(json|ya?ml)$/i.test(path);
  return isTable ? setsInCsv(text, path) : setsInJson(text, path);
}

/** The sets of each name, added together. The same label may come again, as a repeat; one name spelt in two ways may not. */
function countsByName(
  sets: readonly CountSet[],
  path: string,
  nameOf: (set: CountSet) => [name: string, label: string],
  expected: Omit<Expected, 'warn'>,
): Record<string, Outcomes> {
  const notation = notationOf(sets, expected.width);
  const warned = new Set<string>();
  const named = sets.map((set) => ({ set, names: nameOf(set) }));
  const counts = mapValues(Object.fromEntries(groupBy(named, ({ names }) => names[0])), (group, name) => {
    const other = group.find(({ names }) => names[1] !== group[0].names[1]);
    if (other) refuseIn(other.set, `${name} is given twice. Put its sets of counts in one list.`);
    return addCounts(
      group.map(({ set }) => outcomesOf(set, notation, { ...expected, warn: (message) => void warned.add(message) })),
    );
  });
  for (const message of warned) warnOfFile(`${path}: ${message}`);
  return counts;
}

const BASES_FORM = 'Write counts by basis, such as {"X": {"0": 51, "1": 49}, "Y": {...}, "Z": {...}}.';

/** A tuple, as Python writes one, starts with qubit 0. */
function basisIn(label: string): string | null {
  const letters = label.replace(/[\s'"()[\],]/g, '').toUpperCase();
  if (!/^[XYZ]+$/.test(letters)) return null;
  return label.includes(',') ? [...letters].reverse().join('') : letters;
}

/** `width` is the number of qubits. */
export function loadCounts(path: string): { counts: BasisCounts; width: number } {
  const sets = setsIn(readCountsText(path), path).filter(({ labels, counts }) => labels.length + counts.size > 0);
  if (sets.length === 0) throw new InputError(`${path}: it holds no bases. ${BASES_FORM}`);
  const labelOf = (set: CountSet): string =>
    set.labels.find(basisIn) ??
    refuseIn(set, `these counts name no basis, which has one X, Y or Z for each qubit. ${BASES_FORM}`);
  const { length: width } = basisIn(labelOf(sets[0]))!;
  if (width > MAX_WIDTH) refuseIn(sets[0], `the limit is ${MAX_WIDTH} qubits. Leave out those that you do not need.`);
  const nameOf = (set: CountSet): [string, string] => {
    const label = labelOf(set);
    const basis = basisIn(label)!;
    if (basis.length !== width) refuseIn(set, `the first basis has ${width} letters. Give every basis as many.`);
    if (width > 1 && label.includes(',')) {
      warnOfFile(
        `${path}: a basis that is a tuple is read with its first item as qubit 0. If that is wrong, write it as text, with qubit 0 rightmost.`,
      );
    }
    return [basis, label];
  };
  return { counts: countsByName(sets, path, nameOf, { width, description: `the basis's ${width} letters` }), width };
}

function expectedOf(registers: readonly Register[]): Omit<Expected, 'warn'> {
  const width = bitCountOf({ registers });
  return { width, registers, description: `the circuit's ${width} bits` };
}

const CIRCUITS_FORM = 'Write counts by circuit, such as {"acceptance": {"0110 00": 51, ...}, ...}.';

/** Counts by the name of their circuit, with or without ".qasm", or by its bases. `bases` has each circuit that must be there. */
export function parseCircuitCounts(
  text: string,
  path: string,
  bases: Record<string, string>,
  registers: readonly Register[],
): Record<string, Outcomes> {
  const names = Object.keys(bases);
  const circuitNamed = (label: string): string | undefined => {
    const stem = nameKey(label.slice(-200).replace(/^.*[\\/]|\.qasm$/g, ''));
    return names.find((each) => nameKey(each) === stem) ?? names.find((each) => nameKey(bases[each]) === stem);
  };
  const nameOf = (set: CountSet): [string, string] => {
    const label = set.labels.find(circuitNamed);
    if (label !== undefined) return [circuitNamed(label)!, label];
    const problem = set.labels.length > 0 ? 'this is none of the circuits' : 'it names none of the circuits';
    const fix = set.isOwnCircuit
      ? 'Give each circuit the metadata {"name": ...} before it is run, or save counts by name.'
      : '';
    return refuseIn(set, `${problem}, which are ${listedWithAnd(names)}. ${fix || CIRCUITS_FORM}`);
  };
  const counts = countsByName(setsIn(text, path), path, nameOf, expectedOf(registers));
  const missing = names.filter((name) => sum(Object.values(counts[name] ?? {})) === 0);
  if (missing.length > 0)
    throw new InputError(`${path}: it has no shots of ${listedWithAnd(missing)}. Run every circuit of the folder.`);
  return counts;
}

const PLAIN_FORM = 'Write counts by outcome, such as {"00": 503, "11": 497}.';

/** The counts of one circuit. A plain list of them is added together. */
export function parsePlainCounts(text: string, path: string, registers: readonly Register[]): Outcomes {
  const sets = setsIn(text, path);
  const other = sets.find((set, i) => i > 0 && (set.isOwnCircuit || String(set.labels) !== String(sets[0].labels)));
  if (other) {
    const names = other.labels.length > 0 ? `, such as ${shown(sets[0].labels[0])} and ${shown(other.labels[0])}` : '';
    throw new InputError(
      `${path}: it holds ${sets.length} sets of counts${names}. Keep the one of this circuit, with all its registers in each outcome.`,
    );
  }
  if (sets.length > 1) warnOfFile(`${path}: its ${sets.length} sets of counts are added together.`);
  const { all = {} } = countsByName(sets, path, () => ['all', ''], expectedOf(registers));
  if (sum(Object.values(all)) === 0) throw new InputError(`${path}: it has no shots. ${PLAIN_FORM}`);
  return all;
}
