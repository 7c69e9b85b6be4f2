// One value of a field against another, over the pairs of recipes that differ in nothing else. This is the one test
// behind a lesson's sentences, its rules and its verdicts on fields.
import { distinct, groupBy } from '../../common/collections.js';
import { counted, formatNumber, formatPercent } from '../../common/format.js';
import { mean, sigmasNeeded } from '../../common/statistics.js';
import { type Recipe, type Value, fieldValue } from '../../experiment/recipe.js';
import { SCORE_UNITS } from '../scores/index.js';
import { sameValue, showValue } from '../space.js';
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

/** A field with more values has each compared with the winner's alone. */
const MAX_VALUES_FOR_ALL_PAIRS = 12;

/** With fewer, a lead may belong to the settings in which it happened to be seen. */
const WINS_TO_TRUST = 3;

/** `better` has a clear lead over `worse` on average, and came first more often. */
export interface Advantage {
  field: string;
  better: Value;
  worse: Value;
  wins: number;
  ties: number;
  losses: number;
  /** The mean lead, as a share of the score's scale. */
  size: number;
  /** In words, such as "3% to 12%": the range of its wins, or with sampled scores the mean and its error. */
  by: string;
  /** The standard error of `size`; 0 for exact scores. */
  error: number;
}

type Match = [first: Row, second: Row];

function describeRange(values: number[], format: (value: number) => string): string {
  const sorted = values.toSorted((a, b) => a - b);
  return distinct([sorted[0], sorted.at(-1)!].map(format)).join(' to ');
}

/** A percentage is of the lower score. Where that is not above 0, or is a logarithm, the lead is in the score's unit. */
function describeMargin(matches: Match[], overall: Contrast, { scale, score }: Table): string {
  const percent = (share: number): string => formatPercent(share, 2);
  const plain = (share: number): string => formatNumber(share * scale, 2);
  const hasRatios = score !== 'delivered_quality';
  if (overall.error > 0) {
    const base = mean(matches.map(([, second]) => second.score));
    if (hasRatios && base > 0) return `${percent(overall.size / base)} ± ${percent(overall.error / base)}`;
    return `${plain(overall.size)} ± ${plain(overall.error)} ${SCORE_UNITS[score]}`;
  }
  const won = matches.filter(([first, second]) => first.score - second.score > ROUNDING);
  if (!hasRatios || won.some(([, second]) => second.score <= 0)) {
    const gaps = won.map(([first, second]) => first.score - second.score);
    return `${describeRange(gaps, plain)} ${SCORE_UNITS[score]}`;
  }
  const ratios = won.map(([first, second]) => first.score / second.score);
  if (ratios.every((ratio) => ratio >= 3))
    return `a factor of ${describeRange(ratios, (ratio) => formatNumber(ratio, 2))}`;
  return describeRange(ratios, (ratio) => percent(ratio - 1));
}

/** Recipes that compile alike repeat one comparison, so each pair of circuits counts once. */
function distinctMatches(matches: Match[]): Match[] {
  return [...groupBy(matches, ([a, b]) => `${a.circuit} ${b.circuit}`).values()].map(([first]) => first);
}

function advantageOf(
  matches: Match[],
  table: Table,
  errors: number,
): Omit<Advantage, 'field' | 'better' | 'worse'> | null {
  const contrasts = matches.map(([a, b]) => ({ size: a.score - b.score, error: Math.hypot(a.error, b.error) }));
  const overall = pooled(contrasts);
  const [wins, losses] = [1, -1].map((sign) => contrasts.filter(({ size }) => sign * size > ROUNDING).length);
  if (signOf(overall, NEGLIGIBLE, errors) !== 1 || wins <= losses) return null;
  const by = describeMargin(matches, overall, table);
  return { wins, ties: matches.length - wins - losses, losses, ...overall, by };
}

/** Every clear lead of one value over another, the largest first. */
export function findAdvantages(table: Table, winner: Recipe): Advantage[] {
  const { columns, rows } = table;
  const paired = columns.flatMap(({ field, values }, column) => {
    const valueOf = ({ codes }: Row): Value => values[codes.charCodeAt(column)];
    const isAnchor = (row: Row): boolean =>
      values.length <= MAX_VALUES_FOR_ALL_PAIRS || sameValue(valueOf(row), fieldValue(winner, field));
    const matches = matchedGroups(rows, column).flatMap((group) =>
      group.filter(isAnchor).flatMap((anchor) =>
        group.flatMap((other): Match[] => {
          if (other === anchor) return [];
          return isAnchor(other)
            ? [[anchor, other]]
            : [
                [anchor, other],
                [other, anchor],
              ];
        }),
      ),
    );
    const byValues = groupBy(matches, ([a, b]) => a.codes[column] + b.codes[column]);
    return [...byValues.values()].map((own) => ({ field, better: valueOf(own[0][0]), worse: valueOf(own[0][1]), own }));
  });
  const errors = sigmasNeeded(paired.length);
  return paired
    .flatMap(({ own, ...names }) => {
      const advantage = advantageOf(distinctMatches(own), table, errors);
      return advantage ? { ...names, ...advantage } : [];
    })
    .sort((a, b) => b.size - a.size);
}

export function comparisonsOf({ wins, ties, losses }: Advantage): number {
  return wins + ties + losses;
}

function describeRest({ wins, ties, losses }: Advantage, other: string): string {
  const rest = [...(ties > 0 ? [`tied in ${ties}`] : []), ...(losses > 0 ? [`${other} in ${losses}`] : [])];
  return `${rest.length > 0 ? `; it ${rest.join(' and ')}` : ''}${wins < WINS_TO_TRUST ? ' (tentative)' : ''}.`;
}

function overAll(advantage: Advantage): string {
  const total = comparisonsOf(advantage);
  return `on average over ${counted(total, 'comparison')}${total < WINS_TO_TRUST ? ' (tentative)' : ''}.`;
}

/** Such as "encoder_style=line beat cx_chain in 9 comparisons, by 3% to 12%; it tied in 2." */
export function describeWin(advantage: Advantage): string {
  const beat = `${advantage.field}=${showValue(advantage.better)} beat ${showValue(advantage.worse)}`;
  if (advantage.error > 0) return `${beat} by ${advantage.by} ${overAll(advantage)}`;
  return `${beat} in ${counted(advantage.wins, 'comparison')}, by ${advantage.by}${describeRest(advantage, 'lost')}`;
}

/** The same finding, told of the worse value. */
export function describeLoss(advantage: Advantage): string {
  const lost = `${advantage.field}=${showValue(advantage.worse)} lost to ${showValue(advantage.better)}, which scored ${advantage.by} more,`;
  return advantage.error > 0
    ? `${lost} ${overAll(advantage)}`
    : `${lost} in ${counted(advantage.wins, 'comparison')}${describeRest(advantage, 'won')}`;
}
