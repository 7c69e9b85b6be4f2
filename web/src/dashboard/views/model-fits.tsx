// How well each noise model predicted the counts of one circuit in the hardware tier.
import type { ReactNode } from 'react';
import { describeDifferences } from '../../../../src/campaign/model-fits.js';
import { formatFixed } from '../../../../src/common/format.js';
import { type CountsComparison, fitsIn } from '../../../../src/sim/compare.js';
import { TextTable } from '../../components/text-table.js';

const HEADINGS = ['Noise model', 'Distance', 'Shot noise', 'Differs most (measured, not predicted)'];

export function ModelFits({ comparison }: { comparison: CountsComparison }): ReactNode {
  const rows = fitsIn(comparison).map((fit) => [
    fit.model,
    formatFixed(fit.distance, 4),
    formatFixed(fit.shot_noise_distance, 4),
    describeDifferences(fit),
  ]);
  return (
    <div className="card">
      <div className="figure-head">
        <span className="figure-title">Each noise model against these counts</span>
      </div>
      <TextTable label="Noise models against the counts" rows={[HEADINGS, ...rows]} className="model-fits" />
      <p className="small muted note">
        Total variation distance to {comparison.shots} shots. A right model is about as far as its shot noise.
        {Object.entries(comparison.refused ?? {}).map(([model, reason]) => ` No prediction under ${model}: ${reason}`)}
      </p>
    </div>
  );
}
