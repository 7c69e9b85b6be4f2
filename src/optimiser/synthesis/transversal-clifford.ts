// A transversal Clifford gate that has a magic state as an eigenstate, and the terms by which an ancilla measures it:
// H on each qubit of the Steane code for the H state, say.
import { type Gate, gate } from '../../circuit/circuit.js';
import { withControls } from '../../circuit/controlled.js';
import { AXES, AXIS, type Axis, PAULI_GATES, rotationAbout } from '../../circuit/pauli-gates.js';
import {
  type SignedPauli,
  axesOf,
  commutes,
  multiplySigned,
  pauliAt,
  pauliOf,
  signedMean,
} from '../../circuit/pauli.js';
import type { Random } from '../../common/random.js';
import { solve, vectorOfBits, vectorOfPauli } from '../../experiment/code/binary.js';
import { EncodedState } from '../../experiment/code/encoded-state.js';
import { type StabilizerCode, requireAtMost } from '../../experiment/code/stabilizer-code.js';
import { SignedPropagator } from '../../sim/faults/propagator.js';
import { type Term, pauliTerm } from './design.js';
import { drawGenerators } from './encoder.js';
import { type Block, symmetriesOf } from './symmetries.js';

/** The state's means are listed, and k logical qubits have 4^k. */
const MAX_LOGICAL_QUBITS = 7;

/** Symmetries that are looked at for each number of swaps, and gates that are kept. */
const MAX_SYMMETRIES = 400;
const MAX_GATES = 3;

/** Amplitudes are often typed to four digits. */
const TOLERANCE = 1e-3;

/** It is the product of `terms` once `rotations` have been applied. The state's eigenvalue may be 1 or -1. */
export interface TransversalClifford {
  terms: Term[];
  rotations: Gate[];
  swapCount: number;
}

const fixedAxisOf = ({ map }: Block): Axis => AXES.find((axis) => map.images[axis] === axis)!;
const isIdle = ({ qubit, partner, map }: Block): boolean => qubit === partner && map.gates.length === 0;

/** X or Z, whichever is turned into the mean of the two axes that a block exchanges. */
const measuredAxisOf = (block: Block): Axis => (fixedAxisOf(block) === AXIS.X ? AXIS.Z : AXIS.X);

/** Gates on a swap's partner, and those that undo them. */
function conjugationOf({ partner, map }: Block, pauli: Axis): { forth: Gate[]; back: Gate[] } {
  const names = [...(pauli ? [PAULI_GATES[pauli]] : []), ...map.gates];
  const inverses = names.map((name) => (name === 's' ? 'sdg' : name === 'sx' ? 'sxdg' : name)).reverse();
  return { forth: names.map((name) => gate(name, [partner])), back: inverses.map((name) => gate(name, [partner])) };
}

/** The Paulis on its qubit, one of which may be chosen to mend signs. It undoes itself with any product of them. */
function choicesOf(block: Block): Axis[] {
  return block.qubit === block.partner && !isIdle(block) ? [fixedAxisOf(block)] : [AXIS.X, AXIS.Z];
}

/** The block with its choice of a Pauli, as Clifford gates. */
function gatesOf(block: Block, pauli: Axis): Gate[] {
  const { qubit, partner } = block;
  if (isIdle(block)) return [gate(PAULI_GATES[pauli], [qubit])];
  if (qubit === partner) {
    const turn = rotationAbout(fixedAxisOf(block), qubit, pauli ? -Math.PI / 2 : Math.PI / 2);
    return [gate(PAULI_GATES[measuredAxisOf(block)], [qubit]), turn];
  }
  const { forth, back } = conjugationOf(block, pauli);
  return [...back, gate('swap', [qubit, partner]), ...forth];
}

function measurementOf(blocks: readonly Block[], paulis: readonly Axis[]): TransversalClifford {
  const found: TransversalClifford = { terms: [], rotations: [], swapCount: 0 };
  blocks.forEach((block, place) => {
    const { qubit, partner } = block;
    const pauli = paulis[place];
    if (isIdle(block)) {
      if (pauli) found.terms.push(pauliTerm(qubit, pauli));
    } else if (qubit === partner) {
      found.terms.push(pauliTerm(qubit, measuredAxisOf(block)));
      found.rotations.push(rotationAbout(fixedAxisOf(block), qubit, pauli ? Math.PI / 4 : -Math.PI / 4));
    } else {
      const { forth, back } = conjugationOf(block, pauli);
      const fold = gate('cx', [partner, qubit]);
      found.swapCount++;
      found.terms.push({
        qubits: [qubit, partner],
        controlledBy: (ancilla) => [
          ...back,
          fold,
          ...withControls([ancilla, qubit], gate('x', [partner])),
          fold,
          ...forth,
        ],
      });
    }
  });
  return found;
}

function imagesOf(operators: readonly SignedPauli[], gates: readonly Gate[], qubits: readonly number[]): SignedPauli[] {
  const propagator = SignedPropagator.of(operators, qubits.length).stepBack(gates);
  return operators.map(
    (_, column) =>
      (propagator.isNegative(column) ? '-' : '') + pauliOf(qubits.map((qubit) => propagator.axisOf(column, qubit))),
  );
}

