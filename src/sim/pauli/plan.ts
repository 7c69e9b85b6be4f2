// Chooses the order in which to sum out the variables, which decides whether a circuit takes a millisecond or a year.
import { Random } from '../../common/random.js';
import { shortestBasis, sparsestBasis } from './basis.js';
import type { FreeSum } from './constraints.js';
import { Elimination, type Plan } from './elimination.js';
import { Budget, MAX_RANK, TooLarge, unlessTooLarge } from './forms.js';

function inOrder(elimination: Elimination, order: Iterable<number>): Plan {
  for (const variable of order) if (elimination.isLeft(variable)) elimination.eliminate(variable);
  return elimination.finish();
}

/**
 * Always the variable whose step has the least rank, less `pull` times the rank of its largest table. A strong pull
 * sweeps one table across the circuit, and a weak one grows many.
 */
function greedily(elimination: Elimination, pull: number, jitter: number, random: Random): Plan {
  const { holders, budget } = elimination;
  // A random projection to 32 bits keeps the rank of the forms, nearly always, and is much quicker to reduce.
  const projections = holders.map(() => random.below(2 ** 32) | 0);
  const biases = holders.map(() => jitter * random.uniform());
  const projected: number[][] = [];
  const pivots = new Int32Array(32);
  const costOf = (variable: number): number => {
    if (!elimination.isLeft(variable)) return Infinity;
    pivots.fill(0);
    let rank = 0;
    let largest = 0;
    for (const { id, forms } of holders[variable]) {
      projected[id] ??= forms.map((form) => form.reduce((word, each) => word ^ projections[each], 0));
      largest = Math.max(largest, forms.length);
      for (let word of projected[id]) {
        while (word !== 0 && pivots[Math.clz32(word)] !== 0) word ^= pivots[Math.clz32(word)];
        if (word === 0) continue;
        pivots[Math.clz32(word)] = word;
        rank++;
      }
      budget.spend(forms.length * (1 + (rank >> 2)));
      if (rank > MAX_RANK) return 2 * MAX_RANK + biases[variable];
    }
    return rank - pull * largest + biases[variable];
  };
  const costs = Float64Array.from(holders, (_, variable) => costOf(variable));
  for (;;) {
    let best = 0;
    for (let variable = 1; variable < costs.length; variable++) if (costs[variable] < costs[best]) best = variable;
    budget.spend(costs.length >> 2);
    if (!(costs[best] < Infinity)) return elimination.finish();
    for (const variable of elimination.eliminate(best)) costs[variable] = costOf(variable);
  }
}

/** The most steps of planning that go to finding a better order than that of time: about half a second. */
const MAX_SEARCH = 6e7;

/** A step of planning takes as long as some look-ups, and planning should take a small share of the time. */
const LOOK_UPS_FOR_A_STEP = 24;

/** The cheapest of several orders. The dearer the best so far, the more are tried. */
function cheapestPlan(sum: FreeSum, workLimit: number, budget: Budget): Plan | null {
  const shortest = shortestBasis(sum, budget);
  const before = budget.left;
  const inTime = Array(sum.variableCount).keys();
  let best = unlessTooLarge(() => inOrder(new Elimination(shortest, workLimit, budget), inTime));
  const search = new Budget(MAX_SEARCH);
  const isWorthMore = (): boolean =>
    search.left > 0 &&
    LOOK_UPS_FOR_A_STEP * (before - budget.left + MAX_SEARCH - search.left) < (best?.work ?? workLimit);
  const sparsest = isWorthMore() ? unlessTooLarge(() => sparsestBasis(shortest, search)) : null;
  const random = new Random('orders');
  for (let attempt = 0; sparsest && (attempt === 0 || isWorthMore()); attempt++) {
    const limit = best?.work ?? workLimit;
    const pull = attempt === 0 ? 0.5 : 1 - random.uniform() ** 3;
    const jitter = attempt === 0 ? 0 : 2 * random.uniform();
    search.left -= 100;
    best = unlessTooLarge(() => greedily(new Elimination(sparsest, limit, search), pull, jitter, random)) ?? best;
  }
  return best;
}

/** Holds one more variable fixed: that of the largest table which adds the least work. */
function withOneMoreSliced({ sum, sliced, order, crowded }: Plan, workLimit: number, budget: Budget): Plan | null {
  const whole = [...order, ...Array(sum.variableCount).keys()];
  let best: Plan | null = null;
  for (const variable of crowded) {
    const limit: number = best?.work ?? workLimit;
    best = unlessTooLarge(() => inOrder(new Elimination(sum, limit, budget, [...sliced, variable]), whole)) ?? best;
  }
  return best;
}

/** Throws TooLarge if no plan is found within the limits. */
export function planOf(sum: FreeSum, limits: Pick<Plan, 'work' | 'entries'>, budget: Budget): Plan {
  let plan = cheapestPlan(sum, limits.work, budget);
  while (plan && plan.entries > limits.entries) plan = withOneMoreSliced(plan, limits.work, budget);
  if (!plan) throw new TooLarge();
  return plan;
}
