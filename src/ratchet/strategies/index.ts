import { Random } from '../../common/random.js';
import { sum } from '../../common/statistics.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { CircuitSearch } from '../../optimiser/plan.js';
import { fingerprintOf } from '../../protocols/index.js';
import { type RungConfig, rungProtocol, rungSpaceSize } from '../rung/config.js';
import { countUntried, fileAxes, inheritedAxes, spaceMembership, untriedNeighbours } from '../rung/coverage.js';
import type { RungPlan } from '../rung/plan.js';
import { type Axis, axesOf, describeMutation, spaceSize } from '../space.js';
import type { Candidate, Trial } from '../trial.js';
import { annealing } from './circuits.js';
import { guided } from './guided.js';
import { combination, neighbour } from './local.js';
import { MIN_SAMPLE, model } from './model/model.js';
import { type Offer, type Strategy, type StrategyContext, isSearch } from './strategy.js';
import { sweep } from './sweep.js';
import { type TrialIndex, indexTrials } from './trial-index.js';

/** A challenger's `origin` is the name of its strategy. */
const STRATEGIES = { neighbour, combination, guided, model, annealing } satisfies Record<string, Strategy<Offer>>;

/** Strategies in order, each with its share of a step's challengers. */
type Shares = [keyof typeof STRATEGIES, number][];

const CLASSIC = {
  withRules: { neighbour: 40, combination: 30, guided: 30 },
  withoutRules: { neighbour: 40, combination: 60 },
};

/** Lessons need recipes that differ in one field, and only `guided` knows what earlier rungs learned. */
const MODELLED = {
  withRules: { model: 75, guided: 12.5, neighbour: 12.5 },
  withoutRules: { model: 87.5, neighbour: 12.5 },
};

export interface StrategyInput extends RungPlan {
  incumbent: Trial;
  /** Every trial of the rung so far. */
  trials: readonly Trial[];
  count: number;
  step: number;
  /** Whether the rung's patience is used up. */
  isClosing: boolean;
  /** Whether this round may offer searches. */
  maySearch?: boolean;
  mayRun: (recipe: Recipe) => boolean;
}

export interface Suggestions {
  candidates: Candidate[];
  searches: CircuitSearch[];
  warnings: string[];
}

/** From this many recipes up, `auto` relies on the model. */
const LARGE_SPACE = 1000;

/** After this many results with no new best, the model may be wrong, and `auto` gives it only every other step. */
const STALL = 128;

/** Until there are this many trials each result teaches the model much, so it chooses one challenger a round. */
const ONE_BY_ONE_UNTIL = 24;

function usesModel({ search_space: { strategy } }: RungConfig, axes: readonly Axis[]): boolean {
  return strategy === 'model' || (strategy === 'auto' && spaceSize(axes) >= LARGE_SPACE);
}

/** How many of the challengers still owed this round chooses. */
function roundSize({ config, count, trials }: StrategyInput, axes: readonly Axis[]): number {
  const isEarly = usesModel(config, axes) && trials.length < ONE_BY_ONE_UNTIL;
  return isEarly ? Math.min(count, Math.max(1, MIN_SAMPLE - trials.length)) : count;
}

function sharesFor(input: StrategyInput, axes: readonly Axis[], { scored, leaders }: TrialIndex): Shares {
  const { strategy } = input.config.search_space;
  if (strategy === 'model') return [['model', 100]];
  if (strategy === 'circuits') return [['annealing', 100]];
  const stalled = scored.length - scored.lastIndexOf(leaders[0]) > STALL;
  const modelled = usesModel(input.config, axes) && !(stalled && input.step % 2 === 0);
  const shares = modelled ? MODELLED : CLASSIC;
  return Object.entries(input.rules.length > 0 ? shares.withRules : shares.withoutRules) as Shares;
}

/** Challengers that the steps after this one may still try; null for a step past the budget, as `run-step` takes. */
function laterBudget({ config, step }: StrategyInput): number | null {
  return step > config.step_budget ? null : (config.step_budget - step) * config.search_space.max_challengers_per_step;
}

/** How much of the budget is not needed to try the whole space. Negative when the space does not fit in it. */
function spareBudget(input: StrategyInput, tried: TrialIndex): number {
  // Circuits that a search makes have no end.
  if (input.config.search_space.strategy === 'circuits') return -1;
  const budget = input.count + (laterBudget(input) ?? -Infinity);
  // The quick bound comes first, since counting takes a pass over the trials.
  if (rungSpaceSize(input.config) - tried.trials.length > budget) return -1;
  return budget - countUntried(input.config, tried);
}