/** The logical Pauli that an operator is in the code. It must commute with the stabilizers. */
function asLogical(code: StabilizerCode, operator: SignedPauli): SignedPauli {
  const flips = (other: SignedPauli): number => Number(!commutes(other, operator));
  const { logical_x, logical_z } = code.operators;
  const logical = pauliOf(logical_x.map((x, qubit) => flips(logical_z[qubit]) ^ (3 * flips(x))));
  const rest = multiplySigned(operator, code.logicalOperator(logical));
  const sources = solve(code.checks.map(vectorOfPauli), vectorOfPauli(rest))!;
  const sign = sources.reduce((left, place) => multiplySigned(left, code.checks[place]), rest);
  return (sign.startsWith('-') ? '-' : '') + logical;
}

/** A logical Pauli's image, from those of each logical qubit's X and Z. */
function imageUnder(images: readonly SignedPauli[], index: number): SignedPauli {
  const count = images.length / 2;
  return axesOf(pauliAt(index, count)).reduce((product, axis, qubit) => {
    if (axis === 0) return product;
    const x = images[qubit];
    const z = images[count + qubit];
    return multiplySigned(product, axis === AXIS.Y ? multiplySigned(x, z, 1) : axis === AXIS.X ? x : z);
  }, 'I'.repeat(count));
}

/** The Pauli for each block with which the symmetry keeps the stabilizers' signs and every mean of the state. */
function chooseSigns(state: EncodedState, blocks: readonly Block[], seen: Set<string>): Axis[] | null {
  const { code, logical: means } = state;
  const { logical_x, logical_z } = code.operators;
  const operators = [...code.checks, ...logical_x, ...logical_z];
  const actionWith = (paulis: readonly Axis[]): SignedPauli[] =>
    imagesOf(
      operators,
      blocks.flatMap((block, place) => gatesOf(block, paulis[place])),
      code.dataQubits,
    );
  const none = blocks.map(() => 0);
  const images = actionWith(none);
  const logical = images.map((each) => asLogical(code, each));
  const action = logical.slice(code.checks.length);
  if (seen.has(action.join().replaceAll('-', ''))) return null;
  const conditions = code.checks.map((_, place) => ({ factors: [place], isWrong: logical[place].startsWith('-') }));
  for (const [index, mean] of means.entries()) {
    if (Math.abs(mean) < TOLERANCE) continue;
    const after = signedMean(means, imageUnder(action, index));
    if (Math.abs(Math.abs(after) - Math.abs(mean)) > TOLERANCE) return null;
    const factors = axesOf(pauliAt(index, logical_x.length)).flatMap((axis, qubit) => [
      ...(axis === AXIS.X || axis === AXIS.Y ? [qubit] : []),
      ...(axis === AXIS.Z || axis === AXIS.Y ? [logical_x.length + qubit] : []),
    ]);
    conditions.push({ factors: factors.map((place) => code.checks.length + place), isWrong: after * mean < 0 });
  }

  const choices = blocks.flatMap((block, place) => choicesOf(block).map((axis) => ({ place, axis })));
  const effects = choices.map(({ place, axis }) => {
    const isNegated = actionWith(none.with(place, axis)).map((each, at) => each !== images[at]);
    return vectorOfBits(conditions.map(({ factors }) => factors.filter((factor) => isNegated[factor]).length % 2));
  });
  const chosen = solve(effects, vectorOfBits(conditions.map(({ isWrong }) => isWrong)));
  if (!chosen) return null;
  seen.add(action.join().replaceAll('-', ''));
  return chosen.reduce(
    (paulis, at) => paulis.with(choices[at].place, paulis[choices[at].place] ^ choices[at].axis),
    none,
  );
}

/** For no swap, then one, and so on: the gates that act on the logical qubits as no earlier one does, and as no Pauli. */
export function* findTransversalCliffords(state: EncodedState, random: Random): Generator<TransversalClifford[]> {
  const { code } = state;
  const count = code.logicalQubitCount;
  requireAtMost(MAX_LOGICAL_QUBITS, count, 'logical qubits', 'the mean of each logical Pauli');
  const width = code.dataQubits.length;
  const identity = [AXIS.X, AXIS.Z].flatMap((axis) =>
    [...Array(count).keys()].map((qubit) => pauliAt(axis * 4 ** qubit, count)),
  );
  const seen = new Set([identity.join()]);
  // With magic on every logical qubit, a state has the code's stabilizers and no more.
  const stabilizers = drawGenerators(new EncodedState(code, new Array<'T'>(count).fill('T')), random).map(
    ({ letters }) => letters,
  );
  for (let swapCount = 0; 2 * swapCount <= width; swapCount++) {
    const found: TransversalClifford[] = [];
    let looks = 0;
    for (const blocks of symmetriesOf(stabilizers, width, swapCount)) {
      const paulis = chooseSigns(state, blocks, seen);
      if (paulis) found.push(measurementOf(blocks, paulis));
      if (found.length === MAX_GATES || ++looks === MAX_SYMMETRIES) break;
    }
    if (found.length > 0) yield found;
  }
}
