import { Random } from '../../common/random.js';
import { fingerprintOf, type Recipe } from '../../experiment/recipe.js';
import { describeMutation } from '../changes.js';
import type { RungConfig } from '../config.js';
import type { Rule } from '../rule.js';
import { axesOf, type Dimensions } from '../space.js';
import type { Candidate, Trial } from '../trial.js';
import { combination } from './combination.js';
import { guided } from './guided.js';
import { historyOf } from './history.js';
import { neighbour } from './neighbour.js';
import type { Strategy } from './strategy.js';
import { sweep } from './sweep.js';

export { startingAlternatives } from './starting.js';

/** A challenger's `origin` is the name of its strategy. */
const STRATEGIES = { neighbour, combination, guided, sweep } satisfies Record<string, Strategy>;

/** Strategies in order, each with its percentage of a step's budget. */
type Shares = [keyof typeof STRATEGIES, number][];

export interface ProposalInput {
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
  canRun: (recipe: Recipe) => boolean;
}

function sharesFor({ config, rules }: ProposalInput): Shares {
  if (config.search_space.strategy === 'exhaustive') return [['sweep', 100]];
  if (rules.length === 0)
    return [
      ['neighbour', 40],
      ['combination', 60],
    ];
  return [
    ['neighbour', 40],
    ['combination', 30],
    ['guided', 30],
  ];
}

/**
 * `count` untried recipes that can run, or fewer when the space is used up. Those met on the way that cannot run are
 * returned too, to be recorded, and use none of the count.
 */
export function proposeChallengers(input: ProposalInput): Candidate[] {
  const { config, count, seed, rules, trials } = input;
  const incumbent = input.incumbent.spec;
  const axes = axesOf(input.dimensions, config.transfer_backends);
  const history = historyOf(trials);
  const proposed = new Set([fingerprintOf(incumbent)]);
  const isFree = (fingerprint: string): boolean => !history.fingerprints.has(fingerprint) && !proposed.has(fingerprint);
  const isNew = (recipe: Recipe): boolean => isFree(fingerprintOf(recipe));

  const candidates: Candidate[] = [];
  const streams = new Map<string, Generator<Recipe, void>>();
  let runnable = 0;
  for (const [origin, goal] of turnsOf(sharesFor(input), count)) {
    if (runnable >= goal) continue;
    const random = new Random(seed, origin, config.rung, input.step, trials.length);
    const stream = streams.get(origin) ?? STRATEGIES[origin]({ axes, incumbent, history, rules, seed, random, isNew });
    streams.set(origin, stream);
    while (runnable < goal) {
      const { value: spec } = stream.next();
      if (!spec) break;
      const fingerprint = fingerprintOf(spec);
      if (!isFree(fingerprint)) continue;
      proposed.add(fingerprint);
      candidates.push({ spec, mutation: describeMutation(incumbent, spec), origin });
      if (input.canRun(spec)) runnable++;
    }
  }
  return candidates;
}

/**
 * Each strategy with the total to reach by the end of its turn, so that what one leaves passes to the next. Then each
 * may fill what is still missing, and last the sweep finds whatever is left of the space.
 */
function turnsOf(shares: Shares, count: number): Shares {
  let percent = 0;
  const first: Shares = shares.map(([name, share]) => [name, Math.round(((percent += share) * count) / 100)]);
  const second: Shares = shares.map(([name]) => [name, count]);
  return [...first, ...second, ['sweep', count]];
}
