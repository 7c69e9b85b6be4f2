// Puts together the metrics that shots alone give, for exact probabilities and for counts alike.
import { type Outcomes, bitCountOf, circuitCost } from '../../circuit/circuit.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { schedule } from '../../circuit/schedule.js';
import { clamp, deviation, mean } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { bitStrings } from '../../sim/simulate.js';
import {
  CIRCUIT_NAMES,
  type CircuitName,
  type Evaluation,
  type EvaluationDetails,
  type Metrics,
  forEachCircuit,
} from '../metrics.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import { recipeCostOf } from '../recipe-cost.js';
import type { Recipe } from '../recipe.js';
import { type Estimate, type ShotStatistics, type Tallies, shotStatistics, summed } from './shot-statistics.js';

export type FeasibleEvaluation = Extract<Evaluation, { feasible: true }>;

type ShotMetric =
  | 'acceptance_rate'
  | 'logical_x'
  | 'logical_y'
  | 'spectator_logical_z'
  | 'logical_magic_witness'
  | 'codespace_rate'
  | 'stability_score';

/** What the repeats of a recipe gave. */
export interface Repeats {
  counts: Tallies[];
  /** Null on hardware. */
  probabilities: Tallies[] | null;
}

function pooled(repeats: readonly Tallies[], scale = 1): Tallies {
  return forEachCircuit((name) =>
    summed(
      repeats.map((tallies) => tallies[name]),
      scale,
    ),
  );
}

/** `exact` merits hold no shot noise, so the spread that shots would give is added to their own. */
function stabilityOf(merits: readonly Estimate[], exact: boolean): Estimate {
  const values = merits.map(({ value }) => value);
  const centre = mean(values);
  if (centre <= 0) return { value: 0, error: 0 };
  const shotSpread = Math.sqrt(mean(merits.map(({ error }) => error ** 2)));
  const spread = Math.hypot(deviation(values), exact ? shotSpread : 0);
  const error = merits.length > 1 ? shotSpread / Math.sqrt(2 * merits.length) / centre : 0;
  return { value: clamp(1 - spread / centre, 0, 1), error: Math.min(0.5, error) };
}

function statisticsOf(
  repeats: readonly Tallies[],
  recipe: Recipe,
  exact: boolean,
): ShotStatistics & { stability: Estimate } {
  const merits = repeats.map((tallies) => shotStatistics(tallies, recipe, exact ? recipe.shots : null).merit);
  // Summed probabilities times the shots of one repeat are the expected counts of all.
  return {
    ...shotStatistics(pooled(repeats), recipe, exact ? recipe.shots : null),
    stability: stabilityOf(merits, exact),
  };
}

export function failureModeOf(metrics: Omit<Metrics, 'dominant_failure_mode'>): string {
  if (metrics.acceptance_rate < 0.45) return 'postselection collapse';
  if (metrics.logical_magic_witness < 0.65) return 'logical witness erosion';
  if (metrics.stability_score < 0.75) return 'noise sensitivity';
  if (metrics.two_qubit_count > 60 || metrics.depth > 120) return 'transpile cost explosion';
  return 'residual coherent/noisy error';
}

function preparationSeconds(compiled: CompiledPreparation, device: Device): number {
  const { starts, durations } = schedule(circuitOf(compiled, 'acceptance').operations, device);
  return compiled.body.reduce(
    (end, { kind }, i) => (kind === 'barrier' ? end : Math.max(end, starts[i] + durations[i])),
    0,
  );
}

function describeCircuits(
  compiled: CompiledPreparation,
  { counts, probabilities }: Repeats,
): EvaluationDetails['circuits'] {
  const bitCount = bitCountOf(compiled);
  const strings = bitStrings([...Array(bitCount).keys()], bitCount);
  const outcomesOf = (tally: ArrayLike<number>, keepZeros: boolean): Outcomes => {
    const outcomes: Outcomes = {};
    for (let i = 0; i < strings.length; i++) if (keepZeros || tally[i] > 0) outcomes[strings[i]] = tally[i];
    return outcomes;
  };
  const average = probabilities && pooled(probabilities, 1 / probabilities.length);
  return forEachCircuit((name) => {
    const circuit = circuitOf(compiled, name);
    const { depth, size, twoQubitGates } = circuitCost(circuit.operations);
    return {
      qasm: toQasm(circuit),
      depth,
      size,
      two_qubit_count: twoQubitGates,
      probabilities: average && outcomesOf(average[name], true),
      counts: counts.map((tallies) => outcomesOf(tallies[name], false)),
    };
  });
}

/** Scores the probabilities if `exact`, and else the counts. The figures that need the state itself are left null. */
export function measureRepeats(
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  repeats: Repeats,
  exact: boolean,
): FeasibleEvaluation {
  const scored = (exact && repeats.probabilities) || repeats.counts;
  const { acceptance, x, y, z, witness, codespace, stability } = statisticsOf(
    scored,
    recipe,
    scored !== repeats.counts,
  );
  const column = (part: keyof Estimate): Pick<Metrics, ShotMetric> => ({
    acceptance_rate: acceptance[part],
    logical_x: x[part],
    logical_y: y[part],
    spectator_logical_z: z[part],
    logical_magic_witness: witness[part],
    codespace_rate: codespace[part],
    stability_score: stability[part],
  });
  const circuits = describeCircuits(compiled, repeats);
  const all = CIRCUIT_NAMES.map((name) => circuits[name]);
  const metrics = {
    ...column('value'),
    ideal_encoded_fidelity: null,
    noisy_encoded_fidelity: null,
    state_fidelity: null,
    logical_infidelity: null,
    ...recipeCostOf(compiled, all),
    shot_count: recipe.shots * recipe.repeats * all.length,
    queue_cost_proxy: repeats.probabilities ? 0 : 1,
    preparation_seconds: preparationSeconds(compiled, device),
  };
  return {
    feasible: true,
    metrics: { ...metrics, dominant_failure_mode: failureModeOf(metrics) },
    standard_errors: column('error'),
    details: { placement: compiled.placement, data_qubits: compiled.dataQubits, circuits },
  };
}

function tallyOf(counts: Outcomes, bitCount: number): number[] {
  const tally = new Array<number>(2 ** bitCount).fill(0);
  for (const [bits, count] of Object.entries(counts)) {
    if (bits.length !== bitCount || /[^01]/.test(bits) || !Number.isInteger(count) || count < 0) {
      throw new RangeError(`Expected whole counts of ${bitCount}-bit strings, but got ${count} of "${bits}".`);
    }
    tally[parseInt(bits, 2)] = count;
  }
  return tally;
}

/**
 * The metrics of a run on hardware, from one set of counts for each circuit and repeat. `recipe` holds the shots and
 * repeats that ran, and `device` is the one it was compiled for.
 */
export function measurementFromCounts(
  compiled: CompiledPreparation,
  recipe: Recipe,
  counts: Record<CircuitName, readonly Outcomes[]>,
  device: Device,
): FeasibleEvaluation {
  for (const name of CIRCUIT_NAMES) {
    if (counts[name].length !== recipe.repeats) {
      throw new RangeError(`Expected ${recipe.repeats} sets of counts for ${name}, but got ${counts[name].length}.`);
    }
  }
  const tallies = counts.acceptance.map((_, i) =>
    forEachCircuit((name) => tallyOf(counts[name][i], bitCountOf(compiled))),
  );
  return measureRepeats(compiled, recipe, device, { counts: tallies, probabilities: null }, false);
}