/** The incumbent's neighbours that this step must try, since the rung may give up before another could. */
function dueNeighbours(input: StrategyInput, tried: TrialIndex): Recipe[] {
  const later = laterBudget(input);
  const mostNeighbours = sum([...inheritedAxes(input), ...fileAxes(input.config)].map(({ values }) => values.length));
  const isEarly =
    later === null || later >= mostNeighbours || input.step === 1 || input.config.search_space.strategy === 'model';
  if (isEarly && !input.isClosing) return [];
  const neighbours = untriedNeighbours(input, input.incumbent.spec, tried);
  if (input.isClosing || later === null) return neighbours;
  if (neighbours.length <= input.count + later) return neighbours.slice(0, Math.max(0, neighbours.length - later));
  // They cannot all be tried. In a small space they still get the last step; in a large one the model chooses better.
  return later === 0 && rungSpaceSize(input.config) < LARGE_SPACE ? neighbours : [];
}

/** A strategy's offers, which are taken until the round has `upTo` challengers in all. */
interface Quota {
  origin: string;
  offers: Iterator<Offer, void>;
  upTo: number;
}

/** What the strategies of one round share. */
type RoundContext = Omit<StrategyContext, 'random'>;

function contextFor(origin: string, round: RoundContext): StrategyContext {
  return { ...round, random: new Random(round.seed, origin, round.config.rung, round.step, round.tried.trials.length) };
}

/** The quotas are cumulative, so what one strategy leaves passes to the next. Then each may fill what is still missing. */
function sharedQuotas(input: StrategyInput, round: RoundContext, count: number): Quota[] {
  const shares = sharesFor(input, round.axes, round.tried);
  const total = sum(shares.map(([, share]) => share));
  let reached = 0;
  const quotas = shares.map(([origin, share]) => ({
    origin,
    offers: STRATEGIES[origin](contextFor(origin, round)),
    upTo: Math.round(((reached += share) * count) / total),
  }));
  return [...quotas, ...quotas.map((quota) => ({ ...quota, upTo: count }))];
}

/** Whom a round asks, in order, under each `search_space.strategy`. */
function* quotasOf(input: StrategyInput, round: RoundContext, count: number, fitsWhole: boolean): Generator<Quota> {
  const { config, isClosing } = input;
  const { tried, incumbent } = round;
  const neighbours = (recipes: Recipe[]): Quota => ({ origin: 'neighbour', offers: recipes.values(), upTo: count });
  // The sweep covers the file's space, so what earlier rungs learned orders the search and shuts nothing out.
  const wholeSpace = { ...round, axes: fileAxes(config), incumbent: config.bootstrap_incumbent };
  const swept = { origin: 'sweep', offers: sweep(contextFor('sweep', wholeSpace)), upTo: count };
  const maySweep = fitsWhole || !isClosing;
  switch (config.search_space.strategy) {
    case 'exhaustive':
      if (maySweep) yield swept;
      yield neighbours(untriedNeighbours(input, incumbent, tried));
      break;
    case 'circuits': {
      const untried = untriedNeighbours(input, incumbent, tried);
      yield neighbours(untried);
      // Searches wait for a round in which all the recipes that they could start from have been judged.
      if (untried.length === 0 && input.maySearch) yield* sharedQuotas(input, round, count);
      break;
    }
    default:
      yield neighbours(dueNeighbours(input, tried));
      if (!isClosing) yield* sharedQuotas(input, round, count);
      if (maySweep) yield swept;
  }
}

/**
 * `count` untried recipes that can run, or searches for them. There are fewer in the model's first rounds, at the end of
 * the space, and in closing. Those met on the way that cannot run are returned too, and use none of the count.
 */
export function runStrategies(input: StrategyInput): Suggestions {
  const { config, seed, rules, step } = input;
  const axes = [...axesOf(rungProtocol(config), input.dimensions, config.transfer_backends), ...inheritedAxes(input)];
  const count = roundSize(input, axes);
  const incumbent = input.incumbent.spec;
  const tried = indexTrials(input.trials);
  const chosen = new Set([fingerprintOf(incumbent)]);
  const isFree = (fingerprint: string): boolean => !tried.fingerprints.has(fingerprint) && !chosen.has(fingerprint);
  const isNew = (recipe: Recipe): boolean => isFree(fingerprintOf(recipe));
  const suggestions: Suggestions = { candidates: [], searches: [], warnings: [] };
  const warn = (text: string): void => void suggestions.warnings.push(text);
  let taken = 0;
  let spare = spareBudget(input, tried);
  const fitsWhole = spare >= 0;

  const round = { config, step, axes, incumbent, tried, rules, seed, isNew, warn };
  for (const { origin, offers, upTo } of quotasOf(input, round, count, fitsWhole)) {
    while (taken < upTo) {
      const { value: offer } = offers.next();
      if (!offer) break;
      if (isSearch(offer)) {
        suggestions.searches.push(offer);
        taken++;
        continue;
      }
      const fingerprint = fingerprintOf(offer);
      if (!isFree(fingerprint)) continue;
      // A recipe with an inherited value lies outside the space, and must not crowd out one inside it.
      if (fitsWhole && !spaceMembership(config)(offer) && spare-- <= 0) break;
      chosen.add(fingerprint);
      suggestions.candidates.push({ spec: offer, mutation: describeMutation(incumbent, offer), origin });
      if (input.mayRun(offer)) taken++;
    }
    if (taken === count) break;
  }
  return suggestions;
}
