// How a state's figures were found, in the sentences that the terminal, the dashboard and a report share.
import { formatNumber, formatPercent } from '../common/format.js';
import type { CircuitAnalysis } from '../experiment/analysis/analyse.js';
import type { DeliveredState } from '../experiment/measurement/delivered.js';

/** Such as "3.1e-5", or where it was sampled, "3.1e-5 (2.9e-5 to 3.3e-5)". */
export function formatError({ logical_infidelity, interval }: DeliveredState): string {
  const ends = interval?.map((end) => formatNumber(end, 3)).join(' to ');
  return formatNumber(logical_infidelity) + (ends ? ` (${ends})` : '');
}

/** Nothing where every figure is exact under the model that was named. */
function describeMethod(...states: (DeliveredState | undefined)[]): string[] {
  const isTwirled = states.some((state) => state?.twirled);
  const isSampled = states.some((state) => state?.method === 'sampled');
  const twirl = "It is too wide for a density matrix, so the device's noise was twirled into Pauli noise";
  const sampling = 'sets of a few faults were counted, and larger sets sampled. Intervals are 95%.';
  if (isTwirled) return [isSampled ? `${twirl}. Then ${sampling}` : `${twirl}, under which the figures are exact.`];
  return isSampled ? [`Where it is too large to simulate exactly, ${sampling}`] : [];
}

/** The error after each final check, where the code corrects any; and the method. */
export function describeFinalChecks({
  after,
  delivered,
  heralded,
}: Pick<CircuitAnalysis, 'after' | 'delivered' | 'heralded'>): string[] {
  const figures = (state: DeliveredState): string =>
    `logical error ${formatError(state)} at a yield of ${formatPercent(state.yield)}`;
  return [
    ...(after
      ? [
          `As the circuit ends, with final_check=detect: ${figures(after.detect)}.`,
          `With final_check=correct: ${figures(after.correct)}.`,
        ]
      : []),
    ...describeMethod(delivered, heralded, after?.detect, after?.correct),
  ];
}
