// What a search's circuits must keep to, whatever they score. The judge counts it here, apart from the search.
import { distinct } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import type { Device } from '../../devices/device.js';
import { qubitsUsedBy } from '../measurement/delivered.js';
import { compileAlternatives } from '../preparation/compile.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { finalChecksFor, sourceDistance } from '../preparation/keep-distance.js';
import { ignoresCheck, postselectionMask, preparationOf } from '../preparation/preparation-of.js';
import { preparedCircuitOf } from '../preparation/prepared-circuit.js';
import type { Protocol } from '../protocol.js';
import { type FinalCheck, type Recipe, finalCheckOf } from '../recipe.js';
import { distanceOfPrepared } from './distance.js';

export interface CircuitLimits {
  /** The recipes whose fault distance, as they are written, must be kept. */
  starts: Recipe[];
  maxQubits?: number;
}

export type DistanceByCheck = Partial<Record<FinalCheck, number>>;

/** For each number of faults; about a second. */
const WORK = 1e9;

/** 0 for a circuit that is no valid preparation, which a rung may list. */
function distanceOfStart(protocol: Protocol, start: Recipe, check: FinalCheck): number {
  try {
    return ignoresCheck(protocol, start) ? 1 : sourceDistance(protocol.state, preparationOf(protocol, start), check);
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
}

/** The greatest fault distance among the starts, under each final check that applies to them. */
export function leastDistanceOf(protocol: Protocol, starts: readonly Recipe[]): DistanceByCheck {
  const { state } = protocol;
  const checks = distinct(
    starts.flatMap((start) => ['detect' as const, ...finalChecksFor(state, finalCheckOf(start))]),
  );
  return Object.fromEntries(
    checks.map((check) => [check, Math.max(...starts.map((start) => distanceOfStart(protocol, start, check)))]),
  );
}

/** Why a feasible recipe, as it runs on its target, is outside the limits; or null. */
export function whyOutsideLimits(
  protocol: Protocol,
  recipe: Recipe,
  target: Device,
  seed: number,
  { starts, maxQubits = Infinity }: CircuitLimits,
): string | null {
  const wanted = (Object.entries(leastDistanceOf(protocol, starts)) as [FinalCheck, number][]).filter(
    ([, least]) => least > 1,
  );
  if (wanted.length === 0 && maxQubits === Infinity) return null;
  // The compiler offers only ways that keep the fault distance, if it has any, so the first stands for them all.
  const alternatives = compileAlternatives(protocol, recipe, target, seed);
  const [compiled] = alternatives;
  const qubits = Math.max(...alternatives.map((each) => qubitsUsedBy(each).length));
  if (qubits > maxQubits) return `it uses ${counted(qubits, 'qubit')}, and max_qubits is ${maxQubits}`;
  const device = restrictNoiseDevice(compiled, target);
  const prepared = preparedCircuitOf(compiled, postselectionMask(protocol, recipe), device, 'none');
  for (const [check, least] of wanted) {
    const { distance, isLowerBound } = distanceOfPrepared(protocol.state, prepared, prepared.traced.length, check, {
      workLimit: WORK,
      maxOrder: least - 1,
    });
    if (distance === null || distance >= least) continue;
    const own = isLowerBound ? `is only known to be ${distance} or more` : `is ${distance}`;
    return `its fault distance under final_check=${check} ${own}, and the start's is ${least}`;
  }
  return null;
}
