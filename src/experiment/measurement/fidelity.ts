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
import { distortionOf } from '../tomography/readout.js';
import { type SettingTable, tabulateSettings } from './settings.js';

/** The chances that a true 0 is recorded as 1, and a true 1 as 0. */
export interface Flips {
  flip0: number;
  flip1: number;
}

/** How a data qubit is misread in a basis, the pulse that turns it included. */
export type ReadoutModel = (dataQubit: number, basis: Basis) => Flips;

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

/** A function of the recorded bits whose mean is that of `table` over the true bits. */
function undoReadout(table: Float64Array, bases: Pauli, readout: ReadoutModel): Float64Array {
  const undone = table.slice();
  for (let qubit = 0; qubit < bases.length; qubit++) {
    const { flip0, flip1 } = readout(qubit, letterOn(bases, qubit) as Basis);
    const contrast = 1 - flip0 - flip1;
    for (let low = 0; low < undone.length; low++) {
      if ((low >> qubit) & 1) continue;
      const zero = undone[low];
      const one = undone[low | (1 << qubit)];
      undone[low] = ((1 - flip1) * zero - flip0 * one) / contrast;
      undone[low | (1 << qubit)] = ((1 - flip0) * one - flip1 * zero) / contrast;
    }
  }
  return undone;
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
    readout ? undoReadout(each, table.bases, readout) : each,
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
