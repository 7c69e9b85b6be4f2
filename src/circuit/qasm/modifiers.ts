// `ctrl`, `inv` and `pow`. A control makes a gate's global phase matter, so the steps here keep it.
import { type Gate, type GateName, type PlainOperation, gate } from '../circuit.js';
import { PHASE_ANGLES, withControls } from '../controlled.js';
import { type Matrix, gateMatrix } from '../gates.js';
import { applyMatrixInPlace, basisState } from '../state-vector.js';
import { argument, entryOf, eulerAngles, matrixFrom, matrixPower, mixRows, polar, times } from '../unitary.js';

/** A one-qubit gate that acts where all its controls are 1. */
interface Controlled {
  kind: 'controlled';
  controls: readonly number[];
  gate: Gate;
}

/** A part of a gate. Modifiers leave its barriers and delays as they are. */
export type Step =
  Gate | Controlled | { kind: 'phase'; angle: number } | (PlainOperation & { kind: 'barrier' | 'delay' });

export const globalPhase = (angle: number): Step => ({ kind: 'phase', angle });

/** A two-qubit gate in steps that a control can be added to. */
function opened(step: Gate): Step[] {
  const [a, b] = step.qubits;
  if (step.name === 'cx' || step.name === 'cz') {
    return [{ kind: 'controlled', controls: [a], gate: gate(step.name === 'cx' ? 'x' : 'z', [b]) }];
  }
  const cx = gate('cx', [a, b]);
  if (step.name === 'swap') return [cx, gate('cx', [b, a]), cx];
  if (step.name === 'rzz') return [cx, gate('rz', [b], step.params), cx];
  return [globalPhase(-Math.PI / 4), gate('s', [a]), gate('sx', [b]), cx, gate('x', [a])];
}

export function controlled(controls: readonly number[], steps: readonly Step[]): Step[] {
  if (controls.length === 0) return [...steps];
  return steps.flatMap((step): Step | Step[] => {
    if (step.kind === 'phase') return controlled(controls.slice(1), [gate('p', [controls[0]], [step.angle])]);
    if (step.kind === 'controlled') return { ...step, controls: [...controls, ...step.controls] };
    if (step.kind !== 'gate') return step;
    if (step.qubits.length === 1) return { kind: 'controlled', controls, gate: step };
    const parts = opened(step);
    // The outer two of these undo each other, so they need no control.
    if (parts.length === 3) return [parts[0], ...controlled(controls, [parts[1]]), parts[2]];
    return controlled(controls, parts);
  });
}

/** As `controlled`, but each qubit of `negated` is a control that must be 0. */
export function controlledOn(controls: readonly number[], negated: readonly number[], steps: readonly Step[]): Step[] {
  const flips = negated.map((qubit) => gate('x', [qubit]));
  return [...flips, ...controlled(controls, steps), ...flips];
}

const INVERSES: Partial<Record<GateName, GateName>> = {
  s: 'sdg',
  sdg: 's',
  t: 'tdg',
  tdg: 't',
  sx: 'sxdg',
  sxdg: 'sx',
};

function inverseGate({ name, qubits, params }: Gate): Gate {
  const angles = name === 'u' ? [params[0], params[2], params[1]] : params;
  return gate(
    INVERSES[name] ?? name,
    qubits,
    angles.map((angle) => -angle),
  );
}

export function inverse(steps: readonly Step[]): Step[] {
  return steps.toReversed().map((step) => {
    if (step.kind === 'phase') return globalPhase(-step.angle);
    if (step.kind === 'controlled') return { ...step, gate: inverseGate(step.gate) };
    return step.kind === 'gate' ? inverseGate(step) : step;
  });
}

/** The operations of a step, up to a global phase. */
export function operationsOf(step: Step): PlainOperation[] {
  return step.kind === 'phase' ? [] : step.kind === 'controlled' ? withControls(step.controls, step.gate) : [step];
}

