// A Gaussian process over points whose coordinates are categories. Each value has a weight, two points lie apart by the
// weights of the values in which they differ, and their targets correlate by 1 / (1 + distance). So points that differ
// only in weightless values are equivalent, and measuring one measures them all.

/** For each axis, the id of a value. No two axes share an id. */
export type Point = readonly number[];

export interface Sample {
  points: readonly Point[];
  /** With mean 0. */
  targets: readonly number[];
  /** The variance of a measurement, as a share of the variance among points. Above 0, or equivalent points would be singular. */
  noise: number;
}

/** By value id. */
export type Weights = Float64Array;

/** The variance of the level that all points share, which is unknown too. */
const LEVEL = 1;

export function correlation(a: Point, b: Point, weights: Weights): number {
  let distance = 0;
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) distance += weights[a[axis]] + weights[b[axis]];
  return 1 / (1 + distance);
}

/** Over the length of `a`. */
export function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Solves `lower x = right`, for the rows of a lower triangle. */
export function solve(lower: readonly number[][], right: (row: number) => number): number[] {
  const x: number[] = [];
  for (let i = 0; i < lower.length; i++) x.push((right(i) - dot(x, lower[i])) / lower[i][i]);
  return x;
}

/** The rows of the Cholesky factor of the sample's covariance. */
export function factorise({ points, noise }: Sample, weights: Weights): number[][] {
  const lower: number[][] = [];
  for (const point of points) {
    const row = solve(lower, (i) => LEVEL + correlation(point, points[i], weights));
    row.push(Math.sqrt(LEVEL + 1 + noise - dot(row, row)));
    lower.push(row);
  }
  return lower;
}

/** In units of the targets' deviation before any sample. */
export interface Prediction {
  point: Point;
  mean: number;
  variance: number;
  /** Its covariance with the sample, whitened. */
  loadings: number[];
}

export interface GaussianProcess {
  /** The greatest target of the sample, in the predictions' units. */
  highest: number;
  predict: (point: Point) => Prediction;
  /** Shrinks the variances as measuring `chosen` will, whatever it scores, so that one step's choices are not equivalent. */
  expectMeasurement: (chosen: Prediction, others: readonly Prediction[]) => void;
}

export function fitGaussianProcess(sample: Sample, weights: Weights): GaussianProcess {
  const { points, targets, noise } = sample;
  const lower = factorise(sample, weights);
  const whitened = solve(lower, (i) => targets[i]);
  const unit = Math.sqrt(dot(whitened, whitened) / whitened.length) || 1;
  return {
    highest: Math.max(...targets) / unit,
    predict(point) {
      const loadings = solve(lower, (i) => LEVEL + correlation(point, points[i], weights));
      return { point, loadings, mean: dot(whitened, loadings) / unit, variance: LEVEL + 1 - dot(loadings, loadings) };
    },
    expectMeasurement(chosen, others) {
      const spread = Math.sqrt(chosen.variance + noise);
      for (const other of others) {
        const covariance = LEVEL + correlation(other.point, chosen.point, weights);
        const loading = (covariance - dot(chosen.loadings, other.loadings)) / spread;
        other.loadings.push(loading);
        other.variance -= loading ** 2;
      }
    },
  };
}
