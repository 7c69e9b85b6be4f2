import type { Device } from '../../devices/device.js';
import { isLayered } from '../../sim/models.js';
import type { AssumptionReport } from '../../sim/provenance.js';
import {
  type DeliveredState,
  deliveredBy,
  ifNarrow,
  judgeDelivered,
  leakErrorsOf,
  qubitsUsedBy,
  underPauliNoise,
} from '../measurement/delivered.js';
import { simulateExactly } from '../measurement/exact-run.js';
import { readoutModelOf } from '../measurement/fidelity.js';
import { type MeasurementForecast, forecastMeasurement } from '../measurement/score-counts.js';
import { type CompiledPreparation, tallyMask } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { finalChecksFor } from '../preparation/keep-distance.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import { preparedCircuitOf } from '../preparation/prepared-circuit.js';
import type { Protocol } from '../protocol.js';
import { type FinalCheck, type Recipe, assumedBy, finalCheckOf } from '../recipe.js';
import { analyseAssumptions } from './assumptions.js';
import { type BareQubit, findBestBareQubit } from './bare-qubit.js';
import type { ErrorBudget } from './budget-shares.js';
import { computeErrorBudget } from './budget.js';
import { type FaultDistances, analyseDistance } from './fault-distance.js';
import { type FaultSummary, enumerateSingleFaults, summariseFaults } from './faults.js';
import { type HeraldedState, analyseHeralded } from './heralded.js';
import { exactErrorOfLeaks, withLastingLeaks } from './leaks.js';

export interface CircuitAnalysis {
  /** The device whose noise all of this is under. */
  device: string;
  /** Absent, as `delivered` is, in an analysis of 0.1.0. All that the circuit uses, and where the data end. */
  qubits?: { used: number[]; data: number[] };
  /** The recipe's, where it is not `detect`. */
  final_check?: FinalCheck;
  /** With no drift, after the recipe's final check. */
  delivered?: DeliveredState;
  /** For a code of distance 3 or more: the same after each final check. */
  after?: Record<FinalCheck, DeliveredState>;
  /** The same circuit once its syndrome is known. Absent in an analysis of 0.1.0. */
  heralded?: HeraldedState;
  /**
   * `bare_qubit.checked_infidelity` over `heralded.logical_infidelity`: above 1, the code wins. Null with no baseline, or
   * no error to divide by. Absent in an analysis of 0.2.0.
   */
  lead?: number | null;
  /** Null if no short circuit was found for the state on bare qubits. */
  bare_qubit: BareQubit | null;
  error_budget: ErrorBudget;
  /** An analysis of 0.2.0 has no distance. */
  faults: FaultSummary & Partial<FaultDistances>;
  /** Only under `realistic`, and with no twirl. */
  assumptions?: AssumptionReport;
  /** Absent in an analysis of 0.1.0. */
  measurement?: MeasurementForecast | null;
}

/** An error below this is rounding. */
const NO_ERROR = 1e-14;

function leadOver(bare: BareQubit | null, { logical_infidelity }: DeliveredState): number | null {
  return bare && logical_infidelity > NO_ERROR ? bare.checked_infidelity! / logical_infidelity : null;
}

/** The analysis less its error budget and its assumptions, which can be worked out beside it. */
export function analyseDelivery(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  calibration: Device,
  target: Device,
  seed: number,
): Omit<CircuitAnalysis, 'error_budget' | 'assumptions'> {
  const noiseDevice = assumedBy(recipe, calibration);
  const postselected = postselectionMask(protocol, recipe);
  const model = recipe.noise_model;
  const inUse = restrictNoiseDevice(compiled, noiseDevice);
  const exact = ifNarrow(protocol, compiled, model, () => simulateExactly(compiled, postselected, inUse, model));
  const after = (final_check: FinalCheck): DeliveredState =>
    exact && !isLayered(model)
      ? deliveredBy(protocol.state, exact.acceptedState, final_check)
      : judgeDelivered(protocol, compiled, { ...recipe, final_check }, inUse, seed);
  const delivered = after(finalCheckOf(recipe));
  const corrects = finalChecksFor(protocol.state).length > 1;
  const bare = findBestBareQubit(protocol.state, noiseDevice, model);
  const faults = enumerateSingleFaults(protocol, compiled, recipe, noiseDevice);
  let singles = summariseFaults(faults);
  if (model === 'realistic') {
    const check = finalCheckOf(recipe);
    const ofLeaks = exact
      ? exactErrorOfLeaks(protocol, preparedCircuitOf(compiled, postselected, inUse, model), check)
      : leakErrorsOf(protocol.state, underPauliNoise(protocol, compiled, recipe, inUse), check).lasting;
    singles = withLastingLeaks(singles, ofLeaks);
  }
  const heralded = analyseHeralded(protocol, compiled, recipe, { target, noiseDevice }, delivered, seed);
  return {
    device: noiseDevice.name,
    qubits: { used: qubitsUsedBy(compiled), data: compiled.dataQubits },
    ...(finalCheckOf(recipe) === 'correct' && { final_check: 'correct' }),
    delivered,
    ...(corrects && { after: { detect: after('detect'), correct: after('correct') } }),
    heralded,
    lead: leadOver(bare, heralded),
    bare_qubit: bare,
    faults: { ...singles, ...analyseDistance(protocol, compiled, recipe, noiseDevice) },
    measurement:
      exact &&
      forecastMeasurement(
        protocol,
        exact,
        tallyMask(compiled, postselected),
        readoutModelOf(compiled.dataQubits, noiseDevice, model, compiled.frame),
        bare?.checked_infidelity,
      ),
  };
}

/** Nothing where the delivered state's noise was twirled. */
export function assumptionsOf(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  calibration: Device,
  { twirled, logical_infidelity }: DeliveredState,
): Pick<CircuitAnalysis, 'assumptions'> {
  const assumptions =
    !twirled && analyseAssumptions(protocol, compiled, recipe, assumedBy(recipe, calibration), logical_infidelity);
  return assumptions ? { assumptions } : {};
}

/**
 * What a feasible recipe's circuits are worth, under its noise model, with no drift. `target` is
 * the device that they were compiled for.
 */
export function analysePreparation(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  calibration: Device,
  target = calibration,
  seed = 0,
): CircuitAnalysis {
  const delivery = analyseDelivery(protocol, compiled, recipe, calibration, target, seed);
  return {
    ...delivery,
    error_budget: computeErrorBudget(protocol, compiled, recipe, assumedBy(recipe, calibration), seed),
    ...assumptionsOf(protocol, compiled, recipe, calibration, delivery.delivered!),
  };
}
