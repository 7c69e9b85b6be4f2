// The encoded state and its operators, with no noise. Pauli strings have qubit 0 rightmost.
import { type Gate, gate } from '../../../src/circuit/circuit.js';
import { expectation } from '../../../src/circuit/pauli.js';
import { type StateVector, applyGates, basisState } from '../../../src/circuit/state-vector.js';
import { CODE } from '../../../src/protocols/t-422/code.js';
import { T_422, T_SETTINGS } from '../../../src/protocols/t-422/index.js';
import { recipeOf } from './knobs.js';
import type { CurveView } from './lab.js';

export function encoderOf(settings: Parameters<typeof recipeOf>[0]): Gate[] {
  return T_422.prepare(recipeOf(settings)).encoder.filter((operation) => operation.kind === 'gate');
}

export function stateAfter(gates: readonly Gate[]): StateVector {
  return applyGates(basisState(4), gates);
}

export const TARGET = stateAfter(encoderOf({}));

type Readings = Record<'zzzz' | 'xxxx' | 'x' | 'y' | 'spectator' | 'witness', number>;

export function readingsOf(state: StateVector): Readings {
  const paulis = [...CODE.operators.stabilizers, ...Object.values(T_SETTINGS)];
  const [zzzz, xxxx, x, y, spectator] = paulis.map((pauli) => expectation(state, pauli));
  return { zzzz, xxxx, x, y, spectator, witness: ((1 + (x + y) / Math.SQRT2) * (1 + spectator)) / 4 };
}

function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

/** The encoded state after turning the magic qubit about its Z (Z0 Z1) and the spectator about its X (X0 X1). */
export function rotatedTarget(phaseDegrees: number, tiltDegrees: number): StateVector {
  const rotations = [gate('rz', [1], [radians(phaseDegrees)]), gate('rx', [0], [radians(tiltDegrees)])];
  return applyGates(TARGET, [gate('cx', [0, 1]), ...rotations, gate('cx', [0, 1])]);
}

/** The magic bound, as a line to draw from `from` to `to`. */
export function magicBoundLine(from: number, to: number): CurveView['reference'] {
  return { label: 'The best with no magic', points: [from, to].map((x) => ({ x, y: T_422.state.magicBound })) };
}
