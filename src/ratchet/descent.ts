// Where a circuit that a search found came from.
import { isFoundCircuit, originOf } from '../experiment/frozen-files.js';
import { fieldValue } from '../experiment/recipe.js';
import { type Trial, isScored } from './trial.js';

/** One generation in a found circuit's line of descent. */
export interface Ancestor {
  circuit: string | null;
  /** Null for the circuit that was given. */
  change: string | null;
  /** These two are of the circuit's trial with the least logical error; null if it has none. */
  logical_infidelity: number | null;
  experiment_id: string | null;
}

/** The given circuit first, and `circuit` last. */
export function descentOf(circuit: string | null, trials: readonly Trial[]): Ancestor[] {
  const origin = isFoundCircuit(circuit) ? originOf(circuit!) : undefined;
  const best = trials
    .filter(isScored)
    .filter(({ spec }) => fieldValue(spec, 'circuit') === circuit)
    .sort((a, b) => a.cheap.metrics.logical_infidelity! - b.cheap.metrics.logical_infidelity!)
    .at(0);
  const own = {
    circuit,
    change: origin?.change ?? null,
    logical_infidelity: best?.cheap.metrics.logical_infidelity ?? null,
    experiment_id: best?.experiment_id ?? null,
  };
  return [...(origin ? descentOf(origin.parent, trials) : []), own];
}
