// A qubit's first two-qubit gate meets a known state, which often lets one `cz` do the work of two or three.
import { type Complex, polar, times } from '../../circuit/unitary.js';
import { entangler, rotationGate } from '../instructions.js';
import { I, Rotation, TOLERANCE, rotationOf, rx, rz } from '../rotation.js';
import { type Interaction, type Step, gateCount, isDiagonal, toSteps } from './interaction.js';

/** What the rotation makes of |0>, with its phase. */
const amplitudesOf = ({ w, x, y, z }: Rotation): Complex[] => [
  [w, -z],
  [y, -x],
];

/** Takes a target in |0> to what `ifZero` or `ifOne` would make of it, as the control says, phases included. */
function controlledState(control: number, target: number, ifZero: Rotation, ifOne: Rotation): Step[] {
  // The two states are mirror images about the axis between them, and a cz reflects about Z.
  const { first, tilt, last } = ifOne.before(ifZero.inverse()).euler();
  return toSteps([
    rotationGate(target, rx(-tilt / 2)),
    ...(tilt === 0 ? [] : [entangler('cz', control, target)]),
    rotationGate(
      target,
      rx(tilt / 2)
        .before(rz(last))
        .before(ifZero),
    ),
    rotationGate(control, rz(-(first + last) / 2)),
  ]);
}

/** Makes from |00> what the interaction makes of the states that `held` prepares. */
function pairState({ qubits: [a, b], angles: [x, y, z] }: Interaction, held: readonly Rotation[]): Step[] {
  const input = (i: number, j: number): Complex => times(amplitudesOf(held[a])[i], amplitudesOf(held[b])[j]);
  const output = (i: number, j: number): Complex => {
    const angle = i === j ? x - y : x + y;
    const [re, im] = input(i, j);
    const flipped = times(input(1 - i, 1 - j), [0, Math.sin(angle)]);
    return times([Math.cos(angle) * re + flipped[0], Math.cos(angle) * im + flipped[1]], polar(1, i === j ? z : -z));
  };
  const [zero, one] = [0, 1].map((i) => {
    const [p, q] = [0, 1].map((j) => output(i, j));
    const length = Math.hypot(...p, ...q);
    const state = new Rotation(p[0] / length, -q[1] / length, q[0] / length, -p[1] / length);
    return { length, state: length < TOLERANCE ? null : state };
  });
  return [
    rotationGate(a, rotationOf('ry', [2 * Math.atan2(one.length, zero.length)])),
    ...controlledState(a, b, (zero.state ?? one.state)!, (one.state ?? zero.state)!),
  ];
}

/** The same state from |0...0>. The interactions must be in standard form. */
export function shortenFirstGates(steps: readonly Step[], width: number): Step[] {
  const out: Step[] = [];
  /** A qubit is fresh until its first step that is no one-qubit gate, and those gates are held until then. */
  const fresh = new Array<boolean>(width).fill(true);
  const held = new Array<Rotation>(width).fill(I);
  for (const step of steps) {
    const { qubits } = step;
    const known = qubits.filter((qubit) => fresh[qubit]);
    if (known.length === 0) {
      out.push(step);
      continue;
    }
    const [target] = known;
    if (step.kind === 'rotation') {
      held[target] = held[target].before(step.rotation);
      continue;
    }
    const isLong = step.kind === 'interaction' && gateCount(step.angles) > 1;
    if (isLong && known.length === 2) {
      out.push(...pairState(step, held));
    } else if (isLong && isDiagonal(step)) {
      const [ifZero, ifOne] = [-2, 2].map((factor) => held[target].before(rz(factor * step.angles[2])));
      out.push(...controlledState(qubits[0] + qubits[1] - target, target, ifZero, ifOne));
    } else {
      out.push(...known.map((qubit) => rotationGate(qubit, held[qubit])), step);
    }
    for (const qubit of known) fresh[qubit] = false;
  }
  return [...out, ...held.flatMap((rotation, qubit) => (fresh[qubit] ? rotationGate(qubit, rotation) : []))];
}
