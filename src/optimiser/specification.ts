// What a circuit must do, in a form that takes a microsecond to check.
//
// Think of each rotation as a `cz` to a qubit of its own, its leg, which starts in |+> and is at last projected on a state
// that depends on the angle. What is left is a Clifford circuit, and with the ancillas postselected it leaves a stabilizer
// state on the data and the legs. Circuits that leave the same state deliver the same, whatever the angles.
import { masksOf } from '../circuit/pauli.js';
import { StabilizerCode } from '../experiment/code/stabilizer-code.js';
import { type CliffordRzCircuit, type SignedMasks, conjugate } from './clifford-rz.js';

/** Masks are 32-bit numbers, with a bit for each wire and each rotation. */
export const MAX_WIRES_AND_ROTATIONS = 30;

/** A Pauli on the data qubits, in the low bits, and on the legs above them. */
export type Stabilizer = Pick<SignedMasks, 'x' | 'z'>;

export interface Specification {
  dataCount: number;
  angles: readonly number[];
  /** Generators of that state's stabilizers. Those from `codeFrom` on are stabilizers of the code too. */
  stabilizers: Stabilizer[];
  codeFrom: number;
  /** For each data qubit and then each leg, the generators that an X there flips, and those that a Z does. */
  flippedByX: number[];
  flippedByZ: number[];
}

/** Vectors over GF(2), kept so that each has a leading bit which no later one has. */
class Span {
  private readonly basis: bigint[] = [];

  reduced(vector: bigint): bigint {
    return this.basis.reduce((rest, known) => ((rest ^ known) < rest ? rest ^ known : rest), vector);
  }

  /** Whether it was new. */
  add(vector: bigint): boolean {
    const rest = this.reduced(vector);
    if (rest !== 0n) this.basis.push(rest);
    return rest !== 0n;
  }

  get vectors(): readonly bigint[] {
    return this.basis;
  }
}

const packed = ({ x, z }: Stabilizer): bigint => (BigInt(x) << 32n) | BigInt(z);

/** The stabilizers that the circuit leaves, as `packed` vectors. Its data are its first wires. */
function stabilizersLeft({ primitives, wires, angles }: CliffordRzCircuit, dataCount: number): Span {
  const inputs = [
    ...wires.map((_, wire) => ({ x: 0, z: 1 << wire })),
    ...angles.map((_, leg) => ({ x: 1 << (wires.length + leg), z: 0 })),
  ];
  const onDataAndLegs = (mask: number): number =>
    (mask & ((1 << dataCount) - 1)) | ((mask >> wires.length) << dataCount);
  const all = new Span();
  for (const input of inputs) {
    const pauli = { ...input, isNegative: false };
    for (const { name, a, b } of primitives)
      conjugate(pauli, name === 'rz' ? 'cz' : name, a, name === 'rz' ? wires.length + b : b);
    // An X on an ancilla does not survive its measurement. It leads, so that it is eliminated first.
    const onAncillas = (pauli.x & ((1 << wires.length) - 1)) >> dataCount;
    all.add((BigInt(onAncillas) << 64n) | packed({ x: onDataAndLegs(pauli.x), z: onDataAndLegs(pauli.z) }));
  }
  const left = new Span();
  for (const vector of all.vectors) if (vector >> 64n === 0n) left.add(vector);
  return left;
}

export function specify(circuit: CliffordRzCircuit, code: StabilizerCode): Specification {
  const dataCount = code.dataQubits.length;
  const left = stabilizersLeft(circuit, dataCount);
  const chosen = new Span();
  const ofCode = code.group
    .map((member) => packed(masksOf(member)))
    .filter((vector) => left.reduced(vector) === 0n && chosen.add(vector));
  const others = left.vectors.filter((vector) => chosen.add(vector));
  const stabilizers = [...others, ...ofCode].map((vector) => ({
    x: Number(vector >> 32n),
    z: Number(vector & 0xffffffffn),
  }));
  const having = (part: 'x' | 'z'): number[] =>
    stabilizers.map((_, place) =>
      stabilizers.reduce((mask, each, index) => mask | (((each[part] >> place) & 1) << index), 0),
    );
  return {
    dataCount,
    angles: circuit.angles,
    stabilizers,
    codeFrom: others.length,
    flippedByX: having('z'),
    flippedByZ: having('x'),
  };
}
