// What a budget would show, if the device is as simulated.
import { Random } from '../../common/random.js';
import { roundedUp, sum } from '../../common/statistics.js';
import type { Design } from '../../experiment/confirmation/design.js';
import { type Comparison, compareCounts } from '../../experiment/confirmation/estimate.js';
import { type OfEvents, type Tally, zipEvents } from '../../experiment/confirmation/events.js';
import { binomial } from '../../sim/sample.js';
import { LOOKS, type Round, spendAll } from './looks.js';

/** The chance that counts as enough. */
const POWER = 0.9;
const DRAWS = 200;
/** Of QPU seconds: about twelve days. */
const MOST_SECONDS = 1e6;
const LAST_TAIL = LOOKS.at(-1)!.tail;

type Expectation = Pick<Design, 'events' | 'model'>;

/** `hitsOf` gives an event's hits from its chance and its shots. */
export function talliesAfter(
  { events, model }: Expectation,
  { copies }: Round,
  rounds: number,
  hitsOf: (chance: number, shots: number) => number,
): OfEvents<Tally> {
  return zipEvents(events, model.chances, ({ circuits }, chance) => {
    const shots = rounds * sum(circuits.map((name) => copies[name]));
    return { hits: hitsOf(chance, shots), shots };
  });
}

/** The least whole number up to `most` that passes, or `most` + 1. Every greater one must pass too. */
function leastPassing(most: number, passes: (count: number) => boolean): number {
  let low = 0;
  for (let high = most + 1; low < high;) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** By drawn counts, at the last look; the earlier ones add little. With `least`, it gives up once that is out of reach. */
function chanceOfLead(design: Expectation, round: Round, budget: number, least = 0): number {
  const rounds = sum(spendAll(round, budget).rounds);
  if (rounds === 0) return 0;
  let missed = 0;
  for (let draw = 0; draw < DRAWS && 1 - missed / DRAWS >= least; draw++) {
    const random = new Random('forecast', draw);
    const tallies = talliesAfter(design, round, rounds, (chance, shots) => binomial(shots, chance, random));
    if (compareCounts(design.model, tallies, LAST_TAIL).beats_bare !== true) missed++;
  }
  return 1 - missed / DRAWS;
}

export interface Forecast extends Comparison {
  /** What it would spend if it did not stop early. The rest of the budget is room for the last job's cost cap. */
  qpu_seconds: number;
  chance_of_showing_lead: number;
  /** The budget with which that chance is nine in ten. Null if none would do. */
  qpu_seconds_needed: number | null;
}

/** Null for a budget that pays for no shot. */
export function forecastConfirmation(design: Expectation, round: Round, budget: number): Forecast | null {
  const { rounds, seconds } = spendAll(round, budget);
  if (sum(rounds) === 0) return null;
  const budgets = [5];
  while (budgets.at(-1)! < MOST_SECONDS) budgets.push(roundedUp(1.05 * budgets.at(-1)!));
  const needed = leastPassing(
    budgets.length - 1,
    (place) => chanceOfLead(design, round, budgets[place], POWER) >= POWER,
  );
  return {
    ...compareCounts(
      design.model,
      talliesAfter(design, round, sum(rounds), (chance, shots) => chance * shots),
      LAST_TAIL,
    ),
    qpu_seconds: seconds,
    chance_of_showing_lead: chanceOfLead(design, round, budget),
    qpu_seconds_needed: budgets.at(needed) ?? null,
  };
}
