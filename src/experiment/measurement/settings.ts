// Which measurements reveal a state's fidelity. A setting reads every data qubit in X, Y or Z.
//
// The fidelity of the logical qubits is the sum, over logical Paulis, of the target's mean times the measured one, over
// 2^k. Times any stabilizer, a logical Pauli acts the same in the code, so a setting reveals it if it reads one such form.
import { type Pauli, type SignedPauli, multiplySigned, pauliAt, readsPlusOne, splitSign } from '../../circuit/pauli.js';
import { memoised } from '../../common/collections.js';
import { countBits } from '../../common/statistics.js';
import { bitsOfPauli, pauliOfBits } from '../code/binary.js';
import type { EncodedState } from '../code/encoded-state.js';
import { MAX_DENSE_QUBITS } from '../code/stabilizer-code.js';

/** A Pauli as two masks of qubits: Y is in both. */
interface Masks {
  x: number;
  z: number;
}

interface Form extends Masks {
  operator: SignedPauli;
}

/** One logical Pauli of the fidelity, in all its forms, the lightest first. */
interface Term {
  weight: number;
  forms: Form[];
}

export const TOO_WIDE_TO_MEASURE = `a code has measurement settings only up to ${MAX_DENSE_QUBITS} data qubits`;

/** Bounds the search for one setting in a large code. */
const FORMS_TRIED = 64;

function formOf(operator: SignedPauli): Form {
  const { x, z } = bitsOfPauli(operator);
  return { operator, x: Number(x), z: Number(z) };
}

function lightestFirst(operators: readonly SignedPauli[]): Form[] {
  return operators.map(formOf).sort((a, b) => countBits(a.x | a.z) - countBits(b.x | b.z));
}

/** Whether one setting can read both. */
function agree(a: Masks, b: Masks): boolean {
  return (((a.x ^ b.x) | (a.z ^ b.z)) & (a.x | a.z) & (b.x | b.z)) === 0;
}

const termsOf = memoised(({ code, logical }: EncodedState): Term[] =>
  [...logical].flatMap((mean, index) => {
    if (index === 0 || Math.abs(mean) < 1e-9) return [];
    const operator = code.logicalOperator(pauliAt(index, code.logicalQubitCount));
    const forms = lightestFirst(code.group.map((member) => multiplySigned(operator, member)));
    return { weight: mean / 2 ** code.logicalQubitCount, forms };
  }),
);

const stabilizersOf = memoised(({ code }: EncodedState): Form[] => lightestFirst(code.group.slice(1)));

/** `start`, with each wanted Pauli that still fits, and then Z on the qubits that are left. */
function completed(start: Masks, wanted: readonly (readonly Masks[])[], allQubits: number): Masks {
  const { x, z } = wanted.reduce((setting: Masks, forms) => {
    const form = forms.find((each) => agree(setting, each));
    return form ? { x: setting.x | form.x, z: setting.z | form.z } : setting;
  }, start);
  return { x, z: z | (allQubits & ~x) };
}

/**
 * Few settings that, with all-Z, reveal every term: each in turn reveals the most that are left, and of equals sees the
 * most stabilizers. They are named by their bases, as in `measure_XXXX`. A state that is not small has none.
 */
export function chooseSettings(state: EncodedState): Record<string, Pauli> {
  if (!state.isSmall) return {};
  const { dataQubits } = state.code;
  const all = 2 ** dataQubits.length - 1;
  const stabilizers = stabilizersOf(state);
  const hiddenFrom = (setting: Masks, terms: Term[]): Term[] =>
    terms.filter(({ forms }) => !forms.some((form) => agree(setting, form)));
  const settings: Record<string, Pauli> = {};
  for (let left = hiddenFrom({ x: 0, z: all }, termsOf(state)); left.length > 0;) {
    const terms = left;
    const wanted = [...terms.map(({ forms }) => forms), ...stabilizers.map((form) => [form])];
    const grown = terms[0].forms.slice(0, FORMS_TRIED).map((form) => completed(form, wanted, all));
    const [best] = [{ x: all, z: 0 }, { x: all, z: all }, ...grown]
      .map((setting) => ({
        setting,
        hidden: hiddenFrom(setting, terms),
        seen: stabilizers.filter((form) => agree(setting, form)).length,
      }))
      .sort((a, b) => a.hidden.length - b.hidden.length || b.seen - a.seen);
    const bases = pauliOfBits(BigInt(best.setting.x), BigInt(best.setting.z), dataQubits.length);
    settings[`measure_${bases}`] = bases;
    left = best.hidden;
  }
  return settings;
}

/** What one circuit's shots say, by the readout as a number. */
export interface SettingTable {
  /** The basis of each data qubit, qubit 0 rightmost. */
  bases: Pauli;
  /** 1 where every stabilizer that the setting sees reads +1, and else 0. */
  passes: Float64Array;
  /** What a passing shot adds to the fidelity, on average over such shots; 0 for the others. */
  values: Float64Array;
}

/**
 * A table for each circuit that the fidelity needs. A term goes to the circuit that sees the most stabilizers, of those
 * that reveal it. Null if the settings leave a term hidden.
 */
export function tabulateSettings(
  state: EncodedState,
  settings: Record<string, SignedPauli>,
): Record<string, SettingTable> | null {
  const readouts = [...Array(2 ** state.code.dataQubits.length).keys()];
  const ranked = Object.entries(settings)
    .map(([name, operator]) => {
      const bases = splitSign(operator).pauli.replaceAll('I', 'Z');
      const setting = formOf(bases);
      return { name, bases, setting, seen: stabilizersOf(state).filter((form) => agree(setting, form)) };
    })
    .sort((a, b) => b.seen.length - a.seen.length);
  const tables: Record<string, SettingTable> = {};
  for (const { weight, forms } of termsOf(state)) {
    const circuit = ranked.find(({ setting }) => forms.some((form) => agree(setting, form)));
    if (!circuit) return null;
    const { name, bases, setting, seen } = circuit;
    if (!(name in tables)) {
      const checks = seen.map(({ operator }) => readsPlusOne(operator));
      const passes = Float64Array.from(readouts, (readout) => Number(checks.every((check) => check(readout))));
      tables[name] = { bases, passes, values: new Float64Array(readouts.length) };
    }
    const { passes, values } = tables[name];
    const isPlusOne = readsPlusOne(forms.find((form) => agree(setting, form))!.operator);
    for (const readout of readouts) values[readout] += passes[readout] * (isPlusOne(readout) ? weight : -weight);
  }
  return tables;
}
