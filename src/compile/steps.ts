import type { NativeTwoQubitGate } from '../devices/device.js';
import type { Gate, Operation } from '../sim/circuit.js';
import { type Rotation, X, rotationOf } from './rotation.js';

/** Any one-qubit gate. */
export interface Turn {
  kind: 'turn';
  qubits: readonly number[];
  rotation: Rotation;
}

/** A two-qubit gate, control first. Only translation makes an `ecr`. */
export interface Link {
  kind: 'link';
  qubits: readonly number[];
  name: NativeTwoQubitGate;
}

/** A measurement, reset, delay or barrier. No gate moves across one, and nothing is assumed after a barrier. */
export type Fence = Exclude<Operation, Gate>;

/** What the passes work on. */
export type Step = Turn | Link | Fence;

export function turn(qubit: number, rotation: Rotation): Turn {
  return { kind: 'turn', qubits: [qubit], rotation };
}

export function link(name: NativeTwoQubitGate, control: number, target: number): Link {
  return { kind: 'link', qubits: [control, target], name };
}

export function swapSteps(a: number, b: number): Step[] {
  return [link('cx', a, b), link('cx', b, a), link('cx', a, b)];
}

/** The same fence, with each qubit q on `places[q]`. */
export function moved(fence: Fence, places: readonly number[]): Fence {
  if (fence.kind === 'barrier') return { kind: 'barrier', qubits: fence.qubits.map((qubit) => places[qubit]) };
  return { ...fence, qubits: [places[fence.qubits[0]]] };
}

/** A circuit's operations, with `cx` and `cz` as the only two-qubit gates. */
export function stepsOf(operations: readonly Operation[]): Step[] {
  return operations.flatMap((operation): Step[] => {
    if (operation.kind !== 'gate') return [operation];
    const [a, b] = operation.qubits;
    switch (operation.name) {
      case 'cx':
      case 'cz':
        return [link(operation.name, a, b)];
      case 'swap':
        return swapSteps(a, b);
      case 'ecr':
        return [turn(a, rotationOf('s')), turn(b, rotationOf('sx')), link('cx', a, b), turn(a, X)];
      default:
        return [turn(a, rotationOf(operation.name, operation.params))];
    }
  });
}
