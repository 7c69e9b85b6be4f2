// How each noise model fits measured counts.
import { describeDifferences } from '../../campaign/model-fits.js';
import { counted, formatFixed } from '../../common/format.js';
import { type CountsComparison, fitsIn } from '../../sim/compare.js';
import { table } from '../output.js';

const describeRefusals = ({ refused = {} }: CountsComparison): string[] =>
  Object.entries(refused).map(([model, reason]) => `No prediction under ${model}: ${reason}`);

export function renderComparison(comparison: CountsComparison): string {
  const rows = fitsIn(comparison).map((fit) => [
    fit.model,
    formatFixed(fit.distance, 4),
    formatFixed(fit.shot_noise_distance, 4),
    describeDifferences(fit),
  ]);
  return [
    table(['model', 'distance', 'shot noise', 'differs most (measured, not predicted)'], rows),
    `Total variation distance to ${counted(comparison.shots, 'shot')}. A right model is about as far as its shot noise.`,
    ...describeRefusals(comparison),
    '"qratchet fit" learns the device from these counts.',
  ].join('\n');
}

/** The same in two lines, with the outcomes of the nearest model alone. */
export function summariseComparison(comparison: CountsComparison): string[] {
  const fits = fitsIn(comparison);
  const [nearest] = fits.toSorted((a, b) => a.distance - b.distance);
  if (!nearest) return describeRefusals(comparison);
  const distances = fits.map(({ model, distance }) => `${model} ${formatFixed(distance, 4)}`).join(', ');
  return [
    `${distances}; shot noise ${formatFixed(nearest.shot_noise_distance, 4)}`,
    `differs most from ${nearest.model} in ${describeDifferences(nearest)}`,
    ...describeRefusals(comparison),
  ];
}
