// A one-qubit gate with any number of controls, written in one- and two-qubit gates with no ancilla.
import { type Gate, type GateName, gate } from './circuit.js';
import { gateMatrix } from './gates.js';
import { diagonalise, eulerAngles } from './unitary.js';

const { PI } = Math;

/** The gates that are `p` of a fixed angle. */
export const PHASE_ANGLES: Partial<Record<GateName, number>> = {
  z: PI,
  s: PI / 2,
  sdg: -PI / 2,
  t: PI / 4,
  tdg: -PI / 4,
};

/** At most this many gates come of `withControls`. */
export const controlledSize = (controlCount: number): number => 2 ** (controlCount + 2) + 2;

/** `rz` by each parity of the controls in turn, in the order of a Gray code, so that one `cx` leads to the next. */
function controlledRotation(name: 'rz' | 'ry', angle: number, controls: readonly number[], target: number): Gate[] {
  const count = 2 ** controls.length;
  return Array.from({ length: count }, (_, i) => {
    const changing = Math.min(31 - Math.clz32((i + 1) & -(i + 1)), controls.length - 1);
    return [gate(name, [target], [(i % 2 ? -angle : angle) / count]), gate('cx', [controls[changing], target])];
  }).flat();
}

/** Multiplies by e^(i angle) where all the qubits are 1. */
function jointPhase(angle: number, qubits: readonly number[]): Gate[] {
  if (angle === 0) return [];
  if (qubits.length === 1) return [gate('p', qubits, [angle])];
  if (qubits.length === 2 && Math.abs(Math.abs(angle) - PI) < 1e-13) return [gate('cz', qubits)];
  const controls = qubits.slice(0, -1);
  return [...jointPhase(angle / 2, controls), ...controlledRotation('rz', angle, controls, qubits.at(-1)!)];
}

/** Exact, but for a global phase. There is at least one control. */
export function withControls(controls: readonly number[], { name, qubits, params }: Gate): Gate[] {
  const [target] = qubits;
  const on = (other: GateName, ...angles: number[]): Gate => gate(other, qubits, angles);
  const as = (other: GateName): Gate[] => withControls(controls, on(other, ...params));
  const phase = name === 'p' ? params[0] : PHASE_ANGLES[name];
  if (phase !== undefined) return jointPhase(phase, [...controls, target]);
  switch (name) {
    case 'id':
      return [];
    case 'x':
      return controls.length === 1 ? [gate('cx', [controls[0], target])] : [on('h'), ...as('z'), on('h')];
    case 'y':
      return [on('sdg'), ...as('x'), on('s')];
    case 'h':
      return [on('ry', -PI / 4), ...as('z'), on('ry', PI / 4)];
    case 'sx':
    case 'sxdg':
      return [on('h'), ...as(name === 'sx' ? 's' : 'sdg'), on('h')];
    case 'rx':
      return [on('h'), ...as('rz'), on('h')];
    case 'ry':
    case 'rz':
      return controlledRotation(name, params[0], controls, target);
  }
  const { vectors, phases } = diagonalise(gateMatrix(name, params));
  const [theta, phi, lambda] = eulerAngles(vectors).angles;
  return [
    on('u', -theta, -lambda, -phi),
    ...jointPhase((phases[0] + phases[1]) / 2, controls),
    ...controlledRotation('rz', phases[1] - phases[0], controls, target),
    on('u', theta, phi, lambda),
  ];
}
