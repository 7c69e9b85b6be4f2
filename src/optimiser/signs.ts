// The signs that a circuit gives the generators of its specification, and the changes to its input that set them.
import { type CliffordRzCircuit, conjugate } from './clifford-rz.js';
import type { RandomCheck } from './signatures.js';
import type { Specification } from './specification.js';

/** A generator, or a check whose reading is not random, as a product of the input's stabilizers. */
export interface TracedStabilizer {
  /** A mask of those stabilizers: Z on each wire, and above them X on each leg. */
  inputs: number;
  isNegative: boolean;
}

/** The generators in order, and then the checks. */
export function traceToInput(
  circuit: CliffordRzCircuit,
  specification: Specification,
  randomChecks: readonly RandomCheck[],
): TracedStabilizer[] {
  const { wires, primitives } = circuit;
  const { stabilizers, dataCount } = specification;
  const ancillas = wires.flatMap(({ data }, wire) => (data < 0 ? wire : []));
  const onWires = (mask: number): number =>
    wires.reduce(
      (all, { data }, wire) => (data < 0 ? all : all | (((mask >> data) & 1) << wire)),
      (mask >> dataCount) << wires.length,
    );
  const atEnd = [
    ...stabilizers.map(({ x, z }) => ({ x: onWires(x), z: onWires(z) })),
    ...ancillas.map((wire) => ({ x: 0, z: 1 << wire })),
  ];
  return atEnd.flatMap(({ x, z }, index) => {
    if (randomChecks.some(({ bit }) => bit === 1 << index)) return [];
    const pauli = { x, z, isNegative: false };
    for (const { bit, signature } of randomChecks) if ((signature >> index) & 1) pauli.z ^= atEnd[Math.log2(bit)].z;
    for (const { name, a, b } of primitives.toReversed())
      conjugate(pauli, name === 'rz' ? 'cz' : name, a, name === 'rz' ? wires.length + b : b, true);
    return { inputs: pauli.x | pauli.z, isNegative: pauli.isNegative };
  });
}

/** For each traced stabilizer, the inputs to flip so that its sign alone changes. A flipped leg negates its angle. */
export function inputFlips(traced: readonly TracedStabilizer[]): number[] {
  const rows = traced.map(({ inputs }, index) => ({ inputs, made: 1 << index }));
  const pivots = rows.map((row) => {
    const pivot = row.inputs & -row.inputs;
    for (const other of rows) {
      if (other !== row && other.inputs & pivot)
        [other.inputs, other.made] = [other.inputs ^ row.inputs, other.made ^ row.made];
    }
    return pivot;
  });
  return traced.map((_, index) =>
    rows.reduce((flips, { made }, row) => ((made >> index) & 1 ? flips | pivots[row] : flips), 0),
  );
}
