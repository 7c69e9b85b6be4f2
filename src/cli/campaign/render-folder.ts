import { formatNumber, formatPercent, listedWithAnd } from '../../common/format.js';
import type { WrittenStim } from '../../config/files/circuit-folder.js';

/** The lines on a folder's picture and Stim files. */
export function describeOtherFiles({ picture, stim_files, twirled }: Partial<WrittenStim>): string[] {
  const drawn = picture ? [`The circuit is drawn in ${picture}.`] : [];
  const paths = Object.values(stim_files ?? {});
  if (paths.length === 0) return drawn;
  const written = `For Stim and Clifft: ${listedWithAnd(paths)}.`;
  if (!twirled) return [...drawn, written];
  const range = twirled.interval ? ` (${twirled.interval.map((end) => formatNumber(end, 2)).join(' to ')})` : '';
  return [
    ...drawn,
    `${written} With its noise twirled into Paulis, as there, detection gives a logical error of ${formatNumber(twirled.logical_infidelity)}${range} and a yield of ${formatPercent(twirled.yield)}.`,
  ];
}
