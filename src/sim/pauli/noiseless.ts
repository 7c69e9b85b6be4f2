// What parities of recorded bits read with no noise.
import type { Channel } from '../channels.js';
import type { Parity } from '../detector-circuit.js';
import { EXACT_LIMITS, simulateObservables } from './exact.js';
import { Budget, transposed, unlessTooLarge } from './forms.js';
import { pathSumOf } from './paths.js';

/** A parity whose other value has a smaller chance than this counts as fixed. */
const ROUNDING = 1e-9;

/** `unknown` is for one that is past the limits of exact simulation. */
export type NoiselessValue = 0 | 1 | 'random' | 'unknown';

/** The channels must have no noise. Each value is worked out when it is asked for. */
export function* noiselessValues(channels: readonly Channel[], parities: readonly Parity[]): Generator<NoiselessValue> {
  const budget = new Budget(EXACT_LIMITS.planning);
  const sum = unlessTooLarge(() => pathSumOf({ channels, detectors: parities, observables: [] }, budget));
  if (!sum) return yield* parities.map((): NoiselessValue => 'unknown');

  // A parity that no rotation splits has one path, and its mean is that path's weight.
  const isSplit = new Set(sum.splits.flatMap(({ anticommutes }) => anticommutes));
  const broken = transposed(sum.constraints, sum.variableCount);
  const means = parities.map((_, variable): number => (broken[variable].length > 0 ? 0 : 1));
  for (const { forms, values } of sum.factors) {
    const entries = new Map<number, number>();
    forms.forEach((form, bit) => form.forEach((each) => entries.set(each, (entries.get(each) ?? 0) | (1 << bit))));
    for (const [variable, entry] of entries) if (variable < means.length) means[variable] *= values[entry];
  }

  for (const [variable, parity] of parities.entries()) {
    const chanceOfOne = isSplit.has(variable)
      ? simulateObservables({ channels, detectors: [], observables: [parity] })?.[1]
      : (1 - means[variable]) / 2;
    if (chanceOfOne === undefined) yield 'unknown';
    else yield chanceOfOne < ROUNDING ? 0 : chanceOfOne > 1 - ROUNDING ? 1 : 'random';
  }
}
