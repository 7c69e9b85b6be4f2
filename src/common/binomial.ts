// The interval of a share that was counted.
import { upperQuantile } from './statistics.js';

export type Interval = [low: number, high: number];

/** Half the width of a 95% interval, in standard errors. */
export const SIGMAS_95 = 1.96;

/** The chance that the truth lies past one end of a 95% interval. */
export const TAIL = 0.025;

/** With so many of both outcomes, the normal interval's ends are the exact ones to 1% of its width. */
const MANY = 10_000;

/** The chance of at most `hits` in `trials`. Each term comes from its neighbour, so no factorial is needed. */
function chanceOfAtMost(hits: number, trials: number, share: number): number {
  const odds = share / (1 - share);
  let below = 1;
  for (let count = hits, term = 1; count > 0 && term > 1e-17 * below; count--) {
    term *= count / ((trials - count + 1) * odds);
    below += term;
  }
  let above = 0;
  for (let count = hits, term = 1; count < trials && term > 1e-17 * above; count++) {
    term *= ((trials - count) * odds) / (count + 1);
    above += term;
  }
  return 1 / (1 + above / below);
}

/** The share at which `hits` or fewer has this chance, by bisection. `hits` is below `trials`. */
function shareGiving(chance: number, hits: number, trials: number): number {
  const reach = 3 * Math.sqrt(Math.min(hits, trials - hits)) + 6;
  let low = Math.max(0, (hits - reach) / trials);
  let high = Math.min(1, (hits + reach) / trials);
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (chanceOfAtMost(hits, trials, middle) > chance) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Clopper and Pearson's interval. It stays in [0, 1], and holds at any number of trials. `tail` is 0.002 or more. */
export function binomialInterval(hits: number, trials: number, tail = TAIL): Interval {
  if (Math.min(hits, trials - hits) > MANY) {
    const share = hits / trials;
    const reach = (tail === TAIL ? SIGMAS_95 : upperQuantile(tail)) * Math.sqrt((share * (1 - share)) / trials);
    return [share - reach, share + reach];
  }
  return [
    hits === 0 ? 0 : shareGiving(1 - tail, hits - 1, trials),
    hits === trials ? 1 : shareGiving(tail, hits, trials),
  ];
}

/** `value` ± `reach`, inside what is possible. A value that chance put outside counts as the nearest that is not. */
export function intervalWithin(value: number, reach: number, [least, most]: Interval = [0, 1]): Interval {
  const centre = Math.min(most, Math.max(least, value));
  return [Math.max(least, centre - reach), Math.min(most, centre + reach)];
}
