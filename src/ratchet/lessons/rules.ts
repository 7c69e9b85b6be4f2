import { z } from 'zod';
import { groupBy } from '../../common/collections.js';
import { fieldSchemas } from '../../experiment/recipe-schema.js';
import { type Recipe, type Value, fieldValue } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import { sameValue } from '../space.js';
import type { Contrast } from './comparisons.js';
import { type Interaction, describeInteraction } from './interactions.js';
import type { Rule } from './narrow.js';
import { type Advantage, comparisonsOf, describeLoss, describeWin } from './pairwise.js';

/** Later rungs try the other values of a pinned field last, so it must have come first in this many comparisons. */
const COMPARISONS_TO_FIX = 4;

/** For each field and direction. Rules travel in workflow histories, and a field may have thousands of values. */
const MAX_RULES = 8;

/**
 * A value that beats another and loses to none is preferred. One that loses and beats none is avoided, unless the winner
 * has it. `advantages` are those within one field, the largest first. A rule rests on its value's surest.
 */
export function valueRules(dimension: string, advantages: readonly Advantage[], winner: Recipe): Rule[] {
  const wins = groupBy(advantages, ({ better }) => better);
  const losses = groupBy(advantages, ({ worse }) => worse);
  const isWinners = (value: Value): boolean => sameValue(value, fieldValue(winner, dimension));
  const valueCount = countValues(fieldSchemas(protocolOf(winner))[dimension]);
  const alwaysBeatsAll = (own: Advantage[]): boolean =>
    own.length === valueCount - 1 &&
    own.every((each) => each.wins === comparisonsOf(each)) &&
    own.some((each) => each.wins >= COMPARISONS_TO_FIX);

  const preferred = [...wins].flatMap(([value, own]): Rule[] => {
    if (losses.has(value)) return [];
    const action = isWinners(value) && alwaysBeatsAll(own) ? 'fix' : 'prefer';
    const { advantage, confidence } = surestOf(own);
    return [{ dimension, action, value, confidence, reason: describeWin(advantage) }];
  });
  const avoided = [...losses].flatMap(([value, own]): Rule[] => {
    if (wins.has(value) || isWinners(value)) return [];
    const { advantage, confidence } = surestOf(own);
    return [{ dimension, action: 'avoid', value, confidence, reason: describeLoss(advantage) }];
  });
  return [...preferred.slice(0, MAX_RULES), ...avoided.slice(0, MAX_RULES)];
}

function surestOf(advantages: readonly Advantage[]): { advantage: Advantage; confidence: number } {
  return advantages
    .map((advantage) => ({ advantage, confidence: confidenceOf(advantage, comparisonsOf(advantage), advantage.wins) }))
    .reduce((surest, next) => (next.confidence > surest.confidence ? next : surest));
}

/**
 * How many values a field can take: no end of them for one such as a device. A pin must have beaten them all, or it
 * would put last, untried, a value that only a later rung offers.
 */
function countValues(schema: z.ZodType): number {
  if (schema instanceof z.ZodEnum) return schema.options.length;
  if (!(schema instanceof z.ZodNumber) || !schema.isInt) return Infinity;
  return (schema.maxValue ?? Infinity) - (schema.minValue ?? -Infinity) + 1;
}

/** A pair that only makes up for a loss, or only gives back part of a gain, earns no rule. */
export function pairRules(interaction: Interaction, winner: Recipe): Rule[] {
  const { dimensions, values, effect, standard_error, comparisons, standing } = interaction;
  const won = dimensions.every((field, index) => sameValue(fieldValue(winner, field), values[index]));
  if (effect * standing <= 0 || (effect < 0 && won)) return [];
  const action = effect > 0 ? 'prefer' : 'avoid';
  const confidence = confidenceOf({ size: effect, error: standard_error }, comparisons, comparisons);
  return [
    { dimension: dimensions.join('+'), action, value: values, confidence, reason: describeInteraction(interaction) },
  ];
}

/**
 * The share of comparisons that agree, counting one more against, and less the effect's relative error. A weight. A
 * tie does not agree. With sampled scores no single comparison need be clear, so there all count.
 */
function confidenceOf({ size, error }: Contrast, comparisons: number, agreeing: number): number {
  const agreement = (error > 0 ? comparisons : agreeing) / (comparisons + 1);
  return Math.round(100 * agreement * (1 - error / Math.abs(size))) / 100;
}
