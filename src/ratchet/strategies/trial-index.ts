import { memoised } from '../../common/collections.js';
import type { Recipe } from '../../experiment/recipe.js';
import { fingerprintOf } from '../../protocols/index.js';
import { type ScoredTrial, type Trial, isScored } from '../trial.js';

/** A rung's trials, indexed. It only saves work: proposals are the same whether it is kept or built anew. */
export interface TrialIndex {
  trials: Trial[];
  /** The feasible trials, in the order tried. */
  scored: ScoredTrial[];
  /** The first to reach each of the best scores, best first. */
  leaders: ScoredTrial[];
  infeasible: Trial[];
  fingerprints: Set<string>;
  /** The id of the first trial with each `circuit_hash`. */
  circuits: Map<string, string>;
  countByOrigin: Map<string, number>;
  /** For each fixed order of recipes, the length of its start that has been tried. */
  swept: Map<string, number>;
}

const MAX_LEADERS = 32;

const indexes = new WeakMap<Trial, TrialIndex>();

export const fingerprintOfTrial = memoised((trial: Trial): string => fingerprintOf(trial.spec));

/** A campaign reads its newest trials again from the database, as other objects. A placeholder has no id. */
function isSameTrial(a: Trial, b: Trial | undefined): boolean {
  return (
    a === b || (a.experiment_id !== '' && a.experiment_id === b?.experiment_id && a.cheap?.score === b.cheap?.score)
  );
}

/** Extends the index that these trials continue, so that a step's cost does not grow with the rung's length. */
export function indexTrials(trials: readonly Trial[]): TrialIndex {
  const kept = indexes.get(trials[0]);
  const index: TrialIndex = kept?.trials.every((trial, place) => isSameTrial(trial, trials[place]))
    ? kept
    : {
        trials: [],
        scored: [],
        leaders: [],
        infeasible: [],
        fingerprints: new Set(),
        circuits: new Map(),
        countByOrigin: new Map(),
        swept: new Map(),
      };
  for (const trial of trials.slice(index.trials.length)) add(index, trial);
  if (trials.length > 0) indexes.set(trials[0], index);
  return index;
}

/** A trial's score without its rounding errors, so that equal results tie. What cannot run is below every score. */
export function roundedScore({ cheap }: Trial): number {
  return cheap ? Math.fround(cheap.score) : -Number.MAX_VALUE;
}

function add(index: TrialIndex, trial: Trial): void {
  index.fingerprints.add(fingerprintOfTrial(trial));
  index.trials.push(trial);
  index.countByOrigin.set(trial.origin, (index.countByOrigin.get(trial.origin) ?? 0) + 1);
  if (trial.infeasible_reason !== null) index.infeasible.push(trial);
  if (!isScored(trial) || trial.ineligible) return;
  index.scored.push(trial);
  if (trial.circuit_hash && !index.circuits.has(trial.circuit_hash)) {
    index.circuits.set(trial.circuit_hash, trial.experiment_id);
  }
  const level = roundedScore(trial);
  if (index.leaders.some((leader) => roundedScore(leader) === level)) return;
  index.leaders = [...index.leaders, trial].sort((a, b) => b.cheap.score - a.cheap.score).slice(0, MAX_LEADERS);
}

/**
 * The untried recipes of a fixed order, which `order` names. Its tried start is passed over without another look, so
 * a long order costs a rung one pass rather than one for each step.
 */
export function* untriedIn(
  index: TrialIndex,
  order: string,
  length: number,
  recipeAt: (position: number) => Recipe,
): Generator<Recipe, void> {
  let tried = index.swept.get(order) ?? 0;
  for (let position = tried; position < length; position++) {
    const recipe = recipeAt(position);
    if (!index.fingerprints.has(fingerprintOf(recipe))) yield recipe;
    else if (position === tried) index.swept.set(order, ++tried);
  }
}
