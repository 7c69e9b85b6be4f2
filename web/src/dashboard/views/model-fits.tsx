// How well each noise model predicted the counts of one circuit in the hardware tier.
import type { ReactNode } from 'react';
import { formatFixed } from '../../../../src/common/format.js';
import { type CountsComparison, fitsIn } from '../../../../src/sim/compare.js';
import { Scroller } from '../../components/scroller.js';

const HEADINGS = ['Noise model', 'Distance', 'Shot noise', 'Differs most (measured, not predicted)'];

export function ModelFits({ comparison }: { comparison: CountsComparison }): ReactNode {
  return (
    <div className="card">
      <div className="figure-head">
        <span className="figure-title">Each noise model against these counts</span>
      </div>
      <Scroller label="Noise models against the counts">
        <table>
          <thead>
            <tr>
              {HEADINGS.map((heading) => (
                <th scope="col" key={heading}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {fitsIn(comparison).map(({ model, distance, shot_noise_distance, largest_differences }) => (
              <tr key={model}>
                <th scope="row">{model}</th>
                <td>{formatFixed(distance, 4)}</td>
                <td>{formatFixed(shot_noise_distance, 4)}</td>
                <td className="differences">
                  {largest_differences
                    .slice(0, 2)
                    .map(
                      ({ outcome, measured, predicted }) =>
                        `${outcome} (${formatFixed(measured, 4)}, not ${formatFixed(predicted, 4)})`,
                    )
                    .join(', ')}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <p className="small muted note">
        Total variation distance to {comparison.shots} shots. A right model is about as far as its shot noise.
        {Object.entries(comparison.refused ?? {}).map(([model, reason]) => ` No prediction under ${model}: ${reason}`)}
      </p>
    </div>
  );
}
