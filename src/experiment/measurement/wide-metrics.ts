// The metrics of a preparation that is too wide for a density matrix. Its readout is not simulated, so it has no counts,
// and its witness is the logical fidelity that a perfect readout of every stabilizer would show.
import { toQasm } from '../../circuit/qasm/write.js';
import { mapValues } from '../../common/collections.js';
import { clamp, deviation, mean, sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import type { Delivered } from '../../sim/detector-circuit.js';
import type { EncodedState } from '../code/encoded-state.js';
import { type FeasibleEvaluation, failureModeOf } from '../metrics.js';
import { type CompiledPreparation, circuitSize, circuitsOf } from '../preparation/compiled.js';
import type { Protocol } from '../protocol.js';
import { type FinalCheck, type Recipe, finalCheckOf } from '../recipe.js';
import { type TwirledPreparation, judgePrepared, underPauliNoise } from './delivered.js';
import { runMetrics } from './shot-metrics.js';

/** A 95% interval is about this many standard errors wide. */
const INTERVAL_WIDTH = 3.92;

interface Repeat {
  acceptance: number;
  detected: Delivered;
  /** After the recipe's own final check. */
  own: Delivered;
}

function judgeRepeat(state: EncodedState, prepared: TwirledPreparation, check: FinalCheck, seed: number): Repeat {
  const own = judgePrepared(state, prepared, check, seed);
  const accepted = check === 'correct' ? own : judgePrepared(state, prepared, null, seed);
  return { acceptance: accepted.yield, detected: judgePrepared(state, prepared, 'detect', seed), own };
}

/** Of the shots of all repeats together. */
function pooledError(figures: readonly Delivered[], errorOf = (each: Delivered) => each.logical_infidelity): number {
  const kept = sum(figures.map((each) => each.yield));
  return kept > 0 ? sum(figures.map((each) => each.yield * errorOf(each))) / kept : 1;
}

function stateFigures(repeats: readonly Repeat[]): Record<'acceptance' | 'inCode' | 'witness' | 'fidelity', number> {
  const acceptance = mean(repeats.map((each) => each.acceptance));
  const detected = repeats.map((each) => each.detected);
  const inCode = acceptance > 0 ? clamp(mean(detected.map((each) => each.yield)) / acceptance, 0, 1) : 0;
  const witness = 1 - pooledError(detected);
  return { acceptance, inCode, witness, fidelity: inCode * witness };
}

/** `devices` has the calibration of each repeat, or one for them all. */
export function evaluateWide(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  devices: readonly Device[],
  seed: number,
): FeasibleEvaluation {
  const repeatOn = (device: Device, asked = recipe): Repeat =>
    judgeRepeat(protocol.state, underPauliNoise(protocol, compiled, asked, device), finalCheckOf(asked), seed);
  const repeats = devices.map((device) => repeatOn(device));
  const { acceptance, inCode, witness, fidelity } = stateFigures(repeats);
  const ideal = stateFigures([repeatOn(devices[0], { ...recipe, noise_model: 'none', final_check: 'detect' })]);
  const merits = repeats.map((each) => each.acceptance * (1 - each.detected.logical_infidelity));
  const own = repeats.map((each) => each.own);
  const circuits = mapValues(circuitsOf(compiled), (circuit) => ({
    qasm: toQasm(circuit),
    ...circuitSize(circuit),
    probabilities: null,
    counts: [],
  }));
  const metrics = {
    acceptance_rate: acceptance,
    ...mapValues(protocol.metrics, () => null),
    logical_magic_witness: witness,
    codespace_rate: inCode,
    stability_score: acceptance > 0 ? clamp(1 - deviation(merits) / mean(merits), 0, 1) || 0 : 0,
    // A written circuit is all encoder.
    ideal_encoded_fidelity: compiled.poolsRejected ? ideal.fidelity : null,
    noisy_encoded_fidelity: compiled.poolsRejected ? fidelity : null,
    state_fidelity: fidelity,
    logical_infidelity: pooledError(own),
    ...runMetrics(compiled, recipe, devices[0], Object.values(circuits), false),
    readout_simulated: 0,
  };
  const spread = pooledError(own, ({ interval = [0, 0] }) => (interval[1] - interval[0]) / INTERVAL_WIDTH);
  return {
    feasible: true,
    metrics: { ...metrics, dominant_failure_mode: failureModeOf(metrics) },
    standard_errors: {
      acceptance_rate: Math.sqrt((acceptance * (1 - acceptance)) / (recipe.shots * recipe.repeats)),
      ...(own.some(({ interval }) => interval) && { logical_infidelity: spread }),
    },
    details: { placement: compiled.placement, data_qubits: compiled.dataQubits, circuits },
  };
}
