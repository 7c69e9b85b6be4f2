import { groupBy } from '../../common/collections.js';
import { mean } from '../../common/statistics.js';
import { type Value, fieldValue } from '../../experiment/recipe.js';
import type { ScoreName } from '../scores/index.js';
import type { ScoredTrial } from '../trial.js';

/** A trial, reduced to what comparisons need. Its score and error are shares of the score's scale. */
export interface Row {
  /** One character for each column: the index of the trial's value among that column's values. */
  codes: string;
  /** Equal for rows that ran the same circuits. */
  circuit: string;
  score: number;
  /** 0 for an exact score. */
  error: number;
}

/** A rung's results, with a column for each field that took more than one value. */
export interface Table {
  columns: { field: string; values: Value[] }[];
  rows: Row[];
  /** The mean size of the scores. */
  scale: number;
  score: ScoreName;
}

/** Shares of the score's scale: below the first a difference is rounding, and below the second it earns no rule. */
export const ROUNDING = 1e-9;
export const NEGLIGIBLE = 0.005;

export function tabulate(trials: readonly ScoredTrial[], fields: readonly string[], score: ScoreName): Table {
  const columns = fields.map((field) => encode(field, trials)).filter(({ values }) => values.length > 1);
  const scale = mean(trials.map(({ cheap }) => Math.abs(cheap.score))) || 1;
  const rows = trials.map(({ cheap, circuit_hash }, index) => ({
    // Sampled scores are separate draws, even of one circuit.
    circuit: (!cheap.sampled && circuit_hash) || `row ${index}`,
    codes: String.fromCharCode(...columns.map(({ codes }) => codes[index])),
    score: cheap.score / scale,
    error: cheap.sampled ? cheap.standard_error / scale : 0,
  }));
  return { columns, rows: [...new Map(rows.map((row) => [row.codes, row])).values()], scale, score };
}

function encode(field: string, trials: readonly ScoredTrial[]): { field: string; values: Value[]; codes: number[] } {
  const known = new Map<string, number>();
  const values: Value[] = [];
  const codes = trials.map(({ spec }) => {
    const key = JSON.stringify(fieldValue(spec, field));
    const code = known.get(key) ?? values.push(fieldValue(spec, field)) - 1;
    known.set(key, code);
    return code;
  });
  return { field, values, codes };
}

/** Groups of two or more rows that are equal in every column but `first` and `second`, where `first <= second`. */
export function matchedGroups(rows: readonly Row[], first: number, second = first): Row[][] {
  const others = ({ codes }: Row): string =>
    codes.slice(0, first) + codes.slice(first + 1, second) + codes.slice(second + 1);
  return [...groupBy(rows, others).values()].filter((group) => group.length > 1);
}

/** A difference in score within one matched group. */
export interface Contrast {
  size: number;
  error: number;
}

/** The mean of contrasts from separate groups, whose errors are independent. */
export function pooled(contrasts: readonly Contrast[]): Contrast {
  const variance = mean(contrasts.map(({ error }) => error ** 2)) / contrasts.length;
  return { size: mean(contrasts.map(({ size }) => size)), error: Math.sqrt(variance) };
}

/** 1 or -1 for a contrast that exceeds both `least` and `errors` standard errors; else 0. */
export function signOf({ size, error }: Contrast, least: number, errors: number): number {
  return Math.abs(size) > Math.max(least, errors * error) ? Math.sign(size) : 0;
}
