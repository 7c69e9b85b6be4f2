// Carries out a plan.
import { sumResidue } from './double-double.js';
import type { Plan } from './elimination.js';
import { holds } from './forms.js';
import { type Table, TablePool, type Term, sumOfProducts } from './tables.js';

/** A group of small tables is multiplied beforehand into one that stays in the processor's cache. */
const MAX_GROUP_BITS = 13;

/** Adds masks to a basis in echelon form. Gives the coordinates of each in that basis. */
function extend(basis: number[], masks: readonly number[]): number[] {
  return masks.map((mask) => {
    let rest = mask;
    let coordinates = 0;
    for (let row = 0; row < basis.length; row++) {
      if ((rest & basis[row] & -basis[row]) === 0) continue;
      rest ^= basis[row];
      coordinates |= 1 << row;
    }
    return rest === 0 ? coordinates : coordinates | (1 << (basis.push(rest) - 1));
  });
}

/** Fewer terms with the same product: small ones are multiplied in groups, each of a much lower rank than the step. */
function grouped(terms: readonly Term[], rank: number, tables: TablePool): readonly Term[] {
  const limit = Math.min(MAX_GROUP_BITS, rank - 2);
  if (terms.length <= 2 || limit < 5) return terms;
  const groups: { basis: number[]; members: Term[]; first: Term }[] = [];
  const large: Term[] = [];
  for (const term of terms) {
    if (term.masks.length > limit) {
      large.push(term);
      continue;
    }
    // It joins the recent group that it widens least.
    let best: (typeof groups)[number] | undefined;
    let leastGrowth = Infinity;
    for (const group of groups.slice(-8)) {
      const { length } = group.basis;
      extend(group.basis, term.masks);
      if (group.basis.length <= limit && group.basis.length - length < leastGrowth) {
        best = group;
        leastGrowth = group.basis.length - length;
      }
      group.basis.length = length;
    }
    if (!best) groups.push((best = { basis: [], members: [], first: term }));
    best.members.push({ table: term.table, masks: extend(best.basis, term.masks) });
  }
  return [
    ...large,
    ...groups.map(({ basis, members, first }) =>
      members.length === 1
        ? first
        : { table: sumOfProducts(grouped(members, basis.length, tables), basis.length, 0, tables), masks: basis },
    ),
  ];
}

/** The result of the last step, with those of the sliced variables that are `ones` at 1, and the others at 0. */
function contractSlice({ sum, steps }: Plan, ones: readonly number[], tables: TablePool): Table {
  const { factors } = sum;
  const results = new Map<number, Table>();
  const take = (id: number): Table => {
    const result = results.get(id);
    results.delete(id);
    if (result) return result;
    const { forms, values, residues } = factors[id];
    let offset = 0;
    for (const variable of ones) forms.forEach((form, bit) => (offset ^= Number(holds(form, variable)) << bit));
    const table = tables.take(values.length, 0);
    for (let entry = 0; entry < values.length; entry++) {
      table.values[entry] = values[entry ^ offset];
      if (table.residues) table.residues[entry] = residues[entry ^ offset];
    }
    return table;
  };
  steps.forEach(({ operands, kept, summed }, index) => {
    const terms = operands.map(({ table, masks }) => ({ table: take(table), masks }));
    results.set(factors.length + index, sumOfProducts(grouped(terms, kept + summed, tables), kept, summed, tables));
    for (const { table } of terms) tables.release(table);
  });
  return take(factors.length + steps.length - 1);
}

function addTables(a: Table, b: Table): Table {
  const [total, other] = a.exponent >= b.exponent ? [a, b] : [b, a];
  const scale = 2 ** (other.exponent - total.exponent);
  const residues = total.residues ?? new Float64Array(total.values.length);
  total.values.forEach((value, entry) => {
    const term = scale * other.values[entry];
    total.values[entry] += term;
    residues[entry] += sumResidue(value, term, value + term) + scale * (other.residues?.[entry] ?? 0);
  });
  return { ...total, residues };
}

/** The sum over all variables but the open ones. `isPrecise` keeps about 30 digits, at several times the cost. */
export function contract(plan: Plan, isPrecise: boolean): Table {
  const tables = new TablePool(isPrecise);
  let total = contractSlice(plan, [], tables);
  for (let slice = 1; slice < 2 ** plan.sliced.length; slice++) {
    const ones = plan.sliced.filter((_, bit) => (slice >> bit) & 1);
    total = addTables(total, contractSlice(plan, ones, tables));
  }
  return { ...total, exponent: total.exponent + plan.unseen };
}
