import { z } from 'zod';
import { groupBy } from '../../common/collections.js';
import { fieldSchemas } from '../../experiment/recipe-schema.js';
import { type Recipe, fieldValue } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import { sameValue, showValue } from '../space.js';
import type { FieldEffect, ValueEffect } from './effects.js';
import { type Interaction, describeInteraction } from './interactions.js';
import type { Rule } from './narrow.js';
import { type Lead, describeLoss, describeWin } from './pairwise.js';

/** Later rungs try the other values of a pinned field last, so it must have come first in this many comparisons. */
const COMPARISONS_TO_FIX = 4;

/** For each field and direction. Rules travel in workflow histories, and a field may have thousands of values. */
const MAX_RULES = 8;

/** A value is preferred if it leads another and none leads it, and avoided if it is led and never clearly gained. */
export function valueRules({ dimension, values }: FieldEffect, allLeads: readonly Lead[], winner: Recipe): Rule[] {
  const leads = allLeads.filter(({ field }) => field === dimension);
  const won = ({ value }: ValueEffect): boolean => sameValue(value, fieldValue(winner, dimension));
  const rivals = allValuesOf(fieldSchemas(protocolOf(winner))[dimension]);
  const beatsAll = ({ value, always_beat }: ValueEffect): boolean =>
    rivals.length > 1 && rivals.every((other) => [value, ...always_beat].some((met) => sameValue(met, other)));
  const byValue = (side: 'better' | 'worse'): Map<string, Lead[]> => groupBy(leads, (lead) => showValue(lead[side]));
  const [wins, losses] = [byValue('better'), byValue('worse')];

  const ruleOn = (effect: ValueEffect): Rule[] => {
    const { value, comparisons, better, worse } = effect;
    const [win, loss] = [wins, losses].map((found) => found.get(showValue(value))?.[0]);
    if (effect.effect > 0 && better >= worse && win && !loss) {
      const action = won(effect) && comparisons >= COMPARISONS_TO_FIX && beatsAll(effect) ? 'fix' : 'prefer';
      return [{ dimension, action, value, confidence: confidenceOf(effect, better), reason: describeWin(win) }];
    }
    if (effect.effect > 0 || better > 0 || won(effect) || !loss || win) return [];
    return [{ dimension, action: 'avoid', value, confidence: confidenceOf(effect, worse), reason: describeLoss(loss) }];
  };
  const rules = values.filter(({ significant }) => significant).flatMap(ruleOn);
  const avoided = rules.filter(({ action }) => action === 'avoid').reverse();
  return [...rules.filter(({ action }) => action !== 'avoid').slice(0, MAX_RULES), ...avoided.slice(0, MAX_RULES)];
}

/**
 * Every value that a field can take, or none for an open one such as a device. A pin must have beaten them all, or it
 * would put last, untried, a value that only a later rung offers.
 */
function allValuesOf(schema: z.ZodType): readonly unknown[] {
  if (schema instanceof z.ZodEnum) return schema.options;
  if (!(schema instanceof z.ZodNumber) || !schema.isInt) return [];
  const [low, high] = [schema.minValue ?? -Infinity, schema.maxValue ?? Infinity];
  return high - low < 16 ? Array.from({ length: high - low + 1 }, (_, step) => low + step) : [];
}

/** A pair that only makes up for a loss, or only gives back part of a gain, earns no rule. */
export function pairRules(interaction: Interaction, winner: Recipe): Rule[] {
  const { dimensions, values, effect, standing } = interaction;
  const won = dimensions.every((field, index) => sameValue(fieldValue(winner, field), values[index]));
  if (effect * standing <= 0 || (effect < 0 && won)) return [];
  const action = effect > 0 ? 'prefer' : 'avoid';
  const reason = describeInteraction(interaction);
  return [
    {
      dimension: dimensions.join('+'),
      action,
      value: values,
      confidence: confidenceOf(interaction, interaction.comparisons),
      reason,
    },
  ];
}

/**
 * The share of comparisons that agree, counting one more against, and less the effect's relative error. A weight. A
 * tie does not agree. With sampled scores no single comparison need be clear, so there all count.
 */
function confidenceOf({ effect, standard_error, comparisons }: ValueEffect | Interaction, agreeing: number): number {
  const agreement = (standard_error > 0 ? comparisons : agreeing) / (comparisons + 1);
  return Math.round(100 * agreement * (1 - standard_error / Math.abs(effect))) / 100;
}
