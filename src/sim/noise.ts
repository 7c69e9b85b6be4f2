// A circuit to its channels, under any noise model.
import type { Operation } from '../circuit/circuit.js';
import { durationOf } from '../circuit/schedule.js';
import type { Device } from '../devices/device.js';
import type { Channel } from './channels.js';
import { traceLayered } from './layer-noise.js';
import { ratesOn } from './layer-rates.js';
import { localChannels, waitsUnder } from './local-noise.js';
import { type NoiseModel, checkModel, isLayered } from './models.js';
import { traceRealistic } from './realistic.js';
import { type Parts, type TracedChannel, traceLocal } from './trace.js';

export * from './channels.js';
export * from './models.js';

/** A whole circuit with the device's noise. */
export function noisyChannels(operations: readonly Operation[], device: Device, model: NoiseModel): Channel[] {
  return noisyParts(operations, operations.length, device, model).body;
}

/**
 * The same, cut in two so that circuits can share a body: the first `bodyLength` operations, and an ending that only
 * turns and reads single qubits. Under `realistic` and the layered models the waits for the ending belong to the body.
 */
export function noisyParts(
  operations: readonly Operation[],
  bodyLength: number,
  device: Device,
  model: NoiseModel,
): Parts<Channel> {
  checkModel(device, model);
  if (model === 'realistic' || isLayered(model)) {
    const { body, ending } = traceParts(operations, bodyLength, device, model);
    return { body: body.map(({ channel }) => channel), ending: ending.map(({ channel }) => channel) };
  }
  const waits = waitsUnder(model, operations, device);
  return {
    body: localChannels(operations.slice(0, bodyLength), device, model, waits),
    ending: localChannels(operations.slice(bodyLength), device, model, waits.slice(bodyLength)),
  };
}

/** As `noisyParts`, with each channel traced to its operation and its source. */
export function traceParts(
  operations: readonly Operation[],
  bodyLength: number,
  device: Device,
  model: NoiseModel,
): Parts<TracedChannel> {
  checkModel(device, model);
  if (isLayered(model)) {
    // This refuses what the device lacks.
    for (const operation of operations) durationOf(operation, device);
    return traceLayered(operations, bodyLength, ratesOn(device, model));
  }
  if (model === 'realistic') return traceRealistic(operations, bodyLength, device);
  const traced = traceLocal(operations, device, model, waitsUnder(model, operations, device));
  const body = traced.filter(({ operation }) => operation < bodyLength);
  return { body, ending: traced.slice(body.length) };
}
