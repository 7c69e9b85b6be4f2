// Sums out variables on paper. Each step multiplies the tables that hold a variable, and sums over it, at a cost of 2 to
// the rank of those tables' forms.
import type { FreeSum } from './constraints.js';
import { type Budget, type Form, MAX_RANK, Span, TooLarge, indexAt, stridesOf } from './forms.js';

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
  sum: FreeSum;
  /** Variables that are held fixed to save memory. The steps are taken once for each of their values. */
  sliced: readonly number[];
  order: number[];
  steps: Step[];
  /** Of the variables that no table holds. Each doubles the sum. */
  unseen: number;
  /** What each bit of the last result's index adds to the value of the open forms. */
  openStrides: number[];
  /** About the number of look-ups in tables, in all. */
  work: number;
  /** The most in the tables that are held at one time. */
  entries: number;
  /** The variables of the largest table that are not open. */
  crowded: readonly number[];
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

export class Elimination {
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
  private mostEntries = 0;
  private work = 0;
  private largest: Table | undefined;
  private readonly order: number[] = [];

  constructor(
    readonly sum: FreeSum,
    private readonly workLimit: number,
    readonly budget: Budget,
    private readonly sliced: readonly number[] = [],
  ) {
    this.holders = Array.from({ length: sum.variableCount }, () => []);
    this.counts = new Int32Array(sum.variableCount);
    this.isSummed = new Uint8Array(sum.variableCount);
    this.isOpen = new Uint8Array(sum.variableCount);
    for (const form of sum.open) for (const variable of form) this.isOpen[variable] = 1;
    const isFree = (variable: number): boolean => !sliced.includes(variable);
    for (const { forms } of sum.factors)
      this.addTable(sliced.length > 0 ? forms.map((form) => form.filter(isFree)) : forms);
  }

  isLeft(variable: number): boolean {
    return !this.isOpen[variable] && this.holders[variable].length > 0;
  }

  /** Sums it out, with others that only the same tables hold. Gives the variables of those tables. */
  eliminate(variable: number): number[] {
    const { counts, holders, isSummed } = this;
    const tables = [...holders[variable]];
    this.order.push(variable);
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
    const { sum, sliced, order, steps } = this;
    const span = new Span();
    const openMasks = sum.open.map((form) => span.add(form));
    const { length: rank } = span.basis;
    this.addStep([...this.unused], span);
    return {
      sum,
      sliced,
      order,
      steps,
      unseen: sum.variableCount - sliced.length - rank - this.summedCount,
      openStrides: stridesOf(openMasks, rank).reverse(),
      work: this.work,
      entries: this.mostEntries,
      crowded: this.largest!.variables.filter((variable) => !this.isOpen[variable]),
    };
  }

  private addStep(tables: Table[], span: Span): void {
    // The largest table's highest bit gives the highest coordinate, and so on down. Then low coordinates move only its
    // low bits, and it is read from the processor's cache.
    tables.sort((a, b) => b.forms.length - a.forms.length);
    const masks = tables.map(({ forms, variables }) => {
      this.budget.spend(forms.length * (4 * variables.length + 4 * span.basis.length));
      const ofTable = forms
        .toReversed()
        .map((form) => span.add(form))
        .reverse();
      if (span.basis.length > MAX_RANK) throw new TooLarge();
      return ofTable;
    });
    const kept = span.basis.filter((_, row) => !((span.marked >> row) & 1)).reverse();
    const summed = span.basis.length - kept.length;
    let keptSoFar = 0;
    let summedSoFar = 0;
    const moves = span.basis.map(
      (_, row) => 1 << ((span.marked >> row) & 1 ? kept.length + summedSoFar++ : kept.length - ++keptSoFar),
    );
    const keptFirst = (mask: number): number => indexAt(moves, mask);
    const operands = tables.map(({ id }, place) => ({ table: id, masks: masks[place].map(keptFirst) }));
    this.steps.push({ operands, kept: kept.length, summed });
    this.summedCount += summed;

    const lookUps = tables.reduce((total, { forms }) => total + Math.min(1, forms.length / FORMS_IN_GROUP), 1);
    this.work += 2 ** (span.basis.length + this.sliced.length) * lookUps;
    this.addTable(kept);
    this.mostEntries = Math.max(this.mostEntries, this.entries);
    if (this.work > this.workLimit) throw new TooLarge();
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
    if (forms.length >= (this.largest?.forms.length ?? 0)) this.largest = table;
    this.entries += 2 ** forms.length;
  }
}
