import { Random } from '../../common/random.js';
import { sum } from '../../common/statistics.js';
import type { Dimensions, Recipe } from '../../experiment/recipe.js';
import { fingerprintOf } from '../../protocols/index.js';
import type { Rule } from '../lessons/narrow.js';
import { type RungConfig, rungProtocol } from '../rung/config.js';
import { type Axis, axesOf, describeMutation, spaceSize } from '../space.js';
import type { Candidate, Trial } from '../trial.js';
import { guided } from './guided.js';
import { combination, neighbour } from './local.js';
import { model } from './model/model.js';
import type { Strategy } from './strategy.js';
import { sweep } from './sweep.js';
import { type TrialIndex, indexTrials } from './trial-index.js';

/** A challenger's `origin` is the name of its strategy. */
const STRATEGIES = { neighbour, combination, guided, model, sweep } satisfies Record<string, Strategy>;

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

export interface StrategyInput {
  config: RungConfig;
  /** The rung's dimensions, after narrowing. */
  dimensions: Dimensions;
  incumbent: Trial;
  /** Every trial of the rung so far. */
  trials: readonly Trial[];
  rules: readonly Rule[];
  count: number;
  seed: number;
  step: number;
  mayRun: (recipe: Recipe) => boolean;
}

/** From this many recipes up, `auto` relies on the model. */
const LARGE_SPACE = 1000;

/** After this many results with no new best, the model may be wrong, and `auto` gives it only every other step. */
const STALL = 128;

function sharesFor(input: StrategyInput, axes: readonly Axis[], { scored, leaders }: TrialIndex): Shares {
  const { strategy } = input.config.search_space;
  if (strategy === 'exhaustive') return [['sweep', 100]];
  if (strategy === 'model') return [['model', 100]];
  const stalled = scored.length - scored.lastIndexOf(leaders[0]) > STALL;
  const modelled = strategy === 'auto' && spaceSize(axes) >= LARGE_SPACE && !(stalled && input.step % 2 === 0);
  const shares = modelled ? MODELLED : CLASSIC;
  return Object.entries(input.rules.length > 0 ? shares.withRules : shares.withoutRules) as Shares;
}

/**
 * `count` untried recipes that can run, or fewer when the space is used up. Those met on the way that cannot run are
 * returned too, to be recorded, and use none of the count.
 */
export function runStrategies(input: StrategyInput): Candidate[] {
  const { config, count, seed, rules, trials } = input;
  const incumbent = input.incumbent.spec;
  const axes = axesOf(rungProtocol(config), input.dimensions, config.transfer_backends);
  const tried = indexTrials(trials);
  const chosen = new Set([fingerprintOf(incumbent)]);
  const isFree = (fingerprint: string): boolean => !tried.fingerprints.has(fingerprint) && !chosen.has(fingerprint);
  const isNew = (recipe: Recipe): boolean => isFree(fingerprintOf(recipe));

  const candidates: Candidate[] = [];
  const streams = new Map<string, Generator<Recipe, void>>();
  let runnable = 0;
  for (const [origin, goal] of cumulativeQuotas(sharesFor(input, axes, tried), count)) {
    if (runnable >= goal) continue;
    const random = new Random(seed, origin, config.rung, input.step, trials.length);
    const stream = streams.get(origin) ?? STRATEGIES[origin]({ axes, incumbent, tried, rules, seed, random, isNew });
    streams.set(origin, stream);
    while (runnable < goal) {
      const { value: spec } = stream.next();
      if (!spec) break;
      const fingerprint = fingerprintOf(spec);
      if (!isFree(fingerprint)) continue;
      chosen.add(fingerprint);
      candidates.push({ spec, mutation: describeMutation(incumbent, spec), origin });
      if (input.mayRun(spec)) runnable++;
    }
  }
  return candidates;
}

/**
 * Each strategy with the total to reach by the end of its turn, so that what one leaves passes to the next. Then each
 * may fill what is still missing, and last the sweep finds whatever is left of the space.
 */
function cumulativeQuotas(shares: Shares, count: number): Shares {
  const total = sum(shares.map(([, share]) => share));
  let reached = 0;
  const first: Shares = shares.map(([name, share]) => [name, Math.round(((reached += share) * count) / total)]);
  const second: Shares = shares.map(([name]) => [name, count]);
  return [...first, ...second, ['sweep', count]];
}
