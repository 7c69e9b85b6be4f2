// Counts by Pauli basis, as JSON: {"XZ": {"00": 251, "01": 231}, ...}.
import { type Outcomes, addCounts } from '../../circuit/circuit.js';
import { InputError } from '../../common/errors.js';
import { listedWithAnd } from '../../common/format.js';
import { sum } from '../../common/statistics.js';
import type { BasisCounts } from '../../experiment/tomography/bases.js';
import { nameKey, numberFix } from '../input/scalars.js';
import { isSection } from '../input/sections.js';
import { parseYaml } from '../input/yaml.js';
import { readTextFile } from './text.js';

const MAX_BYTES = 4 * 2 ** 20;
const MAX_WIDTH = 200;
const MAX_COUNT = 1e12;

const FORM = 'Write counts by basis, such as {"X": {"0": 51, "1": 49}, "Y": {...}, "Z": {...}}.';

type Refuse = (problem: string, key?: string) => never;

/** A key or a value, short enough for a message. */
function shown(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > 40 ? `${text.slice(0, 40)}...` : text;
}

/** Qiskit puts spaces between registers, and its raw results count in hexadecimal. */
function bitsIn(key: string, width: number): string {
  const text = key.replace(/\s/g, '');
  return /^0x[\da-f]{1,50}$/i.test(text) ? BigInt(text).toString(2).padStart(width, '0') : text;
}

function countIn(value: unknown, refuse: Refuse): number {
  const text = typeof value === 'string' ? value.trim() : '';
  // "1.000" is left out: it is a thousand to some.
  const count = /^\+?\d+(\.0{1,2}|(\.\d+)?e\+?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (Number.isInteger(count) && count <= MAX_COUNT) return count;
  const fix = numberFix(text, true) || ' Give numbers of shots, not shares.';
  return refuse(`${shown(value)} is not a whole number from 0 to ${MAX_COUNT.toExponential()}.${fix}`);
}

function outcomesIn(section: unknown, width: number, refuse: Refuse, each: string, form: string): Outcomes {
  if (!isSection(section)) return refuse(`this is not a set of counts. ${form}`);
  const outcomes: Outcomes = {};
  for (const [key, value] of Object.entries(section)) {
    const bits = bitsIn(key, width);
    if (bits.length !== width || /[^01]/.test(bits)) {
      refuse(`${shown(key)} is not an outcome. Give one 0 or 1 for each of ${each}.`, key);
    }
    if (bits in outcomes) refuse(`the outcome ${bits} is given twice. Keep one.`, key);
    outcomes[bits] = countIn(value, (problem) => refuse(`outcome ${bits}: ${problem}`, key));
  }
  return outcomes;
}

/** JSON by the YAML parser, which knows lines, refuses repeated keys, and reads what Python prints for a dict. */
export function parseJson(text: string, path: string, form: string): ReturnType<typeof parseYaml> {
  try {
    return parseYaml(text, path);
  } catch (error) {
    if (!(error instanceof InputError) || error.message.includes('given twice')) throw error;
    const place = /^, line \d+/.exec(error.message.slice(path.length))?.[0] ?? '';
    throw new InputError(`${path}${place}: this is not JSON. Check its brackets, and remove any other text. ${form}`);
  }
}

/** `width` is the number of qubits. */
export function loadCounts(path: string): { counts: BasisCounts; width: number } {
  const { value, lineOf } = parseJson(readCountsText(path), path, FORM);
  if (!isSection(value) || Object.keys(value).length === 0) throw new InputError(`${path}: it holds no bases. ${FORM}`);
  const counts: BasisCounts = {};
  let width = 0;
  for (const [key, section] of Object.entries(value)) {
    const refuse: Refuse = (problem, inner) => {
      throw new InputError(`${path}, line ${lineOf(inner ? [key, inner] : [key])}: ${shown(key)}: ${problem}`);
    };
    const basis = key.replace(/\s/g, '').toUpperCase();
    if (!/^[XYZ]+$/.test(basis)) refuse(`a basis has one X, Y or Z for each qubit. ${FORM}`);
    if (basis.length > MAX_WIDTH) refuse(`the limit is ${MAX_WIDTH} qubits. Leave out those that you do not need.`);
    width ||= basis.length;
    if (basis.length !== width) refuse(`the first basis has ${width} letters. Give every basis as many.`);
    if (basis in counts) refuse(`the basis ${basis} is given twice. Add its counts together.`);
    counts[basis] = outcomesIn(section, width, refuse, `the basis's ${width} letters`, FORM);
  }
  return { counts, width };
}

const CIRCUITS_FORM = 'Write counts by circuit, such as {"acceptance": {"0110 00": 51, ...}, ...}.';

/**
 * Counts by the name of their circuit, with or without ".qasm", or by its bases. `bases` gives those of each circuit
 * that must be there, and `width` is the bits of an outcome. Several sets of counts in a list are added together.
 */
export function parseCircuitCounts(
  text: string,
  path: string,
  bases: Record<string, string>,
  width: number,
): Record<string, Outcomes> {
  const { value, lineOf } = parseJson(text, path, CIRCUITS_FORM);
  const names = Object.keys(bases);
  if (!isSection(value)) throw new InputError(`${path}: it names no circuits. ${CIRCUITS_FORM}`);
  const counts: Record<string, Outcomes> = {};
  for (const [key, section] of Object.entries(value)) {
    const refuse: Refuse = (problem, inner) => {
      throw new InputError(`${path}, line ${lineOf(inner ? [key, inner] : [key])}: ${shown(key)}: ${problem}`);
    };
    const stem = nameKey(key.replace(/^.*[\\/]|\.qasm$/g, ''));
    const name = names.find((each) => nameKey(each) === stem) ?? names.find((each) => nameKey(bases[each]) === stem);
    if (name === undefined) refuse(`this is none of the circuits, which are ${listedWithAnd(names)}. ${CIRCUITS_FORM}`);
    else if (name in counts) refuse(`${name} is given twice. Put its sets of counts in one list.`);
    else
      counts[name] = addCounts(
        [section].flat().map((each) => outcomesIn(each, width, refuse, `the circuit's ${width} bits`, CIRCUITS_FORM)),
      );
  }
  const missing = names.filter((name) => sum(Object.values(counts[name] ?? {})) === 0);
  if (missing.length > 0)
    throw new InputError(`${path}: it has no shots of ${listedWithAnd(missing)}. Run every circuit of the folder.`);
  return counts;
}

const PLAIN_FORM = 'Write counts by outcome, such as {"00": 503, "11": 497}.';

/** The counts of one circuit with `width` bits, alone or under the key "counts". A list of them is added together. */
export function parsePlainCounts(text: string, path: string, width: number): Outcomes {
  const { value, lineOf } = parseJson(text, path, PLAIN_FORM);
  const prefix = isSection(value) && 'counts' in value ? ['counts'] : [];
  const refuse: Refuse = (problem, key) => {
    throw new InputError(`${path}, line ${lineOf(key ? [...prefix, key] : prefix)}: ${problem}`);
  };
  const sets = [isSection(value) && prefix.length > 0 ? value.counts : value].flat();
  const counts = addCounts(
    sets.map((each) => outcomesIn(each, width, refuse, `the circuit's ${width} bits`, PLAIN_FORM)),
  );
  if (sum(Object.values(counts)) === 0) throw new InputError(`${path}: it has no shots. ${PLAIN_FORM}`);
  return counts;
}

export function readCountsText(path: string): string {
  return readTextFile(path, MAX_BYTES);
}
