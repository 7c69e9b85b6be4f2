// A protocol's final check in Stim's terms: a detector for each stabilizer, and observables that flip if the state is wrong.
import { gate } from '../../circuit/circuit.js';
import { type SignedPauli, splitSign } from '../../circuit/pauli.js';
import type { StateVector } from '../../circuit/state-vector.js';
import { onProduct, productOn } from '../../circuit/stim/gates.js';
import type { StimWriter } from '../../circuit/stim/write.js';
import { countBits, sum } from '../../common/statistics.js';
import type { EncodedState } from '../code/encoded-state.js';

const NEGLIGIBLE = 1e-12;

/** A rotation about a Pauli product, with a letter for each qubit from qubit 0 on. */
interface ProductRotation {
  letters: string[];
  angle: number;
}

/**
 * Rotations that take a state to |0...0>. They turn its highest qubit to |0> for every value of the others, about Z and
 * then about Y, and go on with the rest (Möttönen et al., quant-ph/0407010).
 */
function undoingRotations({ re, im }: StateVector): ProductRotation[] {
  if (re.length === 1) return [];
  const half = re.length / 2;
  const lower = [...Array(half).keys()];
  const sizeOf = (index: number): number => Math.hypot(re[index], im[index]);
  const phaseOf = (index: number, other: number): number =>
    sizeOf(index) > NEGLIGIBLE ? Math.atan2(im[index], re[index]) : Math.atan2(im[other], re[other]);
  const phases = lower.map((index) => [phaseOf(index, index + half), phaseOf(index + half, index)]);
  const about = (axis: string, angles: readonly number[]): ProductRotation[] =>
    lower.map((mask) => ({
      letters: [...Array.from({ length: Math.log2(half) }, (_, qubit) => 'IZ'[(mask >> qubit) & 1]), axis],
      angle: sum(angles.map((angle, index) => (countBits(index & mask) % 2 ? -angle : angle))) / half,
    }));
  const left = (part: (angle: number) => number): Float64Array =>
    Float64Array.from(lower, (index) => Math.hypot(sizeOf(index), sizeOf(index + half)) * part(sum(phases[index]) / 2));
  return [
    ...about(
      'Z',
      phases.map(([ofZero, ofOne]) => ofZero - ofOne),
    ),
    ...about(
      'Y',
      lower.map((index) => -2 * Math.atan2(sizeOf(index + half), sizeOf(index))),
    ),
    ...undoingRotations({ re: left(Math.cos), im: left(Math.sin) }),
  ].filter(({ angle }) => Math.abs(angle) > NEGLIGIBLE);
}

/** Its records go to bits from `firstBit` on, and each is 0 for the target. */
export function writeFinalCheck(
  writer: StimWriter,
  state: EncodedState,
  dataQubits: readonly number[],
  firstBit: number,
): void {
  const { code, logicalStabilizers, magicFactors } = state;

  const onLogical = (letters: readonly string[], qubits: readonly number[]): SignedPauli =>
    code.logicalOperator(
      code.operators.logical_x.reduce((text, _, qubit) => (letters[qubits.indexOf(qubit)] ?? 'I') + text, ''),
    );
  let nextBit = firstBit;
  const measured = (operator: SignedPauli): number[] => {
    writer.measureProduct(productOn(operator, dataQubits), nextBit, splitSign(operator).sign < 0);
    return [nextBit++];
  };
  for (const stabilizer of code.checks) writer.detector(measured(stabilizer));
  for (const { qubits, state: factor } of magicFactors) {
    for (const { letters, angle } of undoingRotations(factor)) {
      const operator = onLogical(letters, qubits);
      const factors = productOn(operator, dataQubits);
      writer.operations(onProduct(factors, [gate('rz', [factors[0].qubit], [splitSign(operator).sign * angle])]));
    }
  }
  const fixing = [
    ...logicalStabilizers.map((each) => code.logicalOperator(each)),
    ...magicFactors.flatMap(({ qubits }) => qubits.map((qubit) => onLogical(['Z'], [qubit]))),
  ];
  fixing.forEach((operator, index) => writer.observable(index, measured(operator)));
}
