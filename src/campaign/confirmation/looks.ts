// How a confirmation spends its seconds. It looks at its counts up to three times, with one batch before each look.
import { sum } from '../../common/statistics.js';
import { rehearsalOf } from '../../experiment/confirmation/chances.js';
import type { Design } from '../../experiment/confirmation/design.js';
import type { ShotEvent } from '../../experiment/confirmation/events.js';
import { mostEstimateWithin } from '../hardware/budget.js';
import { type NamedCircuit, type Target, packCircuits } from '../hardware/packing.js';

/**
 * `share` of the budget may be spent by each look. The `tail`s add up to that of one 95% interval, so the interval holds
 * at whichever look it stops.
 */
export const LOOKS = [
  { share: 0.25, tail: 0.0025 },
  { share: 0.5, tail: 0.005 },
  { share: 1, tail: 0.0175 },
] as const;

/** A shorter job is not worth its overhead, so its look is passed over. */
const LEAST_EARLY_SECONDS = 10;
/** A batch has at most one job for each so many seconds. */
const SECONDS_A_JOB = 2000;

/** For each shot of the other circuits together. */
const WRONG_SHOTS = 3;
const CHECK_SHOTS = 0.1;
const BARE_SHOTS = { bare: 0.2, bare_idle: 0.1 };

/** A round is one shot of each entry of a batch. All entries have equal shots, so a circuit that needs more has several. */
export interface Round {
  /** By the circuit's name. */
  copies: Record<string, number>;
  seconds: number;
  /** Of each job. */
  overhead: number;
}

/** Each circuit's copies are spread through the batch, so that drift favours neither side. */
export function batchOf(design: Design, copies: Round['copies'], shots: number, target: Target): NamedCircuit[] {
  const names = Object.keys(copies);
  return names
    .flatMap((name, index) =>
      Array.from({ length: copies[name] }, (_, copy) => ({ name, at: (copy + index / names.length) / copies[name] })),
    )
    .sort((a, b) => a.at - b.at)
    .map(({ name }) => ({
      name,
      circuit: design.circuits[name],
      shots,
      target,
      rehearsal: rehearsalOf(name, design, design.model.chances),
    }));
}

export function roundOf(design: Design, target: Target, repDelay?: number | null): Round {
  const wrong = design.events.wrong.flatMap(({ circuits }) => circuits);
  const others = Object.keys(design.circuits).filter((name) => !wrong.includes(name));
  const shares: Record<string, number> = { ...BARE_SHOTS, misread: CHECK_SHOTS };
  const share = (events: readonly ShotEvent[], total: number): void => {
    const names = events.flatMap(({ circuits }) => circuits);
    for (const name of names) shares[name] = total / names.length;
  };
  share(design.events.wrong, WRONG_SHOTS);
  for (const { undone } of design.events.covered) share([undone], CHECK_SHOTS);
  // A wrong state there counts by the check's misreads. With these shots it weighs less than any other.
  design.events.apart.forEach((check, index) =>
    share(check.wrong, 1.5 * WRONG_SHOTS * design.model.chances.apart[index].misread),
  );
  const copiesOf = (name: string): number => Math.max(1, Math.round((shares[name] ?? 0) * others.length));
  const copies = Object.fromEntries([...wrong, ...others].map((name) => [name, copiesOf(name)]));
  const [one, two] = [1, 2].map((shots) =>
    sum(packCircuits(batchOf(design, copies, shots, target), repDelay).map(({ seconds }) => seconds)),
  );
  return { copies, seconds: two - one, overhead: 2 * one - two };
}

/** The rounds of a look's batch, once `spent` of `budget` has gone. They leave the room that a job's cost cap needs. */
export function roundsFor(round: Round, look: number, budget: number, spent: number): number {
  const jobs = Math.ceil(budget / SECONDS_A_JOB);
  const seconds = Math.min(LOOKS[look].share * budget - spent, mostEstimateWithin((budget - spent) / jobs) * jobs);
  if (look < LOOKS.length - 1 && seconds < LEAST_EARLY_SECONDS) return 0;
  return Math.max(0, Math.floor((seconds - jobs * round.overhead) / round.seconds));
}

/** The rounds before each look, and the seconds of them all, if it never stops early and each job costs its estimate. */
export function spendAll(round: Round, budget: number): { rounds: number[]; seconds: number } {
  let seconds = 0;
  const rounds = LOOKS.map((_, look) => {
    const count = roundsFor(round, look, budget, seconds);
    if (count > 0) seconds += round.overhead + count * round.seconds;
    return count;
  });
  return { rounds, seconds };
}
