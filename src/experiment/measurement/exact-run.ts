// Exact simulation of a recipe's circuits, which share the simulation of their body.
import { bitCountOf } from '../../circuit/circuit.js';
import type { PauliVector } from '../../circuit/pauli.js';
import type { Waits } from '../../circuit/schedule.js';
import { mapValues } from '../../common/collections.js';
import type { Device } from '../../devices/device.js';
import { type Evolution, evolve, stateWhere } from '../../sim/fast/evolve.js';
import { type Channel, type NoiseModel, noisyChannels, waitsUnder } from '../../sim/noise.js';
import type { StateQuality } from '../code/encoded-state.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import type { Protocol } from '../protocol.js';
import { type Tallies, shotStatistics } from './shot-statistics.js';

export interface ExactSimulation {
  probabilities: Tallies;
  /** The accepted state of the data qubits just before readout, not normalised. */
  acceptedState: PauliVector;
}

function sameWaits(a: Waits, b: Waits): boolean {
  return a.every((waits, i) => waits.every((wait, k) => Math.abs(wait - b[i][k]) < 1e-15));
}

/**
 * Under `scheduled`, a longer ending shifts the waits in the body. So the body is simulated again for each circuit whose
 * waits `areAlike` does not match with an earlier one's.
 */
function simulateSharingBody(
  compiled: CompiledPreparation,
  postselected: number,
  device: Device,
  model: NoiseModel,
  areAlike: (a: Waits, b: Waits) => boolean,
): ExactSimulation {
  const { body, endings, dataQubits } = compiled;
  const bodies: { waits: Waits; start: Evolution }[] = [];
  const parts = mapValues(endings, (ending, name): { start: Evolution; ending: Channel[] } => {
    const allWaits = waitsUnder(model, circuitOf(compiled, name).operations, device);
    const waits = allWaits.slice(0, body.length);
    let start = bodies.find((earlier) => areAlike(earlier.waits, waits))?.start;
    if (!start) bodies.push({ waits, start: (start = evolve(noisyChannels(body, device, model, waits), dataQubits)) });
    return { start, ending: noisyChannels(ending, device, model, allWaits.slice(body.length)) };
  });
  const beforeReadout = parts.acceptance.ending.filter(({ kind }) => kind !== 'measure');

  return {
    probabilities: mapValues(parts, ({ ending, start }) => evolve(ending, [], start).states),
    acceptedState: stateWhere(
      evolve(beforeReadout, dataQubits, parts.acceptance.start),
      (bits) => !(bits & postselected),
    ),
  };
}

/** The same probabilities as simulating the circuits one by one. */
export function simulateExactly(
  compiled: CompiledPreparation,
  postselected: number,
  device: Device,
  model: NoiseModel,
): ExactSimulation {
  return simulateSharingBody(compiled, postselected, device, model, sameWaits);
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
 * The figures that rank one compilation against another, from one simulation of the body. Every check must pass, so
 * that a recipe keeps its circuits when it only postselects differently.
 * They are exact, except that under `scheduled` the witness takes the body's waits from the `acceptance` circuit.
 */
export function simulateForRanking(
  protocol: Protocol,
  compiled: CompiledPreparation,
  device: Device,
  model: NoiseModel,
): RankingMetrics {
  const everyCheck = 2 ** (bitCountOf(compiled) - compiled.dataQubits.length) - 1;
  const { probabilities, acceptedState } = simulateSharingBody(compiled, everyCheck, device, model, () => true);
  const { acceptance, estimates } = shotStatistics(protocol, probabilities, everyCheck, 1);
  return {
    acceptance_rate: acceptance.value,
    logical_magic_witness: estimates.logical_magic_witness.value,
    ...protocol.state.qualityOf(acceptedState),
  };
}
