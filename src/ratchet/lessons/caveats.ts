// What a reader must know before trusting a result.
import { counted, formatNumber } from '../../common/format.js';
import { DEFAULT_PHYSICAL_ERROR } from '../../devices/abstract.js';
import type { Metrics } from '../../experiment/metrics.js';
import { ignoresCheck, preparationOf } from '../../experiment/preparation/preparation-of.js';
import { JUDGING_FIELDS, type Recipe, fieldValue, usesPhysicalError } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import { type RungConfig, rungProtocol } from '../rung/config.js';
import { showField } from '../space.js';
import type { ScoredTrial, TierResult } from '../trial.js';

export const NO_NOISE = 'It was simulated with no noise, so it says nothing about a device.';

export const READOUT_NOT_SIMULATED =
  'It is too wide for its readout to be simulated. So it has no counts and no forecast of shots, and its witness is the logical fidelity that a perfect readout would show.';

/** Where a recipe's figures flatter it, or could not show what it is for. */
export function recipeCaveats(spec: Recipe, { logical_magic_witness: witness, readout_simulated }: Metrics): string[] {
  const protocol = protocolOf(spec);
  const { magicBound } = protocol.state;
  const unseen = `Its witness of ${formatNumber(witness)} is under the magic bound of ${formatNumber(magicBound)}, so shots could not show its magic.`;
  return [
    ...(spec.noise_model === 'none' ? [NO_NOISE] : []),
    ...(fieldValue(spec, 'physical_error') !== DEFAULT_PHYSICAL_ERROR && !usesPhysicalError(spec)
      ? [`Its physical_error changes nothing under ${spec.noise_model} noise.`]
      : []),
    ...(readout_simulated === 0 ? [READOUT_NOT_SIMULATED] : []),
    ...(ignoresCheck(protocol, spec)
      ? ['It measures a check and then ignores it, so it accepts shots known to be bad.']
      : []),
    // A file's warnings are given as it is read. A text that was typed or passed in has no other place for them.
    ...(spec.circuit?.startsWith('circuit@') ? (preparationOf(protocol, spec).warnings ?? []) : []),
    ...(witness <= magicBound && magicBound < 1 - 1e-9 ? [unseen] : []),
  ];
}

function shortfalls(config: RungConfig, { extra }: TierResult): string[] {
  const { score } = config;
  const { distillation } = rungProtocol(config);
  if (extra.meets_min_yield === 0) {
    return [
      `Its yield of ${formatNumber(extra.yield)} is short of min_yield, ${score.min_yield}, so recipes were ranked by yield.`,
    ];
  }
  if (!distillation || extra.reaches_target !== 0) return [];
  const cause = `its logical error of ${formatNumber(extra.logical_error)} is not below the ${distillation.name} threshold of ${distillation.threshold}`;
  return [`It does not reach the target error of ${score.target_error}: ${cause}. Recipes were ranked by their error.`];
}

/** Each sentence has the winner as its subject. */
export function winnerCaveats(config: RungConfig, start: Recipe, { spec, cheap }: ScoredTrial): string[] {
  const cutsShots = spec.shots * spec.repeats < start.shots * start.repeats && config.score.cost_weights.shot_count > 0;
  const isPaid = config.score.name === 'weighted_acceptance_cost' || config.score.name === 'factory_throughput';
  const judging = JUDGING_FIELDS.filter((field) => fieldValue(spec, field) !== fieldValue(start, field)).map((field) =>
    showField(spec, field),
  );
  return [
    ...recipeCaveats(spec, cheap.metrics),
    ...(cutsShots && isPaid
      ? ['It takes fewer shots than the start, which raises this score and makes no better state.']
      : []),
    ...(judging.length > 0 ? [`It was judged under other noise than the start: ${judging.join(', ')}.`] : []),
    ...shortfalls(config, cheap),
  ];
}

/** What `distilled_throughput` takes for granted. */
export function describeDistillation(config: RungConfig, { extra }: TierResult): string[] {
  const { distillation } = rungProtocol(config);
  if (!distillation || extra.reaches_target !== 1) return [];
  const rounds = `${counted(extra.distillation_rounds, 'round')} of ${distillation.name} distillation`;
  const output = `${formatNumber(extra.states_per_second)} states a second at an error of ${formatNumber(extra.output_error)}`;
  return [
    `After ${rounds} the winner gives ${output}. This assumes perfect Clifford gates, and no time to reset qubits between states.`,
  ];
}
