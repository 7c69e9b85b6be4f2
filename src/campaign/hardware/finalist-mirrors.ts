// A finalist under the calibration of the day: whether it still should be sent, and its mirror circuits.
import { InfeasibleError, TooLargeError } from '../../common/errors.js';
import { Random } from '../../common/random.js';
import { mean, roundedUp } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { chanceOf } from '../../experiment/confirmation/chances.js';
import { type MirrorModel, countMirror, overstatementOf } from '../../experiment/confirmation/estimate.js';
import { type OfMirror, type Tally, mapMirror } from '../../experiment/confirmation/events.js';
import { mirrorCircuits } from '../../experiment/confirmation/mirror.js';
import { readForMirror } from '../../experiment/confirmation/mirrorable.js';
import { simulateDelivered } from '../../experiment/measurement/delivered.js';
import type { FeasibleEvaluation } from '../../experiment/metrics.js';
import { restrictNoiseDevice } from '../../experiment/preparation/feasibility.js';
import { assumedBy } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import type { RungConfig } from '../../ratchet/rung/config.js';
import { scoreMetrics } from '../../ratchet/scores/scoring.js';
import type { TierResult } from '../../ratchet/trial.js';
import { judgeLead, placedOn, whyLeadIsLost, whyMoved } from '../confirmation/judge-again.js';
import { type CompiledFinalist, rehearsalModelOf } from './finalists.js';

type FinalistMirror = NonNullable<CompiledFinalist['mirror']>;

export interface JudgedFinalist {
  /** Why it is not to be sent. */
  failure?: string;
  warnings: string[];
  /** Present where the score rests on the logical error. Null if that cannot be counted. */
  mirror?: FinalistMirror | null;
}

type Finalist = Omit<CompiledFinalist, 'id'>;

/** Each repeat has a twirl of its own. The state waits for its syndrome only if its recipe is heralded. */
function mirrorOf({ recipe, compiled }: Finalist, target: Device, seed: number): FinalistMirror {
  const protocol = protocolOf(recipe);
  const { code } = protocol.state;
  const device = assumedBy(recipe, target);
  const options = {
    twirls: { wrong: recipe.repeats, reference: 1 },
    withChecks: false,
    random: new Random(seed, 'twirl'),
  };
  const { circuits, events } = mirrorCircuits(code, readForMirror(protocol, compiled, recipe, target), target, options);
  const { logical_infidelity } = simulateDelivered(protocol, compiled, recipe, restrictNoiseDevice(compiled, device));
  const chances = mapMirror(events, (event) => chanceOf(event, circuits, device, recipe.noise_model));
  return {
    circuits,
    events,
    model: { logical_qubits: code.logicalQubitCount, infidelity: logical_infidelity, chances },
  };
}

/** `earlier` is the calibration that it was simulated under, where that is not `today`. */
export function judgeFinalist(
  { score }: RungConfig,
  { compiled, recipe: given }: Finalist,
  { today, earlier }: { today: Device; earlier?: Device },
  seed: number,
): JudgedFinalist {
  const recipe = { ...given, noise_model: rehearsalModelOf(given) };
  const moved = earlier && whyMoved(recipe, earlier, today);
  const warnings = moved
    ? [
        `${recipe.circuit} was placed again for the hardware tier, on qubits ${compiled.placement.join(', ')}, as ${moved}.`,
      ]
    : [];
  const loss =
    earlier &&
    placedOn(recipe, earlier) &&
    whyLeadIsLost(recipe, earlier, today, judgeLead(recipe, compiled, today).lead);
  if (loss) return { warnings, failure: `not sent, as ${loss}; "qratchet confirm --dry-run" offers a new placement` };
  if (score.name !== 'delivered_quality' && score.name !== 'distilled_throughput') return { warnings };
  try {
    return { warnings, mirror: mirrorOf({ recipe, compiled }, today, seed) };
  } catch (error) {
    if (!(error instanceof InfeasibleError || error instanceof TooLargeError)) throw error;
    const reason = `Counts cannot decide for or against ${recipe.circuit ?? 'a finalist'}: ${error.message.replace(/\.$/, '')}.`;
    return { warnings: [...warnings, reason], mirror: null };
  }
}

/**
 * The score with the logical error that the mirror counted, less what simulation says that the way back adds. The
 * simulated error weighs as much as one wrong state, so that counts which hold none have no floor of 1/shots. The
 * interval does without that.
 */
export function scoreWithMirror(
  config: RungConfig,
  { metrics, standard_errors }: Pick<FeasibleEvaluation, 'metrics' | 'standard_errors'>,
  model: MirrorModel,
  tallies: OfMirror<Tally>,
): TierResult {
  const { hits, shots, interval } = countMirror(model, tallies);
  const [low, high] = interval.map((end) => Math.min(1, end / overstatementOf(model)));
  const survival = tallies.reference.hits / tallies.reference.shots / model.chances.reference;
  const expectedHits = shots * mean(model.chances.wrong) * survival;
  const error = Math.min(high, Math.max(low, (model.infidelity * (hits + 1)) / (expectedHits + 1)));
  /** With the yield so many standard errors from what was measured. */
  const scoreAt = (logical_infidelity: number, sigmas: number): TierResult => {
    const moved = (name: 'acceptance_rate' | 'codespace_rate'): number =>
      Math.max(0, metrics[name] + sigmas * (standard_errors[name] ?? 0));
    return scoreMetrics(config, 'expensive', {
      metrics: {
        ...metrics,
        logical_infidelity,
        acceptance_rate: moved('acceptance_rate'),
        codespace_rate: moved('codespace_rate'),
      },
      standard_errors: { ...standard_errors, logical_infidelity: logical_infidelity / Math.sqrt(hits + 1) },
    });
  };
  const scored = scoreAt(error, 0);
  return {
    ...scored,
    metrics,
    standard_errors,
    extra: {
      ...scored.extra,
      logical_error_low: low,
      logical_error_high: high,
      wrong_shots: hits,
      mirrored_shots: shots,
    },
    interval: [scoreAt(high, -2).score, scoreAt(low, 2).score],
  };
}

/** Two 95% intervals part when their centres are 1.96 times their summed errors apart, and nine times in ten by this. */
const SIGMAS_TO_PART = 2.9;

/** The `expensive_shots` with which counts would show that `fresh` has the lower error. Null if it has not. */
export function shotsToTellApart(old: FinalistMirror, fresh: FinalistMirror): number | null {
  const gain = Math.log(old.model.infidelity / fresh.model.infidelity);
  const spreadOf = ({ model, events }: FinalistMirror): number =>
    (mean(model.chances.wrong) * events.wrong.flatMap(({ circuits }) => circuits).length) ** -0.5;
  const shots = ((SIGMAS_TO_PART * (spreadOf(old) + spreadOf(fresh))) / gain) ** 2;
  return gain > 0 && Number.isFinite(shots) ? roundedUp(shots) : null;
}
