// Outcomes with no noise. A state vector holds twice the qubits that a density matrix does, but follows each outcome of
// a measurement in mid-circuit apart.
import { type Circuit, type Operation, type Outcomes, bitCountOf, bitOf, compactQubits } from '../circuit/circuit.js';
import { gateMatrix } from '../circuit/gates.js';
import { type StateVector, applyMatrixInPlace, basisState } from '../circuit/state-vector.js';
import { InputError } from '../common/errors.js';
import { bitStrings, simulateIdeal } from './simulate.js';

/** 256 MB. */
const MAX_QUBITS = 24;
/** Amplitudes times operations, over all branches: about a second, and a few minutes. */
const QUICK_WORK = 1e8;
const MAX_WORK = 2e10;
/** Up to this many measured bits, the outcomes that never happen are listed too. */
const MAX_LISTED_BITS = 16;
const MAX_OUTCOMES = 2 ** 20;
const NEGLIGIBLE = 1e-20;

interface Run {
  /** All that must be followed in order. */
  body: Operation[];
  /** For each bit that a last measurement writes, its qubit. */
  readouts: Map<number, number>;
  width: number;
  /** The measurements and resets of `body`. */
  splits: number;
}

function planRun({ operations: given }: Circuit): Run {
  const touched = new Set<number>();
  const acting = given.filter(({ kind, qubits }) => {
    if (kind === 'barrier' || kind === 'delay' || (kind === 'reset' && !touched.has(qubits[0]))) return false;
    for (const qubit of qubits) touched.add(qubit);
    return true;
  });
  const { operations, qubits } = compactQubits(acting);
  const busy = new Set<number>();
  const read = new Set<number>();
  const written = new Set<number>();
  const readouts = new Map<number, number>();
  const body = operations.toReversed().filter((operation) => {
    if (operation.kind === 'measure') {
      const isLast = !busy.has(operation.qubits[0]) && !read.has(operation.bit);
      if (isLast && !written.has(operation.bit)) readouts.set(operation.bit, operation.qubits[0]);
      written.add(operation.bit);
      return !isLast;
    }
    if (operation.kind === 'if') for (const bit of operation.bits) read.add(bit);
    for (const qubit of operation.qubits) busy.add(qubit);
    return true;
  });
  const splits = body.filter(({ kind }) => kind === 'measure' || kind === 'reset').length;
  return { body: body.reverse(), readouts, width: qubits.length, splits };
}

function applyGatesIn(state: StateVector, operations: readonly Operation[]): void {
  for (const each of operations)
    if (each.kind === 'gate') applyMatrixInPlace(state, gateMatrix(each.name, each.params), each.qubits);
}

/** Of following `splits` measurements or resets that can each go either way. Infinity if their states have no room. */
function workOf({ body, width }: Run, splits: number): number {
  return (splits + 1) * 2 ** width > 2 ** MAX_QUBITS
    ? Infinity
    : (body.length + 1) * 2 ** (Math.max(width, 6) + splits);
}

class TooManyBranches extends Error {}

function canRead({ re, im }: StateVector, qubit: number, outcome: number): boolean {
  return re.some((value, i) => ((i >> qubit) & 1) === outcome && value ** 2 + im[i] ** 2 > NEGLIGIBLE);
}

/** Keeps, in place, the part of the state in which the qubit reads `outcome`, after which it holds `left`. */
function collapse(state: StateVector, qubit: number, outcome: number, left: number): void {
  const re = [0, 1, 2, 3].map((entry) => Number(entry === 2 * left + outcome));
  applyMatrixInPlace(state, { size: 2, re, im: [0, 0, 0, 0] }, [qubit]);
}

/** A result that is certain costs no more than a gate. Throws TooManyBranches if too many are not. */
function runOnVector(circuit: Circuit, run: Run): Outcomes {
  const { body, readouts, width } = run;
  const bitCount = bitCountOf(circuit);
  const bits = [...new Set(circuit.operations.flatMap((each) => (each.kind === 'measure' ? each.bit : [])))];
  const totals = new Map((bits.length <= MAX_LISTED_BITS ? bitStrings(bits, bitCount) : []).map((text) => [text, 0]));
  const mask = [...readouts.values()].reduce((all, qubit) => all | (1 << qubit), 0);
  const tally = ({ re, im }: StateVector, recorded: number[]): void => {
    const chances = new Float64Array(mask + 1);
    for (let i = 0; i < re.length; i++) chances[i & mask] += re[i] ** 2 + im[i] ** 2;
    chances.forEach((chance, i) => {
      if (chance <= NEGLIGIBLE) return;
      for (const [bit, qubit] of readouts) recorded[bit] = (i >> qubit) & 1;
      const text = recorded.toReversed().join('');
      if (totals.set(text, Math.min(1, (totals.get(text) ?? 0) + chance)).size > MAX_OUTCOMES) {
        throw new InputError(
          `The circuit has over ${MAX_OUTCOMES} outcomes, which is the limit. Measure fewer qubits.`,
        );
      }
    });
  };
  const follow = (state: StateVector, first: number, recorded: number[], splits: number): void => {
    for (let i = first; i < body.length; i++) {
      const operation = body[i];
      if (operation.kind === 'if') {
        const holds = operation.bits.every((bit, place) => recorded[bit] === bitOf(operation.value, place));
        applyGatesIn(state, holds ? operation.then : operation.else);
      } else if (operation.kind === 'gate') {
        applyGatesIn(state, [operation]);
      } else {
        const [qubit] = operation.qubits;
        const take = (part: StateVector, bits: number[], outcome: number): void => {
          collapse(part, qubit, outcome, operation.kind === 'reset' ? 0 : outcome);
          if (operation.kind === 'measure') bits[operation.bit] = outcome;
        };
        const outcomes = [0, 1].filter((outcome) => canRead(state, qubit, outcome));
        if (outcomes.length === 0) return;
        if (outcomes.length === 2) {
          if (workOf(run, ++splits) > MAX_WORK) throw new TooManyBranches();
          const part = { re: state.re.slice(), im: state.im.slice() };
          const bits = [...recorded];
          take(part, bits, 0);
          follow(part, i + 1, bits, splits);
        }
        take(state, recorded, outcomes.at(-1)!);
      }
    }
    tally(state, recorded);
  };
  follow(basisState(width), 0, new Array<number>(bitCount).fill(0), 0);
  return Object.fromEntries(totals);
}

/** As `simulateIdeal`, by whichever simulator suits the circuit. Past 16 measured bits, only outcomes that happen are listed. */
export function simulateNoiseless(circuit: Circuit): Outcomes {
  const run = planRun(circuit);
  if (workOf(run, run.splits) <= QUICK_WORK || (run.splits === 0 && run.width <= 14)) return runOnVector(circuit, run);
  let refusal: string;
  try {
    return simulateIdeal(circuit);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refusal = error.message;
  }
  try {
    if (workOf(run, 0) <= MAX_WORK) return runOnVector(circuit, run);
  } catch (error) {
    if (!(error instanceof TooManyBranches)) throw error;
  }
  throw new InputError(
    `${refusal} With no noise and few random results in mid-circuit, it may have ${MAX_QUBITS} qubits and any number of bits.`,
  );
}
