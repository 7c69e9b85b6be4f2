// Learns how much each value matters. The logarithm of its weight is a part that its axis shares plus a part of its own,
// so a few ties show that a whole field is idle, and a few more that two values of a field that matters act alike.
import { type Sample, type Weights, correlation, dot, factorise, solve } from './gaussian-process.js';

/** The prior: a typical weight, and the deviations of the two parts of its logarithm. */
const TYPICAL_WEIGHT = 0.08;
const AXIS_DEVIATION = 1.5;
const VALUE_DEVIATION = 1;
const ITERATIONS = 12;
/** Where an axis starts if a tie hints that it is idle. That peak of the likelihood is too narrow to find from afar. */
const IDLE_START = -3;

/** One part, which climbs by the sign of its slope in steps that grow until the sign turns (Rprop). */
class LogWeight {
  private step = 0.5;
  private direction = 0;

  constructor(
    private readonly deviation: number,
    public value = 0,
  ) {}

  climb(likelihoodSlope: number): void {
    const direction = Math.sign(likelihoodSlope - this.value / this.deviation ** 2);
    if (direction * this.direction !== 0) this.step *= direction === this.direction ? 1.2 : 0.5;
    this.value += direction * this.step;
    this.direction = direction;
  }
}

/** The most probable weights. `ids` has, for each axis, the first of its ids and the one after its last. */
export function learnWeights(sample: Sample, ids: readonly (readonly [number, number])[]): Weights {
  const weights = new Float64Array(ids[ids.length - 1][1]);
  const axes = ids.map((range, axis) => ({
    range,
    shared: new LogWeight(AXIS_DEVIATION, variesInATie(sample, axis) ? IDLE_START : 0),
    own: new Map(sample.points.map((point) => [point[axis], new LogWeight(VALUE_DEVIATION)])),
  }));
  const weigh = (): Weights => {
    for (const { range, shared, own } of axes) {
      weights.fill(TYPICAL_WEIGHT * Math.exp(shared.value), ...range);
      for (const [id, part] of own) weights[id] *= Math.exp(part.value);
    }
    return weights;
  };
  for (let round = 0; round < ITERATIONS; round++) {
    const slopes = likelihoodGradient(sample, weigh());
    for (const { shared, own } of axes) {
      shared.climb([...own.keys()].reduce((total, id) => total + slopes[id] * weights[id], 0));
      for (const [id, part] of own) part.climb(slopes[id] * weights[id]);
    }
  }
  return weigh();
}

function variesInATie({ points, targets }: Sample, axis: number): boolean {
  return points.some((point, i) => point[axis] !== points[targets.indexOf(targets[i])][axis]);
}

/** The slope of the sample's log likelihood in each weight, at the best overall variance. */
function likelihoodGradient(sample: Sample, weights: Weights): Float64Array {
  const { points, targets } = sample;
  const lower = factorise(sample, weights);
  const whitened = solve(lower, (i) => targets[i]);
  const variance = dot(whitened, whitened) / whitened.length || 1;
  // The columns of the factor's inverse, whose dot products are the entries of the covariance's inverse.
  const columns = points.map((_, column) => solve(lower, (row) => Number(row === column)));
  const dualWeights = columns.map((column) => dot(column, whitened));

  const slopes = new Float64Array(weights.length);
  for (let i = 0; i < points.length; i++) {
    for (let j = 0; j < i; j++) {
      const a = points[i];
      const b = points[j];
      const slope =
        (dot(columns[i], columns[j]) - (dualWeights[i] * dualWeights[j]) / variance) * correlation(a, b, weights) ** 2;
      for (let axis = 0; axis < a.length; axis++) {
        if (a[axis] === b[axis]) continue;
        slopes[a[axis]] += slope;
        slopes[b[axis]] += slope;
      }
    }
  }
  return slopes;
}
