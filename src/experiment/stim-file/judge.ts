// Judges a Stim file by its own detectors and observables, with no protocol and no device.
import { type StimCircuit, startOfLastLayer } from '../../circuit/stim/circuit.js';
import { readStim } from '../../circuit/stim/read.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { DEFAULT_PHYSICAL_ERROR } from '../../devices/abstract.js';
import { idealChannels } from '../../sim/channels.js';
import type { Delivered, DetectorCircuit } from '../../sim/detector-circuit.js';
import { faultDistance } from '../../sim/faults/distance.js';
import { judgeCircuit } from '../../sim/faults/judge.js';
import { layerRates } from '../../sim/layer-rates.js';
import { LAYERED_MODELS, isLayered } from '../../sim/models.js';
import { channelsOfStep } from '../../sim/stim/channels.js';
import { paritiesOfStim } from '../../sim/stim/detector-circuit.js';
import { type StimChannel, withLayerNoise } from '../../sim/stim/layer-noise.js';
import { type DistanceSummary, summariseDistance } from '../analysis/fault-distance.js';
import type { FinalCheck } from '../recipe.js';
import type { SweepPoint } from '../sweep.js';
import { withCorrection } from './correction.js';

/** `file` is the file's own noise. */
export const STIM_NOISE_MODELS = ['file', ...LAYERED_MODELS, 'none'] as const;
export type StimNoiseModel = (typeof STIM_NOISE_MODELS)[number];

export interface StimSettings {
  /** By default `uniform` if there is a physical error or a sweep, and otherwise `file`. */
  noise_model?: StimNoiseModel;
  physical_error?: number;
  final_check?: FinalCheck;
  /** More physical errors to judge it at. */
  sweep?: readonly number[];
  seed?: number;
  /** For the exact figure, in look-ups; past it the figure is sampled. */
  workLimit?: number;
}

export interface JudgedStim {
  circuit: string;
  noise_model: StimNoiseModel;
  /** Null unless the noise is by layer. */
  physical_error: number | null;
  final_check: FinalCheck;
  /** How many errors the final check corrects. */
  corrected_errors: number;
  size: { qubits: number; measurements: number; detectors: number; observables: number };
  analysis: { delivered: Delivered; faults: DistanceSummary };
  sweep?: SweepPoint[];
  /** What a reader must know before trusting the figures. */
  caveats: string[];
}

/** One figure is worth a few minutes. */
const WORK_LIMIT = 2 ** 36;

function channelsUnder(
  stim: StimCircuit,
  model: StimNoiseModel,
  p: number,
): { channels: StimChannel[]; unreset: number[] } {
  if (model === 'uniform' || model === 'si1000') return withLayerNoise(stim, layerRates(model, p));
  const channels = stim.steps.flatMap((step, operation) =>
    (model === 'file' ? channelsOfStep(step) : idealChannels(step.operations)).map((channel) => ({
      channel,
      operation,
    })),
  );
  return { channels, unreset: [] };
}

function placeOf({ steps }: StimCircuit, { operation, source }: StimChannel): string {
  const { name, line } = steps[operation];
  return `${source === 'waiting' ? 'waiting for' : 'at'} the ${name} of line ${line}`;
}

/** Among the faults to which the noise gives a chance. */
function distanceOf(
  stim: StimCircuit,
  traced: readonly StimChannel[],
  circuit: DetectorCircuit,
  caveats: string[],
): DistanceSummary {
  try {
    return summariseDistance(faultDistance(circuit), (position) => placeOf(stim, traced[position]));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    caveats.push(`The fault distance was not looked for. ${error.message}`);
    return { distance: 1, distance_is_lower_bound: true, distance_faults: [] };
  }
}

function caveatsOf(stim: StimCircuit, model: StimNoiseModel, unreset: readonly number[]): string[] {
  const caveats = [...stim.warnings];
  if (model === 'file' && !stim.steps.some(({ noise, record }) => noise?.chances.some(Boolean) || record?.misread))
    caveats.push('The file has no noise. Choose uniform or si1000 noise to add some.');
  if (unreset.length > 0)
    caveats.push(
      `A noisy reset was added before the first use of ${counted(unreset.length, 'qubit')} that the file does not reset.`,
    );
  const tail = stim.steps.slice(startOfLastLayer(stim));
  const measurement = tail.find(({ kind }) => kind === 'measure');
  if (measurement && model !== 'file' && model !== 'none') {
    caveats.push(
      `What follows the last TICK has no noise, the ${measurement.name} of line ${measurement.line} included. For noise there, end the file with a TICK.`,
    );
  }
  return caveats;
}

/** A shot is kept if no detector fires, and is wrong if an observable then flips. `source` names the file. */
export function judgeStim(text: string, source: string, settings: StimSettings = {}): JudgedStim {
  const { sweep, final_check = 'detect', physical_error = DEFAULT_PHYSICAL_ERROR, seed = 0 } = settings;
  const hasStrength = settings.physical_error !== undefined || sweep !== undefined;
  const { noise_model = hasStrength ? 'uniform' : 'file', workLimit = WORK_LIMIT } = settings;
  const isByLayer = noise_model !== 'file' && isLayered(noise_model);
  if (hasStrength && !isByLayer)
    throw new InputError(`A physical error needs uniform or si1000 noise, and the noise is "${noise_model}".`);
  const stim = readStim(text, source);
  if (stim.detectors.length + stim.observables.length === 0) {
    throw new InputError(
      `${source} has no DETECTOR and no OBSERVABLE_INCLUDE to judge it by. To judge it as a preparation, give a --protocol and a --device.`,
    );
  }

  const { channels, unreset } = channelsUnder(stim, noise_model, physical_error);
  const written = paritiesOfStim(stim);
  const { errors, ...parities } = final_check === 'correct' ? withCorrection(stim, written) : { ...written, errors: 0 };
  const circuitOf = (traced: readonly StimChannel[]): DetectorCircuit => ({
    ...parities,
    channels: traced.map(({ channel }) => channel),
  });
  const circuit = circuitOf(channels);
  const delivered = judgeCircuit(circuit, seed, { workLimit });

  const caveats = caveatsOf(stim, noise_model, unreset);
  if (parities.observables.length === 0) caveats.push('The file has no observable, so no shot can be wrong.');
  if (delivered.yield === 0) caveats.push('The yield is 0, or too small to write.');
  const faults = distanceOf(stim, channels, circuit, caveats);
  if (delivered.method === 'exact' && delivered.logical_infidelity === 0 && faults.distance !== null)
    caveats.push('Any logical error is below 1e-27, which is given as 0.');
  const pointAt = (p: number): SweepPoint => ({
    physical_error: p,
    ...(p === physical_error
      ? delivered
      : judgeCircuit(circuitOf(channelsUnder(stim, noise_model, p).channels), seed, {
          workLimit: workLimit / sweep!.length,
        })),
  });
  const { qubits, bitCount, detectors, observables } = stim;
  return {
    circuit: source,
    noise_model,
    physical_error: isByLayer ? physical_error : null,
    final_check,
    corrected_errors: errors,
    size: {
      qubits: qubits.length,
      measurements: bitCount,
      detectors: detectors.length,
      observables: observables.length,
    },
    analysis: { delivered, faults },
    ...(sweep && { sweep: sweep.map(pointAt) }),
    caveats,
  };
}
