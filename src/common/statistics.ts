export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

/** The population standard deviation: 0 for one value. */
export function deviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The share of a normal distribution that lies over two deviations above its mean. */
const TWO_SIGMA_TAIL = 0.02275;

/** The point with this share of a normal distribution above it, to 4.5e-4 (Abramowitz and Stegun, 26.2.23). */
export function upperQuantile(tail: number): number {
  const t = Math.sqrt(-2 * Math.log(tail));
  return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
}

/**
 * The standard errors that the luckiest of `comparisons` leads must exceed: 2 for one, 2.76 for eight. By Bonferroni's
 * bound, chance then passes one of them no more often than it passes a single lead at 2.
 */
export function sigmasNeeded(comparisons: number): number {
  return 2 + (upperQuantile(TWO_SIGMA_TAIL / Math.max(1, comparisons)) - upperQuantile(TWO_SIGMA_TAIL));
}

/** The entry-by-entry sum of equally long lists, times `scale`. */
export function sumVectors(lists: readonly ArrayLike<number>[], scale = 1): Float64Array {
  const total = new Float64Array(lists[0].length);
  for (const list of lists) for (let i = 0; i < total.length; i++) total[i] += scale * list[i];
  return total;
}

/** A value with its standard error. */
export interface Estimate {
  value: number;
  error: number;
}

/** The product of two independent estimates, to first order. */
export function productOfEstimates(a: Estimate, b: Estimate): Estimate {
  return { value: a.value * b.value, error: Math.hypot(a.error * b.value, b.error * a.value) };
}

/** How many bits of a mask are set. */
export function countBits(mask: number): number {
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** The whole number that an exact result is, where floating point has left it a hair away. */
export function withoutRoundoff(value: number): number {
  return Math.abs(value - Math.round(value)) < 1e-12 ? Math.round(value) : value;
}

/** A lead this many standard errors above a bar clears it nine times in ten. */
export const POWER_SIGMAS = 1.28;

/** The next whole number with at most two significant digits. */
export function roundedUp(count: number): number {
  const step = 10 ** Math.max(0, Math.floor(Math.log10(count)) - 1);
  return Math.ceil(count / step) * step;
}
