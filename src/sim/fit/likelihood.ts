// The likeliest values of some unknown figures, given counts. Probabilities are nearly linear in error rates, so the
// circuits are simulated for their slopes, and the likelihood is maximised on that linear model.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { clamp, sum } from '../../common/statistics.js';

export interface Unknown {
  /** The mean and standard deviation of its normal prior. */
  prior: number;
  spread: number;
  least: number;
  most: number;
  /** The change by which slopes are taken. A large one would bend them, and so seem to tell apart what counts cannot. */
  step: number;
  /** Whether it is the logarithm of a rate, and not a rate. */
  isLogarithm?: boolean;
  /** The index of an excess: this one's effect is times 1 + that. Counts fix only the product, so the model must hold it. */
  scaledBy?: number;
}

/** One run's counts by kind of outcome, and each kind's probability near the values `around`. */
export interface LinearRun {
  counts: readonly number[];
  around: readonly number[];
  probabilities: readonly number[];
  /** By unknown, the change of each probability with its rate; null where it has no effect. */
  slopes: (readonly number[] | null)[];
}

export interface Likeliest {
  values: number[];
  /** Standard errors, under the priors. */
  errors: number[];
  logLikelihood: number;
}

/** Stands in for a probability of 0, at which one shot would outweigh all others. */
const LEAST_PROBABILITY = 1e-12;
/** A probability follows its slopes down to this share of itself, and then tends to 0. */
const LINEAR_DOWN_TO = 0.1;
const MAX_STEPS = 200;
const MAX_HALVINGS = 30;
/** Of the log-likelihood. */
const CONVERGED = 1e-6;
/** Kinds of outcome that expect fewer shots than this are pooled, so that chi-squared holds. */
const FEW_SHOTS = 5;

export function rateOf({ isLogarithm }: Unknown, value: number): number {
  return isLogarithm ? Math.exp(value) : value;
}

/** How far an unknown has moved along its slopes, and the derivatives of that by itself and by its excess. */
function moveOf(
  { around }: LinearRun,
  unknowns: readonly Unknown[],
  values: readonly number[],
  k: number,
): { change: number; byItself: number; byExcess: number } {
  const { scaledBy, isLogarithm } = unknowns[k];
  const own = rateOf(unknowns[k], values[k]) - rateOf(unknowns[k], around[k]);
  const scale = scaledBy === undefined ? 1 : (1 + values[scaledBy]) / (1 + around[scaledBy]);
  return {
    change: scale * own,
    byItself: scale * (isLogarithm ? Math.exp(values[k]) : 1),
    byExcess: scaledBy === undefined ? 0 : own / (1 + around[scaledBy]),
  };
}

/** Each probability at `values`, and the factor that its slopes have there. */
function predict(run: LinearRun, unknowns: readonly Unknown[], values: readonly number[]): [number[], number[]] {
  const linear = [...run.probabilities];
  run.slopes.forEach((slopes, k) => {
    const { change } = moveOf(run, unknowns, values, k);
    slopes?.forEach((slope, kind) => (linear[kind] += change * slope));
  });
  const factors = linear.map(() => 1);
  const probabilities = linear.map((value, kind) => {
    const floor = LINEAR_DOWN_TO * Math.max(run.probabilities[kind], LEAST_PROBABILITY);
    if (value >= floor) return value;
    factors[kind] = Math.exp(Math.max(-30, value / floor - 1));
    return floor * factors[kind];
  });
  return [probabilities, factors];
}

/** Up to a constant. It is Poisson's, which is the multinomial one while the probabilities add up to 1. */
function logLikelihoodOf(runs: readonly LinearRun[], unknowns: readonly Unknown[], values: readonly number[]): number {
  return sum(
    runs.map((run) => {
      const shots = sum(run.counts);
      return sum(predict(run, unknowns, values)[0].map((p, kind) => run.counts[kind] * Math.log(p) - shots * p));
    }),
  );
}

