// A Clifford circuit that decodes a code, made from its operators alone. Run backwards, it encodes.
import { type Gate, gate } from '../../circuit/circuit.js';
import { type SignedPauli, letterOn, splitSign } from '../../circuit/pauli.js';

export interface Decoder {
  /** Of `h`, `s`, `x`, `z` and `cx`, on qubits 0, 1, 2... */
  gates: Gate[];
  /** For each fixed operator, the qubit whose Z it becomes: one that reads 0 where the operator is +1. */
  fixedQubits: number[];
  /** For each pair, the qubit whose X and Z it becomes. */
  pairQubits: number[];
}

/** A signed Pauli as the gates so far have left it. `x` and `z` are 0 or 1 by qubit, and Y has both. */
interface Row {
  x: number[];
  z: number[];
  isNegative: number;
}

type DecoderGate = 'h' | 's' | 'x' | 'z' | 'cx';

function rowOf(operator: SignedPauli): Row {
  const { sign, pauli } = splitSign(operator);
  const has = (letters: string): number[] => [...pauli].map((_, q) => Number(letters.includes(letterOn(pauli, q))));
  return { x: has('XY'), z: has('ZY'), isNegative: Number(sign < 0) };
}

/** Replaces the row P by G P G†. */
function conjugate(row: Row, name: DecoderGate, [a, b]: readonly number[]): void {
  const { x, z } = row;
  if (name === 'cx') {
    row.isNegative ^= x[a] & z[b] & (x[b] ^ z[a] ^ 1);
    x[b] ^= x[a];
    z[a] ^= z[b];
    return;
  }
  row.isNegative ^= name === 'x' ? z[a] : name === 'z' ? x[a] : x[a] & z[a];
  if (name === 'h') [x[a], z[a]] = [z[a], x[a]];
  if (name === 's') z[a] ^= x[a];
}

/**
 * `fixed` are independent operators that commute, such as stabilizers. `pairs` are logical X and Z, which commute with
 * those and with the other pairs. Each operator keeps its sign.
 */
export function synthesiseDecoder(
  fixed: readonly SignedPauli[],
  pairs: readonly { x: SignedPauli; z: SignedPauli }[],
): Decoder {
  const fixedRows = fixed.map(rowOf);
  const pairRows = pairs.map(({ x, z }) => ({ x: rowOf(x), z: rowOf(z) }));
  const rows = [...fixedRows, ...pairRows.flatMap(({ x, z }) => [x, z])];
  const gates: Gate[] = [];
  const taken = new Set<number>();
  const apply = (name: DecoderGate, ...qubits: number[]): void => {
    gates.push(gate(name, qubits));
    for (const row of rows) conjugate(row, name, qubits);
  };
  const supportOf = ({ x, z }: Row): number[] => [...x.keys()].filter((qubit) => x[qubit] | z[qubit]);
  const turnToZ = (row: Row, qubit: number): void => {
    if (row.x[qubit] & row.z[qubit]) apply('s', qubit);
    if (row.x[qubit]) apply('h', qubit);
  };
  /** On a qubit that is taken the row has Z at most, and as a control that qubit keeps its own Z. */
  const gatherAsZ = (row: Row): number => {
    const support = supportOf(row);
    const pivot = support.find((qubit) => !taken.has(qubit))!;
    for (const qubit of support) turnToZ(row, qubit);
    for (const qubit of support) if (qubit !== pivot) apply('cx', qubit, pivot);
    if (row.isNegative) apply('x', pivot);
    taken.add(pivot);
    return pivot;
  };
  const pairQubits = pairRows.map(({ x, z }) => {
    const pivot = gatherAsZ(z);
    for (const qubit of supportOf(x).filter((each) => each !== pivot)) {
      if (x.z[qubit]) apply(x.x[qubit] ? 's' : 'h', qubit);
      apply('cx', pivot, qubit);
    }
    if (x.z[pivot]) apply('s', pivot);
    if (x.isNegative) apply('z', pivot);
    return pivot;
  });
  return { gates, fixedQubits: fixedRows.map(gatherAsZ), pairQubits };
}
