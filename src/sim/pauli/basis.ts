// Changes of variables under which each touches few factors. A variable is seen as its path: the forms that hold it.
import type { FreeSum } from './constraints.js';
import { type Budget, type Form, addForms, transposed } from './forms.js';

/** The open forms come first, and then the factors', from the end of the circuit to its start. */
function pathsOf({ variableCount, factors, open }: FreeSum): Form[] {
  const forms = [...open];
  for (const factor of factors) forms.push(...factor.forms);
  return transposed(forms, variableCount);
}

function withPaths({ variableCount, factors, open }: FreeSum, paths: readonly Form[]): FreeSum {
  const forms = transposed(
    paths,
    factors.reduce((count, factor) => count + factor.forms.length, open.length),
  );
  let next = open.length;
  return {
    variableCount,
    factors: factors.map((factor) => ({ ...factor, forms: forms.slice(next, (next += factor.forms.length)) })),
    open: forms.slice(0, open.length),
  };
}

/**
 * The variables of a minimal trellis: no two paths start or end at one form, so each is as short in time as it can be.
 * They are numbered by their ends, the earliest first, and those that reach the open forms last.
 */
export function shortestBasis(sum: FreeSum, budget: Budget): FreeSum {
  /** Adds earlier paths to each, until no two share the form that `pivotOf` picks. */
  const separate = (paths: readonly Form[], pivotOf: (path: Form) => number): Form[] => {
    const byPivot = new Map<number, Form>();
    return paths.map((path) => {
      let rest = path;
      for (let other; rest.length > 0 && (other = byPivot.get(pivotOf(rest)));) {
        budget.spend(rest.length + other.length);
        rest = addForms(rest, other);
      }
      if (rest.length > 0) byPivot.set(pivotOf(rest), rest);
      return rest;
    });
  };
  const endOf = (path: Form): number => path[0] ?? Number.MAX_SAFE_INTEGER;
  const startOf = (path: Form): number => path[path.length - 1] ?? -1;
  const byEnd = (paths: Form[]): Form[] => paths.sort((a, b) => endOf(b) - endOf(a));
  // A path that ends earlier can be added to another without moving that one's end.
  return withPaths(sum, separate(byEnd(separate(byEnd(pathsOf(sum)), endOf)), startOf));
}

/** Adds paths to one another while that leaves them on fewer factors, which makes them local in space as well. */
export function sparsestBasis(sum: FreeSum, budget: Budget): FreeSum {
  const paths = pathsOf(sum);
  const factorAt = sum.open.map(() => -1);
  sum.factors.forEach(({ forms }, factor) => forms.forEach(() => factorAt.push(factor)));
  const weightOf = (path: Form): number => {
    let weight = 0;
    for (let at = 0; at < path.length; at++) if (at === 0 || factorAt[path[at]] !== factorAt[path[at - 1]]) weight++;
    return weight;
  };
  const isOpen = (path: Form): boolean => path[0] < sum.open.length;
  const shared = new Int32Array(paths.length);
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    const holders = transposed(paths, factorAt.length);
    for (let variable = 0; variable < paths.length; variable++) {
      const neighbours: number[] = [];
      for (const form of paths[variable]) {
        budget.spend(holders[form].length);
        for (const other of holders[form]) if (shared[other]++ === 0) neighbours.push(other);
      }
      for (const other of neighbours) {
        const mayHelp = other !== variable && 3 * shared[other] > paths[other].length;
        shared[other] = 0;
        if (!mayHelp || (isOpen(paths[other]) && !isOpen(paths[variable]))) continue;
        const path = addForms(paths[variable], paths[other]);
        budget.spend(3 * path.length);
        if (weightOf(path) >= weightOf(paths[variable])) continue;
        paths[variable] = path;
        hasChanged = true;
      }
    }
  }
  return withPaths(sum, paths);
}
