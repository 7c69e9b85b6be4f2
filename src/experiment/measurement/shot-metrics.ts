// Puts together the metrics that shots alone give, for exact probabilities and for counts alike.
import { type Outcomes, bitCountOf } from '../../circuit/circuit.js';
import { layersOf } from '../../circuit/layers.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { schedule } from '../../circuit/schedule.js';
import { mapValues } from '../../common/collections.js';
import { type Estimate, clamp, deviation, mean, sumVectors } from '../../common/statistics.js';
import { LAYER_SECONDS } from '../../devices/abstract.js';
import type { Device } from '../../devices/device.js';
import { bitStrings } from '../../sim/simulate.js';
import {
  type EvaluationDetails,
  type FeasibleEvaluation,
  type Metrics,
  REJECTED,
  STATE_METRICS_UNKNOWN,
  failureModeOf,
} from '../metrics.js';
import {
  type CircuitSize,
  type CompiledPreparation,
  type RecipeCost,
  circuitOf,
  circuitSize,
  circuitsOf,
  recipeCostOf,
  settingOf,
  tallyMask,
  trackingOf,
} from '../preparation/compiled.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import { shotReader } from '../preparation/tracking.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, finalCheckOf } from '../recipe.js';
import { estimateFidelity, readoutModelOf } from './fidelity.js';
import { magicPValue, possibleReadouts } from './magic-test.js';
import { type Tallies, acceptedIn, shotStatistics } from './shot-statistics.js';

/** The values, or the standard errors, of the metrics that shots decide. */
type ShotColumn = Record<'acceptance_rate' | 'logical_magic_witness' | 'codespace_rate' | 'stability_score', number>;

/** What the repeats of a recipe gave. */
export interface Repeats {
  counts: Tallies[];
  /** Null on hardware. */
  probabilities: Tallies[] | null;
}

function pooled(repeats: readonly Tallies[], scale = 1): Tallies {
  return mapValues(repeats[0], (_, name) =>
    sumVectors(
      repeats.map((tallies) => tallies[name]),
      scale,
    ),
  );
}

/** 1 less the relative spread of the repeats. Exact values have no shot noise, so the spread that shots would give is added. */
function stabilityOf(acceptedWitnesses: readonly Estimate[], exact: boolean): Estimate {
  const values = acceptedWitnesses.map(({ value }) => value);
  const centre = mean(values);
  if (centre <= 0) return { value: 0, error: 0 };
  const shotSpread = Math.sqrt(mean(acceptedWitnesses.map(({ error }) => error ** 2)));
  const spread = Math.hypot(deviation(values), exact ? shotSpread : 0);
  const error = acceptedWitnesses.length > 1 ? shotSpread / Math.sqrt(2 * acceptedWitnesses.length) / centre : 0;
  return { value: clamp(1 - spread / centre, 0, 1), error: Math.min(0.5, error) };
}

function preparationSeconds(compiled: CompiledPreparation, device: Device): number {
  if (device.lattice) return LAYER_SECONDS * layersOf(compiled.body).length;
  const { starts, durations } = schedule(circuitOf(compiled, 'acceptance').operations, device);
  return compiled.body.reduce(
    (end, { kind }, i) => (kind === 'barrier' ? end : Math.max(end, starts[i] + durations[i])),
    0,
  );
}

/** The metrics that no shot decides. */
export function runMetrics(
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  circuits: readonly CircuitSize[],
  isOnHardware: boolean,
): RecipeCost & Pick<Metrics, 'shot_count' | 'queue_cost_proxy' | 'preparation_seconds' | 'final_check'> {
  return {
    ...recipeCostOf(compiled, circuits),
    shot_count: recipe.shots * recipe.repeats * circuits.length,
    queue_cost_proxy: Number(isOnHardware),
    preparation_seconds: preparationSeconds(compiled, device),
    ...(finalCheckOf(recipe) === 'correct' && { final_check: 'correct' }),
  };
}

/** What `Outcomes` call each entry of a tally: all its bits; or where rejected shots are pooled, its readout or "rejected". */
function outcomeNames(compiled: CompiledPreparation): string[] {
  const bitCount = compiled.poolsRejected ? compiled.dataQubits.length : bitCountOf(compiled);
  const strings = bitStrings([...Array(bitCount).keys()], bitCount);
  return compiled.poolsRejected ? strings.flatMap((readout) => [readout, REJECTED]) : strings;
}

/** Turns a tally into `Outcomes`. */
export function tallyNamer(compiled: CompiledPreparation): (tally: ArrayLike<number>, keepZeros: boolean) => Outcomes {
  const strings = outcomeNames(compiled);
  return (tally, keepZeros) => {
    const outcomes: Outcomes = {};
    for (let i = 0; i < strings.length; i++)
      if (keepZeros || tally[i] > 0) outcomes[strings[i]] = (outcomes[strings[i]] ?? 0) + tally[i];
    return outcomes;
  };
}

