// What a circuit must do, in a form that takes a microsecond to check.
//
// Think of each rotation as a gate controlled by a reference qubit of its own, which starts in |+> and is at last projected
// on a state that depends on the angle. What is left is a Clifford circuit, and with every result postselected on 0 it leaves
// a stabilizer state on the data and the references. Circuits that leave the same state deliver the same.
import { AXIS, type Axis } from '../circuit/pauli-gates.js';
import { anticommute, axesOf } from '../circuit/pauli.js';
import { getOrAdd } from '../common/collections.js';
import { bitAt, cancellingSets, dependencies, nullSpace, solve } from '../experiment/code/binary.js';
import type { StabilizerCode } from '../experiment/code/stabilizer-code.js';
import { SignedPropagator } from '../sim/faults/propagator.js';
import { type StepCircuit, measurementCount } from './steps.js';

/** There is one for each data qubit and each rotation, and flips have one word for them. */
export const MAX_GENERATORS = 32;

/** Found circuits store it, so its keys are a stored format. */
export interface Specification {
  dataCount: number;
  angles: readonly number[];
  /** At 4 x qubit + axis, for the data qubits and then the references: the generators of that state which it flips. */
  flippedBy: readonly number[];
  /** The generators whose sign is minus. */
  negative: number;
  /** The lowest generators, which lie on the references alone. */
  referenceMask: number;
  /** The generators from this one on are stabilizers of the code. */
  codeFrom: number;
}

/** A Pauli on the data and then the references, times some measurements' results, which count from the last. */
export interface Product {
  axes: readonly Axis[];
  results: readonly number[];
}

/** A generator without its sign. */
export function axesOfGenerator({ flippedBy }: Specification, generator: number): Axis[] {
  const flips = (at: number): number => (flippedBy[at] >>> generator) & 1;
  return Array.from(
    { length: flippedBy.length / 4 },
    (_, at) => flips(4 * at + AXIS.Y) | (flips(4 * at + AXIS.X) << 1),
  );
}

/** Carries the products back to the resets. It gives the products that each input's stabilizer flips, and their signs. */
export function traceBack(
  circuit: StepCircuit,
  products: readonly Product[],
): { inputs: bigint[]; isNegative: boolean[] } {
  const { steps, dataQubits } = circuit;
  const width = products[0].axes.length;
  const count = width + 2 * steps.length;
  const propagator = new SignedPropagator(count, products.length);
  // Each data qubit, reference, result and earlier stretch is a qubit of the propagator, which starts in |0>.
  const lines = new Map(dataQubits.map((qubit, data) => [qubit, data]));
  let lineCount = width;
  const lineOf = (qubit: number): number => getOrAdd(lines, qubit, () => lineCount++);
  products.forEach(({ axes }, column) => axes.forEach((axis, line) => axis && propagator.include(column, line, axis)));
  let result = 0;
  for (const step of steps.toReversed()) {
    if (step.kind === 'reset') lines.delete(step.qubit);
    else if (step.kind === 'turn') propagator.turn(lineOf(step.qubit), step.axis, step.quarters);
    else if (step.kind === 'controlled')
      propagator.controlled(lineOf(step.qubits[0]), step.axes[0], lineOf(step.qubits[1]), step.axes[1]);
    else if (step.kind === 'rotation') {
      const reference = dataQubits.length + step.rotation;
      propagator.controlled(reference, AXIS.Z, lineOf(step.qubit), step.axis);
      propagator.turn(reference, AXIS.Y, 1);
    } else {
      const record = lineCount++;
      products.forEach(({ results }, column) => results.includes(result) && propagator.include(column, record, AXIS.Z));
      propagator.controlled(lineOf(step.qubit), AXIS.Z, record, AXIS.X);
      result++;
    }
  }
  return {
    inputs: Array.from({ length: lineCount }, (_, line) => propagator.flippedBy(line, AXIS.Z)),
    isNegative: products.map((_, column) => propagator.isNegative(column)),
  };
}

/** A basis of the sums of `vectors` whose bits under `mask` are a sum of the `allowed`. */
function sumsWithin(vectors: readonly bigint[], mask: bigint, allowed: readonly bigint[]): bigint[] {
  const all = [...allowed.map(() => 0n), ...vectors];
  return cancellingSets([...allowed, ...vectors.map((vector) => vector & mask)]).map((set) =>
    set.reduce((total, place) => total ^ all[place], 0n),
  );
}

export function specify(circuit: StepCircuit, code: StabilizerCode): Specification {
  const dataCount = circuit.dataQubits.length;
  const width = dataCount + circuit.angles.length;
  const resultCount = measurementCount(circuit);
  // A product as a vector has two bits for each axis, and above those one for each result.
  const productOf = (vector: bigint): Product => ({
    axes: Array.from({ length: width }, (_, qubit) => Number((vector >> BigInt(2 * qubit)) & 3n)),
    results: [...Array(resultCount).keys()].filter((result) => bitAt(vector, 2 * width + result)),
  });
  const bitCount = 2 * width + resultCount;
  const units = Array.from({ length: bitCount }, (_, bit) => productOf(1n << BigInt(bit)));
  const fixed = nullSpace(traceBack(circuit, units).inputs, bitCount);
  const maskOf = (qubits: number): bigint => (1n << BigInt(2 * qubits)) - 1n;
  const checks = code.checks.map((check) => axesOf(check).reduceRight((high, axis) => 4n * high + BigInt(axis), 0n));
  const kinds = [sumsWithin(fixed, maskOf(dataCount), []), sumsWithin(fixed, maskOf(width), checks), fixed];
  const repeats = dependencies(kinds.flat().map((vector) => vector & maskOf(width)));
  let place = 0;
  const [onReferences, ofCode, others] = kinds.map((vectors) => vectors.filter(() => repeats[place++] === null));
  const generators = [...onReferences, ...others, ...ofCode].map(productOf);
  const maskOfAll = (flags: readonly boolean[]): number => flags.reduce((all, flag, bit) => all | (+flag << bit), 0);
  return {
    dataCount,
    angles: circuit.angles,
    flippedBy: Array.from({ length: 4 * width }, (_, at) => {
      const axis = at & 3;
      return maskOfAll(generators.map(({ axes }) => anticommute(axis, axes[at >> 2])));
    }),
    negative: maskOfAll(traceBack(circuit, generators).isNegative),
    referenceMask: maskOfAll(onReferences.map(() => true)),
    codeFrom: onReferences.length + others.length,
  };
}

/** The Paulis, each as 4 x qubit + axis, that together flip just these generators. They are on data qubits if they can be. */
export function paulisFlipping({ flippedBy }: Specification, generators: number): number[] {
  const paulis = [...flippedBy.keys()].filter((at) => (at & 3) === AXIS.X || (at & 3) === AXIS.Z);
  const vectors = paulis.map((at) => BigInt(flippedBy[at] >>> 0));
  return solve(vectors, BigInt(generators >>> 0))!.map((place) => paulis[place]);
}