/** The first of `qubits` is the lowest bit of an index. */
export function matrixOf(steps: readonly Step[], qubits: readonly number[]): Matrix {
  const size = 2 ** qubits.length;
  // Holds the whole matrix: the high bits of an index are its column.
  const state = basisState(2 * qubits.length);
  for (let i = 0; i < size; i++) state.re[i * size + i] = 1;
  const placesOf = (some: readonly number[]): number[] => some.map((qubit) => qubits.indexOf(qubit));
  let phase = 0;
  for (const step of steps) {
    if (step.kind === 'phase') phase += step.angle;
    if (step.kind !== 'gate' && step.kind !== 'controlled') continue;
    const [{ name, params, qubits: targets }, controls] =
      step.kind === 'gate' ? [step, []] : [step.gate, step.controls];
    const mask = placesOf(controls).reduce((all, place) => all | (1 << place), 0);
    const before = { re: state.re.slice(), im: state.im.slice() };
    applyMatrixInPlace(state, gateMatrix(name, params), placesOf(targets));
    for (let i = 0; i < size * size; i++)
      if ((i & mask) !== mask) [state.re[i], state.im[i]] = [before.re[i], before.im[i]];
  }
  return matrixFrom(size, (row, column) =>
    times([state.re[column * size + row], state.im[column * size + row]], polar(1, phase)),
  );
}

const NEGLIGIBLE = 1e-14;

/** Any unitary, by Givens rotations between basis states that differ in one qubit. It is exact, and not short. */
export function stepsOfMatrix(unitary: Matrix, qubits: readonly number[]): Step[] {
  if (qubits.length === 0) return [globalPhase(argument(entryOf(unitary, 0, 0)))];
  if (qubits.length === 1) {
    const { angles, phase } = eulerAngles(unitary);
    return [gate('u', qubits, angles), globalPhase(phase)];
  }
  const rest = { ...unitary, re: [...unitary.re], im: [...unitary.im] };
  const order = Array.from({ length: rest.size }, (_, i) => i ^ (i >> 1));
  const where = (state: number, controls: readonly number[], steps: Step[]): Step[] =>
    controlledOn(
      controls,
      controls.filter((qubit) => !((state >> qubits.indexOf(qubit)) & 1)),
      steps,
    );
  const undoing: Step[] = [];
  order.forEach((column, done) => {
    for (let i = order.length - 1; i > done; i--) {
      const kept = order[i - 1];
      const cleared = order[i];
      const [a, b] = entryOf(rest, kept, column);
      const [c, d] = entryOf(rest, cleared, column);
      if (Math.hypot(c, d) < NEGLIGIBLE) continue;
      const scaled = (parts: number[]): number[] => parts.map((part) => part / Math.hypot(a, b, c, d));
      const rotation = { size: 2, re: scaled([a, c, -c, a]), im: scaled([-b, -d, -d, b]) };
      mixRows(rest, kept, cleared, rotation);
      const target = qubits[Math.log2(kept ^ cleared)];
      const onTarget =
        kept < cleared ? rotation : { size: 2, re: rotation.re.toReversed(), im: rotation.im.toReversed() };
      undoing.push(
        ...where(
          kept,
          qubits.filter((qubit) => qubit !== target),
          stepsOfMatrix(onTarget, [target]),
        ),
      );
    }
  });
  const phases = order.flatMap((state) => {
    const angle = argument(entryOf(rest, state, state));
    return Math.abs(angle) < NEGLIGIBLE ? [] : where(state, qubits, [globalPhase(angle)]);
  });
  return [...phases, ...inverse(undoing)];
}

/** The principal power of a lone gate with any controls, which keeps its form. Null for anything else. */
export function powerOfOne(steps: readonly Step[], exponent: number): Step[] | null {
  if (steps.length !== 1) return null;
  const [step] = steps;
  if (step.kind === 'controlled') return controlled(step.controls, powerOfOne([step.gate], exponent)!);
  if (step.kind !== 'gate') return null;
  const { name, qubits, params } = step;
  if (qubits.length === 2) return powerOfOne(opened(step), exponent);
  const phase = name === 'p' ? params[0] : PHASE_ANGLES[name];
  if (phase !== undefined && phase > -Math.PI && phase <= Math.PI) return [gate('p', qubits, [phase * exponent])];
  if (/^r[xyz]$/.test(name) && Math.abs(params[0]) < 2 * Math.PI) return [gate(name, qubits, [params[0] * exponent])];
  return stepsOfMatrix(matrixPower(gateMatrix(name, params), exponent), qubits);
}
