// Where a rung stands, in a few words: its phase, the best figure so far and the time left.
import { formatNumber } from '../../common/format.js';
import { median, sum } from '../../common/statistics.js';
import type { RungProgress } from '../../ratchet/rung/challengers.js';
import type { RungConfig } from '../../ratchet/rung/config.js';
import { describeScore } from '../../ratchet/scores/index.js';
import type { TierResult } from '../../ratchet/trial.js';

/** Times a rung's steps as this command sees them end. All times are in milliseconds. */
export class StepClock {
  private readonly durations: number[] = [];
  /** The step's runs of annealing as they were first seen, and how long they will have taken in all. */
  private annealing?: { since: number; left: number; duration?: number };

  constructor(
    private step: number,
    private steppedAt: number,
  ) {}

  note(step: number, now: number): void {
    if (step <= this.step) return;
    this.durations.push((now - this.steppedAt) / (step - this.step));
    this.step = step;
    this.steppedAt = now;
    this.annealing = undefined;
  }

  /** `shares` has the share that is done of each run that has not ended. */
  noteRuns(shares: readonly number[], now: number): void {
    const left = sum(shares.map((share) => 1 - share));
    if (left === 0) return;
    const first = (this.annealing ??= { since: now, left });
    if (left < first.left) first.duration = ((now - first.since) * first.left) / (first.left - left);
  }

  /** Until step `last` ends; null before any step or run was timed. The median passes over a pause. */
  timeUntil(last: number, now: number): number | null {
    const { since = 0, duration } = this.annealing ?? {};
    const foreseen = duration === undefined ? null : since - this.steppedAt + duration;
    const timed = this.durations.length > 0 ? median(this.durations) : null;
    if ((timed ?? foreseen) === null || this.step >= last) return null;
    // A first step may have had no runs, and says little of those that do.
    const usual = Math.max(timed ?? 0, foreseen ?? 0);
    return usual * (last - this.step) - Math.min(usual, now - this.steppedAt);
  }
}

export function describePhase(config: RungConfig, { step, stale_steps }: RungProgress, openRuns = 0): string {
  if (step >= config.step_budget) return 'analysing the winner';
  if (stale_steps >= config.patience) return 'last checks of the winner';
  const work = openRuns > 0 ? 'annealing' : 'simulating';
  return `${work}, step ${step + 1} of ${config.step_budget}`;
}

/** A search for the least error is told by that error, and any other by its score. */
export function describeBest({ score: { name } }: RungConfig, { score, metrics }: TierResult): string {
  const isError = name === 'delivered_quality' && score >= 0 && metrics.logical_infidelity !== null;
  return isError ? `best error ${formatNumber(metrics.logical_infidelity, 2)}` : `best ${describeScore(name, score)}`;
}

/** "Up to", since a rung that runs out of patience ends sooner. */
export function describeTimeLeft(milliseconds: number): string {
  const seconds = Math.max(1, Math.ceil(milliseconds / 1000));
  return `up to ${seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`} left`;
}
