import { canonicalJson } from './hash.js';

export interface Difference {
  /** Such as "configs.0.step_budget". */
  path: string;
  expected: unknown;
  actual: unknown;
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return value !== null && typeof value === 'object';
}

/** Where two JSON values differ. Numbers are equal within the relative `tolerance`. */
export function* differences(expected: unknown, actual: unknown, tolerance = 0, path = ''): Generator<Difference> {
  const sameLength = !Array.isArray(expected) || (Array.isArray(actual) && actual.length === expected.length);
  if (isContainer(expected) && isContainer(actual) && sameLength) {
    for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
      yield* differences(expected[key], actual[key], tolerance, path ? `${path}.${key}` : key);
    }
  } else if (typeof expected === 'number' && typeof actual === 'number') {
    if (!(Math.abs(expected - actual) <= tolerance * Math.max(1, Math.abs(expected)))) yield { path, expected, actual };
  } else if (expected !== actual) {
    yield { path, expected, actual };
  }
}

/** A value as a message shows it. */
export function abbreviate(value: unknown): string {
  const text = value === undefined ? 'absent' : canonicalJson(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}
