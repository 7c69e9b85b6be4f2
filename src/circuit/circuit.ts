export type OneQubitGate =
  'id' | 'x' | 'y' | 'z' | 'h' | 's' | 'sdg' | 't' | 'tdg' | 'sx' | 'sxdg' | 'rx' | 'ry' | 'rz' | 'p' | 'u';

/**
 * The first qubit is the control. `ecr a, b` is `s a; sx b; cx a, b; x a` up to a global phase. `rzz` is only in a
 * circuit that was read for a device which runs it.
 */
export type TwoQubitGate = 'cx' | 'cz' | 'ecr' | 'swap' | 'rzz';

export type GateName = OneQubitGate | TwoQubitGate;

export interface Gate {
  kind: 'gate';
  name: GateName;
  qubits: readonly number[];
  /** Angles in radians; `u` takes theta, phi, lambda. */
  params: readonly number[];
}

/** Runs `then` where the recorded `bits` spell `value`, and `else` otherwise. Branches hold gates, delays and barriers. */
export interface Conditional {
  kind: 'if';
  /** All that either branch touches. */
  qubits: readonly number[];
  /** One bit or a whole register, the lowest first. A bit that has not been measured reads 0. */
  bits: readonly number[];
  value: number;
  then: readonly Operation[];
  else: readonly Operation[];
}

export type Operation = PlainOperation | Conditional;

export type PlainOperation =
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
  /** Lines that are written out with it, as comments. */
  notes?: readonly string[];
}

/** A share or a count for each bit string. Strings list all bits in the order declared, the first rightmost. */
export type Outcomes = Record<string, number>;

export function gate(name: GateName, qubits: readonly number[], params: readonly number[] = []): Gate {
  return { kind: 'gate', name, qubits, params };
}

export function measure(qubit: number, bit: number): PlainOperation {
  return { kind: 'measure', qubits: [qubit], bit };
}

export function reset(qubit: number): PlainOperation {
  return { kind: 'reset', qubits: [qubit] };
}

export function barrier(qubits: readonly number[]): PlainOperation {
  return { kind: 'barrier', qubits };
}

export function conditional(
  bits: readonly number[],
  value: number,
  then: readonly Operation[],
  otherwise: readonly Operation[] = [],
): Conditional {
  const qubits = [...new Set([...then, ...otherwise].flatMap((operation) => operation.qubits))];
  return { kind: 'if', qubits, bits, value, then, else: otherwise };
}

/** The operations, with each `if` replaced by those of both its branches. For looking through, not for running. */
export function flattenBranches(operations: readonly Operation[]): readonly PlainOperation[] {
  if (operations.every((each) => each.kind !== 'if')) return operations;
  return operations.flatMap((each) => (each.kind === 'if' ? flattenBranches([...each.then, ...each.else]) : each));
}

/** The same operation with each qubit q on `places[q]`. */
export function remapQubits<Kind extends Operation>(operation: Kind, places: readonly number[]): Kind {
  const moved = { ...operation, qubits: operation.qubits.map((qubit) => places[qubit]) };
  if (operation.kind !== 'if') return moved;
  const remap = (branch: readonly Operation[]): Operation[] => branch.map((each) => remapQubits(each, places));
  return { ...moved, then: remap(operation.then), else: remap(operation.else) };
}

/** The operations on qubits 0, 1, 2... with no gaps. New qubit i is old `qubits[i]`, in rising order. */
export function compactQubits(operations: readonly Operation[]): { operations: Operation[]; qubits: number[] } {
  const qubits = [...new Set(operations.flatMap((operation) => operation.qubits))].sort((a, b) => a - b);
  const places: number[] = [];
  qubits.forEach((qubit, place) => (places[qubit] = place));
  return { operations: operations.map((operation) => remapQubits(operation, places)), qubits };
}

/** Bit `place` of a whole number, which may be wider than the 32 bits that `>>` takes. */
export function bitOf(value: number, place: number): number {
  return Math.floor(value / 2 ** place) % 2;
}

/** The places of a mask's 1s, the lowest first. */
export function bitsOfMask(mask: number): number[] {
  const bits: number[] = [];
  for (let bit = 0; 2 ** bit <= mask; bit++) if (bitOf(mask, bit)) bits.push(bit);
  return bits;
}

export function bitCountOf(circuit: Pick<Circuit, 'registers'>): number {
  return circuit.registers.reduce((total, { size }) => total + size, 0);
}

/** The same operation with each bit b as `places[b]`. */
export function remapBits(operation: Operation, places: readonly number[]): Operation {
  if (operation.kind === 'measure') return { ...operation, bit: places[operation.bit] };
  return operation.kind === 'if' ? { ...operation, bits: operation.bits.map((bit) => places[bit]) } : operation;
}

/** For each bit of the registers `from`, its number when they are declared in the order of `to`. */
export function placesOfBits(from: readonly Register[], to: readonly Register[]): number[] {
  return from.flatMap(({ name, size }) => {
    const first = bitCountOf({
      registers: to.slice(
        0,
        to.findIndex((register) => register.name === name),
      ),
    });
    return Array.from({ length: size }, (_, index) => first + index);
  });
}

/** The same circuit with its registers declared in another order, which renumbers its bits. */
export function withRegisterOrder(circuit: Circuit, registers: readonly Register[]): Circuit {
  const places = placesOfBits(circuit.registers, registers);
  return { ...circuit, registers, operations: circuit.operations.map((operation) => remapBits(operation, places)) };
}

/** Whether two lists hold the same registers, in any order. */
export function areSameRegisters(a: readonly Register[], b: readonly Register[]): boolean {
  const sorted = (list: readonly Register[]): string => String(list.map(({ name, size }) => `${name}[${size}]`).sort());
  return sorted(a) === sorted(b);
}

export interface CircuitCost {
  /** The longest chain of operations. As in Qiskit, a barrier lines its qubits up but is not counted. */
  depth: number;
  /** Operations other than barriers. */
  size: number;
  twoQubitGates: number;
  resets: number;
}

/** An `if` follows the measurements that it reads, and in each figure counts as its costlier branch. */
export function circuitCost(operations: readonly Operation[]): CircuitCost {
  const cost = { depth: 0, size: 0, twoQubitGates: 0, resets: 0 };
  const levels = new Map<number, number>();
  const bitLevels = new Map<number, number>();
  for (const operation of operations) {
    const { kind, qubits } = operation;
    let level = 0;
    for (const qubit of qubits) level = Math.max(level, levels.get(qubit) ?? 0);
    if (kind === 'if') {
      const a = circuitCost(operation.then);
      const b = circuitCost(operation.else);
      for (const bit of operation.bits) level = Math.max(level, bitLevels.get(bit) ?? 0);
      level += Math.max(a.depth, b.depth);
      cost.size += Math.max(a.size, b.size);
      cost.twoQubitGates += Math.max(a.twoQubitGates, b.twoQubitGates);
    } else if (kind !== 'barrier') {
      level++;
      cost.size++;
    }
    for (const qubit of qubits) levels.set(qubit, level);
    cost.depth = Math.max(cost.depth, level);
    if (kind === 'gate' && qubits.length === 2) cost.twoQubitGates++;
    if (kind === 'measure') bitLevels.set(operation.bit, level);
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
