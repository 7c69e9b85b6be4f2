// A preparation with all its measurements at the end, which is the form that the search can rewrite.
import { type Gate, type OneQubitGate, type Operation, gate } from '../circuit/circuit.js';
import { TOLERANCE, rotationOf } from '../compile/rotation.js';
import { type Preparation, syndromeSizeOf } from '../experiment/protocol.js';

export interface DeferredCircuit {
  gates: Gate[];
  dataQubits: number[];
  /** The ancillas that no syndrome bit reads. The state is right whatever they hold. */
  unread: number[];
}

/** A gate of a branch as one that `control` controls. Null unless it is a Pauli. */
function controlledBy(control: number, operation: Operation, target: number): Gate[] | null {
  if (operation.kind !== 'gate') return [];
  if (operation.qubits.length > 1) return null;
  const { x, y, z } = rotationOf(operation.name as OneQubitGate, operation.params);
  const names = (['cx', 'cz'] as const).filter((name) => Math.abs(name === 'cx' ? x : z) + Math.abs(y) > 1 - TOLERANCE);
  const isPauli = [x, y, z].some((part) => Math.abs(part) > 1 - TOLERANCE);
  return isPauli ? names.map((name) => gate(name, [control, target])) : null;
}

/**
 * A qubit that is used again after a measurement or a reset becomes a new one, and an `if` becomes controlled gates.
 * Null for an `if` that reads more than one bit, or holds more than Paulis.
 */
export function deferMeasurements({
  encoder,
  checks,
  outputQubits,
  ...preparation
}: Preparation): DeferredCircuit | null {
  const syndromeSize = syndromeSizeOf({ encoder, checks, outputQubits, ...preparation });
  const gates: Gate[] = [];
  let count = 0;
  /** The new qubit that each old one is now; and for one just measured, the bit. */
  const [current, measuredInto] = [new Map<number, number>(), new Map<number, number>()];
  const holderOfBit = new Map<number, number>();
  const use = (qubit: number): number => {
    const [before, bit] = [current.get(qubit), measuredInto.get(qubit)];
    if (before !== undefined && bit === undefined) return before;
    current.set(qubit, count++);
    // An accepted syndrome bit is 0. Any other reading is copied.
    if (bit !== undefined && bit >= syndromeSize) gates.push(gate('cx', [before!, count - 1]));
    measuredInto.delete(qubit);
    return count - 1;
  };
  for (const operation of [...encoder, ...checks]) {
    const [qubit] = operation.qubits;
    if (operation.kind === 'gate') gates.push({ ...operation, qubits: operation.qubits.map(use) });
    if (operation.kind === 'reset') for (const known of [current, measuredInto]) known.delete(qubit);
    if (operation.kind === 'measure') {
      holderOfBit.set(operation.bit, use(qubit));
      measuredInto.set(qubit, operation.bit);
    }
    if (operation.kind !== 'if') continue;
    const control = holderOfBit.get(operation.bits[0]);
    if (operation.bits.length > 1 || control === undefined || operation.value > 1) return null;
    const [ifZero, ifOne] = operation.value === 1 ? [operation.else, operation.then] : [operation.then, operation.else];
    // The Paulis for a 0 run always, and for a 1 are undone again.
    for (const each of ifZero) if (each.kind === 'gate') gates.push({ ...each, qubits: each.qubits.map(use) });
    for (const each of [...ifZero, ...ifOne]) {
      const controlled = controlledBy(control, each, use(each.qubits[0]));
      if (!controlled) return null;
      gates.push(...controlled);
    }
  }
  const dataQubits = outputQubits.map(use);
  const read = [...holderOfBit].flatMap(([bit, qubit]) => (bit < syndromeSize ? qubit : []));
  return {
    gates,
    dataQubits,
    unread: [...Array(count).keys()].filter((qubit) => !dataQubits.includes(qubit) && !read.includes(qubit)),
  };
}
