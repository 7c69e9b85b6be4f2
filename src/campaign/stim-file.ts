// A judged Stim file in the sentences that the terminal and the playground share.
import { counted, formatPercent, listedWithAnd } from '../common/format.js';
import type { JudgedStim } from '../experiment/stim-file/judge.js';
import { describeFaultDistance } from './faults.js';
import { formatError } from './method.js';

export function describeStimNoise({ noise_model, physical_error }: JudgedStim): string {
  if (physical_error !== null) return `${noise_model} noise at p = ${physical_error} in place of its own`;
  return noise_model === 'file' ? 'its own noise' : 'NO noise';
}

export function describeStim({ size, final_check, corrected_errors, analysis }: JudgedStim): string[] {
  const { delivered, faults } = analysis;
  const yields = delivered.yield_interval?.map((end) => formatPercent(end, 4)).join(' to ');
  const counts = Object.entries(size).map(([plural, count]) => counted(count, plural.slice(0, -1)));
  return [
    `Logical error ${formatError(delivered)} at a yield of ${formatPercent(delivered.yield, 4)}${yields ? ` (${yields})` : ''}.`,
    final_check === 'detect'
      ? 'A shot is kept if no detector fires, and is wrong if an observable then flips.'
      : `The final check discards nothing. A shot is wrong unless correcting up to ${counted(corrected_errors, 'error')} mends it, of X and of Z apart in a CSS code.`,
    delivered.method === 'exact'
      ? 'The figures are exact.'
      : 'It is too large to simulate exactly, so sets of a few faults were counted, and larger sets sampled. Intervals are 95%.',
    ...(faults.distance === null
      ? ['No faults of this noise give a logical error.']
      : describeFaultDistance({ faults })),
    `It has ${listedWithAnd(counts)}.`,
  ];
}
