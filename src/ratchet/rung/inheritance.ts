// What one rung of a ratchet hands to the next. Apart from plan.ts, so that a workflow loads no protocol for it.
import type { Recipe } from '../../experiment/recipe.js';
import type { Rule } from '../lessons/narrow.js';

export interface Inheritance {
  winner: Recipe | null;
  rules: Rule[];
  /** The fields that an earlier rung found to change nothing. */
  idle_fields?: string[];
}

export const NO_INHERITANCE: Inheritance = { winner: null, rules: [] };

interface FinishedRung {
  winner: { spec: Recipe };
  feedback_rules: Rule[];
  summary?: { idle_fields: string[] };
}

/** The last winner, and all that the rungs learned. */
export function inheritanceFrom(earlier: readonly FinishedRung[]): Inheritance {
  return {
    winner: earlier.at(-1)?.winner.spec ?? null,
    rules: earlier.flatMap(({ feedback_rules }) => feedback_rules),
    idle_fields: earlier.flatMap(({ summary }) => summary?.idle_fields ?? []),
  };
}
