import { groupBy } from '../../common/collections.js';
import { formatNumber } from '../../common/format.js';
import { sigmasNeeded } from '../../common/statistics.js';
import { preparationOf } from '../../experiment/preparation/preparation-of.js';
import { syndromeSizeOf } from '../../experiment/protocol.js';
import { noiseBackendOf } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import type { ScoredTrial } from '../trial.js';

export interface VerificationFinding {
  pays: boolean;
  text: string;
}

/** For each device, the best recipe with a check against the best with none, where the two clearly differ. */
export function verificationFindings(trials: readonly ScoredTrial[]): VerificationFinding[] {
  return [...groupBy(trials, deviceOf)].flatMap(([device, own]): VerificationFinding[] => {
    const ranked = own.sort((a, b) => b.cheap.score - a.cheap.score);
    const unchecked = ranked.find((trial) => !hasCheck(trial))?.cheap;
    const checked = ranked.find(hasCheck)?.cheap;
    if (!unchecked || !checked) return [];
    const noise = unchecked.sampled
      ? sigmasNeeded(own.length) * Math.hypot(unchecked.standard_error, checked.standard_error)
      : 0;
    if (Math.abs(checked.score - unchecked.score) < noise) return [];

    const pays = checked.score > unchecked.score + 1e-9 * Math.abs(unchecked.score);
    const scores = `the best recipe tried with a check scores ${formatNumber(checked.score)}, and the best with none ${formatNumber(unchecked.score)}`;
    const withCheck = checked.metrics.logical_infidelity;
    const without = unchecked.metrics.logical_infidelity;
    const errors =
      withCheck === null || without === null
        ? ''
        : ` Their logical errors are ${formatNumber(withCheck)} and ${formatNumber(without)}.`;
    return [
      {
        pays,
        text: `On ${device}, verification ${pays ? 'pays' : 'does not pay'} under this score: ${scores}.${errors}`,
      },
    ];
  });
}

function hasCheck({ spec }: ScoredTrial): boolean {
  return syndromeSizeOf(preparationOf(protocolOf(spec), spec)) > 0;
}

function deviceOf({ spec, cheap }: ScoredTrial): string {
  if (cheap.per_backend_scores) return `the worst of ${Object.keys(cheap.per_backend_scores).sort().join(', ')}`;
  const noise = noiseBackendOf(spec);
  return noise === spec.target_backend ? noise : `${spec.target_backend} with the noise of ${noise}`;
}
