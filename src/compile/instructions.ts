import { type Gate, type Operation, flattenBranches } from '../circuit/circuit.js';
import type { NativeTwoQubitGate } from '../devices/device.js';
import { type Rotation, X, rotationOf } from './rotation.js';

/** Any one-qubit gate. */
export interface RotationGate {
  kind: 'rotation';
  qubits: readonly number[];
  rotation: Rotation;
}

/** A two-qubit gate, control first. Only translation makes an `ecr`. */
export interface Entangler {
  kind: 'entangler';
  qubits: readonly number[];
  name: NativeTwoQubitGate;
}

/**
 * A measurement, reset, delay, barrier or `if`. They keep their order, no gate moves across one on its qubits, and
 * nothing is assumed after a barrier.
 */
export type NonGate = Exclude<Operation, Gate>;

/** What the passes work on. */
export type Instruction = RotationGate | Entangler | NonGate;

export function rotationGate(qubit: number, rotation: Rotation): RotationGate {
  return { kind: 'rotation', qubits: [qubit], rotation };
}

export function entangler(name: NativeTwoQubitGate, control: number, target: number): Entangler {
  return { kind: 'entangler', qubits: [control, target], name };
}

export function swapGates(a: number, b: number): Instruction[] {
  return [entangler('cx', a, b), entangler('cx', b, a), entangler('cx', a, b)];
}

export function countEntanglers(instructions: readonly Instruction[]): number {
  return instructions.filter((instruction) => instruction.kind === 'entangler').length;
}

/** The two-qubit gates in the branches of an `if`. Anything else has none. */
export function branchEntanglers(instruction: Instruction): Entangler[] {
  if (instruction.kind !== 'if') return [];
  return toInstructions(flattenBranches([instruction])).filter((inner) => inner.kind === 'entangler');
}

/** A circuit's operations, with `cx` and `cz` as the only two-qubit gates. */
export function toInstructions(operations: readonly Operation[]): Instruction[] {
  return operations.flatMap((operation): Instruction[] => {
    if (operation.kind !== 'gate') return [operation];
    const [a, b] = operation.qubits;
    switch (operation.name) {
      case 'cx':
      case 'cz':
        return [entangler(operation.name, a, b)];
      case 'swap':
        return swapGates(a, b);
      case 'rzz':
        return [entangler('cx', a, b), rotationGate(b, rotationOf('rz', operation.params)), entangler('cx', a, b)];
      case 'ecr':
        return [
          rotationGate(a, rotationOf('s')),
          rotationGate(b, rotationOf('sx')),
          entangler('cx', a, b),
          rotationGate(a, X),
        ];
      default:
        return [rotationGate(a, rotationOf(operation.name, operation.params))];
    }
  });
}
