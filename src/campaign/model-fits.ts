// How a noise model fits measured counts, in the words that the terminal, the dashboard and a report share.
import { formatFixed } from '../common/format.js';
import type { fitsIn } from '../sim/compare.js';

/** The two outcomes that differ most, such as "01 (0.0171, not 0.0102)": the measured share, and then the predicted. */
export function describeDifferences({ largest_differences }: ReturnType<typeof fitsIn>[number]): string {
  return largest_differences
    .slice(0, 2)
    .map(
      ({ outcome, measured, predicted }) =>
        `${outcome} (${formatFixed(measured, 4)}, not ${formatFixed(predicted, 4)})`,
    )
    .join(', ');
}
