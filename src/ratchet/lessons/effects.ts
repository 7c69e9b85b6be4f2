// The effect of each value, from recipes that differ in that field alone.
import { groupBy } from '../../common/collections.js';
import { sigmasNeeded, sum } from '../../common/statistics.js';
import type { Value } from '../../experiment/recipe.js';
import {
  type Contrast,
  NEGLIGIBLE,
  ROUNDING,
  type Row,
  type Table,
  matchedGroups,
  pooled,
  signOf,
} from './comparisons.js';

/** `met` lists no more values than this. */
const RIVALS_NAMED = 3;

export interface ValueEffect {
  value: Value;
  /** Its score less the mean of the values that it met, as a share of the score's scale. */
  effect: number;
  /** 0 for exact scores. */
  standard_error: number;
  /** The settings of the other fields in which it met another value. */
  comparisons: number;
  /** In how many of them it was clearly above the others' mean, and clearly below it. */
  better: number;
  worse: number;
  /** Whether the effect is neither negligible nor within its error. */
  significant: boolean;
  /** The values that it met, if they are few; else empty. */
  met: Value[];
  /** The values that it met, if it came first in every comparison; else empty. */
  always_beat: Value[];
}

export interface FieldEffect {
  dimension: string;
  /** `unresolved` is within the errors of sampled scores; `unmeasured` never changed alone. */
  verdict: 'matters' | 'depends' | 'negligible' | 'nothing' | 'unresolved' | 'unmeasured';
  comparisons: number;
  /** The widest gap within one comparison, as a share of the score's scale. */
  largest_gap: number;
  values: ValueEffect[];
}

interface GroupContrast extends Contrast {
  code: number;
  group: Row[];
  /** Whether it clearly came first there. */
  led: boolean;
}

export function fieldEffects(table: Table): FieldEffect[] {
  // Every value is tested, in both directions.
  const errors = sigmasNeeded(2 * sum(table.columns.map(({ values }) => values.length)));
  return table.columns.map(({ field, values }, column) => {
    const groups = matchedGroups(table.rows, column).map((group) => group.sort((a, b) => b.score - a.score));
    const contrasts = groupBy(
      groups.flatMap((group) => contrastsIn(group, column)),
      ({ code }) => code,
    );
    const effects = [...contrasts]
      .map(([code, own]) => ({
        value: values[code],
        ...summarise(own, errors),
        met: fewMetBy(own, column).map((other) => values[other]),
        always_beat: beatenBy(own, column).map((other) => values[other]),
      }))
      .sort((a, b) => b.effect - a.effect);
    const gap = groups.reduce((widest, group) => Math.max(widest, group[0].score - group[group.length - 1].score), 0);
    return {
      dimension: field,
      verdict: verdictOf(effects, gap),
      comparisons: groups.length,
      largest_gap: gap,
      values: effects,
    };
  });
}

/** Each row of a group, which is sorted best first, against the mean of the others. */
function contrastsIn(group: Row[], column: number): GroupContrast[] {
  const others = group.length - 1;
  const total = sum(group.map(({ score }) => score));
  const variance = sum(group.map(({ error }) => error ** 2));
  const clearLead =
    group[0].score - group[1].score > Math.max(NEGLIGIBLE, 2 * Math.hypot(group[0].error, group[1].error));
  return group.map(({ codes, score, error }, place) => ({
    code: codes.charCodeAt(column),
    size: score - (total - score) / others,
    error: Math.sqrt(error ** 2 + Math.max(0, variance - error ** 2) / others ** 2),
    group,
    led: place === 0 && clearLead,
  }));
}

function summarise(contrasts: GroupContrast[], errors: number): Omit<ValueEffect, 'value' | 'met' | 'always_beat'> {
  const overall = pooled(contrasts);
  const errorsForOne = Math.max(errors, sigmasNeeded(2 * contrasts.length));
  const signs = contrasts.map((contrast) => signOf(contrast, NEGLIGIBLE, errorsForOne));
  return {
    effect: overall.size,
    standard_error: overall.error,
    comparisons: contrasts.length,
    better: signs.filter((sign) => sign > 0).length,
    worse: signs.filter((sign) => sign < 0).length,
    significant: signOf(overall, NEGLIGIBLE, errors) !== 0,
  };
}

function metBy(contrasts: GroupContrast[], column: number): number[] {
  const met = new Set(contrasts.flatMap(({ group }) => group.map(({ codes }) => codes.charCodeAt(column))));
  return [...met].filter((code) => code !== contrasts[0].code);
}

function fewMetBy(contrasts: GroupContrast[], column: number): number[] {
  // Large groups are passed over first, since a field may have thousands of values.
  const met = contrasts.some(({ group }) => group.length > RIVALS_NAMED + 1) ? [] : metBy(contrasts, column);
  return met.length > RIVALS_NAMED ? [] : met.sort((a, b) => a - b);
}

function beatenBy(contrasts: GroupContrast[], column: number): number[] {
  return contrasts.every(({ led }) => led) ? metBy(contrasts, column) : [];
}

function verdictOf(effects: ValueEffect[], largestGap: number): FieldEffect['verdict'] {
  if (effects.length === 0) return 'unmeasured';
  if (largestGap <= ROUNDING) return 'nothing';
  if (effects.some(({ significant }) => significant)) return 'matters';
  if (effects.some(({ standard_error }) => standard_error > 0)) return 'unresolved';
  return largestGap > 2 * NEGLIGIBLE ? 'depends' : 'negligible';
}
