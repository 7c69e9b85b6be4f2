// What belongs to a device rather than to a recipe.
import { counted, formatFixed, formatNumber } from '../../common/format.js';
import { sigmasNeeded } from '../../common/statistics.js';
import { isLiveDevice } from '../../devices/shipped.js';
import { type Protocol, allSettings } from '../../experiment/protocol.js';
import { type RungConfig, rungProtocol } from '../rung/config.js';
import { describeShotsToConfirm, shotsToConfirm } from '../rung/shots-needed.js';
import { describeMutation } from '../space.js';
import type { ScoredTrial, StepRecord, TierResult } from '../trial.js';

/** Both tiers measure these in the same way. Their scores use other weights and are never compared. */
function sharedMetrics({ metrics }: Protocol): string[] {
  return ['acceptance_rate', 'logical_magic_witness', ...Object.keys(metrics).filter((name) => metrics[name].quality)];
}

/** Where hardware and simulation disagree beyond their errors. */
export function hardwareFindings(
  config: RungConfig,
  trials: readonly ScoredTrial[],
  steps: readonly StepRecord[],
): string[] {
  const runs = trials.flatMap((trial) => (trial.expensive ? [{ trial, result: trial.expensive }] : []));
  if (runs.length === 0) return ['Nothing ran on hardware in this rung.'];
  const placeOf = ({ spec }: ScoredTrial): string => {
    const name = config.hardware.backend_name ?? spec.target_backend;
    return isLiveDevice(name) ? `on ${name}` : `in the simulated rehearsal on ${name}`;
  };

  const protocol = rungProtocol(config);
  const errors = sigmasNeeded(2 * sharedMetrics(protocol).length * runs.length);
  const gaps = runs.flatMap(({ trial, result }) => {
    const parts = disagreements(protocol, trial.cheap, result, errors);
    return parts.length
      ? [`${trial.experiment_id} ${placeOf(trial)} disagrees with simulation: ${parts.join('; ')}.`]
      : [];
  });
  const held = steps.filter((step) => step.winner_id === step.incumbent_before_id);
  const unconfirmed = new Set(held.flatMap((step) => step.promoted_challengers));
  const upsets = runs
    .filter(({ trial }) => unconfirmed.has(trial.experiment_id))
    .map(
      ({ trial }) => `${trial.experiment_id} (${trial.mutation}) led in simulation but did not win ${placeOf(trial)}.`,
    );
  const agreement = `The ${counted(runs.length, 'recipe')} run ${placeOf(runs[0].trial)} agreed with simulation within the errors.`;
  return [...(gaps.length > 0 ? gaps : [agreement]), ...upsets];
}

function disagreements(protocol: Protocol, simulated: TierResult, measured: TierResult, errors: number): string[] {
  const shots = measured.metrics.shot_count / Object.keys(allSettings(protocol)).length;
  return sharedMetrics(protocol).flatMap((name) => {
    const [observed, predicted] = [measured, simulated].map(({ metrics }) => metrics[name] as number);
    const gap = Math.abs(observed - predicted);
    // A rate measured as exactly 0 or 1 reports no error, yet cannot resolve less than one shot.
    const measuredError = Math.max(measured.standard_errors[name] ?? 0, 1 / shots);
    const error = Math.hypot(measuredError, simulated.sampled ? (simulated.standard_errors[name] ?? 0) : 0);
    if (gap <= errors * error) return [];
    const figures = `${formatNumber(observed)} against ${formatNumber(predicted)}`;
    return [`${name} ${figures}, ${formatFixed(gap / error, 1)} standard errors apart`];
  });
}

/** How the winner fares on each of the rung's `transfer_backends`. */
export function transferFindings(winner: ScoredTrial): string[] {
  const scores = Object.entries(winner.cheap.per_backend_scores ?? {});
  if (scores.length < 2) return [];
  scores.sort(([a, first], [b, second]) => first - second || (a < b ? -1 : 1));
  const list = scores.map(([name, score]) => `${formatNumber(score)} on ${name}`).join(', ');
  return [`In simulation the winner scores ${list}; the worst counts.`];
}

/** What it would take to confirm the best recipe that led the winner in simulation and did not win on hardware. */
export function undecidedLeads(config: RungConfig, trials: readonly ScoredTrial[], winner: ScoredTrial): string[] {
  const ahead = trials.filter(({ cheap, expensive }) => expensive && cheap.score > winner.cheap.score);
  const best = ahead.sort((a, b) => b.cheap.score - a.cheap.score).at(0);
  // Where results have intervals, counts that cannot tell leave the step to simulation.
  if (!best || best.expensive!.interval !== undefined) return [];
  const shots = shotsToConfirm(config, winner, best);
  // With shots enough, the device has decided against it, which is no open question.
  if (shots !== null && shots <= config.tier_policy.expensive_shots) return [];
  return [describeShotsToConfirm(config, describeMutation(winner.spec, best.spec), shots)];
}
