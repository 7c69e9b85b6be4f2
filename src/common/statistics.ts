export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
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
function upperQuantile(tail: number): number {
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
