// A compiled preparation's fault distance, as results give it.
import type { Device } from '../../devices/device.js';
import type { FaultDistance } from '../../sim/faults/distance.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { finalChecksFor, sourceDistance } from '../preparation/keep-distance.js';
import { ignoresCheck, postselectionMask, preparationOf } from '../preparation/preparation-of.js';
import { preparedCircuitOf } from '../preparation/prepared-circuit.js';
import type { Protocol } from '../protocol.js';
import { type FinalCheck, type Recipe, finalCheckOf } from '../recipe.js';
import { distanceOfPrepared } from './distance.js';
import { type Fault, nameOf, placeOf } from './faults.js';

/** The fewest faults that give a logical error. A fault is any Pauli on one operation's qubits, or one misread bit. */
export interface DistanceSummary {
  /** Null if no faults can. */
  distance: number | null;
  /** True where the search stopped at its limit, so that the distance is at least this. */
  distance_is_lower_bound: boolean;
  /** One set of that many faults which does; empty for a bound. */
  distance_faults: Pick<Fault, 'where' | 'pauli'>[];
  /** Only where it was higher. */
  distance_before_compiling?: number;
}

/** Under the recipe's final check; and for a code of distance 3 or more, under each. */
export type FaultDistances = DistanceSummary & { by_final_check?: Partial<Record<FinalCheck, DistanceSummary>> };

/** For each number of faults; about a second. */
const WORK = 1e9;

/** `whereOf` names a fault's position. */
export function summariseDistance(
  { distance, isLowerBound, faults }: FaultDistance,
  whereOf: (position: number) => string,
): DistanceSummary {
  const distance_faults = faults.map(({ position, qubits, pauli }) => ({
    where: whereOf(position),
    pauli: pauli === 'misread' ? pauli : nameOf(qubits, pauli),
  }));
  return { distance, distance_is_lower_bound: isLowerBound, distance_faults };
}

export function analyseDistance(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
): FaultDistances {
  const { state } = protocol;
  const { operations } = circuitOf(compiled, 'acceptance');
  const device = restrictNoiseDevice(compiled, noiseDevice);
  const prepared = preparedCircuitOf(compiled, postselectionMask(protocol, recipe), device, 'none');
  const { traced } = prepared;
  const whereOf = (position: number): string =>
    position < traced.length ? placeOf(operations[traced[position].operation], traced[position]) : 'at the end';
  const under = (check: FinalCheck): DistanceSummary => {
    const found = distanceOfPrepared(state, prepared, traced.length, check, { workLimit: WORK });
    const { distance, isLowerBound } = found;
    const before = ignoresCheck(protocol, recipe) ? 0 : sourceDistance(state, preparationOf(protocol, recipe), check);
    return {
      ...summariseDistance(found, whereOf),
      ...(distance && !isLowerBound && distance < before && { distance_before_compiling: before }),
    };
  };
  const checks = finalChecksFor(state, finalCheckOf(recipe));
  const by_final_check = Object.fromEntries(checks.map((check) => [check, under(check)]));
  return { ...by_final_check[finalCheckOf(recipe)], ...(checks.length > 1 && { by_final_check }) };
}
