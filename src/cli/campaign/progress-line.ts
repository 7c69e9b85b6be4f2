// Where a rung stands, in a few words: its phase, the best figure so far and the time left.
import { formatNumber } from '../../common/format.js';
import { median } from '../../common/statistics.js';
import type { RungProgress } from '../../ratchet/rung/challengers.js';
import type { RungConfig } from '../../ratchet/rung/config.js';
import { describeScore } from '../../ratchet/scores/index.js';
import type { TierResult } from '../../ratchet/trial.js';

/** Times a rung's steps as this command sees them end. All times are in milliseconds. */
export class StepClock {
  private readonly durations: number[] = [];

  constructor(
    private step: number,
    private steppedAt: number,
  ) {}

  note(step: number, now: number): void {
    if (step <= this.step) return;
    this.durations.push((now - this.steppedAt) / (step - this.step));
    this.step = step;
    this.steppedAt = now;
  }

  /** Until step `last` ends; null before any step was timed. The median passes over a pause. */
  timeUntil(last: number, now: number): number | null {
    if (this.durations.length === 0 || this.step >= last) return null;
    const usual = median(this.durations);
    return usual * (last - this.step) - Math.min(usual, now - this.steppedAt);
  }
}

export function describePhase(config: RungConfig, { step, stale_steps }: RungProgress): string {
  if (step >= config.step_budget) return 'analysing the winner';
  if (stale_steps >= config.patience) return 'last checks of the winner';
  const work = config.search_space.strategy === 'circuits' ? 'annealing' : 'simulating';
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
