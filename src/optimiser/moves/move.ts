import type { Random } from '../../common/random.js';
import { type ValidCircuit, validated } from '../flips.js';
import { type PauliCircuit, type Wire, withoutIdleStretches } from '../pauli-circuit.js';
import type { Specification } from '../specification.js';

/** The live part of a device, by physical qubit. */
export interface Couplings {
  /** Null for a dead qubit. */
  neighbours: readonly (readonly number[] | null)[];
  /** 1 at first qubit x number of qubits + second, in either order. */
  areCoupled: Uint8Array;
  hasReset: boolean;
}

export interface MoveContext {
  specification: Specification;
  couplings: Couplings;
  /** Whether it runs in layers, where a gate that is no CX or CZ on the qubits' own axes costs time. */
  isLayered: boolean;
  maxQubits: number;
  random: Random;
}

/** A small change near the gate at `place`. Null where it finds none that meets the specification. */
export type Move = (circuit: ValidCircuit, place: number, context: MoveContext) => ValidCircuit | null;

export function accepted(circuit: PauliCircuit, { specification }: MoveContext): ValidCircuit | null {
  return validated(withoutIdleStretches(circuit), specification);
}

export function areCoupled(wires: readonly Wire[], first: number, second: number, couplings: Couplings): boolean {
  return couplings.areCoupled[wires[first].qubit * couplings.neighbours.length + wires[second].qubit] === 1;
}

/** Whether every wire is on a live qubit, and every gate on a coupler. */
export function fits({ wires, gates }: PauliCircuit, couplings: Couplings): boolean {
  return (
    wires.every(({ qubit }) => couplings.neighbours[qubit]) &&
    gates.every(({ wire, other }) => other < 0 || areCoupled(wires, wire, other, couplings))
  );
}

/** One of the wires of the gate at `place`. */
export function drawWire({ gates }: PauliCircuit, place: number, random: Random): number {
  return gates[place].other < 0 || random.below(2) === 0 ? gates[place].wire : gates[place].other;
}

/** Where every qubit is coupled, a neighbour is this often one that is not yet in use. */
const NEW_SHARE = 0.15;

/** A qubit that is coupled to a wire's, with its own wire, or -1 if it is free. Null if there is none, or no room. */
export function drawNeighbour(
  wires: readonly Wire[],
  wire: number,
  { couplings, random, maxQubits }: MoveContext,
): { qubit: number; wire: number } | null {
  const neighbours = couplings.neighbours[wires[wire].qubit]!;
  if (neighbours.length === couplings.neighbours.length - 1 && random.uniform() > NEW_SHARE) {
    const other = random.below(wires.length);
    return other === wire ? null : { qubit: wires[other].qubit, wire: other };
  }
  if (neighbours.length === 0) return null;
  const qubit = random.pick(neighbours);
  const known = wires.findIndex((each) => each.qubit === qubit);
  return known >= 0 || wires.length < maxQubits ? { qubit, wire: known } : null;
}
