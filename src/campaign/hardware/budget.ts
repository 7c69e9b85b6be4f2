// What a batch may spend.
import { counted, formatNumber } from '../../common/format.js';
import { sum } from '../../common/statistics.js';
import type { HardwareConfig } from '../../ratchet/rung/config.js';
import { type HardwareJob, isUnsent, usageOf } from './jobs.js';

/** IBM's limit on one job. */
export const MOST_QPU_SECONDS_A_JOB = 10_800;

/** Generous, since a job that IBM stops is charged and gives nothing. */
export function costCapOf(estimatedSeconds: number): number {
  return Math.min(MOST_QPU_SECONDS_A_JOB, Math.ceil(2 * estimatedSeconds + 5));
}

/** The lowest cap that a job is sent with. Published charges run to about 1.3 times the estimate. */
export function leastCostCapOf(estimatedSeconds: number): number {
  return Math.ceil(1.3 * estimatedSeconds + 2);
}

/** The greatest estimate whose least cap fits in so many seconds. */
export function mostEstimateWithin(seconds: number): number {
  return (Math.floor(seconds) - 2) / 1.3 - 1e-6;
}

export interface BudgetCheck {
  /** The batch, with the caps of its unsent jobs lowered to what the budget has left. */
  jobs: HardwareJob[];
  /** Why the unsent jobs may not go; null if they may. */
  refusal: string | null;
}

/** `recorded` is every job of the campaign. Rehearsals have a budget of their own, of the same size. */
export function checkBudget(
  batch: readonly HardwareJob[],
  recorded: readonly HardwareJob[],
  { max_jobs, max_qpu_seconds }: Pick<HardwareConfig, 'max_jobs' | 'max_qpu_seconds'>,
): BudgetCheck {
  const unsent = batch.filter(isUnsent);
  const simulated = batch.every((job) => job.simulated);
  const others = recorded.filter((job) => job.simulated === simulated && !unsent.some(({ tag }) => tag === job.tag));
  const { jobs: sent = 0, committed_qpu_seconds: spent = 0 } = usageOf(others) ?? {};
  // A rehearsal is charged exactly its estimate.
  const leastOf = (job: HardwareJob): number => (simulated ? Math.ceil : leastCostCapOf)(job.estimated_qpu_seconds);
  const needed = sum(unsent.map(leastOf));
  const refuse = (why: string): BudgetCheck => ({
    jobs: [...batch],
    refusal: unsent.length ? `over budget, as ${why}` : null,
  });
  if (sent + unsent.length > max_jobs) {
    return refuse(
      `the campaign has sent ${counted(sent, 'job')}, needs ${unsent.length} more, and hardware.max_jobs is ${max_jobs}`,
    );
  }
  if (spent + needed > max_qpu_seconds) {
    return refuse(
      `the campaign has committed ${formatNumber(spent)} QPU seconds, needs ${needed} more to be sure of finishing, and hardware.max_qpu_seconds is ${max_qpu_seconds}`,
    );
  }
  const spare = Math.floor((max_qpu_seconds - spent - needed) / unsent.length);
  const capped = (job: HardwareJob): HardwareJob => ({
    ...job,
    cost_cap: Math.min(costCapOf(job.estimated_qpu_seconds), leastOf(job) + spare),
  });
  return { jobs: batch.map((job) => (isUnsent(job) ? capped(job) : job)), refusal: null };
}
