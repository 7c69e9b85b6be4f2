// A preparation as an encoder and a list of checks, and the circuit that this stands for.
import { type Gate, type Operation, gate, measure } from '../../circuit/circuit.js';
import { AXIS, type Axis } from '../../circuit/pauli-gates.js';
import type { SignedPauli } from '../../circuit/pauli.js';
import { lettersOf, supportOf } from './letters.js';

/** One factor of an operator that is measured. */
export interface Term {
  qubits: readonly number[];
  /** The gates that apply it where `ancilla` is 1. */
  controlledBy(ancilla: number): Gate[];
}

/**
 * The measurement of an operator, which reads 0 where that is +1. Its ancillas are in a cat state. The first gives the
 * result. The others are flags: they read 1 after a fault that could spread from an ancilla to the data.
 */
export interface Check {
  /** For each ancilla, the terms that it controls. */
  ancillas: readonly (readonly Term[])[];
  isNegative: boolean;
  /** Rotations of data qubits that come before it, and are undone after it. Checks in a row may share them. */
  rotations?: readonly Gate[];
}

export interface Design {
  encoder: readonly Gate[];
  checks: readonly Check[];
  /** A transversal gate that comes last. */
  ending?: readonly Gate[];
}

export function pauliTerm(qubit: number, axis: Axis): Term {
  return {
    qubits: [qubit],
    controlledBy(ancilla) {
      const controlled = gate(axis === AXIS.Z ? 'cz' : 'cx', [ancilla, qubit]);
      return axis === AXIS.Y ? [gate('sdg', [qubit]), controlled, gate('s', [qubit])] : [controlled];
    },
  };
}

/** The terms dealt out in turn to `count` ancillas. */
export function dealTerms(terms: readonly Term[], count: number): Term[][] {
  const length = Math.min(count, terms.length);
  return Array.from({ length }, (_, ancilla) => terms.filter((_term, place) => place % length === ancilla));
}

export function pauliCheck(operator: SignedPauli, ancillaCount: number, order = supportOf(lettersOf(operator))): Check {
  const letters = lettersOf(operator);
  const terms = order.map((qubit) => pauliTerm(qubit, letters[qubit]));
  return { ancillas: dealTerms(terms, ancillaCount), isNegative: operator.startsWith('-') };
}

/** With the ancillas from `root` on, each left to be measured in Z. */
function gatesOfCheck({ ancillas, isNegative }: Check, root: number): Gate[] {
  // Were the cat state undone in the opposite order, a fault there could hide one in its making.
  const spread = ancillas.slice(1).map((_, ancilla) => gate('cx', [root, root + 1 + ancilla]));
  return [
    gate('h', [root]),
    ...spread,
    ...ancillas.flatMap((terms, ancilla) => terms.flatMap((term) => term.controlledBy(root + ancilla))),
    ...spread,
    gate('h', [root]),
    ...(isNegative ? [gate('x', [root])] : []),
  ];
}

export const ancillaCountOf = ({ checks }: Design): number =>
  checks.reduce((count, { ancillas }) => count + ancillas.length, 0);

/** The data are the first `width` qubits. Each ancilla is new, and the i-th is measured into bit i. */
export function operationsOf({ encoder, checks, ending = [] }: Design, width: number): Operation[] {
  const operations: Operation[] = [...encoder];
  let root = width;
  checks.forEach((check, place) => {
    const { rotations = [], ancillas } = check;
    if (checks[place - 1]?.rotations !== rotations) operations.push(...rotations);
    operations.push(
      ...gatesOfCheck(check, root),
      ...ancillas.map((_, ancilla) => measure(root + ancilla, root + ancilla - width)),
    );
    if (checks[place + 1]?.rotations !== rotations)
      operations.push(...rotations.map(({ name, qubits, params }) => gate(name, qubits, [-params[0]])));
    root += ancillas.length;
  });
  return [...operations, ...ending];
}
