// A preparation's true state, its seeded counts and its readout errors, by exact simulation.
import { type Operation, measure } from '../../circuit/circuit.js';
import type { Basis, PauliVector } from '../../circuit/pauli.js';
import { InputError } from '../../common/errors.js';
import { Random } from '../../common/random.js';
import { sumVectors } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { type Evolution, stateWhere } from '../../sim/fast/evolve.js';
import { localChannels } from '../../sim/local-noise.js';
import { type Channel, type NoiseModel, idealChannels, noisyParts } from '../../sim/noise.js';
import { binomial, multinomial } from '../../sim/sample.js';
import { bitStrings } from '../../sim/simulate.js';
import type { Parts } from '../../sim/trace.js';
import { readoutInFrame, runAccepted, stateInFrame } from '../measurement/accepted-shots.js';
import type { CompiledPreparation } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy } from '../recipe.js';
import type { BasisCounts } from './bases.js';
import { type DensityMatrix, normalised, toDensityMatrix } from './density.js';
import { type Distortion, PERFECT_READOUT, type QubitReadout, distortionOf } from './readout.js';
import {
  type StateCircuit,
  deliveredStateCircuit,
  endingFor,
  readoutOf,
  timedBasisChange,
  trackingOfState,
} from './state-circuit.js';

/** Null is no device at all: any gate on any qubits, with no noise. */
export type Noise = {
  device: Device;
  model: NoiseModel;
  /** Calibrations over which the prepared state is pooled, as a recipe's repeats are. Reading it uses `device`. */
  drifted?: readonly Device[];
} | null;

/** The channels of a preparation and of the `ending` that reads it. */
function partsOf({ operations }: StateCircuit, ending: readonly Operation[], noise: Noise): Parts<Channel> {
  if (!noise) return { body: idealChannels(operations), ending: idealChannels(ending) };
  return noisyParts([...operations, ...ending], operations.length, noise.device, noise.model);
}

/** The states in the shots that are kept, before the frame; not normalised. */
function keptStates(preparation: StateCircuit, channels: readonly Channel[]): Evolution {
  const kept = runAccepted(channels, preparation.qubits, trackingOfState(preparation));
  if (stateWhere(kept, () => true)[0] > 0) return kept;
  throw new InputError('No shot passes postselection, so there is no state. Change the postselection.');
}

/** The mean of `stateUnder` over the drifted calibrations, if there are any. */
function pooled(noise: Noise, stateUnder: (noise: Noise) => Evolution): Evolution {
  if (!noise?.drifted?.length) return stateUnder(noise);
  const runs = noise.drifted.map((device) => stateUnder({ device, model: noise.model }));
  return {
    ...runs[0],
    states: sumVectors(
      runs.map(({ states }) => states),
      1 / runs.length,
    ),
  };
}

/** The state just before its qubits are read in Z. */
export function simulateState(preparation: StateCircuit, noise: Noise): PauliVector {
  const kept = pooled(noise, (each) => {
    const { body, ending } = partsOf(preparation, readoutOf(preparation), each);
    return keptStates(preparation, [...body, ...ending.filter(({ kind }) => kind !== 'measure')]);
  });
  return normalised(stateInFrame(kept, [], trackingOfState(preparation).frame));
}

/** The accepted state of a recipe's data qubits, of which `state_fidelity` is the fidelity. */
export function simulateDeliveredState(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
): DensityMatrix {
  const noise = { device: restrictNoiseDevice(compiled, assumedBy(recipe, noiseDevice)), model: recipe.noise_model };
  return toDensityMatrix(simulateState(deliveredStateCircuit(protocol, compiled, recipe), noise));
}

/** The counts that are kept of `shots` in each basis. All bases share one run of the preparation. */
export function simulateCounts(
  preparation: StateCircuit,
  noise: Noise,
  bases: readonly string[],
  { shots, seed }: { shots: number; seed: number },
): BasisCounts {
  const { qubits } = preparation;
  const partsFor = (basis: string, under: Noise): Parts<Channel> =>
    partsOf(preparation, endingFor(preparation, basis, noise && noise.device), under);
  const kept = pooled(noise, (each) => keptStates(preparation, partsFor(bases[0], each).body));
  const acceptance = Math.min(1, stateWhere(kept, () => true)[0]);
  const { frame } = trackingOfState(preparation);
  const strings = bitStrings([...qubits.keys()], qubits.length);
  const random = new Random(seed, 'tomography');
  const entries = bases.map((basis) => {
    const chances = readoutInFrame(kept, partsFor(basis, noise).ending, frame, basis);
    const tally = multinomial(chances, binomial(shots, acceptance, random), random);
    return [basis, Object.fromEntries(tally.flatMap((count, i) => (count > 0 ? [[strings[i], count]] : [])))] as const;
  });
  return Object.fromEntries(entries);
}

/** What the calibration says of reading a qubit, with the noise of each change of basis. */
export function calibratedReadout(qubit: number, noise: Noise): QubitReadout {
  if (!noise) return PERFECT_READOUT;
  const [reading] = localChannels([measure(qubit, 0)], noise.device, noise.model);
  if (reading.kind !== 'measure') return PERFECT_READOUT;
  const turn = (basis: Basis): Distortion =>
    distortionOf(localChannels(timedBasisChange(basis, qubit, noise.device), noise.device, noise.model));
  return { flip0: reading.flip0, flip1: reading.flip1, turns: { X: turn('X'), Y: turn('Y'), Z: turn('Z') } };
}
