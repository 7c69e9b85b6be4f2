// Each gate as Cliffords and rotations, which act on Paulis in a simple way.
import type { Gate } from '../../circuit/circuit.js';
import { asPauliGates, gateOfPart } from '../../circuit/pauli-gates.js';
import { getOrAdd } from '../../common/collections.js';
import { identityTransfer, permutationOf, thenGate } from '../fast/transfer.js';

/** By the `pauliIndex` after the gate: the Pauli before it whose mean is the same but for the sign. */
export interface CliffordAction {
  sources: readonly number[];
  signs: readonly number[];
}

export type GatePart =
  | { qubits: readonly number[]; clifford: CliffordAction }
  /** `axis` is the `pauliIndex` of X, Y or Z. */
  | { qubits: readonly number[]; axis: number; angle: number };

/** What cos(pi/2) and its like leave where a transfer should have 0. */
const ROUNDING = 1e-13;

function cliffordActionOf(gate: Gate): CliffordAction | null {
  if (gate.qubits.length === 2) {
    const { images, signs } = permutationOf(gate.name);
    const sources = Array.from(images, (_, image) => images.indexOf(image));
    return { sources, signs: sources.map((source) => signs[source]) };
  }
  const transfer = identityTransfer();
  thenGate(transfer, { kind: 'gate', gate, depolarizing: 0 });
  const entries = [...transfer.keys()].filter((entry) => Math.abs(transfer[entry]) > ROUNDING);
  if (entries.length > 4) return null;
  return { sources: entries.map((entry) => entry & 3), signs: entries.map((entry) => Math.sign(transfer[entry])) };
}

const fixedActions = new Map<string, CliffordAction | null>();

/** In the order that they run. */
export function partsOf(gate: Gate): GatePart[] {
  const { name, qubits, params } = gate;

  const clifford =
    params.length === 0
      ? getOrAdd(fixedActions, name, () => cliffordActionOf(gate))
      : name !== 'rzz' && cliffordActionOf(gate);
  if (clifford) return [{ qubits, clifford }];
  const parts = asPauliGates(gate);
  if (parts.length > 1) return parts.map(gateOfPart).flatMap(partsOf);
  return parts.flatMap((part) => (part.kind === 'rotation' ? { qubits, axis: part.axis, angle: part.angle } : []));
}
