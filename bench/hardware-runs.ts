// The noise models against public runs on IBM's devices, and the fit that gives the defaults of `realistic`.
import type { Outcomes } from '../src/circuit/circuit.js';
import { table } from '../src/cli/output.js';
import { distinct, mapValues } from '../src/common/collections.js';
import { formatFixed, formatNumber } from '../src/common/format.js';
import { mean, median, sum } from '../src/common/statistics.js';
import { DEFAULT_FIGURES, FITTED_FIELDS, NO_FITTED_EFFECTS, withAssumptions } from '../src/devices/assumptions.js';
import { fitOf } from '../src/sim/compare.js';
import { type Figure, type FigureFit, figureOfField, fitFigures, withFigures } from '../src/sim/fit/figures.js';
import { maximiseLikelihood } from '../src/sim/fit/likelihood.js';
import { type ErrorFactors, RANGE_FACTORS, type Range, rangeOf, withErrorsScaled } from '../src/sim/range.js';
import { simulate } from '../src/sim/simulate.js';
import { EVENTS, type PublicRun, RUN_FOLDERS, hasPublicRuns, readPublicRuns, shotsOf } from './public-runs.js';

type Predict = (run: PublicRun) => Outcomes;

export const MODELS = {
  scheduled: ({ circuit, device }) => simulate(circuit, device, 'scheduled'),
  'no fitted effects': ({ circuit, device }) =>
    simulate(circuit, withAssumptions(device, NO_FITTED_EFFECTS), 'realistic'),
  realistic: ({ circuit, device }) => simulate(circuit, device, 'realistic'),
} satisfies Record<string, Predict>;

/** The mean distance to the counts, that of shot noise alone, and the median of measured over predicted wrong shots. */
export function summariseRuns(
  runs: readonly PublicRun[],
  predict: Predict,
): Record<'distance' | 'shotNoise' | 'ratio', number> {
  const predictions = runs.map(predict);
  const fits = runs.map(({ counts }, k) => fitOf(predictions[k], counts));
  return {
    distance: mean(fits.map(({ distance }) => distance)),
    shotNoise: mean(fits.map(({ shot_noise_distance }) => shot_noise_distance)),
    ratio: median(runs.map((run, k) => shotsOf(run, 'wrong', run.counts) / shotsOf(run, 'wrong', predictions[k]))),
  };
}

/** For each of `EVENTS`, the shots of all the runs together: measured, and predicted. */
export function tallyEvents(runs: readonly PublicRun[], predict: Predict): { seen: number; expected: number }[] {
  const predictions = runs.map(predict);
  return EVENTS.map((event) => ({
    seen: sum(runs.map((run) => shotsOf(run, event, run.counts))),
    expected: sum(runs.map((run, k) => shotsOf(run, event, predictions[k]))),
  }));
}

/** No run tells a gate's leakage from a measurement's. */
export const FREE_FIELDS = FITTED_FIELDS.filter((field) => field !== 'assumed_gate_leakage');

/** The runs push the bias as far as it is let go. Past this, a search could live on the faults that a CZ would lack. */
const MOST_BIAS = 0.75;

/** With priors so wide that the runs alone decide. The defaults are only where the search starts. */
const FREE_FIGURES = FREE_FIELDS.map((field): Figure => {
  const figure = figureOfField(field, DEFAULT_FIGURES[field]);
  return { ...figure, spread: 1000 * figure.spread, ...(field === 'assumed_z_bias' && { most: MOST_BIAS }) };
});

/** The files of the Ramsey runs leave out the pulses on their qubits' neighbours. */
const isFitted = ({ kind }: PublicRun): boolean => kind !== 'ramsey';

export function fitDefaults(runs: readonly PublicRun[]): FigureFit {
  return fitFigures(runs.filter(isFitted), FREE_FIGURES);
}

/** A Ramsey run tells of one qubit's frequency offset, and any other of the error rates. */
const toldBy = (run: PublicRun): keyof ErrorFactors => (isFitted(run) ? 'rates' : 'offsets');

/** The share of runs left outside the range at each end. Offsets have fewer runs, and a long tail. */
const TAILS: ErrorFactors = { rates: 0.05, offsets: 0.125 };

/** The factor at which a run's wrong shots are as many as predicted, from 1/32 to 32. */
function factorOf(run: PublicRun): number {
  const seen = shotsOf(run, 'wrong', run.counts);
  let exponent = 0;
  for (let step = 2.5; step > 0.005; step /= 2) {
    const scaled = withErrorsScaled(run.device, { rates: 1, offsets: 1, [toldBy(run)]: 2 ** exponent });
    exponent += shotsOf(run, 'wrong', simulate(run.circuit, scaled, 'realistic')) < seen ? step : -step;
  }
  return 2 ** exponent;
}

function middleOf(factors: readonly number[], tail: number): Range<number> {
  const sorted = factors.toSorted((a, b) => a - b);
  const outside = Math.floor(sorted.length * tail);
  return { low: sorted[outside], high: sorted.at(-1 - outside)! };
}

export function isInRange(run: PublicRun): boolean {
  const { low, high } = rangeOf(run.device, (device) =>
    shotsOf(run, 'wrong', simulate(run.circuit, device, 'realistic')),
  )!;
  const seen = shotsOf(run, 'wrong', run.counts);
  return low <= seen && seen <= high;
}