function describeCircuits(
  compiled: CompiledPreparation,
  { counts, probabilities }: Repeats,
): EvaluationDetails['circuits'] {
  const outcomesOf = tallyNamer(compiled);
  const average = probabilities && pooled(probabilities, 1 / probabilities.length);
  return mapValues(circuitsOf(compiled), (circuit, name) => {
    return {
      qasm: toQasm(circuit),
      ...circuitSize(circuit),
      probabilities: average && outcomesOf(average[name], true),
      counts: counts.map((tallies) => outcomesOf(tallies[name], false)),
    };
  });
}

/** Scores the probabilities if `exact`, and else the counts. The figures that need the state itself are left null. */
export function computeShotMetrics(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
  repeats: Repeats,
  exact: boolean,
): FeasibleEvaluation {
  const scored = (exact && repeats.probabilities) || repeats.counts;
  const postselected = tallyMask(compiled, postselectionMask(protocol, recipe));
  // Summed probabilities times the shots of one repeat are the expected counts of all.
  const shots = scored === repeats.counts ? null : recipe.shots;
  const { acceptance, estimates, codespace } = shotStatistics(protocol, pooled(scored), postselected, shots);
  const acceptedWitnesses = scored.map(
    (tallies) => shotStatistics(protocol, tallies, postselected, shots).acceptedWitness,
  );
  const stability = stabilityOf(acceptedWitnesses, shots !== null);
  const accepted = acceptedIn(protocol, pooled(scored), postselected);
  if (!protocol.estimate) {
    const readout = readoutModelOf(
      compiled.dataQubits,
      device,
      repeats.probabilities ? recipe.noise_model : 'scheduled',
      compiled.frame,
    );
    const { value, error } = estimateFidelity(protocol, accepted, shots, readout);
    estimates.corrected_fidelity = { value: clamp(value, 0, 1), error };
  }
  const column = (part: keyof Estimate): ShotColumn => ({
    acceptance_rate: acceptance[part],
    ...mapValues(estimates, (estimate) => estimate[part]),
    logical_magic_witness: estimates.logical_magic_witness[part],
    codespace_rate: codespace[part],
    stability_score: stability[part],
  });
  const circuits = describeCircuits(compiled, repeats);
  const metrics = {
    ...column('value'),
    ...(shots === null && {
      magic_p_value: magicPValue(protocol, accepted, possibleReadouts(compiled.dataQubits, device, compiled.frame)),
    }),
    ...STATE_METRICS_UNKNOWN,
    ...runMetrics(compiled, recipe, device, Object.values(circuits), !repeats.probabilities),
  };
  return {
    feasible: true,
    metrics: { ...metrics, dominant_failure_mode: failureModeOf(metrics) },
    standard_errors: column('error'),
    details: { placement: compiled.placement, data_qubits: compiled.dataQubits, circuits },
  };
}

/** `counts` are those of the circuit `name`, and list every bit of it. A written circuit's checks and frame are applied. */
export function tallyOf(counts: Outcomes, compiled: CompiledPreparation, name: string): number[] {
  const bitCount = bitCountOf(compiled);
  const width = compiled.dataQubits.length;
  const read = shotReader(trackingOf(compiled, 0), settingOf(compiled, name));
  const pooledIndex = (readout: string | null): number => (readout === null ? 1 : 2 * parseInt(readout, 2));
  const tally = new Array<number>(2 ** (compiled.poolsRejected ? width + 1 : bitCount)).fill(0);
  for (const [bits, count] of Object.entries(counts)) {
    if (bits.length !== bitCount || /[^01]/.test(bits) || !Number.isInteger(count) || count < 0) {
      throw new RangeError(`Expected whole counts of ${bitCount}-bit strings, but got ${count} of "${bits}".`);
    }
    tally[compiled.poolsRejected ? pooledIndex(read(bits)) : parseInt(bits, 2)] += count;
  }
  return tally;
}

/**
 * The metrics of a run on hardware, from one set of counts for each circuit and repeat. `recipe` holds the shots and
 * repeats that ran, and `device` is the one it was compiled for.
 */
export function evaluateCounts(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  counts: Record<string, readonly Outcomes[]>,
  device: Device,
): FeasibleEvaluation {
  for (const name of Object.keys(compiled.endings)) {
    if (counts[name].length !== recipe.repeats) {
      throw new RangeError(`Expected ${recipe.repeats} sets of counts for ${name}, but got ${counts[name].length}.`);
    }
  }
  const tallies = counts.acceptance.map((_, i) =>
    mapValues(compiled.endings, (_, name) => tallyOf(counts[name][i], compiled, name)),
  );
  return computeShotMetrics(protocol, compiled, recipe, device, { counts: tallies, probabilities: null }, false);
}
