// What each Pauli fault of a circuit does, from one pass backwards. The same pass shows whether the circuit is valid.
//
// A fault's signature has a bit for each generator of the specification that it flips, and above those a bit for each
// ancilla whose reading it flips. Signatures add: that of two faults is the exclusive or of theirs.
import { AXIS, type Axis, type PauliCircuit } from './pauli-circuit.js';
import type { Specification } from './specification.js';

/** An ancilla whose reading is random. Faults that differ by `signature` differ only in which reading is kept. */
export interface RandomCheck {
  bit: number;
  signature: number;
}

export interface Signatures {
  /** At 4 x place: those of X and Z on wire `a` just after the gate there, and then on wire `b`. */
  afterGate: number[];
  /** At 2 x wire: those of X and Z at its start. */
  atStart: number[];
  /** By wire: that of X at its end. */
  atEnd: number[];
  randomChecks: RandomCheck[];
}

/** The signature of an axis, from those of X and Z. */
export function along(axis: Axis, x: number, z: number): number {
  return (axis & AXIS.X ? x : 0) ^ (axis & AXIS.Z ? z : 0);
}

function reduced(signature: number, checks: readonly RandomCheck[]): number {
  let rest = signature;
  for (const check of checks) if (rest & check.bit) rest ^= check.signature;
  return rest;
}

/** Null unless the circuit meets the specification: no stabilizer of its input may flip a generator on its own. */
export function signaturesOf({ wires, gates }: PauliCircuit, specification: Specification): Signatures | null {
  const { dataCount, flippedByX, flippedByZ } = specification;
  const generatorCount = flippedByX.length;
  const now: number[] = [];
  let ancillaBit = 1 << (generatorCount - 1);
  for (const { data } of wires)
    now.push(data < 0 ? (ancillaBit <<= 1) : flippedByX[data], data < 0 ? 0 : flippedByZ[data]);
  const atEnd = wires.map((_, wire) => now[2 * wire]);
  const afterGate = new Array<number>(4 * gates.length).fill(0);
  const inputs: number[] = [];
  for (let place = gates.length - 1; place >= 0; place--) {
    const { a, p, b, q, rotation } = gates[place];
    const first = along(p, (afterGate[4 * place] = now[2 * a]), (afterGate[4 * place + 1] = now[2 * a + 1]));
    const second =
      b < 0
        ? flippedByZ[dataCount + rotation]
        : along(q, (afterGate[4 * place + 2] = now[2 * b]), (afterGate[4 * place + 3] = now[2 * b + 1]));
    // A fault that anticommutes with the gate's axis on one side spreads to the axis on the other.
    if (p & AXIS.Z) now[2 * a] ^= second;
    if (p & AXIS.X) now[2 * a + 1] ^= second;
    if (b < 0) inputs.push(flippedByX[dataCount + rotation] ^ first);
    if (q & AXIS.Z) now[2 * b] ^= first;
    if (q & AXIS.X) now[2 * b + 1] ^= first;
  }
  wires.forEach(({ start }, wire) => inputs.push(along(start, now[2 * wire], now[2 * wire + 1])));

  const randomChecks: RandomCheck[] = [];
  for (const input of inputs) {
    const signature = reduced(input, randomChecks);
    if (signature === 0) continue;
    if (signature >> generatorCount === 0) return null;
    const bit = 1 << (31 - Math.clz32(signature));
    for (const check of randomChecks) if (check.signature & bit) check.signature ^= signature;
    randomChecks.push({ bit, signature });
  }
  if (randomChecks.length > 0) {
    for (const list of [afterGate, now, atEnd])
      for (let i = 0; i < list.length; i++) list[i] = reduced(list[i], randomChecks);
  }
  return { afterGate, atStart: now, atEnd, randomChecks };
}

/** A circuit that meets its specification. */
export interface ValidCircuit extends PauliCircuit {
  signatures: Signatures;
}

export function validated({ wires, gates }: PauliCircuit, specification: Specification): ValidCircuit | null {
  const signatures = signaturesOf({ wires, gates }, specification);
  return signatures && { wires, gates, signatures };
}

/** Those of X and Z on a wire just before the gate at `place`. A wire past the last is a new ancilla. */
export function signaturesBefore({ gates, signatures }: ValidCircuit, wire: number, place: number): [number, number] {
  for (let earlier = place - 1; earlier >= 0; earlier--) {
    const at = 4 * earlier + (gates[earlier].a === wire ? 0 : gates[earlier].b === wire ? 2 : NaN);
    if (at >= 0) return [signatures.afterGate[at], signatures.afterGate[at + 1]];
  }
  return [signatures.atStart[2 * wire] ?? 1 << 30, signatures.atStart[2 * wire + 1] ?? 0];
}
