// All that a confirmation works out before it sends anything.
import { InfeasibleError, InputError } from '../../common/errors.js';
import type { Device } from '../../devices/device.js';
import { isLiveDevice } from '../../devices/shipped.js';
import { isTwirled } from '../../experiment/confirmation/chances.js';
import { type Design, designConfirmation } from '../../experiment/confirmation/design.js';
import { checkOutline } from '../../experiment/confirmation/mirrorable.js';
import { compileFeasible } from '../../experiment/preparation/compile.js';
import { protocolOf } from '../../protocols/index.js';
import type { RungConfig } from '../../ratchet/rung/config.js';
import { rehearsalModelOf } from '../hardware/finalists.js';
import type { Target } from '../hardware/packing.js';
import { type Forecast, forecastConfirmation } from './forecast.js';
import { judgeLead, placeAgain, whyLeadIsLost, whyMoved } from './judge-again.js';
import { type Round, roundOf } from './looks.js';
import type { LostLead, Prediction, Subject } from './result.js';

/** The name, among an execution's calibrations, of the one under which its circuit was placed and first judged. */
export const EARLIER_CALIBRATION = 'the circuit as first judged';

export interface PlanRequest {
  /** Its starting recipe is what is measured, and `hardware.max_qpu_seconds` is the budget. */
  config: RungConfig;
  target: Target;
  earlier?: Device;
  seed: number;
}

export interface ConfirmationPlan {
  subject: Subject;
  predicted: Prediction;
  design: Design;
  round: Round;
  forecast: Forecast;
}

/** `refusal` says why the preparation cannot be measured in this way. */
export type PlanOutcome = ConfirmationPlan | LostLead | { refusal: string };

function planOrThrow({ config, target, earlier, seed }: PlanRequest): PlanOutcome {
  const { device, backend } = target;
  const start = config.bootstrap_incumbent;
  const recipe = { ...start, noise_model: rehearsalModelOf(start) };
  const protocol = protocolOf(recipe);
  const subject: Subject = {
    protocol: protocol.name,
    device: backend,
    simulated: !isLiveDevice(backend),
    calibrated_at: device.calibratedAt,
    noise_model: recipe.noise_model,
  };
  const lost = (reason: string, predicted: Prediction | null): LostLead => ({
    subject,
    predicted,
    lost_lead: reason,
    new_placement: placeAgain(recipe, device, seed),
  });
  const moved = earlier && whyMoved(recipe, earlier, device);
  if (moved) return lost(moved, null);

  const { compiled } = compileFeasible(protocol, recipe, () => device, seed);
  checkOutline(protocol, compiled, recipe, device);
  const judged = judgeLead(recipe, compiled, device);
  const predicted: Prediction = {
    encoded: { infidelity: judged.logical_infidelity },
    bare: { infidelity: judged.bare_infidelity },
    lead: judged.lead,
    yield: judged.yield,
    dynamical_decoupling: judged.dynamical_decoupling,
    ...(judged.twirled && { twirled: true }),
  };
  const loss = earlier && whyLeadIsLost(recipe, earlier, device, judged.lead);
  if (loss) return lost(loss, predicted);

  const design = designConfirmation(
    protocol,
    { waiting: judged.waiting, infidelity: judged.logical_infidelity },
    recipe,
    device,
    seed,
  );
  const { max_qpu_seconds, rep_delay } = config.hardware;
  const round = roundOf(design, target, rep_delay);
  const forecast = forecastConfirmation(design, round, max_qpu_seconds);
  if (!forecast) throw new InputError(`a budget of ${max_qpu_seconds} QPU seconds pays for no shot; give at least 10`);
  if (Object.values(design.circuits).some(isTwirled)) subject.twirled = true;
  return { subject, predicted, design, round, forecast };
}

export function planConfirmation(request: PlanRequest): PlanOutcome {
  try {
    return planOrThrow(request);
  } catch (error) {
    if (!(error instanceof InfeasibleError || error instanceof InputError)) throw error;
    return {
      refusal: `The preparation cannot be confirmed on ${request.target.backend}: ${error.message.replace(/\.$/, '')}.`,
    };
  }
}
