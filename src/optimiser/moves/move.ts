import { Random } from '../../common/random.js';
import { AXIS, type PauliCircuit, type Wire, axisOn, withoutIdleWires } from '../pauli-circuit.js';
import { type PauliNoise, couplerBetween } from '../pauli-noise.js';
import { type ValidCircuit, signaturesBefore, validated } from '../signatures.js';
import type { Specification } from '../specification.js';

export interface MoveContext {
  specification: Specification;
  noise: PauliNoise;
  maxWires: number;
  random: Random;
}

/** A small change near the gate at `place`. Null where it finds none that meets the specification. */
export type Move = (circuit: ValidCircuit, place: number, context: MoveContext) => ValidCircuit | null;

export function accepted(circuit: PauliCircuit, { specification }: MoveContext): ValidCircuit | null {
  return validated(withoutIdleWires(circuit), specification);
}

export function areCoupled(wires: readonly Wire[], a: number, b: number, { noise }: MoveContext): boolean {
  return couplerBetween(noise, wires[a].qubit, wires[b].qubit) !== undefined;
}

/** The wire on a qubit that is coupled to `wire`'s, drawn at random. On a free qubit it is a new ancilla, if there is room. */
export function drawNeighbour(
  wires: readonly Wire[],
  wire: number,
  context: MoveContext,
): { wires: readonly Wire[]; wire: number } | null {
  const { noise, random, maxWires } = context;
  const qubit = random.pick(noise.qubits[wires[wire].qubit]!.neighbours);
  const known = wires.findIndex((each) => each.qubit === qubit);
  if (known >= 0) return { wires, wire: known };
  if (qubit === undefined || wires.length >= maxWires) return null;
  return { wires: [...wires, { qubit, start: AXIS.Z, data: -1 }], wire: wires.length };
}

/** A stretch of a wire between two of its gates: a new gate may go at any place from `from` to `to`. */
export interface Segment {
  wire: number;
  from: number;
  to: number;
  /** The signatures of X and Z there. */
  x: number;
  z: number;
}

/** A wire's segments between two places, in order. */
export function segmentsOf(circuit: ValidCircuit, wire: number, first: number, last: number): Segment[] {
  const { gates, signatures } = circuit;
  const segments: Segment[] = [];
  let [x, z] = signaturesBefore(circuit, wire, first);
  for (let from = first, to = first; to <= last; to++) {
    if (to < last && axisOn(gates[to], wire) === 0) continue;
    segments.push({ wire, from, to, x, z });
    const at = 4 * to + (gates[to]?.a === wire ? 0 : 2);
    [x, z, from] = [signatures.afterGate[at], signatures.afterGate[at + 1], to + 1];
  }
  return segments;
}
