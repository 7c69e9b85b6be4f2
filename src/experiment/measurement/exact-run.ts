// Exact simulation of a recipe's circuits, which share the simulation of their body.
import { bitsOfMask } from '../../circuit/circuit.js';
import type { PauliVector } from '../../circuit/pauli.js';
import type { Waits } from '../../circuit/schedule.js';
import { mapValues } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { type Evolution, acceptedState, evolve, stateWhere } from '../../sim/fast/evolve.js';
import { type Channel, type NoiseModel, noisyChannels, waitsUnder } from '../../sim/noise.js';
import type { StateQuality } from '../code/encoded-state.js';
import { type CompiledPreparation, circuitOf, tallyMask } from '../preparation/compiled.js';
import { syndromeMask } from '../preparation/written.js';
import type { Protocol } from '../protocol.js';
import { type Tallies, shotStatistics } from './shot-statistics.js';

export interface ExactSimulation {
  probabilities: Tallies;
  /** The accepted state of the data qubits just before readout, not normalised. */
  acceptedState: PauliVector;
}

/** From the accepted shots by their readout, to the tally that `poolsRejected` describes. */
function withRejectedPooled(accepted: Float64Array): Float64Array {
  const tally = new Float64Array(2 * accepted.length);
  accepted.forEach((probability, readout) => (tally[2 * readout] = probability));
  tally[1] = Math.max(0, 1 - sum([...accepted]));
  return tally;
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
  const { body, endings, dataQubits, poolsRejected } = compiled;
  const runBody = (channels: Channel[]): Evolution =>
    poolsRejected
      ? { bits: [], qubits: dataQubits, states: acceptedState(channels, dataQubits, bitsOfMask(postselected)) }
      : evolve(channels, dataQubits);
  const bodies: { waits: Waits; start: Evolution }[] = [];
  const parts = mapValues(endings, (ending, name): { start: Evolution; ending: Channel[] } => {
    const allWaits = waitsUnder(model, circuitOf(compiled, name).operations, device);
    const waits = allWaits.slice(0, body.length);
    let start = bodies.find((earlier) => areAlike(earlier.waits, waits))?.start;
    if (!start) bodies.push({ waits, start: (start = runBody(noisyChannels(body, device, model, waits))) });
    return { start, ending: noisyChannels(ending, device, model, allWaits.slice(body.length)) };
  });
  const beforeReadout = parts.acceptance.ending.filter(({ kind }) => kind !== 'measure');

  return {
    probabilities: mapValues(parts, ({ ending, start }) => {
      const { states } = evolve(ending, [], start);
      return poolsRejected ? withRejectedPooled(states) : states;
    }),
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

/** The state that the encoder alone leaves on the data qubits. A written circuit is all encoder. */
export function simulateEncoder(
  compiled: CompiledPreparation,
  device: Device,
  model: NoiseModel,
  delivered?: PauliVector,
): PauliVector {
  const { encoder, body, dataQubits, registers, poolsRejected } = compiled;
  if (!poolsRejected) return evolve(noisyChannels(encoder.operations, device, model), encoder.dataQubits).states;
  return (
    delivered ?? acceptedState(noisyChannels(body, device, model), dataQubits, bitsOfMask(syndromeMask(registers)))
  );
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
  const everyCheck = syndromeMask(compiled.registers);
  const { probabilities, acceptedState: held } = simulateSharingBody(compiled, everyCheck, device, model, () => true);
  const { acceptance, estimates } = shotStatistics(protocol, probabilities, tallyMask(compiled, everyCheck), 1);
  return {
    acceptance_rate: acceptance.value,
    logical_magic_witness: estimates.logical_magic_witness.value,
    ...protocol.state.qualityOf(held),
  };
}
