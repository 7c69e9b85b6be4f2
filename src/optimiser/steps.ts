// A preparation as signed steps, with every result postselected on 0. It lies between real gates and the searched form.
import { type Gate, type OneQubitGate, type Operation, gate, measure, reset } from '../circuit/circuit.js';
import {
  AXIS,
  type Axis,
  type PauliControlled,
  type PauliRotation,
  asPauliGates,
  gateOfPart,
  quarterTurnsOf,
  rotationAbout,
} from '../circuit/pauli-gates.js';
import { I, rotationOf } from '../compile/rotation.js';

/** Qubits start in |0>. A measurement and a reset are in Z. */
export type Step =
  | PauliControlled
  | { kind: 'turn'; qubit: number; axis: Axis; quarters: number }
  /** `rotation` is its place among the angles. */
  | { kind: 'rotation'; qubit: number; axis: Axis; rotation: number }
  | { kind: 'measure'; qubit: number }
  | { kind: 'reset'; qubit: number };

/** Each stretch of a qubit between resets ends with a measurement, or as data. */
export interface StepCircuit {
  steps: Step[];
  angles: number[];
  dataQubits: readonly number[];
}

export const turnStep = (qubit: number, axis: Axis, quarters: number): Step => ({
  kind: 'turn',
  qubit,
  axis,
  quarters,
});

export function measurementCount({ steps }: StepCircuit): number {
  return steps.filter(({ kind }) => kind === 'measure').length;
}

const isClifford = ({ angle }: PauliRotation): boolean => quarterTurnsOf(angle) !== null;

/** Exact where it is a multiple of pi/8, so that a T gate is written as one. */
export function tidied(angle: number): number {
  const sixteenths = Math.round((8 * angle) / Math.PI);
  return Math.abs((8 * angle) / Math.PI - sixteenths) < 1e-9 ? ((((sixteenths + 7) & 15) - 7) * Math.PI) / 8 : angle;
}

/**
 * A run of one-qubit gates as one, or gate by gate, whichever needs fewer rotations that are not Clifford. A phase does
 * nothing next to a reset or a measurement, which `isFresh` and `isMeasured` say that the run is.
 */
function rotationsOfRun(run: readonly Gate[], isFresh: boolean, isMeasured: boolean): PauliRotation[] {
  if (run.length === 0) return [];
  const apart = run.flatMap(asPauliGates) as PauliRotation[];
  const { first, tilt, last } = run
    .reduce((all, { name, params }) => all.before(rotationOf(name as OneQubitGate, params)), I)
    .euler();
  const isOnPoles = Math.abs(Math.sin(tilt)) < 1e-9;
  const angles = [isFresh ? 0 : first, tilt, isMeasured || (isFresh && isOnPoles) ? 0 : last];
  const merged = angles.map((angle, place) => ({ ...apart[0], axis: place === 1 ? AXIS.X : AXIS.Z, angle }));
  const count = (parts: readonly PauliRotation[]): number => parts.filter((part) => !isClifford(part)).length;
  return count(merged) < count(apart) ? merged : apart;
}

/** The operations are gates, measurements that read 0, and resets of measured qubits. */
export function toSteps(operations: readonly Operation[], dataQubits: readonly number[]): StepCircuit {
  const circuit: StepCircuit = { steps: [], angles: [], dataQubits };
  const { steps, angles } = circuit;
  const runs = new Map<number, Gate[]>();
  const entangled = new Set<number>();
  const endRun = (qubit: number, isMeasured = false): void => {
    for (const { axis, angle } of rotationsOfRun(runs.get(qubit) ?? [], !entangled.has(qubit), isMeasured)) {
      const quarters = quarterTurnsOf(angle);
      if (quarters === null) steps.push({ kind: 'rotation', qubit, axis, rotation: angles.push(tidied(angle)) - 1 });
      else if (quarters > 0) steps.push(turnStep(qubit, axis, quarters));
    }
    runs.delete(qubit);
  };
  const addToRun = (each: Gate): void => void runs.set(each.qubits[0], [...(runs.get(each.qubits[0]) ?? []), each]);
  for (const operation of operations) {
    const { kind, qubits } = operation;
    if (kind === 'measure' || kind === 'reset') {
      if (kind === 'measure') endRun(qubits[0], true);
      runs.delete(qubits[0]);
      entangled.delete(qubits[0]);
      steps.push({ kind, qubit: qubits[0] });
    }
    if (kind !== 'gate') continue;
    for (const part of asPauliGates(operation)) {
      if (part.kind === 'rotation') addToRun(gateOfPart(part));
      else {
        for (const qubit of part.qubits) endRun(qubit);
        for (const qubit of part.qubits) entangled.add(qubit);
        steps.push(part);
      }
    }
  }
  for (const qubit of dataQubits) endRun(qubit);
  return circuit;
}

const TURN_GATES: Record<number, readonly (OneQubitGate | null)[]> = {
  [AXIS.X]: [null, 'sx', 'x', 'sxdg'],
  [AXIS.Y]: [null, null, 'y', null],
  [AXIS.Z]: [null, 's', 'z', 'sdg'],
};

/** A measurement goes into `bit`. */
export function operationOfStep(step: Step, angles: readonly number[], bit: number): Operation {
  if (step.kind === 'controlled') return gateOfPart(step);
  if (step.kind === 'measure') return measure(step.qubit, bit);
  if (step.kind === 'reset') return reset(step.qubit);
  const { qubit, axis } = step;
  if (step.kind === 'rotation') return rotationAbout(axis, qubit, angles[step.rotation]);
  const name = TURN_GATES[axis][step.quarters];
  return name ? gate(name, [qubit]) : rotationAbout(axis, qubit, (step.quarters * Math.PI) / 2);
}
