// The order in which to sum out the variables. Each step multiplies the tables that hold a variable, and sums over it.
// Its cost is 2 to the rank of those tables' forms, so the order decides whether a circuit takes a millisecond or a year.
import { Random } from '../../common/random.js';
import { shortestBasis, sparsestBasis } from './basis.js';
import type { FreeSum } from './constraints.js';
import { Budget, type Form, MAX_RANK, Span, TooLarge, indexAt, stridesOf, unlessTooLarge } from './forms.js';
import type { Factor } from './paths.js';

/** A table in a step. Bit j of its index is the sum of the step's coordinates in `masks[j]`. */
export interface Operand {
  /** The factors are numbered first, and then the result of each step. */
  table: number;
  masks: readonly number[];
}

/** Its coordinates are the `kept` bits of its result's index, and above them the `summed` ones. */
export interface Step {
  operands: Operand[];
  kept: number;
  summed: number;
}

export interface Plan {
  factors: readonly Factor[];
  steps: Step[];
  /** Of the variables that no table holds. Each doubles the sum. */
  unseen: number;
  /** What each bit of the last result's index adds to the value of the open forms. */
  openStrides: number[];
  /** About the number of look-ups in tables. */
  work: number;
}

export interface PlanLimits {
  work: number;
  /** In all the tables that are held at one time. */
  entries: number;
}

/** A longer sum would lose digits, and gain no speed. */
const MAX_SUMMED = 4;

/** Small tables are multiplied in groups of about this many forms, and each group is one look-up. */
const FORMS_IN_GROUP = 16;

interface Table {
  id: number;
  forms: readonly Form[];
  variables: readonly number[];
}

class Elimination {
  /** For each variable, the tables that hold it. It is empty once the variable is summed out. */
  readonly holders: Table[][];
  readonly isOpen: Uint8Array;
  private readonly unused = new Set<Table>();
  private readonly steps: Step[] = [];
  private readonly counts: Int32Array;
  private readonly isSummed: Uint8Array;
  private tableCount = 0;
  private summedCount = 0;
  private entries = 0;
  private work = 0;

  constructor(
    readonly sum: FreeSum,
    private readonly limits: PlanLimits,
    readonly budget: Budget,
  ) {
    this.holders = Array.from({ length: sum.variableCount }, () => []);
    this.counts = new Int32Array(sum.variableCount);
    this.isSummed = new Uint8Array(sum.variableCount);
    this.isOpen = new Uint8Array(sum.variableCount);
    for (const form of sum.open) for (const variable of form) this.isOpen[variable] = 1;
    for (const { forms } of sum.factors) this.addTable(forms);
  }

  isLeft(variable: number): boolean {
    return !this.isOpen[variable] && this.holders[variable].length > 0;
  }

  /** Sums it out, with others that only the same tables hold. Gives the variables of those tables. */
  eliminate(variable: number): number[] {
    const { counts, holders, isSummed } = this;
    const tables = [...holders[variable]];
    const touched: number[] = [];
    for (const table of tables) {
      this.unused.delete(table);
      for (const each of table.variables) if (counts[each]++ === 0) touched.push(each);
    }
    const others = touched.filter(
      (each) => each !== variable && !this.isOpen[each] && counts[each] === holders[each].length,
    );
    for (const each of [variable, ...others.slice(0, MAX_SUMMED - 1)]) isSummed[each] = 1;
    for (const each of touched) {
      counts[each] = 0;
      this.budget.spend(holders[each].length);
      holders[each] = holders[each].filter((table) => this.unused.has(table));
    }
    this.addStep(tables, new Span((each) => isSummed[each] === 1));
    return touched;
  }

  /** Multiplies the tables that are left, which hold only open variables. */
  finish(): Plan {
    const { factors, open, variableCount } = this.sum;
    const span = new Span();
    const openMasks = open.map((form) => span.add(form));
    const { length: rank } = span.basis;
    this.addStep([...this.unused], span);
    const { steps, work } = this;
    return {
      factors,
      steps,
      unseen: variableCount - rank - this.summedCount,
      openStrides: stridesOf(openMasks, rank),
      work,
    };
  }

  private addStep(tables: Table[], span: Span): void {
    // The largest table sets the order of the coordinates, so that it is read in order.
    tables.sort((a, b) => b.forms.length - a.forms.length);
    const masks = tables.map(({ forms, variables }) => {
      this.budget.spend(forms.length * (4 * variables.length + 4 * span.basis.length));
      const ofTable = forms.map((form) => span.add(form));
      if (span.basis.length > MAX_RANK) throw new TooLarge();
      return ofTable;
    });
    const kept = span.basis.filter((_, row) => !((span.marked >> row) & 1));
    const summed = span.basis.length - kept.length;
    let keptSoFar = 0;
    let summedSoFar = 0;
    const moves = span.basis.map(
      (_, row) => 1 << ((span.marked >> row) & 1 ? kept.length + summedSoFar++ : keptSoFar++),
    );
    const keptFirst = (mask: number): number => indexAt(moves, mask);
    const operands = tables.map(({ id }, place) => ({ table: id, masks: masks[place].map(keptFirst) }));
    this.steps.push({ operands, kept: kept.length, summed });
    this.summedCount += summed;

    const lookUps = tables.reduce((total, { forms }) => total + Math.min(1, forms.length / FORMS_IN_GROUP), 1);
    this.work += 2 ** span.basis.length * lookUps;
    this.addTable(kept);
    if (this.work > this.limits.work || this.entries > this.limits.entries) throw new TooLarge();
    for (const { forms } of tables) this.entries -= 2 ** forms.length;
  }

  private addTable(forms: readonly Form[]): void {
    const variables: number[] = [];
    for (const form of forms) for (const variable of form) if (this.counts[variable]++ === 0) variables.push(variable);
    const table = { id: this.tableCount++, forms, variables };
    for (const variable of variables) {
      this.counts[variable] = 0;
      this.holders[variable].push(table);
    }
    this.budget.spend(40 + 4 * variables.length);
    this.unused.add(table);
    this.entries += 2 ** forms.length;
  }
}

/** By their numbers, which for the shortest basis follows the circuit in time. */
function inTurn(elimination: Elimination): Plan {
  for (let variable = 0; variable < elimination.sum.variableCount; variable++)
    if (elimination.isLeft(variable)) elimination.eliminate(variable);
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

/** The cheapest of several orders. The dearer the best so far, the more are tried. Throws TooLarge if none is allowed. */
export function planOf(sum: FreeSum, limits: PlanLimits, budget: Budget): Plan {
  const shortest = shortestBasis(sum, budget);
  const before = budget.left;
  let best = unlessTooLarge(() => inTurn(new Elimination(shortest, limits, budget)));
  const search = new Budget(MAX_SEARCH);
  const isWorthMore = (): boolean =>
    search.left > 0 &&
    LOOK_UPS_FOR_A_STEP * (before - budget.left + MAX_SEARCH - search.left) < (best?.work ?? limits.work);
  const sparsest = isWorthMore() ? unlessTooLarge(() => sparsestBasis(shortest, search)) : null;
  const random = new Random('orders');
  for (let attempt = 0; sparsest && (attempt === 0 || isWorthMore()); attempt++) {
    const tighter = { ...limits, work: best?.work ?? limits.work };
    const pull = attempt === 0 ? 0.5 : random.uniform();
    const jitter = attempt === 0 ? 0 : 3 * random.uniform();
    search.left -= 100;
    best = unlessTooLarge(() => greedily(new Elimination(sparsest, tighter, search), pull, jitter, random)) ?? best;
  }
  if (!best) throw new TooLarge();
  return best;
}
