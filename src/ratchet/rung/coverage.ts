// How much of a rung's space has been tried. The space is its file's: the starting recipe with any values of the axes.
import { memoised } from '../../common/collections.js';
import { counted } from '../../common/format.js';
import { type Recipe, fieldValue } from '../../experiment/recipe.js';
import { fingerprintOf } from '../../protocols/index.js';
import {
  type Axis,
  alternativesOn,
  axesOf,
  changedFields,
  effectiveFields,
  sameValue,
  showField,
  withValue,
} from '../space.js';
import { placeOn } from '../strategies/axis-index.js';
import { ANNEALING } from '../strategies/circuits.js';
import { type TrialIndex, indexTrials } from '../strategies/trial-index.js';
import { type ScoredTrial, type Trial, isTested } from '../trial.js';
import { type RungConfig, rungProtocol, rungSpaceSize } from './config.js';
import type { RungPlan } from './plan.js';

/** All that decides which recipes a rung can reach. */
export type PlannedSpace = Pick<RungPlan, 'config' | 'propagated'>;

/** The axes as the file gives them, whatever earlier rungs learned. */
export function fileAxes(config: RungConfig): Axis[] {
  return axesOf(rungProtocol(config), config.search_space.dimensions, config.transfer_backends);
}

/** For each inherited value of a field that the rung does not search: its own value, and that one. */
export function inheritedAxes({ config, propagated }: PlannedSpace): Axis[] {
  const own = config.bootstrap_incumbent;
  // A circuit that the search makes runs as written, so no inherited compiler field can hold it back.
  if (config.search_space.strategy === 'circuits') return [];
  return (propagated ? changedFields(own, propagated) : [])
    .filter((field) => !config.search_space.dimensions[field])
    .map((field) => ({ field, values: [fieldValue(own, field), fieldValue(propagated!, field)] }));
}

/** Tells whether a recipe is one of the space. */
export const spaceMembership = memoised((config: RungConfig): ((recipe: Recipe) => boolean) => {
  const axes = fileAxes(config);
  const fixed = effectiveFields(rungProtocol(config), config.transfer_backends).filter(
    (field) => !axes.some((axis) => axis.field === field),
  );
  return memoised(
    (recipe: Recipe) =>
      fixed.every((field) => sameValue(fieldValue(recipe, field), fieldValue(config.bootstrap_incumbent, field))) &&
      axes.every((axis) => placeOn(axis, fieldValue(recipe, axis.field)) >= 0),
  );
});

export function countUntried(config: RungConfig, tried: TrialIndex): number {
  const isInSpace = spaceMembership(config);
  const inside = tried.trials.reduce((count, { spec }) => count + Number(isInSpace(spec)), 0);
  return rungSpaceSize(config) - inside;
}

/** The untried recipes that differ from `recipe` in one field: inherited values first, then each axis in turn. */
export function untriedNeighbours(plan: PlannedSpace, recipe: Recipe, tried: TrialIndex): Recipe[] {
  const byAxis = [...inheritedAxes(plan), ...fileAxes(plan.config)].map((axis) =>
    alternativesOn(axis, recipe)
      .map((value) => withValue(recipe, axis.field, value))
      .filter((neighbour) => !tried.fingerprints.has(fingerprintOf(neighbour))),
  );
  return byAxis
    .flatMap((recipes) => recipes.map((neighbour, turn) => ({ neighbour, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ neighbour }) => neighbour);
}

export interface Coverage {
  space_size: number;
  untried: number;
  /** All the rung's trials. Those with an inherited or proposed value may lie outside its space. */
  recipes_tried: number;
  /** The winner's untried neighbours, each as "field=value"; the first few of `untried_neighbour_count`. */
  untried_neighbours: string[];
  untried_neighbour_count: number;
  /** Distinct circuits among all the rung's trials. */
  circuits_judged: number;
  /** Only under the strategy `circuits`: how many of them the search made. */
  circuits_found?: number;
  /** Trials that scored above the winner in simulation, and yet did not take over. */
  higher_scores: number;
  /** Whether exact scores show that no recipe of the space is better. */
  is_best: boolean;
}

const NEIGHBOURS_LISTED = 6;

export function coverageOf(plan: PlannedSpace, trials: readonly Trial[], winner: ScoredTrial): Coverage {
  const tried = indexTrials(trials);
  const untried = countUntried(plan.config, tried);
  const neighbours = untriedNeighbours(plan, winner.spec, tried);
  const isOpen = plan.config.search_space.strategy === 'circuits';
  const tested = trials.filter(isTested);
  const bar = winner.cheap.score + 1e-9 * Math.abs(winner.cheap.score);
  const higher_scores = tested.filter(({ cheap, ineligible }) => !ineligible && cheap.score > bar).length;
  return {
    space_size: rungSpaceSize(plan.config),
    untried,
    recipes_tried: trials.length,
    untried_neighbours: neighbours
      .slice(0, NEIGHBOURS_LISTED)
      .map((recipe) => showField(recipe, changedFields(winner.spec, recipe)[0])),
    untried_neighbour_count: neighbours.length,
    circuits_judged: new Set(tested.map((trial) => trial.circuit_hash ?? trial.experiment_id)).size,
    ...(isOpen && { circuits_found: tested.filter(({ origin }) => origin === ANNEALING).length }),
    higher_scores,
    is_best: !isOpen && untried === 0 && higher_scores === 0 && !winner.cheap.sampled,
  };
}

export function describeCoverage(coverage: Coverage): string {
  const { space_size, recipes_tried, untried, untried_neighbour_count, higher_scores, is_best } = coverage;
  if (coverage.circuits_found !== undefined) {
    return `${counted(coverage.circuits_found, 'new circuit')} went to the judge. A longer search may find better.`;
  }
  if (untried === 0) {
    const all = space_size === 1 ? 'Its one recipe was tried' : `All ${space_size} recipes were tried`;
    if (is_best) return `${all}, so the winner is the best there is in this space.`;
    if (higher_scores === 0) return `${all}, and none drew a higher score than the winner.`;
    return `${all}. ${higher_scores} scored above the winner, but not by enough to take over.`;
  }
  const inside = space_size - untried;
  const outside = recipes_tried - inside;
  const tried = `Tried ${inside} of its ${counted(space_size, 'recipe')}`;
  const left =
    untried_neighbour_count > 0
      ? ` Not tried: ${counted(untried_neighbour_count, 'single change')} to the winner.`
      : '';
  if (outside > 0)
    return `${tried}, and ${counted(outside, 'other')} with a choice from an earlier rung or a proposal.${left}`;
  return left ? `${tried}.${left}` : `${tried}, among them each single change to the winner.`;
}
