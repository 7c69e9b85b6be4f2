// Gates run backwards and twirled, with the pulses that they had. Each Pauli is carried along in a frame, until rotations
// about Z, which take no time, can absorb it at an `sx`.
import { type Gate, type Operation, gate } from '../../circuit/circuit.js';

/** A Pauli on one qubit, up to its phase. Y has both. */
export interface PauliBits {
  x: boolean;
  z: boolean;
}

/** An operation of the device, or a Pauli that needs no pulse of its own. */
export type Step = Operation | ({ kind: 'pauli'; qubits: readonly [number] } & PauliBits);

/** The gates that can be run backwards and twirled. */
export const MIRRORED_GATES: readonly string[] = ['id', 'rz', 'sx', 'x', 'cz', 'cx', 'ecr'];

export const NO_PAULI: PauliBits = { x: false, z: false };

export function pauliStep(qubit: number, letter: string): Step {
  return { kind: 'pauli', qubits: [qubit], x: 'XY'.includes(letter), z: 'YZ'.includes(letter) };
}

export function inverseOf(operation: Operation): Step[] {
  if (operation.kind !== 'gate') return [operation];
  if (operation.name === 'rz') return [gate('rz', operation.qubits, [-operation.params[0]])];
  return operation.name === 'sx' ? [pauliStep(operation.qubits[0], 'X'), operation] : [operation];
}

/** Each of these gates but `ecr` is a symmetric matrix. */
export function transposeOf(operation: Operation): Step[] {
  if (operation.kind !== 'gate' || operation.name !== 'ecr') return [operation];
  const flip = pauliStep(operation.qubits[0], 'X');
  return [flip, operation, flip];
}

/** The places of the last `sx` that a qubit has before it is measured or reset, or the steps end. */
function lastPulses(steps: readonly Step[]): Set<number> {
  const last = new Set<number>();
  const hasLater = new Set<number>();
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    const [qubit] = step.qubits;
    if (step.kind === 'measure' || step.kind === 'reset') hasLater.delete(qubit);
    if (step.kind !== 'gate' || step.name !== 'sx' || hasLater.has(qubit)) continue;
    last.add(index);
    hasLater.add(qubit);
  }
  return last;
}

/** A qubit holds its ideal state with this Pauli applied, once it has been turned about Z by `angle`. */
type Frame = PauliBits & { angle: number };

function carryThroughPair({ name }: Gate, control: Frame, target: Frame): void {
  if (name === 'cz') {
    control.z = control.z !== target.x;
    target.z = target.z !== control.x;
    return;
  }
  if (name === 'ecr') {
    control.z = control.z !== control.x;
    target.x = target.x !== target.z;
  }
  target.x = target.x !== control.x;
  control.z = control.z !== target.z;
}

/**
 * The steps as the device's operations, which give the same results in Z. After each `sx` its qubit is in the frame that
 * `drawFrame` gives, so that random frames twirl the errors of the gates that follow.
 */
export function writeSteps(steps: readonly Step[], drawFrame: () => PauliBits = () => NO_PAULI): Operation[] {
  const written: Operation[] = [];
  const frames = new Map<number, Frame>();
  const frameOf = (qubit: number): Frame =>
    frames.get(qubit) ?? frames.set(qubit, { ...NO_PAULI, angle: 0 }).get(qubit)!;
  const turn = (qubit: number): void => {
    const frame = frameOf(qubit);
    const angle = frame.angle - 2 * Math.PI * Math.round(frame.angle / (2 * Math.PI));
    if (Math.abs(angle) > 1e-12) written.push(gate('rz', [qubit], [angle]));
    frame.angle = 0;
  };
  const setZ = (frame: Frame, z: boolean): void => {
    if (frame.z !== z) frame.angle += Math.PI;
    frame.z = z;
  };
  const last = lastPulses(steps);
  steps.forEach((step, index) => {
    const [qubit] = step.qubits;
    const frame = frameOf(qubit);
    if (step.kind === 'pauli') {
      frame.x = frame.x !== step.x;
      frame.z = frame.z !== step.z;
    } else if (step.kind === 'measure' || step.kind === 'reset') {
      if (frame.x && step.kind === 'measure') written.push(gate('x', [qubit]));
      frames.delete(qubit);
      written.push(step);
    } else if (step.kind !== 'gate') {
      written.push(step);
    } else if (step.name === 'rz') {
      frame.angle += frame.x ? -step.params[0] : step.params[0];
    } else if (step.name === 'sx') {
      const drawn = drawFrame();
      // Results are read unflipped, since a 0 is read best and a leaked qubit reads 1.
      const x = drawn.x && !last.has(index);
      setZ(frame, frame.x !== x);
      turn(qubit);
      written.push(step);
      frame.x = x;
      setZ(frame, drawn.z);
    } else if (step.name !== 'id') {
      step.qubits.forEach(turn);
      written.push(step);
      if (step.qubits.length === 2) carryThroughPair(step, frame, frameOf(step.qubits[1]));
    }
  });
  return written;
}