/** The gradient of the log-posterior, and Fisher's information with the priors'. */
function curvatureAt(
  runs: readonly LinearRun[],
  unknowns: readonly Unknown[],
  values: readonly number[],
  dispersion: number,
): { gradient: number[]; information: number[][] } {
  const gradient = unknowns.map(({ prior, spread }, k) => (prior - values[k]) / spread ** 2);
  const information = unknowns.map(({ spread }, k) => unknowns.map((_, l) => (k === l ? 1 / spread ** 2 : 0)));
  for (const run of runs) {
    const shots = sum(run.counts);
    const felt = run.slopes.flatMap((slopes, k) => (slopes ? k : []));
    const moves = felt.map((k) => moveOf(run, unknowns, values, k));
    const excesses = felt.map((k) => felt.indexOf(unknowns[k].scaledBy ?? -1));
    const [probabilities, factors] = predict(run, unknowns, values);
    probabilities.forEach((p, kind) => {
      const slopes = felt.map(() => 0);
      felt.forEach((k, i) => {
        const slope = run.slopes[k]![kind] * factors[kind];
        slopes[i] += slope * moves[i].byItself;
        if (excesses[i] >= 0) slopes[excesses[i]] += slope * moves[i].byExcess;
      });
      felt.forEach((k, i) => {
        gradient[k] += ((run.counts[kind] / p - shots) * slopes[i]) / dispersion;
        const weighted = (shots * slopes[i]) / (p * dispersion);
        for (let j = 0; j <= i; j++) information[k][felt[j]] += weighted * slopes[j];
      });
    });
  }
  return {
    gradient,
    information: information.map((row, k) => row.map((entry, l) => (l > k ? information[l][k] : entry))),
  };
}

/** Newton's step, with each unknown held that lies at a bound and pushes against it. */
function stepFrom(
  values: readonly number[],
  unknowns: readonly Unknown[],
  { gradient, information }: ReturnType<typeof curvatureAt>,
): number[] {
  const isHeld = unknowns.map(({ least, most }, k) => (gradient[k] < 0 ? values[k] <= least : values[k] >= most));
  const free = information.map((row, k) => row.map((entry, l) => (isHeld[k] || isHeld[l] ? Number(k === l) : entry)));
  const push = Matrix.columnVector(gradient.map((part, k) => (isHeld[k] ? 0 : part)));
  return new CholeskyDecomposition(free).solve(push).to1DArray();
}

/** `dispersion` is how many times the variance of shot noise the counts stray from any fit. It weakens them to match. */
export function maximiseLikelihood(
  runs: readonly LinearRun[],
  unknowns: readonly Unknown[],
  start: readonly number[],
  dispersion = 1,
): Likeliest {
  const bounded = (some: readonly number[]): number[] =>
    some.map((value, k) => clamp(value, unknowns[k].least, unknowns[k].most));
  const posteriorAt = (some: readonly number[]): number =>
    logLikelihoodOf(runs, unknowns, some) / dispersion -
    sum(unknowns.map(({ prior, spread }, k) => ((some[k] - prior) / spread) ** 2)) / 2;
  let values = bounded(start);
  let posterior = posteriorAt(values);
  for (let steps = 0, gain = Infinity; steps < MAX_STEPS && gain > CONVERGED; steps++) {
    const step = stepFrom(values, unknowns, curvatureAt(runs, unknowns, values, dispersion));
    gain = 0;
    for (let halvings = 0; halvings < MAX_HALVINGS && gain <= 0; halvings++) {
      const tried = bounded(values.map((value, k) => value + step[k] / 2 ** halvings));
      gain = posteriorAt(tried) - posterior;
      if (gain <= 0) continue;
      values = tried;
      posterior += gain;
    }
  }
  const { information } = curvatureAt(runs, unknowns, values, dispersion);
  const covariance = new CholeskyDecomposition(information).solve(Matrix.eye(unknowns.length));
  return { values, errors: covariance.diag().map(Math.sqrt), logLikelihood: logLikelihoodOf(runs, unknowns, values) };
}

/** Pearson's chi-squared for each degree of freedom that a fit leaves: near 1 for a right model. Null if it leaves too few. */
export function dispersionOf(runs: readonly LinearRun[], unknowns: readonly Unknown[], fit: Likeliest): number | null {
  let chiSquared = 0;
  let freedom = -sum(unknowns.map(({ spread }, k) => 1 - (fit.errors[k] / spread) ** 2));
  for (const run of runs) {
    const shots = sum(run.counts);
    const rare = { seen: 0, expected: 0 };
    const kinds = predict(run, unknowns, fit.values)[0].flatMap((p, kind) => {
      if (shots * p >= FEW_SHOTS) return { seen: run.counts[kind], expected: shots * p };
      rare.seen += run.counts[kind];
      rare.expected += shots * p;
      return [];
    });
    if (rare.expected >= 1 || rare.seen >= FEW_SHOTS) kinds.push(rare);
    chiSquared += sum(kinds.map(({ seen, expected }) => (seen - expected) ** 2 / Math.max(expected, 1)));
    freedom += kinds.length - 1;
  }
  return freedom >= 3 ? chiSquared / freedom : null;
}
