// How far a real run may lie from what `realistic` predicts.
import { TooLargeError } from '../common/errors.js';
import { assumptionsOf, withAssumptions } from '../devices/assumptions.js';
import type { Device } from '../devices/device.js';
import { driftedDevice } from '../devices/drift.js';

export interface Range<Value> {
  low: Value;
  high: Value;
}

/** What a device's errors are multiplied by: those from frequency offsets, and all other rates. */
export interface ErrorFactors {
  rates: number;
  offsets: number;
}

/** Between these lie most public runs. `npm run bench -- hardware-runs` finds them. */
export const RANGE_FACTORS: Range<ErrorFactors> = {
  low: { rates: 0.66, offsets: 0.78 },
  high: { rates: 2.5, offsets: 6.8 },
};

export function withErrorsScaled(device: Device, { rates, offsets }: ErrorFactors): Device {
  const { assumed_offset_khz, assumed_gate_leakage, assumed_readout_leakage } = assumptionsOf(device);
  return withAssumptions(driftedDevice(device, rates), {
    // The error from an offset goes as its square.
    assumed_offset_khz: assumed_offset_khz * Math.sqrt(offsets),
    assumed_gate_leakage: assumed_gate_leakage * rates,
    assumed_readout_leakage: assumed_readout_leakage * rates,
  });
}

/** A result on a good day and on a bad one. Null where the larger offsets of a bad day take the simulator past its limits. */
export function rangeOf<Value>(device: Device, resultOn: (device: Device) => Value): Range<Value> | null {
  try {
    const high = resultOn(withErrorsScaled(device, RANGE_FACTORS.high));
    return { low: resultOn(withErrorsScaled(device, RANGE_FACTORS.low)), high };
  } catch (error) {
    if (error instanceof TooLargeError) return null;
    throw error;
  }
}
