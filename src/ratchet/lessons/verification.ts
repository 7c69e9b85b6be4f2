import { rounded } from '../../common/format.js';
import { sigmasNeeded } from '../../common/statistics.js';
import type { ScoredTrial } from '../trial.js';
import { groupBy } from './comparisons.js';

export interface VerificationFinding {
  pays: boolean;
  text: string;
}

/** For each device, the best recipe with a check against the best with none, where the two clearly differ. */
export function verificationFindings(trials: readonly ScoredTrial[]): VerificationFinding[] {
  return [...groupBy(trials, deviceOf)].flatMap(([device, own]): VerificationFinding[] => {
    const ranked = own.sort((a, b) => b.cheap.score - a.cheap.score);
    const bare = ranked.find(({ spec }) => spec.verification === 'none')?.cheap;
    const checked = ranked.find(({ spec }) => spec.verification !== 'none')?.cheap;
    if (!bare || !checked) return [];
    const noise = bare.sampled ? sigmasNeeded(own.length) * Math.hypot(bare.standard_error, checked.standard_error) : 0;
    if (Math.abs(checked.score - bare.score) < noise) return [];

    const pays = checked.score > bare.score + 1e-9 * Math.abs(bare.score);
    const scores = `the best recipe tried with a check scores ${rounded(checked.score)}, and the best with none ${rounded(bare.score)}`;
    const [withCheck, without] = [checked.metrics.logical_infidelity, bare.metrics.logical_infidelity];
    const errors =
      withCheck === null || without === null
        ? ''
        : ` Their logical errors are ${rounded(withCheck)} and ${rounded(without)}.`;
    return [
      {
        pays,
        text: `On ${device}, verification ${pays ? 'pays' : 'does not pay'} under this score: ${scores}.${errors}`,
      },
    ];
  });
}

function deviceOf({ spec, cheap }: ScoredTrial): string {
  if (cheap.per_backend_scores) return `the worst of ${Object.keys(cheap.per_backend_scores).sort().join(', ')}`;
  const noise = spec.noise_backend ?? spec.target_backend;
  return noise === spec.target_backend ? noise : `${spec.target_backend} with the noise of ${noise}`;
}
