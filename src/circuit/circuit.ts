export type OneQubitGate =
  'id' | 'x' | 'y' | 'z' | 'h' | 's' | 'sdg' | 't' | 'tdg' | 'sx' | 'sxdg' | 'rx' | 'ry' | 'rz' | 'p' | 'u';

/** The first qubit is the control. `ecr a, b` is `s a; sx b; cx a, b; x a` up to a global phase. */
export type TwoQubitGate = 'cx' | 'cz' | 'ecr' | 'swap';

export type GateName = OneQubitGate | TwoQubitGate;

export interface Gate {
  kind: 'gate';
  name: GateName;
  qubits: readonly number[];
  /** Angles in radians; `u` takes theta, phi, lambda. */
  params: readonly number[];
}

export type Operation =
  | Gate
  /** `bit` counts through all registers in the order declared. */
  | { kind: 'measure'; qubits: readonly [number]; bit: number }
  | { kind: 'reset'; qubits: readonly [number] }
  | { kind: 'delay'; qubits: readonly [number]; duration: number; unit: 'dt' | 's' }
  | { kind: 'barrier'; qubits: readonly number[] };

export interface Register {
  name: string;
  size: number;
}

/** Qubits start in |0>. In a device-level circuit their numbers are physical. */
export interface Circuit {
  registers: readonly Register[];
  operations: readonly Operation[];
}

/** A share or a count for each bit string. Strings list all bits in the order declared, the first rightmost. */
export type Outcomes = Record<string, number>;

export function gate(name: GateName, qubits: readonly number[], params: readonly number[] = []): Gate {
  return { kind: 'gate', name, qubits, params };
}

export function measure(qubit: number, bit: number): Operation {
  return { kind: 'measure', qubits: [qubit], bit };
}

export function reset(qubit: number): Operation {
  return { kind: 'reset', qubits: [qubit] };
}

export function barrier(qubits: readonly number[]): Operation {
  return { kind: 'barrier', qubits };
}

export function bitCountOf(circuit: Pick<Circuit, 'registers'>): number {
  return circuit.registers.reduce((total, { size }) => total + size, 0);
}

export interface CircuitCost {
  /** The longest chain of operations. As in Qiskit, a barrier lines its qubits up but is not counted. */
  depth: number;
  /** Operations other than barriers. */
  size: number;
  twoQubitGates: number;
  resets: number;
}

export function circuitCost(operations: readonly Operation[]): CircuitCost {
  const cost = { depth: 0, size: 0, twoQubitGates: 0, resets: 0 };
  const levels = new Map<number, number>();
  for (const { kind, qubits } of operations) {
    let level = 0;
    for (const qubit of qubits) level = Math.max(level, levels.get(qubit) ?? 0);
    if (kind !== 'barrier') {
      level++;
      cost.size++;
    }
    for (const qubit of qubits) levels.set(qubit, level);
    cost.depth = Math.max(cost.depth, level);
    if (kind === 'gate' && qubits.length === 2) cost.twoQubitGates++;
    if (kind === 'reset') cost.resets++;
  }
  return cost;
}

/** Several sets of counts as one. */
export function addCounts(sets: readonly Outcomes[]): Outcomes {
  const total: Outcomes = {};
  for (const counts of sets) for (const bits in counts) total[bits] = (total[bits] ?? 0) + counts[bits];
  return total;
}
