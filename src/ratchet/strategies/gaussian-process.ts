// A Gaussian process over points whose coordinates are categories. Two points' scores correlate by the product of
// `likeness[axis]` over the axes on which they differ, so an axis of likeness near 1 hardly matters.
import { sum } from '../../common/statistics.js';

/** For each axis, the index of a value. */
export type Point = readonly number[];

export interface Sample {
  points: readonly Point[];
  /** With mean 0 and deviation near 1. */
  heights: readonly number[];
}

/** The share of variance left unexplained, which also keeps twin points from making the covariance singular. */
const NUGGET = 0.01;
const LIKENESSES = [0.3, 0.6, 0.85, 0.97, 0.999];

function correlation(a: Point, b: Point, likeness: readonly number[]): number {
  let product = 1;
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) product *= likeness[axis];
  return product;
}

function dot(a: readonly number[], b: readonly number[], length: number): number {
  let total = 0;
  for (let i = 0; i < length; i++) total += a[i] * b[i];
  return total;
}

/** Solves `lower x = right` in place. */
function substitute(lower: readonly number[][], right: number[]): number[] {
  for (let i = 0; i < right.length; i++) right[i] = (right[i] - dot(lower[i], right, i)) / lower[i][i];
  return right;
}

/** The rows of the Cholesky factor of the points' covariance. */
function factorise(points: readonly Point[], likeness: readonly number[]): number[][] {
  const lower: number[][] = [];
  for (const point of points) {
    const row = substitute(
      lower,
      lower.map((_, i) => correlation(point, points[i], likeness)),
    );
    row.push(Math.sqrt(1 + NUGGET - dot(row, row, row.length)));
    lower.push(row);
  }
  return lower;
}

/** The logarithm of the sample's likelihood, at the best overall variance and up to a constant. */
function evidence({ points, heights }: Sample, likeness: readonly number[]): number {
  const lower = factorise(points, likeness);
  const white = substitute(lower, [...heights]);
  return (
    -(points.length / 2) * Math.log(dot(white, white, white.length) + 1e-12) -
    sum(lower.map((row, i) => Math.log(row[i])))
  );
}

/** Learns how much each axis matters, one axis at a time. A change must earn its place, as samples are small. */
export function fitLikeness(sample: Sample, axes: number): number[] {
  let likeness = new Array<number>(axes).fill(0.85);
  let best = evidence(sample, likeness);
  for (let axis = 0; axis < axes; axis++) {
    for (const value of LIKENESSES.filter((each) => each !== likeness[axis])) {
      const changed = likeness.with(axis, value);
      const found = evidence(sample, changed);
      if (found > best + 0.1) [likeness, best] = [changed, found];
    }
  }
  return likeness;
}

export interface Forecast {
  point: Point;
  mean: number;
  /** As a share of the variance before any sample. */
  variance: number;
  /** Its covariance with the sample, whitened. */
  loadings: number[];
}

export function forecast(sample: Sample, likeness: readonly number[], points: readonly Point[]): Forecast[] {
  const lower = factorise(sample.points, likeness);
  const white = substitute(lower, [...sample.heights]);
  return points.map((point) => {
    const loadings = substitute(
      lower,
      sample.points.map((known) => correlation(point, known, likeness)),
    );
    return {
      point,
      loadings,
      mean: dot(loadings, white, white.length),
      variance: 1 - dot(loadings, loadings, white.length),
    };
  });
}

/** Shrinks the variances as measuring `chosen` will, whatever it scores, so that one step's choices are not twins. */
export function expectMeasurement(chosen: Forecast, others: readonly Forecast[], likeness: readonly number[]): void {
  const spread = Math.sqrt(chosen.variance + NUGGET);
  for (const other of others) {
    const explained = dot(other.loadings, chosen.loadings, chosen.loadings.length);
    const loading = (correlation(other.point, chosen.point, likeness) - explained) / spread;
    other.loadings.push(loading);
    other.variance -= loading ** 2;
  }
}
