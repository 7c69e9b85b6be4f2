// An error budget as people read it: a share for each source, none of them negative.
import { mapValues } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import type { BudgetLine, BySource, ErrorBudget, Loss } from './budget.js';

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
