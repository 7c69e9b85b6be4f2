// Exact simulation of a recipe's circuits, which share the simulation of their body.
import type { PauliVector } from '../../circuit/pauli.js';
import type { Waits } from '../../circuit/schedule.js';
import { getOrAdd, mapValues, memoised } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { type Evolution, FRESH, acceptedState, evolve, stateWhere } from '../../sim/fast/evolve.js';
import { type Averaging, withoutWeakCouplings } from '../../sim/fast/offsets.js';
import { localChannels, waitsUnder } from '../../sim/local-noise.js';
import { type Channel, type NoiseModel, isLayered, noisyChannels, noisyParts } from '../../sim/noise.js';
import { correctedError } from '../code/corrected-error.js';
import type { StateQuality } from '../code/encoded-state.js';
import { type CompiledPreparation, circuitOf, settingOf, tallyMask, trackingOf } from '../preparation/compiled.js';
import { preparedCircuitOf } from '../preparation/prepared-circuit.js';
import { syndromeMask } from '../preparation/written.js';
import type { Protocol } from '../protocol.js';
import type { FinalCheck } from '../recipe.js';
import { readoutInFrame, runAccepted, stateInFrame } from './accepted-shots.js';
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

interface Body {
  waits: Waits;
  channels: Channel[];
  start: Evolution;
}

/** From this many qubits on, ZZ is most of a simulation's cost. */
const WIDE = 7;

/**
 * Where qubits wait, a longer ending shifts the waits in the body. So the body is simulated again for each circuit whose
 * waits `areAlike` does not match with an earlier one's. Under `realistic` only `acceptance` is simulated in full.
 * The others differ from it by one pulse's length, and that difference comes from two cheap runs.
 */
function simulateSharingBody(
  compiled: CompiledPreparation,
  postselected: number,
  device: Device,
  model: NoiseModel,
  areAlike: (a: Waits, b: Waits) => boolean,
  averaging: Averaging,
): ExactSimulation {
  const { body, endings, dataQubits, poolsRejected } = compiled;
  const tracking = trackingOf(compiled, postselected);
  const runBody = (channels: Channel[], how: Averaging): Evolution =>
    poolsRejected ? runAccepted(channels, dataQubits, tracking, how) : evolve(channels, dataQubits, FRESH, {}, how);
  const runCheaply = memoised(
    (channels: Channel[]) =>
      runBody(compiled.placement.length >= WIDE ? withoutWeakCouplings(channels) : channels, 'independent').states,
  );
  const shifted = ({ start, channels }: Body, to: Channel[]): Evolution => {
    const before = runCheaply(channels);
    const after = runCheaply(to);
    return { ...start, states: start.states.map((value, i) => value + after[i] - before[i]) };
  };
  const bodies: Body[] = [];
  const partsOf = (name: string): { start: Evolution; ending: Channel[] } => {
    const { operations } = circuitOf(compiled, name);
    const allWaits = waitsUnder(model, operations, device);
    const ofBody = allWaits.slice(0, body.length);
    const ofEnding = allWaits.slice(body.length);
    // Under `realistic` the waits for the ending belong to the body.
    const isWhole = model === 'realistic';
    const waitOf = (qubit: number): number => ofEnding[endings[name].findIndex(({ qubits }) => qubits[0] === qubit)][0];
    const waits = isWhole ? [...ofBody, dataQubits.map(waitOf)] : ofBody;
    let start = bodies.find((earlier) => areAlike(earlier.waits, waits))?.start;
    if (!start) {
      const channels =
        isWhole || isLayered(model)
          ? noisyParts(operations, body.length, device, model).body
          : localChannels(body, device, model, waits);
      start = isWhole && bodies.length > 0 ? shifted(bodies[0], channels) : runBody(channels, averaging);
      bodies.push({ waits, channels, start });
    }
    return { start, ending: localChannels(endings[name], device, model, isWhole ? [] : ofEnding) };
  };
  const acceptance = partsOf('acceptance');
  const parts = mapValues(endings, (_, name) => (name === 'acceptance' ? acceptance : partsOf(name)));
  if (poolsRejected) {
    return {
      probabilities: mapValues(parts, ({ ending, start }, name) =>
        withRejectedPooled(readoutInFrame(start, ending, tracking.frame, settingOf(compiled, name))),
      ),
      acceptedState: stateInFrame(acceptance.start, acceptance.ending, tracking.frame),
    };
  }
  const beforeReadout = acceptance.ending.filter(({ kind }) => kind !== 'measure');
  return {
    probabilities: mapValues(parts, ({ ending, start }) => evolve(ending, [], start).states),
    acceptedState: stateWhere(
      evolve(beforeReadout, dataQubits, parts.acceptance.start),
      (bits) => !(bits & postselected),
    ),
  };
}

/** The metrics, the analysis and the error budget all ask for the same run, which may take seconds. */
const simulated = memoised((_compiled: CompiledPreparation) =>
  memoised((_device: Device) => new Map<string, ExactSimulation>()),
);

/** The same probabilities as simulating the circuits one by one. Callers share the result, and must not change it. */
export function simulateExactly(
  compiled: CompiledPreparation,
  postselected: number,
  device: Device,
  model: NoiseModel,
): ExactSimulation {
  return getOrAdd(simulated(compiled)(device), `${model} ${postselected}`, () =>
    simulateSharingBody(compiled, postselected, device, model, sameWaits, 'standard'),
  );
}

/** The state that the encoder alone leaves on the data qubits. A written circuit is all encoder. */
export function simulateEncoder(
  compiled: CompiledPreparation,
  device: Device,
  model: NoiseModel,
  delivered?: PauliVector,
): PauliVector {
  const { encoder, poolsRejected } = compiled;
  if (!poolsRejected) return evolve(noisyChannels(encoder.operations, device, model), encoder.dataQubits).states;
  return delivered ?? simulateAccepted(compiled, 0, device, model);
}

/** The accepted state of the data qubits just before readout, not normalised, with no other circuit simulated. */
export function simulateAccepted(
  compiled: CompiledPreparation,
  postselected: number,
  device: Device,
  model: NoiseModel,
  averaging: Averaging = 'standard',
): PauliVector {
  const { channels, dataQubits, detectors } = preparedCircuitOf(compiled, postselected, device, model);
  return acceptedState(channels, dataQubits, detectors, averaging);
}

export interface RankingMetrics extends StateQuality {
  acceptance_rate: number;
  logical_magic_witness: number;
}

/**
 * The figures that rank one compilation against another, from one simulation of the body. Every check must pass, so
 * that a recipe keeps its circuits when it only postselects differently.
 * They are exact, except that under `scheduled` the witness takes the body's waits from the `acceptance` circuit,
 * and that under `realistic` they leave out the correlation of the frequency offsets unless `averaging` asks for it.
 */
export function simulateForRanking(
  protocol: Protocol,
  compiled: CompiledPreparation,
  device: Device,
  model: NoiseModel,
  averaging: Averaging = 'independent',
  check: FinalCheck = 'detect',
): RankingMetrics {
  const everyCheck = syndromeMask(compiled.registers);
  const { probabilities, acceptedState: held } = simulateSharingBody(
    compiled,
    everyCheck,
    device,
    model,
    () => true,
    averaging,
  );
  const { acceptance, estimates } = shotStatistics(protocol, probabilities, tallyMask(compiled, everyCheck), 1);
  return {
    acceptance_rate: acceptance.value,
    logical_magic_witness: estimates.logical_magic_witness.value,
    ...protocol.state.qualityOf(held),
    ...(check === 'correct' && { logical_infidelity: correctedError(protocol.state, held) }),
  };
}
