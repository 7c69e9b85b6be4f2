// A preparation as H, S and CZ gates and rotations about Z, with every ancilla measured once, at the end.
import { type Circuit, type Gate, type Operation, gate, measure } from '../circuit/circuit.js';
import { toInstructions } from '../compile/instructions.js';
import { H, I, Rotation } from '../compile/rotation.js';
import type { FreePhases } from '../compile/synthesis/pulses.js';

/** `b` is the second wire of a `cz`, and the number of a rotation, by which `angles` lists it. */
export interface Primitive {
  name: 'h' | 's' | 'cz' | 'rz';
  a: number;
  b: number;
}

export interface CliffordRzCircuit {
  primitives: Primitive[];
  angles: number[];
  /** For each wire: its qubit, whether it starts in |1>, and the data qubit that it ends as, or -1 for an ancilla. */
  wires: { qubit: number; isFlipped: boolean; data: number }[];
}

/** A Pauli on up to 31 wires. Y is in both masks. */
export interface SignedMasks {
  x: number;
  z: number;
  isNegative: boolean;
}

/** Replaces P by G P G^-1, or with `isBackward` by G^-1 P G, in place. */
export function conjugate(pauli: SignedMasks, name: 'h' | 's' | 'cz', a: number, b: number, isBackward = false): void {
  const [x, z] = [(pauli.x >> a) & 1, (pauli.z >> a) & 1];
  let flipsSign: number;
  if (name === 'h') {
    flipsSign = x & z;
    pauli.x ^= (x ^ z) << a;
    pauli.z ^= (x ^ z) << a;
  } else if (name === 's') {
    flipsSign = x & (isBackward ? 1 - z : z);
    pauli.z ^= x << a;
  } else {
    const [otherX, otherZ] = [(pauli.x >> b) & 1, (pauli.z >> b) & 1];
    flipsSign = x & otherX & (z ^ otherZ);
    pauli.z ^= (otherX << a) | (x << b);
  }
  pauli.isNegative = pauli.isNegative !== (flipsSign === 1);
}

const QUARTER = Math.PI / 2;

/** Rotations about Z with an H between each two. */
type Turns = number[];

const isClifford = (angle: number): boolean => Math.abs(angle - QUARTER * Math.round(angle / QUARTER)) < 1e-9;

function turnsOf(rotation: Rotation): Turns {
  const { first, tilt, last } = rotation.euler();
  return tilt === 0 ? [first + last] : [first, tilt, last];
}

/** A run of one-qubit gates as one, or gate by gate, whichever needs fewer rotations that are not Clifford. */
function turnsOfRun(run: readonly Rotation[], { freeStart, freeEnd }: FreePhases): Turns {
  const joined = (all: Turns, next: Turns): Turns => [...all.slice(0, -1), all.at(-1)! + next[0], ...next.slice(1)];
  const ways = [turnsOf(run.reduce((all, next) => all.before(next), I)), run.map(turnsOf).reduce(joined, [0])];
  const [merged, apart] = ways.map((turns) =>
    turns.map((angle, place) => ((freeStart && place === 0) || (freeEnd && place === turns.length - 1) ? 0 : angle)),
  );
  const count = (turns: Turns): number => turns.filter((angle) => !isClifford(angle)).length;
  return count(apart) < count(merged) ? apart : merged;
}

/** `gates` are on any qubits. Each qubit that is not among the data is an ancilla, which must read 0 after them. */
export function toCliffordRz(gates: readonly Gate[], dataQubits: readonly number[]): CliffordRzCircuit {
  const qubits = [...new Set([...dataQubits, ...gates.flatMap((each) => each.qubits)])];
  const wires = qubits.map((qubit) => ({ qubit, isFlipped: false, data: dataQubits.indexOf(qubit) }));
  const circuit: CliffordRzCircuit = { primitives: [], angles: [], wires };
  const push = (name: Primitive['name'], a: number, b = -1): number => circuit.primitives.push({ name, a, b });
  const runs = qubits.map((): Rotation[] => []);
  const touched = new Set<number>();
  const endRun = (wire: number, freeEnd = false): void => {
    turnsOfRun(runs[wire].splice(0), { freeStart: !touched.has(wire), freeEnd }).forEach((angle, place) => {
      if (place > 0) push('h', wire);
      if (!isClifford(angle)) push('rz', wire, circuit.angles.push(angle) - 1);
      else for (let left = Math.round(angle / QUARTER) & 3; left > 0; left--) push('s', wire);
    });
    touched.add(wire);
  };
  for (const instruction of toInstructions(gates)) {
    const [a, b] = instruction.qubits.map((qubit) => qubits.indexOf(qubit));
    if (instruction.kind === 'rotation') runs[a].push(instruction.rotation);
    if (instruction.kind !== 'entangler') continue;
    const turn = instruction.name === 'cx' ? [H] : [];
    runs[b].push(...turn);
    endRun(a);
    endRun(b);
    push('cz', a, b);
    runs[b].push(...turn);
  }
  wires.forEach(({ data }, wire) => endRun(wire, data < 0));
  return circuit;
}

export function gatesOf({ primitives, angles, wires }: CliffordRzCircuit): Gate[] {
  return [
    ...wires.flatMap(({ qubit, isFlipped }) => (isFlipped ? gate('x', [qubit]) : [])),
    ...primitives.map(({ name, a, b }) =>
      gate(name, name === 'cz' ? [wires[a].qubit, wires[b].qubit] : [wires[a].qubit], name === 'rz' ? [angles[b]] : []),
    ),
  ];
}

/** The whole preparation: its ancillas are measured into `syndrome`, and its data into `readout`. */
export function withMeasurements(gates: readonly Operation[], wires: CliffordRzCircuit['wires']): Circuit {
  const ancillas = wires.filter(({ data }) => data < 0);
  const data = wires.filter((wire) => wire.data >= 0).sort((a, b) => a.data - b.data);
  const registers = [
    ...(ancillas.length > 0 ? [{ name: 'syndrome', size: ancillas.length }] : []),
    { name: 'readout', size: data.length },
  ];
  return { registers, operations: [...gates, ...[...ancillas, ...data].map(({ qubit }, bit) => measure(qubit, bit))] };
}
