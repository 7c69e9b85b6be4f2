// Stim has no general one-qubit gate. A circuit with one instruction for each qubit in a layer can be checked by others.
import { type Gate, type OneQubitGate, type Operation, barrier, gate, reset } from '../../circuit/circuit.js';
import { type Step, stepsOf } from '../../circuit/layer-steps.js';
import { AXES, asPauliGates, quarterTurnsOf, rotationAbout } from '../../circuit/pauli-gates.js';
import { H, I, type Rotation, TOLERANCE, rotationOf, rx, rz } from '../../compile/rotation.js';

const QUARTERS = [0, 1, 2, -1].map((turns) => (turns * Math.PI) / 2);

/** As angles for rz, rx and rz. Those that need fewer come first. */
const CLIFFORDS = [0, 1, 2].flatMap((tilt) =>
  (tilt === 1 ? QUARTERS : [0]).flatMap((first) => QUARTERS.map((last) => [first, QUARTERS[tilt], last])),
);

const isZero = (value: number): boolean => Math.abs(value) < TOLERANCE;

function productOf(gates: readonly Operation[], start = I): Rotation {
  return gates.reduce(
    (all, each) => (each.kind === 'gate' ? all.before(rotationOf(each.name as OneQubitGate, each.params)) : all),
    start,
  );
}

function isClifford(operation: Operation): boolean {
  return (
    operation.kind === 'gate' &&
    asPauliGates(operation).every((part) => part.kind !== 'rotation' || quarterTurnsOf(part.angle) !== null)
  );
}

function eulerGates(angles: readonly number[], qubit: number): Gate[] {
  return angles.flatMap((angle, place) =>
    quarterTurnsOf(angle) === 0 ? [] : gate(place === 1 ? 'rx' : 'rz', [qubit], [angle]),
  );
}

/** Null unless it turns about X, Y or Z. */
function asAxisTurn({ w, x, y, z }: Rotation, qubit: number): Gate | null {
  const parts = [x, y, z];
  const axis = parts.findIndex((part) => !isZero(part));
  if (axis < 0 || parts.slice(axis + 1).some((part) => !isZero(part))) return null;
  return rotationAbout(AXES[axis], qubit, 2 * Math.atan(parts[axis] / w));
}

/** The gates of each layer. */
function splitGate(whole: Rotation, qubit: number): Gate[][] {
  const { first, tilt, last } = whole.euler();
  const euler = eulerGates([first, tilt, last], qubit);
  if (euler.every(isClifford)) return [euler];
  for (const angles of CLIFFORDS) {
    const turn = asAxisTurn(rz(angles[0]).before(rx(angles[1])).before(rz(angles[2])).inverse().before(whole), qubit);
    if (turn) return [eulerGates(angles, qubit), [turn]];
  }
  return euler.map((each) => [each]);
}

/** The same for a reset and the gate after it, where only the state that they make matters. */
function splitStart({ blochX: x, blochY: y, height: z }: Rotation, qubit: number): Operation[][] {
  const turn = (name: 'rx' | 'ry' | 'rz', angle: number): Gate[] => [gate(name, [qubit], [angle])];
  if (isZero(y)) return [[reset(qubit)], turn('ry', Math.atan2(x, z))];
  if (isZero(x)) return [[reset(qubit)], turn('rx', -Math.atan2(y, z))];
  const last = turn('rz', Math.atan2(y, x));
  return isZero(z) ? [[reset(qubit), gate('h', [qubit])], last] : [[reset(qubit)], turn('ry', Math.acos(z)), last];
}

/** The circuit with each one-qubit gate as a Clifford or a turn about X, Y or Z, in as few layers as that takes. */
export function withSimpleGates(operations: readonly Operation[]): Operation[] {
  const steps = stepsOf(operations);
  const lastSteps = new Map<number, Step>();
  const replaced = new Map<Step, Operation[][]>();
  for (const step of steps) {
    const [qubit] = step.qubits;
    const before = lastSteps.get(qubit);
    for (const each of step.qubits) lastSteps.set(each, step);
    if (step.kind !== 'gate' || step.operations[0].kind === 'if' || step.operations.every(isClifford)) continue;
    if (before?.kind === 'reset') {
      replaced.set(before, []);
      replaced.set(step, splitStart(productOf(step.operations, before.basis === 'X' ? H : I), qubit));
    } else replaced.set(step, splitGate(productOf(step.operations), qubit));
  }
  return steps.flatMap((step) => {
    const layers = replaced.get(step)?.filter(({ length }) => length > 0);
    if (layers) return layers.flatMap((layer, index) => (index > 0 ? [barrier(step.qubits), ...layer] : layer));
    return step.isAdded ? step.operations.slice(1) : step.operations;
  });
}
