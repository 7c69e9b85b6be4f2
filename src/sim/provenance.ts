// Which of a `realistic` result's figures IBM published and which were assumed, and how much the assumed ones matter.
import { type Operation, flattenBranches } from '../circuit/circuit.js';
import { distinct, mapValues } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { counted, formatNumber, listedWithAnd } from '../common/format.js';
import { FITTED_FIELDS, assumptionsOf, coupledPairs, withAssumptions } from '../devices/assumptions.js';
import type { Assumptions, CoupledPair, Device, FittedField, FittedFigures } from '../devices/device.js';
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
  /** What was assumed, by the field that changes it. A report of 0.2.0 lacks the fitted figures. */
  values: Record<Exclude<keyof Assumptions, FittedField>, number> & Partial<FittedFigures>;
  init_error: Origins<number>;
  zz: Origins<[number, number]>;
  /** IBM publishes none. */
  frequency_offset: Origins<number>;
  /** With all assumed figures scaled together, and with each alone. */
  sensitivity: Sensitivity & { by_field: Record<string, Sensitivity> };
  /** How far the result is from that of a finer average over the offsets; null where that would take too long. */
  averaging_error: number | null;
}

function split<Part>(parts: readonly Part[], isPublished: (part: Part) => boolean): Origins<Part> {
  return { published: parts.filter(isPublished), assumed: parts.filter((part) => !isPublished(part)) };
}

/** The fields whose effects need no run beyond the first, so that two such runs give their change. */
const QUICK_FIELDS = ['assumed_layer_excess', 'assumed_readout_excess', 'assumed_neighbour_share', 'assumed_z_bias'];

/** The figure whose sensitivity is wanted, from the results of simulations. */
export interface Sensitive<Result> {
  /** On the device as it is. */
  nominal: Result;
  resultOn(device: Device, averaging: Averaging): Result;
  /** The figure, once the result has changed as from `before` to `after`. */
  figureOf(before: Result, after: Result): number;
}

export function reportAssumptions<Result>(
  operations: readonly Operation[],
  device: Device,
  { nominal, resultOn, figureOf }: Sensitive<Result>,
): AssumptionReport {
  const active = flattenBranches(operations).filter(({ kind }) => kind !== 'barrier' && kind !== 'delay');
  const qubits = distinct(active.flatMap((operation) => operation.qubits)).sort((a, b) => a - b);
  const pairs = coupledPairs(device).filter(([low, high]) => qubits.includes(low) && qubits.includes(high));
  const zz = split(pairs, ([, , hertz]) => hertz !== null);
  const endsOf = ([low, high]: CoupledPair): [number, number] => [low, high];
  const values = assumptionsOf(device);
  const quick = resultOn(device, 'independent');
  const scaling = (some: Partial<typeof values>): Sensitivity => {
    const isQuick = Object.keys(some).every((field) => QUICK_FIELDS.includes(field));
    const [halved, doubled] = [0.5, 2].map((factor) => {
      if (Object.values(some).every((value) => value === 0)) return figureOf(nominal, nominal);
      const changed = withAssumptions(
        device,
        mapValues(some, (value) => factor * value),
      );
      return isQuick
        ? figureOf(quick, resultOn(changed, 'independent'))
        : figureOf(nominal, resultOn(changed, 'standard'));
    });
    return { halved, doubled };
  };
  let averaging_error: number | null = null;
  try {
    averaging_error = Math.abs(figureOf(nominal, resultOn(device, 'fine')) - figureOf(nominal, nominal));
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

const FITTED_IN_WORDS: Record<FittedField, (value: number) => string> = {
  assumed_layer_excess: (value) => `two-qubit errors x ${formatNumber(1 + value, 3)}`,
  assumed_readout_excess: (value) => `misreads x ${formatNumber(1 + value, 3)}`,
  assumed_neighbour_share: (value) => `faults on each neighbour at ${formatNumber(value, 2)} x a gate's error`,
  assumed_z_bias: (value) => `a Z bias of ${formatNumber(value, 2)}`,
  assumed_gate_leakage: (value) => `leakage of ${formatNumber(value, 2)} a gate`,
  assumed_readout_leakage: (value) => `leakage of ${formatNumber(value, 2)} a measurement`,
};

/** A line for what was published, if anything was, one for what was assumed, and one for the fitted effects. */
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
  const fitted = FITTED_FIELDS.flatMap((field) => (values[field] ? FITTED_IN_WORDS[field](values[field]) : []));
  return [
    ...(published.length > 0 ? [`Published: ${listedWithAnd(published)}.`] : []),
    `Assumed: ${listedWithAnd(assumed)}.`,
    ...(fitted.length > 0 ? [`Beyond the calibration: ${listedWithAnd(fitted)}.`] : []),
  ];
}

/** `what` names the figure, such as "the logical error is". */
export function describeSensitivity({ sensitivity, averaging_error }: AssumptionReport, what: string): string {
  const [halved, doubled] = [sensitivity.halved, sensitivity.doubled].map((value) => formatNumber(value, 3));
  const error = averaging_error === null ? 'unchecked, as the circuit is too large' : formatNumber(averaging_error, 1);
  return `With those halved ${what} ${halved}, and doubled ${doubled}. Error of the average over offsets: ${error}.`;
}
