// The logical fidelity from the accepted shots of a few settings, with readout error left in or undone.
import { measure } from '../../circuit/circuit.js';
import { type Basis, type Pauli, letterOn } from '../../circuit/pauli.js';
import { memoised } from '../../common/collections.js';
import { type Estimate, sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { localChannels } from '../../sim/local-noise.js';
import type { NoiseModel } from '../../sim/noise.js';
import { addParities } from '../../sim/parities.js';
import { basisChange } from '../preparation/compiled.js';
import type { FrameUpdate } from '../preparation/tracking.js';
import { type Protocol, allSettings } from '../protocol.js';
import { applyEach } from '../tomography/linear.js';
import { type Square, distortionOf } from '../tomography/readout.js';
import { type SettingTable, tabulateSettings } from './settings.js';

/** The chances that a true 0 is recorded as 1, and a true 1 as 0. */
export interface Misreads {
  flip0: number;
  flip1: number;
}

/** How a data qubit is misread in a basis, the pulse that turns it included. */
export type ReadoutModel = (dataQubit: number, basis: Basis) => Misreads;

/** Null if the protocol's settings do not reveal its fidelity. */
export const settingTables = memoised((protocol: Protocol) => tabulateSettings(protocol.state, allSettings(protocol)));

/** The circuits whose shots the fidelity uses; none if the protocol's settings do not reveal it. */
export function fidelitySettings(protocol: Protocol): string[] {
  return Object.keys(settingTables(protocol) ?? {});
}

/** Of those circuits, the ones with no accepted shot that passes the stabilizers which they see. */
export function settingsWithNoShot(protocol: Protocol, accepted: (circuit: string) => readonly number[]): string[] {
  return Object.entries(settingTables(protocol) ?? {})
    .filter(([name, { passes }]) => !accepted(name).some((count, readout) => count > 0 && passes[readout] > 0))
    .map(([name]) => name);
}

/** A function of the readout, changed on each qubit by a matrix that depends on how that qubit is misread. */
export function adjustedFor(
  readout: ReadoutModel,
  table: Float64Array,
  bases: Pauli,
  matrixOf: (misreads: Misreads) => Square,
): Float64Array {
  return applyEach(
    table.slice(),
    [...bases].reverse().map((basis, qubit) => matrixOf(readout(qubit, basis as Basis))),
  );
}

/** Gives a function of the recorded bit whose mean is that of the given one over the true bit. */
function undoing({ flip0, flip1 }: Misreads): Square {
  const contrast = 1 - flip0 - flip1;
  return [(1 - flip1) / contrast, -flip0 / contrast, -flip1 / contrast, (1 - flip0) / contrast];
}

/** That none of N shots shows an error still allows a rate of 3/N, which is two of these. */
const UNSEEN_SHOTS = 1.5;

/** The mean value of the passing shots, and its variance to first order. Null if no shot passes. */
function meanOverPassing(
  weights: readonly number[],
  table: SettingTable,
  shots: number | null,
  readout: ReadoutModel | null,
): { mean: number; variance: number } | null {
  const [passes, values] = [table.passes, table.values].map((each) =>
    readout ? adjustedFor(readout, each, table.bases, undoing) : each,
  );
  const total = (term: (index: number) => number): number => sum(weights.map((weight, index) => weight * term(index)));
  const passing = total((index) => passes[index]);
  if (passing <= 0) return null;
  const mean = total((index) => values[index]) / passing;
  const variance = total((index) => (values[index] - mean * passes[index]) ** 2) / passing ** 2;
  if (shots !== null) return { mean, variance: variance / shots };
  const range = Math.max(...table.values) - Math.min(...table.values);
  return { mean, variance: variance + ((UNSEEN_SHOTS * range) / passing) ** 2 };
}

/**
 * `accepted` holds, for each circuit, the weight of the accepted shots by their readout: probabilities for `shots`
 * shots, or with `shots` null, counts. With no passing shot in some setting, nothing is known: the error is 1/2.
 */
export function estimateFidelity(
  protocol: Protocol,
  accepted: (circuit: string) => readonly number[],
  shots: number | null,
  readout: ReadoutModel | null = null,
): Estimate {
  const base = 2 ** -protocol.state.code.logicalQubitCount;
  const parts = Object.entries(settingTables(protocol)!).map(([name, table]) =>
    meanOverPassing(accepted(name), table, shots, readout),
  );
  if (!parts.every((part) => part !== null)) return { value: base, error: 0.5 };
  return {
    value: base + sum(parts.map(({ mean }) => mean)),
    error: Math.min(0.5, Math.sqrt(sum(parts.map(({ variance }) => variance)))),
  };
}

/**
 * What a calibration says of reading the data, as `basisChange` turns them. Where the frame inverts a qubit's reading,
 * its two errors change places: in every shot, or if that follows a result, in half of them.
 */
export function readoutModelOf(
  dataQubits: readonly number[],
  device: Device,
  model: NoiseModel,
  frame: readonly FrameUpdate[] = [],
): ReadoutModel {
  return (dataQubit, basis) => {
    const qubit = dataQubits[dataQubit];
    const channels = localChannels([...basisChange(basis, qubit), measure(qubit, 0)], device, model);
    const { flip0, flip1 } = channels.find((channel) => channel.kind === 'measure')!;
    const { shrink, shift } = distortionOf(channels);
    const chanceOfOne = (z: number): number => flip0 + ((1 - flip0 - flip1) * (1 - (shrink * z + shift))) / 2;
    const own = { flip0: chanceOfOne(1), flip1: 1 - chanceOfOne(-1) };
    const { bits, isInverted } = addParities(
      ...frame.filter(({ pauli }) => !['I', basis].includes(letterOn(pauli, dataQubit))),
    );
    const exchanged = (own.flip1 - own.flip0) * (bits.length > 0 ? 0.5 : isInverted ? 1 : 0);
    return { flip0: own.flip0 + exchanged, flip1: own.flip1 - exchanged };
  };
}
