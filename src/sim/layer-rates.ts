// How often each step of a layer errs, under `uniform` and `si1000` noise.
import type { Operation } from '../circuit/circuit.js';
import { DEFAULT_PHYSICAL_ERROR } from '../devices/abstract.js';
import type { Device } from '../devices/device.js';
import { type Channel, idealChannels } from './channels.js';
import type { LayeredModel } from './models.js';

/** Chances of an error. Each that is depolarizing is shared evenly by the Paulis other than the identity, as in Stim. */
export interface LayerRates {
  twoQubit: number;
  /** After a one-qubit gate, and on an idle qubit. */
  oneQubit: number;
  wrongReset: number;
  misread: number;
  afterMeasurement: number;
  /** More on an idle qubit, in a layer in which another is measured or reset. */
  waiting: number;
}

/** `si1000` is that of Gidney, Newman, Fowler and Broughton (arXiv:2108.10457), in the form of Gidney's later circuits. */
export function layerRates(model: LayeredModel, p: number): LayerRates {
  return model === 'uniform'
    ? { twoQubit: p, oneQubit: p, wrongReset: p, misread: p, afterMeasurement: p, waiting: 0 }
    : { twoQubit: p, oneQubit: p / 10, wrongReset: 2 * p, misread: 5 * p, afterMeasurement: p, waiting: 2 * p };
}

/** A device whose qubits all have an `initError` of 0, as checked bare qubits do, has no wrong resets. */
export function ratesOn({ physicalError = DEFAULT_PHYSICAL_ERROR, qubits }: Device, model: LayeredModel): LayerRates {
  const rates = layerRates(model, physicalError);
  return qubits.every(({ initError }) => initError === 0) ? { ...rates, wrongReset: 0 } : rates;
}

/** The operations with no noise but that their measurements are misread. */
export function misreadChannels(operations: readonly Operation[], { misread }: Pick<LayerRates, 'misread'>): Channel[] {
  return idealChannels(operations).map((channel) =>
    channel.kind === 'measure' ? { ...channel, flip0: misread, flip1: misread } : channel,
  );
}
