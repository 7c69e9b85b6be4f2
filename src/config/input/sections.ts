// Sections of loosely typed input, whose keys match in any spelling.
import { mapValues } from '../../common/collections.js';
import { nameKey } from './scalars.js';

export function isSection(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value under a key of a section, however the key is spelt. */
export function valueUnder(section: unknown, key: string): unknown {
  if (typeof section !== 'object' || section === null) return undefined;
  return Object.entries(section).find(([written]) => nameKey(written) === nameKey(key))?.[1];
}

/** The section with the value under a key changed, if it has that key. */
export function withKeyChanged(section: unknown, key: string, change: (value: unknown) => unknown): unknown {
  if (!isSection(section)) return section;
  return mapValues(section, (value, written) => (nameKey(written) === nameKey(key) ? change(value) : value));
}
