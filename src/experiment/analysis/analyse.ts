import { distinct } from '../../common/collections.js';
import type { Device } from '../../devices/device.js';
import type { AssumptionReport } from '../../sim/provenance.js';
import { simulateExactly } from '../measurement/exact-run.js';
import { readoutModelOf } from '../measurement/fidelity.js';
import { type MeasurementForecast, forecastMeasurement } from '../measurement/score-counts.js';
import { type CompiledPreparation, circuitOf, tallyMask } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy } from '../recipe.js';
import { analyseAssumptions } from './assumptions.js';
import { type BareQubit, findBestBareQubit } from './bare-qubit.js';
import { type ErrorBudget, computeErrorBudget } from './budget.js';
import { type FaultSummary, enumerateSingleFaults, summariseFaults } from './faults.js';
import { type DeliveredState, type HeraldedState, analyseHeralded } from './heralded.js';

export interface CircuitAnalysis {
  /** The device whose noise all of this is under. */
  device: string;
  /** Absent, as `delivered` is, in an analysis of 0.1.0. All that the circuit uses, and where the data end. */
  qubits?: { used: number[]; data: number[] };
  /** With no drift. */
  delivered?: DeliveredState;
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
  faults: FaultSummary;
  /** Only under `realistic`. */
  assumptions?: AssumptionReport;
  /** Absent in an analysis of 0.1.0. */
  measurement?: MeasurementForecast | null;
}

/** An error below this is rounding. */
const NO_ERROR = 1e-14;

function leadOver(bare: BareQubit | null, { logical_infidelity }: DeliveredState): number | null {
  return bare && logical_infidelity > NO_ERROR ? bare.checked_infidelity! / logical_infidelity : null;
}

/**
 * What a feasible recipe's circuits are worth, by exact simulation under its noise model, with no drift. `target` is
 * the device that they were compiled for.
 */
export function analysePreparation(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  calibration: Device,
  target = calibration,
): CircuitAnalysis {
  const noiseDevice = assumedBy(recipe, calibration);
  const [postselected, model] = [postselectionMask(protocol, recipe), recipe.noise_model];
  const exact = simulateExactly(compiled, postselected, restrictNoiseDevice(compiled, noiseDevice), model);
  const { acceptedState } = exact;
  const bare = findBestBareQubit(protocol.state, noiseDevice, model);
  const readout = readoutModelOf(compiled.dataQubits, noiseDevice, model);
  const { logical_infidelity, codespace_rate } = protocol.state.qualityOf(acceptedState);
  const used = circuitOf(compiled, 'acceptance').operations.flatMap(({ qubits }) => qubits);
  const faults = enumerateSingleFaults(protocol, compiled, recipe, noiseDevice);
  const assumptions = analyseAssumptions(protocol, compiled, recipe, noiseDevice);
  const delivered = { logical_infidelity, yield: acceptedState[0] * codespace_rate };
  const heralded = analyseHeralded(protocol, compiled, recipe, { target, noiseDevice }, delivered);
  return {
    device: noiseDevice.name,
    qubits: { used: distinct(used).sort((a, b) => a - b), data: compiled.dataQubits },
    delivered,
    heralded,
    lead: leadOver(bare, heralded),
    bare_qubit: bare,
    error_budget: computeErrorBudget(protocol, compiled, recipe, noiseDevice, faults),
    faults: summariseFaults(faults),
    ...(assumptions && { assumptions }),
    measurement: forecastMeasurement(
      protocol,
      exact,
      tallyMask(compiled, postselected),
      readout,
      bare?.checked_infidelity,
    ),
  };
}
