import type { Value } from './space.js';

/** What a lesson tells later rungs. */
export interface Rule {
  /** A field, or a pair of fields as "a+b". */
  dimension: string;
  action: 'prefer' | 'avoid' | 'fix';
  /** For a pair of fields, the pair of their values. */
  value: Value | [Value, Value];
  /** From 0 to 1. */
  confidence: number;
  reason: string;
}
