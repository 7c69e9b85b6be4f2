import { fingerprintOf } from '../../experiment/recipe.js';
import { isScored, type ScoredTrial, type Trial } from '../trial.js';

/** A rung's trials, indexed. It only saves work: proposals are the same whether it is kept or built anew. */
export interface History {
  trials: Trial[];
  /** The feasible trials, in the order tried. */
  scored: ScoredTrial[];
  fingerprints: Set<string>;
  countByOrigin: Map<string, number>;
  /** For each order of sweeping a space, the length of its start that has been tried. */
  swept: Map<string, number>;
}

const histories = new WeakMap<Trial, History>();
const fingerprints = new WeakMap<Trial, string>();

/** Extends the history that these trials continue, so that a step's cost does not grow with the rung's length. */
export function historyOf(trials: readonly Trial[]): History {
  const kept = histories.get(trials[0]);
  const history: History = kept?.trials.every((trial, index) => trial === trials[index])
    ? kept
    : { trials: [], scored: [], fingerprints: new Set(), countByOrigin: new Map(), swept: new Map() };
  for (const trial of trials.slice(history.trials.length)) add(history, trial);
  if (trials.length > 0) histories.set(trials[0], history);
  return history;
}

function add(history: History, trial: Trial): void {
  const fingerprint = fingerprints.get(trial) ?? fingerprintOf(trial.spec);
  fingerprints.set(trial, fingerprint);
  history.fingerprints.add(fingerprint);
  history.trials.push(trial);
  if (isScored(trial)) history.scored.push(trial);
  history.countByOrigin.set(trial.origin, (history.countByOrigin.get(trial.origin) ?? 0) + 1);
}
