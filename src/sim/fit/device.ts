// Learns a device from counts: the figures that all its parts share, and each part's own error.
import type { Circuit, Outcomes } from '../../circuit/circuit.js';
import { sigmasNeeded, sum } from '../../common/statistics.js';
import { FITTED_FIELDS, assumptionsOf } from '../../devices/assumptions.js';
import type { Device, FittedField } from '../../devices/device.js';
import { fitOf } from '../compare.js';
import { simulate } from '../simulate.js';
import { figureOfField, fitFigures, withFigures } from './figures.js';
import { type Part, partsUsedBy } from './parts.js';

export interface NamedRun {
  name: string;
  /** As it ran, in the device's gates. */
  circuit: Circuit;
  counts: Outcomes;
}

export interface FittedFigure {
  before: number;
  value: number;
  standard_error: number;
  /** False where the counts left it nearly as uncertain as it was. */
  is_measured: boolean;
}

export interface FittedPart extends Pick<Part, 'quantity' | 'qubits' | 'calibrated'> {
  part: string;
  fitted: number;
  /** Fitted over calibrated, beyond the excess that all parts share; and its 95% interval. */
  ratio: number;
  interval: [number, number];
  is_measured: boolean;
  is_worse: boolean;
}

export interface DeviceFit {
  shots: number;
  figures: Record<FittedField, FittedFigure>;
  parts: FittedPart[];
  /** The names of the parts that are worse than calibrated, the surest first. */
  worse_than_calibrated: string[];
  /** Chi-squared for each degree of freedom, which is near 1 if the model explains the counts. Null with too few outcomes. */
  dispersion: number | null;
  /** False if the figures were still moving when the fit gave up. */
  is_settled: boolean;
  /** Total variation distances from each run's counts: to the prediction before and after, and that of shot noise alone. */
  runs: { name: string; shots: number; distance_before: number; distance: number; shot_noise_distance: number }[];
}

/** The shared figure that multiplies each kind of part's error. */
const EXCESSES: Partial<Record<Part['quantity'], FittedField>> = {
  gate_error: 'assumed_layer_excess',
  misread_0: 'assumed_readout_excess',
  misread_1: 'assumed_readout_excess',
};

/** An unknown is measured if the counts bring its standard error under this share of its prior's. */
const MEASURED = 0.8;
const SIGMAS_95 = 1.96;

/**
 * `calibration` is that of the day of the runs. Where no part is worse than it says, one is named in under 5% of fits.
 * Parts that the counts cannot tell apart share an excess, and then none of them may be named.
 */
export function fitDevice(named: readonly NamedRun[], calibration: Device): { fit: DeviceFit; device: Device } {
  const before = assumptionsOf(calibration);
  const runs = named.map((run) => ({ ...run, device: calibration }));
  const parts = partsUsedBy(runs, calibration).map((part) => {
    const excess = EXCESSES[part.quantity];
    return excess ? { ...part, scaledBy: FITTED_FIELDS.indexOf(excess) } : part;
  });
  const figures = [...FITTED_FIELDS.map((field) => figureOfField(field, before[field])), ...parts];
  const { values, errors, dispersion, isSettled } = fitFigures(runs, figures);
  const device = withFigures(calibration, figures, values);
  const isMeasured = (k: number): boolean => errors[k] < MEASURED * figures[k].spread;
  const judged = parts.map(({ name, qubits, quantity, calibrated, isAssumed }, place) => {
    const k = FITTED_FIELDS.length + place;
    const ratioAt = (sigmas: number): number => Math.exp(values[k] + sigmas * errors[k]);
    const part: FittedPart = {
      ...{ part: name, qubits, quantity, calibrated, fitted: calibrated * ratioAt(0), ratio: ratioAt(0) },
      interval: [ratioAt(-SIGMAS_95), ratioAt(SIGMAS_95)],
      is_measured: isMeasured(k),
      is_worse: !isAssumed && ratioAt(-sigmasNeeded(parts.length)) > 1,
    };
    return { part, sigmas: values[k] / errors[k] };
  });
  const worse = judged.filter(({ part }) => part.is_worse).sort((a, b) => b.sigmas - a.sigmas);
  const shared = FITTED_FIELDS.map((field, k) => [
    field,
    { before: before[field], value: values[k], standard_error: errors[k], is_measured: isMeasured(k) },
  ]);
  const compared = named.map(({ name, circuit, counts }) => {
    const [first, last] = [calibration, device].map((each) => fitOf(simulate(circuit, each, 'realistic'), counts));
    const { distance, shot_noise_distance } = last;
    return { name, shots: sum(Object.values(counts)), distance_before: first.distance, distance, shot_noise_distance };
  });
  const fit: DeviceFit = {
    shots: sum(compared.map(({ shots }) => shots)),
    figures: Object.fromEntries(shared),
    parts: judged.map(({ part }) => part),
    worse_than_calibrated: [...new Set(worse.map(({ part }) => part.part))],
    dispersion,
    is_settled: isSettled,
    runs: compared,
  };
  return { fit, device };
}