function ratiosOf(runs: readonly PublicRun[], predict: Predict): string[] {
  return tallyEvents(runs, predict).map(({ seen, expected }) =>
    expected > 0 ? `${formatFixed(seen / expected, 2)} (${Math.round(seen)})` : '',
  );
}

const predictWith =
  (values: readonly number[]): Predict =>
  ({ circuit, device }) =>
    simulate(circuit, withFigures(device, FREE_FIGURES, values), 'realistic');

function printFit(runs: readonly PublicRun[], detecting: readonly PublicRun[]): void {
  const { values, errors, linear, logLikelihood, dispersion } = fitDefaults(runs);
  const rows = FREE_FIELDS.map((field, k) => {
    const without = maximiseLikelihood(linear, FREE_FIGURES.with(k, { ...FREE_FIGURES[k], least: 0, most: 0 }), values);
    const figures = [DEFAULT_FIGURES[field], values[k], errors[k]].map((value) => formatNumber(value, 2));
    return [
      field,
      ...figures,
      Math.round(logLikelihood - without.logLikelihood),
      ...ratiosOf(detecting, predictWith(without.values)),
    ];
  });
  console.log(
    `The fit. Runs stray from it by ${formatNumber(dispersion, 2)} times the variance of shot noise. The last columns are of a fit without that effect.`,
  );
  console.log(table(['field', 'default', 'fitted', 'standard error', 'log-likelihood lost', ...EVENTS], rows));
  const fitted = runs.filter(isFitted);
  const leftOut = distinct(fitted.map(({ source }) => source)).map((source) => {
    const others = linear.filter((_, k) => fitted[k].source !== source);
    const own = runs.filter((run) => run.source === source);
    // Only a run with resets tells leakage. With none left, it is 0, and not what this source gave.
    const isTold = (field: string): boolean =>
      field !== 'assumed_readout_leakage' ||
      fitted.some((run) => run.source !== source && run.circuit.operations.some(({ kind }) => kind === 'reset'));
    const figures = FREE_FIGURES.map((each, k) => (isTold(FREE_FIELDS[k]) ? each : { ...each, most: 0 }));
    const found = maximiseLikelihood(others, figures, values).values;
    const ratios = ratiosOf(own, predictWith(found));
    return [source, own.length, ...ratios, found.map((value) => formatNumber(value, 2)).join(', ')];
  });
  console.log('Each source under a fit that left it out: measured over predicted, and the shots measured.');
  console.log(table(['source', 'runs', ...EVENTS, 'figures'], leftOut));
}

function printRange(runs: readonly PublicRun[]): void {
  const told = runs.map((run) => ({ run, part: toldBy(run), factor: factorOf(run) }));
  const middleAmong = (some: typeof told, part: keyof ErrorFactors): Range<number> =>
    middleOf(
      some.flatMap((each) => (each.part === part ? each.factor : [])),
      TAILS[part],
    );
  for (const part of ['rates', 'offsets'] as const) {
    const { low, high } = mapValues({ ...middleAmong(told, part) }, (factor) => formatNumber(factor, 3));
    const used = `${RANGE_FACTORS.low[part]} to ${RANGE_FACTORS.high[part]}`;
    console.log(
      `The middle ${100 * (1 - 2 * TAILS[part])}% of runs had ${low} to ${high} times the ${part}. In use: ${used}.`,
    );
  }
  const rows = distinct(runs.map(({ source }) => source)).map((source) => {
    const own = told.filter(({ run }) => run.source === source);
    const { low, high } = middleAmong(
      told.filter((each) => !own.includes(each)),
      own[0].part,
    );
    const held = low === undefined ? 'no other' : own.filter(({ factor }) => low <= factor && factor <= high).length;
    return [source, own.length, own.filter(({ run }) => isInRange(run)).length, held];
  });
  const all = ['all', runs.length, sum(rows.map((row) => Number(row[2]))), ''];
  console.log(table(['source', 'runs', 'in the range', "in the other sources' range"], [...rows, all]));
}

export function benchHardwareRuns(): void {
  if (!hasPublicRuns())
    return console.log("Left out: name the runs' folders in QRATCHET_HARDWARE_RUNS and QRATCHET_DETECTING_RUNS.");
  const { plain, detecting } = mapValues(RUN_FOLDERS, readPublicRuns);
  const rows = [...distinct(plain.map(({ kind }) => kind)).sort(), 'all'].map((kind) => {
    const some = plain.filter((run) => kind === 'all' || run.kind === kind);
    const summaries = Object.values(MODELS).map((predict) => summariseRuns(some, predict));
    const cells = summaries.map(({ distance, ratio }) => `${formatFixed(distance, 4)}; ${formatFixed(ratio, 2)}`);
    return [kind, some.length, ...cells, formatFixed(summaries[0].shotNoise, 4)];
  });
  console.log('Mean total variation distance to the counts; and the median of measured over predicted error:');
  console.log(table(['kind', 'runs', ...Object.keys(MODELS), 'shot noise'], rows));
  console.log(`The ${detecting.length} runs that detect errors: measured over predicted, and the shots measured.`);
  console.log(
    table(
      ['model', ...EVENTS],
      Object.entries(MODELS).map(([name, predict]) => [name, ...ratiosOf(detecting, predict)]),
    ),
  );
  const runs = [...detecting, ...plain];
  printFit(runs, detecting);
  printRange(runs);
  console.log(`Runs from:\n  ${distinct(runs.map(({ credit }) => credit)).join('\n  ')}`);
}
