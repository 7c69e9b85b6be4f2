// Fits figures of the `realistic` noise model, and of a calibration, to the counts of runs.
import type { Circuit, Outcomes } from '../../circuit/circuit.js';
import { getOrAdd } from '../../common/collections.js';
import type { Device, FittedField } from '../../devices/device.js';
import type { Averaging } from '../fast/offsets.js';
import { simulate } from '../simulate.js';
import {
  type Likeliest,
  type LinearRun,
  type Unknown,
  dispersionOf,
  maximiseLikelihood,
  rateOf,
} from './likelihood.js';

export interface CountedRun {
  /** As it ran, in the device's gates. */
  circuit: Circuit;
  device: Device;
  counts: Outcomes;
  /** Outcomes of one kind are counted together. By default each is of its own kind. */
  kindOf?(outcome: string): string;
}

/** An unknown, and where it goes in a device. */
export interface Figure extends Unknown {
  applyTo(device: Device, value: number): Device;
  /** By default it is felt in every run. */
  isFeltIn?(run: CountedRun): boolean;
  /** What its slopes are simulated with; by default the quickest. */
  averaging?: Averaging;
}

export interface FigureFit extends Likeliest {
  /** The runs near `values`, on which further fits need no simulation. */
  linear: LinearRun[];
  dispersion: number | null;
  /** False if the values were still moving when the fit gave up. */
  isSettled: boolean;
}

const MAX_ROUNDS = 10;
/** The slopes are taken again until no value moves by more than this many standard errors. */
const SETTLED = 0.3;

/** For each field: its limits, and how far one device may plausibly lie from the default. */
const FIELD_RANGES: Record<FittedField, Omit<Unknown, 'prior' | 'step'> & Pick<Figure, 'averaging'>> = {
  assumed_layer_excess: { least: -0.9, most: 100, spread: 0.5 },
  assumed_readout_excess: { least: -0.9, most: 100, spread: 0.3 },
  assumed_neighbour_share: { least: 0, most: 100, spread: 0.3 },
  assumed_z_bias: { least: 0, most: 0.95, spread: 0.3 },
  assumed_gate_leakage: { least: 0, most: 0.01, spread: 2e-4, averaging: 'standard' },
  assumed_readout_leakage: { least: 0, most: 0.05, spread: 1e-3, averaging: 'standard' },
};

export function figureOfField(field: FittedField, prior: number): Figure {
  return {
    ...FIELD_RANGES[field],
    prior,
    step: FIELD_RANGES[field].spread / 1000,
    applyTo: (device, value) => ({ ...device, fitted: { ...device.fitted, [field]: value } }),
  };
}

export function withFigures(device: Device, figures: readonly Figure[], values: readonly number[]): Device {
  return figures.reduce((changed, figure, k) => figure.applyTo(changed, values[k]), device);
}

function linearise(run: CountedRun, figures: readonly Figure[], around: readonly number[]): LinearRun {
  const predictedAt = (values: readonly number[], averaging: Averaging): Outcomes =>
    simulate(run.circuit, withFigures(run.device, figures, values), 'realistic', averaging);
  const exact = predictedAt(around, 'standard');
  const outcomes = Object.keys({ ...exact, ...run.counts });
  const kinds = new Map<string, number>();
  const places = outcomes.map((outcome) => getOrAdd(kinds, run.kindOf?.(outcome) ?? outcome, () => kinds.size));
  const byKind = (weights: Outcomes): number[] => {
    const totals = new Array<number>(kinds.size).fill(0);
    outcomes.forEach((outcome, i) => (totals[places[i]] += weights[outcome] ?? 0));
    return totals;
  };
  const probabilities = byKind(exact);
  const quick = byKind(predictedAt(around, 'independent'));
  const slopes = figures.map((figure, k) => {
    if (figure.isFeltIn?.(run) === false) return null;
    const { averaging = 'independent', step } = figure;
    const base = averaging === 'independent' ? quick : probabilities;
    const change = rateOf(figure, around[k] + step) - rateOf(figure, around[k]);
    return byKind(predictedAt(around.with(k, around[k] + step), averaging)).map((p, kind) => (p - base[kind]) / change);
  });
  return { counts: byKind(run.counts), around, probabilities, slopes };
}

/** Counts that stray from the fit by more than shot noise count for less, so its errors grow with the model's. */
export function fitFigures(runs: readonly CountedRun[], figures: readonly Figure[]): FigureFit {
  let around = figures.map(({ prior }) => prior);
  for (let round = 1; ; round++) {
    const linear = runs.map((run) => linearise(run, figures, around));
    const plain = maximiseLikelihood(linear, figures, around);
    const dispersion = dispersionOf(linear, figures, plain);
    const fit =
      dispersion !== null && dispersion > 1 ? maximiseLikelihood(linear, figures, plain.values, dispersion) : plain;
    const isSettled = fit.values.every((value, k) => Math.abs(value - around[k]) <= SETTLED * fit.errors[k]);
    if (isSettled || round === MAX_ROUNDS) return { ...fit, linear, dispersion, isSettled };
    around = fit.values;
  }
}
