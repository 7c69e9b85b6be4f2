// How many shots the hardware tier needs to confirm a lead that simulation predicts.
import { mapValues } from '../../common/collections.js';
import { type Estimate, POWER_SIGMAS, roundedUp, sigmasNeeded } from '../../common/statistics.js';
import { STATE_METRICS_UNKNOWN } from '../../experiment/metrics.js';
import { scoreMetrics } from '../scores/scoring.js';
import type { ScoredTrial } from '../trial.js';
import type { RungConfig } from './config.js';

const FIRST_GUESS = 10_000;
const PASSES = 50;

/** With fewer, a standard error means little. */
const LEAST_SHOTS = 100;

/** The hardware score that a simulated result predicts, with the error that the tier's shots would give it. */
function predictOnHardware(config: RungConfig, { spec, cheap }: ScoredTrial, shots: number): Estimate {
  const moreShots = (shots * config.tier_policy.expensive_repeats) / (spec.shots * spec.repeats);
  const metrics = {
    ...cheap.metrics,
    ...STATE_METRICS_UNKNOWN,
    shot_count: cheap.metrics.shot_count * moreShots,
    queue_cost_proxy: 1,
  };
  const standard_errors = mapValues(cheap.standard_errors, (error = 0) => error / Math.sqrt(moreShots));
  const { score, standard_error } = scoreMetrics(config, 'expensive', { metrics, standard_errors });
  return { value: score, error: standard_error };
}

/**
 * The `expensive_shots` with which the challenger would win nine times in ten, if the device is as simulated; rounded
 * up to two digits. Null where hardware's score does not put it ahead by the margin, so that no number would do.
 */
export function shotsToConfirm(config: RungConfig, incumbent: ScoredTrial, challenger: ScoredTrial): number | null {
  const { confirmation_margin, promote_top_k, hardware_budget } = config.tier_policy;
  const sigmas = sigmasNeeded(Math.min(promote_top_k, hardware_budget || Infinity)) + POWER_SIGMAS;
  let shots = FIRST_GUESS;
  // Shots can have a cost, and a score's error is not linear in its metrics', so the answer is a fixed point.
  for (let pass = 1; ; pass++) {
    const [old, fresh] = [incumbent, challenger].map((trial) => predictOnHardware(config, trial, shots));
    const lead = fresh.value - old.value;
    if (lead <= confirmation_margin + 1e-9 * Math.abs(old.value)) return null;
    const errorAllowed = Math.min(lead / sigmas, (lead - confirmation_margin) / POWER_SIGMAS);
    const needed = Math.max(LEAST_SHOTS, shots * (Math.hypot(old.error, fresh.error) / errorAllowed) ** 2);
    if (Math.abs(needed / shots - 1) < 1e-3 || pass === PASSES) return roundedUp(needed);
    shots = needed;
  }
}

export function describeShotsToConfirm(config: RungConfig, mutation: string, shots: number | null): string {
  const { expensive_shots } = config.tier_policy;
  const leads = `The change ${mutation} leads in simulation`;
  if (shots === null) return `${leads}, but not by the hardware tier's score, so no number of shots would confirm it.`;
  if (shots <= expensive_shots) return `${leads}, and expensive_shots of ${expensive_shots} should confirm it.`;
  return `${leads}. To confirm it takes about ${shots} shots a circuit, and expensive_shots is ${expensive_shots}.`;
}
