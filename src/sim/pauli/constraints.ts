// Cuts a sum over paths down to the linear space of those that can have any weight.
import { type Budget, type Form, Span, addForms, indexAt, stridesOf } from './forms.js';
import type { Factor, PathSum } from './paths.js';

/** A sum with no constraints. */
export interface FreeSum {
  variableCount: number;
  factors: readonly Factor[];
  /** The sum is wanted apart for each value of these. */
  open: readonly Form[];
}

/** The same function on as few forms as it depends on. Null if it is always 1. */
function simplified(forms: readonly Form[], { values, residues }: Factor): Factor | null {
  const span = new Span();
  const masks = forms.map((form) => span.add(form));
  let basis = span.basis;
  let strides = stridesOf(masks, basis.length);
  let entries = entriesAt(strides);
  for (let shift = 1; shift < entries.length; shift++) {
    const by = entries[shift];
    if (entries.some((entry) => values[entry] !== values[entry ^ by] || residues[entry] !== residues[entry ^ by]))
      continue;
    // The function is the same all along this direction, so one coordinate can be held at 0.
    const held = 31 - Math.clz32(shift);
    const heldForm = basis[held];
    basis = basis.map((form, bit) => ((shift >> bit) & 1 ? addForms(form, heldForm) : form));
    basis.splice(held, 1);
    strides = strides.filter((_, bit) => bit !== held);
    entries = entriesAt(strides);
    shift = (1 << held) - 1;
  }
  if (basis.length === 0 && values[0] === 1 && residues[0] === 0) return null;
  return {
    forms: basis,
    values: entries.map((entry) => values[entry]),
    residues: entries.map((entry) => residues[entry]),
  };
}

function entriesAt(strides: readonly number[]): number[] {
  const entries: number[] = [];
  for (let coordinates = 0; coordinates < 1 << strides.length; coordinates++)
    entries.push(indexAt(strides, coordinates));
  return entries;
}

/** Solves the constraints, and numbers the variables that they leave free. The first `openCount` are not summed. */
export function solveConstraints(sum: PathSum, openCount: number, budget: Budget): FreeSum {
  /** Each constraint, under the highest of its variables. */
  const solved: (Form | undefined)[] = Array.from({ length: sum.variableCount });
  const reduced = (form: Form): Form => {
    let rest = form;
    for (let fromEnd = 1; fromEnd <= rest.length;) {
      const constraint = solved[rest[rest.length - fromEnd]];
      if (constraint) budget.spend((rest = addForms(rest, constraint)).length + constraint.length);
      else fromEnd++;
    }
    budget.spend(rest.length);
    return rest;
  };
  const impose = (form: Form): boolean => {
    const rest = reduced(form);
    if (rest.length > 0) solved[rest[rest.length - 1]] = rest;
    return rest.length > 0;
  };
  sum.constraints.forEach(impose);
  // A rotation that commutes with every path that is left splits none of them.
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const { variable, anticommutes } of sum.splits)
      if (reduced(anticommutes).length === 0 && impose([variable])) hasChanged = true;
  }

  let variableCount = 0;
  const numbers = solved.map((constraint) => (constraint ? -1 : variableCount++));
  const renumbered = (form: Form): Form => reduced(form).map((variable) => numbers[variable]);
  const factors = sum.factors.map((factor) => simplified(factor.forms.map(renumbered), factor));
  return {
    variableCount,
    factors: factors.filter((factor) => factor !== null),
    open: Array.from({ length: openCount }, (_, variable) => renumbered([variable])),
  };
}
