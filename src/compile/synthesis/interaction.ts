// Every two-qubit gate is exp(i(x XX + y YY + z ZZ)) between one-qubit gates. Its angles say how many `cz` it takes.
import { type Instruction, type NonGate, type RotationGate, entangler, rotationGate } from '../instructions.js';
import { H, I, Rotation, X, Y, Z, rx, rz } from '../rotation.js';

/** x, y and z, in radians: the Weyl coordinates. */
export type Angles = readonly [number, number, number];

/** exp(i(x XX + y YY + z ZZ)), which is the same for either order of its qubits. */
export interface Interaction {
  kind: 'interaction';
  qubits: readonly number[];
  angles: Angles;
}

/** An instruction of a circuit whose two-qubit gates are all interactions. */
export type Step = RotationGate | Interaction | NonGate;

/** A swap has this for each angle, and a `cz` for one. */
export const QUARTER_PI = Math.PI / 4;

/** An angle this near to a multiple of pi/4 is taken for it, which changes a fidelity by about 1e-18. */
const ANGLE_TOLERANCE = 1e-9;

export function interaction(qubits: readonly number[], angles: Angles): Interaction {
  return { kind: 'interaction', qubits, angles };
}

/** The angles of the same gate and then a swap. */
export function withSwap([x, y, z]: Angles): Angles {
  return [x + QUARTER_PI, y + QUARTER_PI, z + QUARTER_PI];
}

/** The angle less a multiple of pi/2, in (-pi/4, pi/4]. It is exact where it is 0 or pi/4. */
function reduced(angle: number): number {
  const rest = angle - 2 * QUARTER_PI * Math.round(angle / (2 * QUARTER_PI));
  if (Math.abs(rest) < ANGLE_TOLERANCE) return 0;
  return Math.abs(rest) > QUARTER_PI - ANGLE_TOLERANCE ? QUARTER_PI : rest;
}

/** The fewest `cz` gates that make it. */
export function gateCount(angles: Angles): number {
  const left = angles.map(reduced).filter((angle) => angle !== 0);
  return left.length === 1 && left[0] !== QUARTER_PI ? 2 : left.length;
}

/** Whether it is a rotation about ZZ alone. Such gates commute with each other. */
export function isDiagonal({ angles }: Interaction): boolean {
  return angles[0] === 0 && angles[1] === 0;
}

const THIRD_TURN = new Rotation(0.5, 0.5, 0.5, 0.5);
/** Entry k takes X, Y and Z each k places on, in a ring. */
export const AXIS_CYCLES = [I, THIRD_TURN, THIRD_TURN.inverse()];
const PAULIS = [X, Y, Z];

/**
 * The same gate as `before` on both qubits, an interaction, and `after` on both. The new angles are reduced; y is 0 if
 * any is, and x too if two are.
 */
export function standardForm(given: Angles): { before: Rotation; angles: Angles; after: Rotation } {
  const rest = given.map(reduced);
  const zeros = rest.filter((angle) => angle === 0).length;
  let shift = 0;
  if (zeros === 2) shift = 2 - rest.findIndex((angle) => angle !== 0);
  else if (zeros === 1) shift = (4 - rest.indexOf(0)) % 3;
  let after = AXIS_CYCLES[shift].inverse();
  for (let axis = 0; axis < 3; axis++) {
    if (Math.round((given[axis] - rest[axis]) / (2 * QUARTER_PI)) % 2 !== 0) after = after.before(PAULIS[axis]);
  }
  const angles = [rest[(3 - shift) % 3], rest[(4 - shift) % 3], rest[(5 - shift) % 3]] as const;
  return { before: AXIS_CYCLES[shift], angles, after };
}

const S = rz(Math.PI / 2);

/** For angles in standard form. Multiples of pi/4 give Clifford gates only. */
function gatesOf([a, b]: readonly number[], angles: Angles): Instruction[] {
  const [x, y, z] = angles;
  const count = gateCount(angles);
  const cx = entangler('cx', a, b);
  const cz = entangler('cz', a, b);
  if (count === 0) return [];
  if (count === 1) return [cz, rotationGate(a, S.inverse()), rotationGate(b, S.inverse())];
  // Between two cx gates, X on the control is XX, Z on the target is ZZ, and their product is -YY.
  const start = [cx, rotationGate(a, rx(-2 * x)), rotationGate(b, rz(-2 * z))];
  if (count === 2) return [...start, cx];
  const turns = [rotationGate(a, rx(2 * y).before(S.inverse())), rotationGate(b, S.inverse())];
  return [...start, cz, ...turns, cx, rotationGate(b, S)];
}

/** Each interaction in the fewest `cx` and `cz` gates. */
export function fromSteps(steps: readonly Step[]): Instruction[] {
  const instructions: Instruction[] = [];
  for (const step of steps) {
    if (step.kind !== 'interaction') {
      instructions.push(step);
      continue;
    }
    const { before, angles, after } = standardForm(step.angles);
    for (const qubit of step.qubits) instructions.push(rotationGate(qubit, before));
    instructions.push(...gatesOf(step.qubits, angles));
    for (const qubit of step.qubits) instructions.push(rotationGate(qubit, after));
  }
  return instructions;
}

export function toSteps(instructions: readonly Instruction[]): Step[] {
  const steps: Step[] = [];
  for (const instruction of instructions) {
    if (instruction.kind !== 'entangler') {
      steps.push(instruction);
      continue;
    }
    const { qubits, name } = instruction;
    const basis = name === 'cx' ? H : I;
    steps.push(
      rotationGate(qubits[1], basis),
      interaction(qubits, [0, 0, QUARTER_PI]),
      rotationGate(qubits[0], S),
      rotationGate(qubits[1], S.before(basis)),
    );
  }
  return steps;
}
