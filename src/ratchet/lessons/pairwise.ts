// One value of a field against another, over the pairs of recipes that differ in nothing else. A lesson's sentences
// come from these, since a lead over several values' mean does not show that a value beats any one of them.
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
export interface Lead {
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
  sampled: boolean;
}

type Match = [first: Row, second: Row];

function describeRange(values: number[], format: (value: number) => string): string {
  const sorted = values.toSorted((a, b) => a - b);
  return distinct([sorted[0], sorted.at(-1)!].map(format)).join(' to ');
}

/** A percentage is of the lower score. Where that is not above 0, or is a logarithm, the lead is in the score's unit. */
function describeMargin(matches: Match[], overall: Contrast, { scale, score }: Table): string {
  const percent = (share: number): string => formatPercent(share, 2);
  const plain = (lead: number): string => formatNumber(lead * scale, 2);
  const hasRatios = score !== 'delivered_quality';
  if (overall.error > 0) {
    const base = mean(matches.map(([, second]) => second.score));
    if (hasRatios && base > 0) return `${percent(overall.size / base)} ± ${percent(overall.error / base)}`;
    return `${plain(overall.size)} ± ${plain(overall.error)} ${SCORE_UNITS[score]}`;
  }
  const won = matches.filter(([first, second]) => first.score - second.score > ROUNDING);
  if (!hasRatios || won.some(([, second]) => second.score <= 0)) {
    const leads = won.map(([first, second]) => first.score - second.score);
    return `${describeRange(leads, plain)} ${SCORE_UNITS[score]}`;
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

function leadOf(matches: Match[], table: Table, errors: number): Omit<Lead, 'field' | 'better' | 'worse'> | null {
  const contrasts = matches.map(([a, b]) => ({ size: a.score - b.score, error: Math.hypot(a.error, b.error) }));
  const overall = pooled(contrasts);
  const [wins, losses] = [1, -1].map((sign) => contrasts.filter(({ size }) => sign * size > ROUNDING).length);
  if (signOf(overall, NEGLIGIBLE, errors) !== 1 || wins <= losses) return null;
  const by = describeMargin(matches, overall, table);
  return { wins, ties: matches.length - wins - losses, losses, size: overall.size, by, sampled: overall.error > 0 };
}

/** Every clear lead of one value over another, the largest first. */
export function findLeads(table: Table, winner: Recipe): Lead[] {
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
      const lead = leadOf(distinctMatches(own), table, errors);
      return lead ? { ...names, ...lead } : [];
    })
    .sort((a, b) => b.size - a.size);
}

function describeRest({ wins, ties, losses }: Lead, other: string): string {
  const rest = [...(ties > 0 ? [`tied in ${ties}`] : []), ...(losses > 0 ? [`${other} in ${losses}`] : [])];
  return `${rest.length > 0 ? `; it ${rest.join(' and ')}` : ''}${wins < WINS_TO_TRUST ? ' (tentative)' : ''}.`;
}

function overAll({ wins, ties, losses }: Lead): string {
  const total = wins + ties + losses;
  return `on average over ${counted(total, 'comparison')}${total < WINS_TO_TRUST ? ' (tentative)' : ''}.`;
}

/** Such as "encoder_style=line beat cx_chain in 9 comparisons, by 3% to 12%; it tied in 2." */
export function describeWin(lead: Lead): string {
  const beat = `${lead.field}=${showValue(lead.better)} beat ${showValue(lead.worse)}`;
  if (lead.sampled) return `${beat} by ${lead.by} ${overAll(lead)}`;
  return `${beat} in ${counted(lead.wins, 'comparison')}, by ${lead.by}${describeRest(lead, 'lost')}`;
}

/** The same finding, told of the worse value. */
export function describeLoss(lead: Lead): string {
  const lost = `${lead.field}=${showValue(lead.worse)} lost to ${showValue(lead.better)}, which scored ${lead.by} more,`;
  return lead.sampled
    ? `${lost} ${overAll(lead)}`
    : `${lost} in ${counted(lead.wins, 'comparison')}${describeRest(lead, 'won')}`;
}
