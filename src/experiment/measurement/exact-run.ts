// Exact simulation of a recipe's four circuits, sharing the run of their body.
import type { PauliVector } from '../../circuit/pauli.js';
import type { Waits } from '../../circuit/schedule.js';
import type { Device } from '../../devices/device.js';
import { type Evolution, evolve, stateWhere } from '../../sim/fast/evolve.js';
import { type Channel, type NoiseModel, noisyChannels, waitsUnder } from '../../sim/noise.js';
import { type StateQuality, stateQuality } from '../code/encoded-state.js';
import { forEachCircuit } from '../metrics.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import { type Selection, type Tallies, rejectionMask, shotStatistics } from './shot-statistics.js';

export interface ExactRun {
  probabilities: Tallies;
  /** The accepted state of the data qubits just before readout, not normalised. */
  delivered: PauliVector;
}

function sameWaits(a: Waits, b: Waits): boolean {
  return a.every((waits, i) => waits.every((wait, k) => Math.abs(wait - b[i][k]) < 1e-15));
}

/**
 * Under `scheduled`, a longer ending shifts the body's waits unless a barrier on all its qubits closes the body. The
 * body runs again for each circuit whose waits `areAlike` does not match with an earlier one's.
 */
function run(
  compiled: CompiledPreparation,
  selection: Selection,
  device: Device,
  model: NoiseModel,
  areAlike: (a: Waits, b: Waits) => boolean,
): ExactRun {
  const { body, endings, dataQubits } = compiled;
  const runs: { waits: Waits; start: Evolution }[] = [];
  const parts = forEachCircuit((name): { start: Evolution; ending: Channel[] } => {
    const allWaits = waitsUnder(model, circuitOf(compiled, name).operations, device);
    const waits = allWaits.slice(0, body.length);
    let start = runs.find((earlier) => areAlike(earlier.waits, waits))?.start;
    if (!start) runs.push({ waits, start: (start = evolve(noisyChannels(body, device, model, waits), dataQubits)) });
    return { start, ending: noisyChannels(endings[name], device, model, allWaits.slice(body.length)) };
  });
  const beforeReadout = parts.acceptance.ending.filter(({ kind }) => kind !== 'measure');
  const rejected = rejectionMask(selection);
  return {
    probabilities: forEachCircuit((name) => evolve(parts[name].ending, [], parts[name].start).states),
    delivered: stateWhere(evolve(beforeReadout, dataQubits, parts.acceptance.start), (bits) => !(bits & rejected)),
  };
}

/** The same probabilities as simulating the four circuits one by one. */
export function simulateExactly(
  compiled: CompiledPreparation,
  selection: Selection,
  device: Device,
  model: NoiseModel,
): ExactRun {
  return run(compiled, selection, device, model, sameWaits);
}

/** The state that the encoder alone leaves on the data qubits. */
export function simulateEncoder({ encoder }: CompiledPreparation, device: Device, model: NoiseModel): PauliVector {
  return evolve(noisyChannels(encoder.operations, device, model), encoder.dataQubits).states;
}

export interface RankingMetrics extends StateQuality {
  acceptance_rate: number;
  logical_magic_witness: number;
}

/**
 * The figures that rank one compilation against another, from one run of the body; `compiled.encoder` is not read.
 * They are exact, except that under `scheduled` the witness takes the body's waits from the `acceptance` circuit.
 */
export function simulateForRanking(
  compiled: CompiledPreparation,
  selection: Selection,
  device: Device,
  model: NoiseModel,
): RankingMetrics {
  const { probabilities, delivered } = run(compiled, selection, device, model, () => true);
  const { acceptance, witness } = shotStatistics(probabilities, selection, 1);
  return { acceptance_rate: acceptance.value, logical_magic_witness: witness.value, ...stateQuality(delivered) };
}
