// Which of a `realistic` result's figures IBM published and which were assumed, and how much the assumed ones matter.
import { type Operation, flattenBranches } from '../circuit/circuit.js';
import { distinct, mapValues } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { counted, formatNumber, listedWithAnd } from '../common/format.js';
import { assumptionsOf, coupledPairs, withAssumptions } from '../devices/assumptions.js';
import type { Assumptions, CoupledPair, Device } from '../devices/device.js';
import type { Averaging } from './fast/offsets.js';

/** Where a figure comes from, for the qubits or pairs in use. */
interface Origins<Part> {
  published: Part[];
  assumed: Part[];
}

/** A result with assumed figures halved, and with them doubled. */
export interface Sensitivity {
  halved: number;
  doubled: number;
}

export interface AssumptionReport {
  /** What was assumed, by the field that changes it. */
  values: Record<keyof Assumptions, number>;
  init_error: Origins<number>;
  zz: Origins<[number, number]>;
  /** IBM publishes none. */
  frequency_offset: Origins<number>;
  /** With all assumed figures scaled together, and with each alone. */
  sensitivity: Sensitivity & { by_field: Record<keyof Assumptions, Sensitivity> };
  /** How far the result is from that of a finer average over the offsets; null where that would take too long. */
  averaging_error: number | null;
}

function split<Part>(parts: readonly Part[], isPublished: (part: Part) => boolean): Origins<Part> {
  return { published: parts.filter(isPublished), assumed: parts.filter((part) => !isPublished(part)) };
}

/** `resultOn` gives the figure whose sensitivity is wanted, and `nominal` is its value on `device`. */
export function reportAssumptions(
  operations: readonly Operation[],
  device: Device,
  nominal: number,
  resultOn: (device: Device, averaging: Averaging) => number,
): AssumptionReport {
  const active = flattenBranches(operations).filter(({ kind }) => kind !== 'barrier' && kind !== 'delay');
  const qubits = distinct(active.flatMap((operation) => operation.qubits)).sort((a, b) => a - b);
  const pairs = coupledPairs(device).filter(([low, high]) => qubits.includes(low) && qubits.includes(high));
  const zz = split(pairs, ([, , hertz]) => hertz !== null);
  const endsOf = ([low, high]: CoupledPair): [number, number] => [low, high];
  const values = assumptionsOf(device);
  const scaling = (some: Partial<typeof values>): Sensitivity => {
    const [halved, doubled] = [0.5, 2].map((factor) => {
      const scaled = Object.entries(some).map(([field, value]) => [field, factor * value]);
      return resultOn(withAssumptions(device, Object.fromEntries(scaled)), 'standard');
    });
    return { halved, doubled };
  };
  let averaging_error: number | null = null;
  try {
    averaging_error = Math.abs(resultOn(device, 'fine') - nominal);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return {
    values,
    init_error: split(qubits, (qubit) => device.qubits[qubit].initError !== undefined),
    zz: { published: zz.published.map(endsOf), assumed: zz.assumed.map(endsOf) },
    frequency_offset: { published: [], assumed: qubits },
    sensitivity: { ...scaling(values), by_field: mapValues(values, (value, field) => scaling({ [field]: value })) },
    averaging_error,
  };
}

/** A line for what was published, if anything was, and one for what was assumed. */
export function describeOrigins({ values, init_error, zz }: AssumptionReport): string[] {
  const published = [
    ...(init_error.published.length > 0
      ? [`the initial error of ${counted(init_error.published.length, 'qubit')}`]
      : []),
    ...(zz.published.length > 0 ? [`the ZZ of ${counted(zz.published.length, 'pair')}`] : []),
  ];
  const assumed = [
    ...(init_error.assumed.length > 0
      ? [
          `initial errors of ${values.assumed_init_share} x prob_meas1_prep0 on ${counted(init_error.assumed.length, 'qubit')}`,
        ]
      : []),
    ...(zz.assumed.length > 0 ? [`ZZ of ${values.assumed_zz_khz} kHz on ${counted(zz.assumed.length, 'pair')}`] : []),
    `offsets of ${values.assumed_offset_khz} kHz`,
  ];
  return [
    ...(published.length > 0 ? [`Published: ${listedWithAnd(published)}.`] : []),
    `Assumed: ${listedWithAnd(assumed)}.`,
  ];
}

/** `what` names the figure, such as "the logical error is". */
export function describeSensitivity({ sensitivity, averaging_error }: AssumptionReport, what: string): string {
  const [halved, doubled] = [sensitivity.halved, sensitivity.doubled].map((value) => formatNumber(value, 3));
  const error = averaging_error === null ? 'unchecked, as the circuit is too large' : formatNumber(averaging_error, 1);
  return `With those halved ${what} ${halved}, and doubled ${doubled}. Averaging error: ${error}.`;
}
