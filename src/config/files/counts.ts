// Counts by Pauli basis, as JSON: {"XZ": {"00": 251, "01": 231}, ...}.
import type { Outcomes } from '../../circuit/circuit.js';
import { InputError } from '../../common/errors.js';
import type { BasisCounts } from '../../experiment/tomography/bases.js';
import { numberFix } from '../input/scalars.js';
import { parseYaml } from '../input/yaml.js';
import { readTextFile } from './text.js';

const MAX_BYTES = 4 * 2 ** 20;
const MAX_WIDTH = 200;
const MAX_COUNT = 1e12;

const FORM = 'Write counts by basis, such as {"X": {"0": 51, "1": 49}, "Y": {...}, "Z": {...}}.';

type Refuse = (problem: string, key?: string) => never;

export function isSection(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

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

function outcomesIn(section: unknown, width: number, refuse: Refuse): Outcomes {
  if (!isSection(section)) return refuse(`this is not a set of counts. ${FORM}`);
  const outcomes: Outcomes = {};
  for (const [key, value] of Object.entries(section)) {
    const bits = bitsIn(key, width);
    if (bits.length !== width || /[^01]/.test(bits)) {
      refuse(`${shown(key)} is not an outcome. Give one 0 or 1 for each of the basis's ${width} letters.`, key);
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
  const { value, lineOf } = parseJson(readTextFile(path, MAX_BYTES), path, FORM);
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
    counts[basis] = outcomesIn(section, width, refuse);
  }
  return { counts, width };
}
