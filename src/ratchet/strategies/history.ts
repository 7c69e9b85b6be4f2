import { fingerprintOf, type Recipe } from '../../experiment/recipe.js';
import { isScored, type ScoredTrial, type Trial } from '../trial.js';

/** A rung's trials, indexed. It only saves work: proposals are the same whether it is kept or built anew. */
export interface History {
  trials: Trial[];
  /** The feasible trials, in the order tried. */
  scored: ScoredTrial[];
  /** The first to reach each of the best scores, best first. */
  leaders: ScoredTrial[];
  infeasible: Trial[];
  fingerprints: Set<string>;
  countByOrigin: Map<string, number>;
  /** For each fixed order of recipes, the length of its start that has been tried. */
  swept: Map<string, number>;
}

const MAX_LEADERS = 32;

const histories = new WeakMap<Trial, History>();
const fingerprints = new WeakMap<Trial, string>();

/** Extends the history that these trials continue, so that a step's cost does not grow with the rung's length. */
export function historyOf(trials: readonly Trial[]): History {
  const kept = histories.get(trials[0]);
  const history: History = kept?.trials.every((trial, index) => trial === trials[index])
    ? kept
    : {
        trials: [],
        scored: [],
        leaders: [],
        infeasible: [],
        fingerprints: new Set(),
        countByOrigin: new Map(),
        swept: new Map(),
      };
  for (const trial of trials.slice(history.trials.length)) add(history, trial);
  if (trials.length > 0) histories.set(trials[0], history);
  return history;
}

/** A trial's score without its rounding errors, so that equal results tie. What cannot run is below every score. */
export function levelOf({ cheap }: Trial): number {
  return cheap ? Math.fround(cheap.score) : -Number.MAX_VALUE;
}

function add(history: History, trial: Trial): void {
  const fingerprint = fingerprints.get(trial) ?? fingerprintOf(trial.spec);
  fingerprints.set(trial, fingerprint);
  history.fingerprints.add(fingerprint);
  history.trials.push(trial);
  history.countByOrigin.set(trial.origin, (history.countByOrigin.get(trial.origin) ?? 0) + 1);
  if (trial.infeasible_reason !== null) history.infeasible.push(trial);
  if (!isScored(trial)) return;
  history.scored.push(trial);
  const level = levelOf(trial);
  if (history.leaders.some((leader) => levelOf(leader) === level)) return;
  history.leaders = [...history.leaders, trial].sort((a, b) => b.cheap.score - a.cheap.score).slice(0, MAX_LEADERS);
}

/**
 * The untried recipes of a fixed order, which `order` names. Its tried start is passed over without another look, so
 * a long order costs a rung one pass rather than one for each step.
 */
export function* untriedIn(
  history: History,
  order: string,
  length: number,
  recipeAt: (position: number) => Recipe,
): Generator<Recipe, void> {
  let tried = history.swept.get(order) ?? 0;
  for (let position = tried; position < length; position++) {
    const recipe = recipeAt(position);
    if (!history.fingerprints.has(fingerprintOf(recipe))) yield recipe;
    else if (position === tried) history.swept.set(order, ++tried);
  }
}
