// An error budget, and the form in which people read it: a share for each source, none of them negative.
import { mapValues } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import type { CommonSource, ErrorSource } from '../../sim/trace.js';

/** The sources that only `realistic` has are absent under the other models. */
export type BySource = Record<CommonSource, number> & Partial<Record<ErrorSource, number>>;

/** Each source's entry is the loss that it causes with the others switched off. All entries add up to `total`. */
export interface BudgetLine extends BySource {
  /** The loss with no noise at all, which only a compiler that was allowed to approximate leaves. */
  approximation: number;
  /** The rest: what sources do only together, such as a gate error whose syndrome is misread. It may be negative. */
  interaction: number;
  total: number;
}

export interface ErrorBudget {
  /** Of the state before readout, so here `readout` is only that of the syndrome. */
  logical_infidelity: BudgetLine;
  /** 1 - `logical_magic_witness`. */
  witness_loss: BudgetLine;
  /** 1 - `acceptance_rate`. */
  rejection: BudgetLine;
  /**
   * Each source's own part of the logical error, and its share of the sets of faults that it makes with others: half,
   * for a pair. With `approximation` they add up to the total. Earlier releases gave it only where no single fault was harmful.
   */
  logical_infidelity_shares?: BySource;
}

export type Loss = Exclude<keyof ErrorBudget, 'logical_infidelity_shares'>;

/**
 * Each source's own loss, and its part of the interaction in proportion to `together`. Where sources hide each other's
 * losses, or no such parts are known, all are scaled alike. With `approximation` they add up to the total.
 */
export function shareInteraction(line: BudgetLine, together: Partial<BySource> = {}): BySource {
  const { approximation, interaction, total, ...parts } = line;
  const own = mapValues(parts, (loss) => Math.max(0, loss));
  const caused = Math.max(0, total - approximation);
  const rest = caused - sum(Object.values(own));
  const shared = sum(Object.values(together));
  if (rest > 0 && shared > 0)
    return mapValues(own, (loss, source) => loss + (rest * together[source as keyof BySource]!) / shared) as BySource;
  return mapValues(own, (loss) => (loss > 0 ? (loss * caused) / (caused - rest) : 0)) as BySource;
}

/** What to show of one loss. The shares that 0.2.0 stored may be negative, and are scaled as the other losses are. */
export function sharesOf(budget: ErrorBudget, loss: Loss): Omit<BudgetLine, 'interaction'> {
  const { approximation, total } = budget[loss];
  const stored = loss === 'logical_infidelity' ? budget.logical_infidelity_shares : undefined;
  return { ...shareInteraction({ ...budget[loss], ...stored }), approximation, total };
}
