// The size of each value's effect, from recipes that differ in that field alone. It describes, and pairwise.ts decides.
import { groupBy } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import type { Value } from '../../experiment/recipe.js';
import { type Contrast, NEGLIGIBLE, ROUNDING, type Row, type Table, matchedGroups, pooled } from './comparisons.js';
import { type Advantage, comparisonsOf } from './pairwise.js';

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
  /** In how many of them it was above the others' mean, and below it, by more than is negligible. */
  better: number;
  worse: number;
  /** Whether the effect is not negligible, and an advantage or a disadvantage bears it out. */
  significant: boolean;
  /** The values that it met, if they are few; else empty. */
  met: Value[];
  /** The values that it beat each time, if it came first in every comparison; else empty. */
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
}

export function fieldEffects(table: Table, advantages: readonly Advantage[]): FieldEffect[] {
  return table.columns.map(({ field, values }, column) => {
    const groups = matchedGroups(table.rows, column).map((group) => group.sort((a, b) => b.score - a.score));
    const contrasts = groups.flatMap((group) => contrastsIn(group, column));
    const own = advantages.filter((advantage) => advantage.field === field);
    const won = groupBy(own, ({ better }) => better);
    const beaten = new Set(own.map(({ worse }) => worse));
    const effects = [...groupBy(contrasts, ({ code }) => code)].map(([code, its]): ValueEffect => {
      const value = values[code];
      const { size, error } = pooled(its);
      const sweeps = (won.get(value) ?? []).filter((each) => each.wins === comparisonsOf(each));
      const isAlwaysFirst = its.every(({ group }) => group[0].codes.charCodeAt(column) === code);
      return {
        value,
        effect: size,
        standard_error: error,
        comparisons: its.length,
        better: its.filter((each) => each.size > NEGLIGIBLE).length,
        worse: its.filter((each) => each.size < -NEGLIGIBLE).length,
        significant: Math.abs(size) > NEGLIGIBLE && (size > 0 ? won : beaten).has(value),
        met: fewMetBy(its, column).map((other) => values[other]),
        always_beat: isAlwaysFirst ? sweeps.map(({ worse }) => worse) : [],
      };
    });
    const gap = groups.reduce((widest, group) => Math.max(widest, group[0].score - group[group.length - 1].score), 0);
    return {
      dimension: field,
      verdict: own.length > 0 ? 'matters' : verdictWithNoAdvantage(effects, gap),
      comparisons: groups.length,
      largest_gap: gap,
      values: effects.sort((a, b) => b.effect - a.effect),
    };
  });
}

/** Each row of a group against the mean of the others. */
function contrastsIn(group: Row[], column: number): GroupContrast[] {
  const others = group.length - 1;
  const total = sum(group.map(({ score }) => score));
  const variance = sum(group.map(({ error }) => error ** 2));
  return group.map(({ codes, score, error }) => ({
    code: codes.charCodeAt(column),
    size: score - (total - score) / others,
    error: Math.sqrt(error ** 2 + Math.max(0, variance - error ** 2) / others ** 2),
    group,
  }));
}

function fewMetBy(contrasts: GroupContrast[], column: number): number[] {
  // Large groups are passed over first, since a field may have thousands of values.
  if (contrasts.some(({ group }) => group.length > RIVALS_NAMED + 1)) return [];
  const met = new Set(contrasts.flatMap(({ group }) => group.map(({ codes }) => codes.charCodeAt(column))));
  met.delete(contrasts[0].code);
  return met.size > RIVALS_NAMED ? [] : [...met].sort((a, b) => a - b);
}

function verdictWithNoAdvantage(effects: ValueEffect[], largestGap: number): FieldEffect['verdict'] {
  if (effects.length === 0) return 'unmeasured';
  if (largestGap <= ROUNDING) return 'nothing';
  if (effects.some(({ standard_error }) => standard_error > 0)) return 'unresolved';
  return largestGap > 2 * NEGLIGIBLE ? 'depends' : 'negligible';
}
