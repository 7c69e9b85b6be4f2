import type { CompileOptions } from '../../compile/compile.js';
import type { Device } from '../../devices/device.js';
import { checksOf, logicalCircuitOf } from '../../protocols/t-422/preparation.js';
import { candidatesOf } from '../candidates.js';
import { leastErrorCandidates } from '../designs/unrouted.js';
import { type RankingMetrics, simulateForRanking } from '../measurement/exact-run.js';
import type { Recipe } from '../recipe.js';
import type { CompiledPreparation } from './compiled.js';
import { burdenOf } from './placement-cost.js';

/** What the witness loses for each unit of a data qubit's readout error. Qubit 1 is in both Y and the spectator. */
const READOUT_WEIGHTS = [1, 1.5, 1, 1];

/** The recipe's compiler settings, aimed at acceptance x witness. */
export function compileOptionsOf(recipe: Recipe, seed: number): CompileOptions {
  return {
    level: recipe.optimization_level,
    layout: recipe.initial_layout ?? (recipe.layout_method === 'least_error' ? 'sabre' : recipe.layout_method),
    routing: recipe.routing_method,
    approximationDegree: recipe.approximation_degree,
    seed,
    weights: {
      scheduled: recipe.noise_model === 'scheduled',
      bits: [
        ...checksOf(recipe).map(() => ({ weight: 1, readsZero: true })),
        ...READOUT_WEIGHTS.map((weight) => ({ weight, readsZero: false })),
      ],
    },
  };
}

/** Acceptance x witness. */
function meritOf(judgement: RankingMetrics): number {
  return judgement.acceptance_rate * judgement.logical_magic_witness;
}

/**
 * The candidate of greatest `worth` by exact simulation on the target; the first of equals. Every check is required to
 * pass and `none` counts as `aer`, so a recipe keeps its circuits when it only reads them differently or drops the noise.
 */
export function bestCandidate(
  candidates: readonly CompiledPreparation[],
  recipe: Recipe,
  target: Device,
  worth: (judgement: RankingMetrics) => number,
): CompiledPreparation {
  if (candidates.length === 1) return candidates[0];
  const selection = { ...recipe, postselection: 'all_measured' } as const;
  const model = recipe.noise_model === 'none' ? 'aer' : recipe.noise_model;
  const worths = candidates.map((candidate) => worth(simulateForRanking(candidate, selection, target, model)));
  const most = Math.max(...worths);
  return candidates[worths.findIndex((each) => each >= most - 1e-12)];
}

/** A recipe in the target's gates. Throws InfeasibleError if it cannot run there. */
export function compileRecipe(recipe: Recipe, target: Device, seed: number): CompiledPreparation {
  const [logical, options] = [logicalCircuitOf(recipe), compileOptionsOf(recipe, seed)];
  if (recipe.layout_method !== 'least_error') {
    return bestCandidate(candidatesOf(logical, target, options), recipe, target, meritOf);
  }
  return bestCandidate(leastErrorCandidates(logical, target, options), recipe, target, (each) => -burdenOf(each));
}
