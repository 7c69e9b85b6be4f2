// Pairs of values that do more, or less, together than the sum of their own effects.
import { groupBy } from '../../common/collections.js';
import { formatNumber } from '../../common/format.js';
import { mean, median, sigmasNeeded, sum } from '../../common/statistics.js';
import type { Value } from '../../experiment/recipe.js';
import { showValue } from '../space.js';
import { type Contrast, type Row, type Table, matchedGroups, pooled, signOf } from './comparisons.js';

/** As a share of the score's scale. Larger than for one field, as effects that multiply leave a little in every pair. */
const LEAST_INTERACTION = 0.02;

/** Bounds the work in a large group. */
const MAX_CORNERS = 32;

export interface Interaction {
  dimensions: [string, string];
  values: [Value, Value];
  /** What the two add together beyond their own effects, as a share of the score's scale. */
  effect: number;
  standard_error: number;
  comparisons: number;
  /** The pair's score less the median of the pairs that it met. */
  standing: number;
  /** The four recipes that show it most. With values a, b and others a', b', the scores are of ab, a'b, ab' and a'b'. */
  example: { others: [Value, Value]; scores: number[] };
}

/** One pair of values in one matched group. */
interface Cell extends Contrast {
  codes: string;
  rectangles: number;
  standing: number;
  /** The corners of its rectangles with the least and the greatest contrast, in the order of `example`. */
  extremes: Row[][];
}

function contrastOf([row, right, left, opposite]: Row[]): number {
  return row.score - left.score - right.score + opposite.score;
}

/** The strongest interaction of each pair of fields that has one, the largest first. */
export function findInteractions({ columns, rows, scale }: Table): Interaction[] {
  const pairs = columns.flatMap((_, second) =>
    columns.slice(0, second).map((_, first) => {
      const cells = matchedGroups(rows, first, second).flatMap((group) => cellsOf(group, first, second));
      return { first, second, cells: [...groupBy(cells, ({ codes }) => codes).values()] };
    }),
  );
  const errors = sigmasNeeded(2 * sum(pairs.map(({ cells }) => cells.length)));
  const found = pairs.flatMap(({ first, second, cells }): Interaction[] => {
    const best = strongest(cells.filter((own) => signOf(pooled(own), LEAST_INTERACTION, errors) !== 0));
    if (!best) return [];
    const { size, error } = pooled(best);
    const a = columns[first];
    const b = columns[second];
    const values: [Value, Value] = [a.values[best[0].codes.charCodeAt(0)], b.values[best[0].codes.charCodeAt(1)]];
    const standing = mean(best.map((cell) => cell.standing));
    const corners = best
      .flatMap(({ extremes }) => extremes)
      .reduce((most, next) => (size * contrastOf(next) > size * contrastOf(most) ? next : most));
    const { codes } = corners[3];
    const others: [Value, Value] = [a.values[codes.charCodeAt(first)], b.values[codes.charCodeAt(second)]];
    return [
      {
        example: { others, scores: corners.map(({ score }) => score * scale) },
        dimensions: [a.field, b.field],
        values,
        effect: size,
        standard_error: error,
        comparisons: best.length,
        standing,
      },
    ];
  });
  return found.sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
}

/** For each row (a, b), the mean of ab - a'b - ab' + a'b' over the rectangles that the group completes. */
function cellsOf(group: Row[], first: number, second: number): Cell[] {
  if (group.length < 4) return [];
  const keyOf = (a: Row, b: Row): number => a.codes.charCodeAt(first) * 0x10000 + b.codes.charCodeAt(second);
  const at = new Map(group.map((row) => [keyOf(row, row), row]));
  const middle = median(group.map(({ score }) => score));
  const corners = group.slice(0, MAX_CORNERS);
  return group.flatMap((row) => {
    let rectangles = 0;
    let size = 0;
    let error = 0;
    const extremes: Row[][] = [];
    for (const opposite of corners) {
      const left = at.get(keyOf(row, opposite));
      const right = at.get(keyOf(opposite, row));
      if (!left || !right || left === row || right === row) continue;
      rectangles++;
      const rectangle = [row, right, left, opposite];
      const contrast = contrastOf(rectangle);
      size += contrast;
      if (rectangles === 1 || contrast < contrastOf(extremes[0])) extremes[0] = rectangle;
      if (rectangles === 1 || contrast > contrastOf(extremes[1])) extremes[1] = rectangle;
      // Rectangles share corners, so the mean of their errors is taken: it bounds the error of their mean.
      error += Math.sqrt(row.error ** 2 + left.error ** 2 + right.error ** 2 + opposite.error ** 2);
    }
    if (rectangles === 0) return [];
    const codes = row.codes[first] + row.codes[second];
    return [
      { codes, rectangles, extremes, size: size / rectangles, error: error / rectangles, standing: row.score - middle },
    ];
  });
}

/**
 * A pair that causes an interaction is a corner of every rectangle that shows it, so it has the largest total. With
 * two values a field all four corners tie, and the one that stands out most in the interaction's direction is taken.
 */
function strongest(candidates: Cell[][]): Cell[] | undefined {
  const totals = candidates.map((cells) => sum(cells.map(({ size, rectangles }) => size * rectangles)));
  const largest = totals.reduce((most, total) => Math.max(most, Math.abs(total)), 0);
  return candidates
    .map((cells, index) => ({ cells, total: totals[index], standing: mean(cells.map((cell) => cell.standing)) }))
    .filter(({ total }) => Math.abs(total) >= largest * (1 - 1e-9))
    .sort((a, b) => b.standing * Math.sign(b.total) - a.standing * Math.sign(a.total))[0]?.cells;
}

/** It quotes the scores of four recipes, which a reader can find among the rung's experiments. */
export function describeInteraction({ dimensions: [first, second], values, example }: Interaction): string {
  const [[a, b], [otherA, otherB]] = [values, example.others].map((pair) => pair.map(showValue));
  const scores = example.scores.map((score) => formatNumber(score));
  const change = `changing ${first} from ${otherA} to ${a} took the score`;
  const cases = `from ${scores[1]} to ${scores[0]} with ${second}=${b}, but from ${scores[3]} to ${scores[2]} with ${otherB}`;
  return `${first} and ${second} interact: in the clearest case, ${change} ${cases}.`;
}
