import { z } from 'zod';
import { counted, formatPercent } from '../../common/format.js';
import { fieldSchemas } from '../../experiment/recipe-schema.js';
import type { Recipe } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import { sameValue, showValue } from '../space.js';
import type { FieldEffect, ValueEffect } from './effects.js';
import type { Interaction } from './interactions.js';
import type { Rule } from './narrow.js';

/** Pinning a value ends its search in later rungs, so it must have come first in this many comparisons. */
const COMPARISONS_TO_FIX = 4;

/** With fewer, an effect may belong to the settings in which it happened to be seen. */
const COMPARISONS_TO_TRUST = 3;

/** For each field and direction. Rules travel in workflow histories, and a field may have thousands of values. */
const MAX_RULES = 8;

export function valueRules({ dimension, values }: FieldEffect, winner: Recipe): Rule[] {
  const won = ({ value }: ValueEffect): boolean => sameValue(value, winner[dimension]);
  const rivals = allValuesOf(fieldSchemas(protocolOf(winner))[dimension]);
  const beatsAll = ({ value, always_beat }: ValueEffect): boolean =>
    rivals.length > 1 && rivals.every((other) => [value, ...always_beat].some((met) => sameValue(met, other)));
  const ruleOf = (effect: ValueEffect, action: Rule['action']): Rule => {
    const against = action === 'avoid' ? effect.better : effect.worse;
    const confidence = confidenceOf(effect, against);
    return { dimension, action, value: effect.value, confidence, reason: describeEffect(dimension, effect) };
  };

  const clear = values.filter(({ significant }) => significant);
  const good = clear.filter(({ effect, better, worse }) => effect > 0 && better >= worse).slice(0, MAX_RULES);
  const bad = clear.filter((each) => each.effect < 0 && each.better === 0 && !won(each)).slice(-MAX_RULES);
  return [
    ...good.map((each) =>
      ruleOf(each, won(each) && each.comparisons >= COMPARISONS_TO_FIX && beatsAll(each) ? 'fix' : 'prefer'),
    ),
    ...bad.reverse().map((each) => ruleOf(each, 'avoid')),
  ];
}

/**
 * Every value that a field can take, or none for an open one such as a device. A pin must have beaten them all, or it
 * would shut out, untried, a value that only a later rung offers.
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
  const won = dimensions.every((field, index) => sameValue(winner[field], values[index]));
  if (effect * standing <= 0 || (effect < 0 && won)) return [];
  const action = effect > 0 ? 'prefer' : 'avoid';
  const reason = describeInteraction(interaction);
  return [{ dimension: dimensions.join('+'), action, value: values, confidence: confidenceOf(interaction, 0), reason }];
}

/** The share of comparisons that agree, counting one more against, and less the effect's relative error. A weight. */
function confidenceOf({ effect, standard_error, comparisons }: ValueEffect | Interaction, against: number): number {
  const agreement = (comparisons - against) / (comparisons + 1);
  return Math.round(100 * agreement * (1 - standard_error / Math.abs(effect))) / 100;
}

function describeSize({ effect, standard_error }: ValueEffect | Interaction): string {
  return standard_error > 0
    ? `${formatPercent(Math.abs(effect))} ± ${formatPercent(standard_error)}`
    : formatPercent(Math.abs(effect));
}

export function describeEvidence(comparisons: number): string {
  const count = counted(comparisons, 'comparison');
  return comparisons < COMPARISONS_TO_TRUST ? `tentative: only ${count}` : count;
}

export function describeEffect(dimension: string, measured: ValueEffect): string {
  const { value, effect, comparisons, better, worse, met } = measured;
  const against = effect > 0 ? worse : better;
  const mixed = against > 0 ? `; ${against} went the other way` : '';
  const change = `${effect > 0 ? 'raised' : 'lowered'} the score by ${describeSize(measured)}`;
  const rivals = met.length > 0 ? ` against ${met.map(showValue).join(' or ')},` : '';
  return `${dimension}=${showValue(value)} ${change}${rivals} with other fields equal (${describeEvidence(comparisons)}${mixed}).`;
}

export function describeInteraction(interaction: Interaction): string {
  const { dimensions, values, effect, comparisons } = interaction;
  const pair = dimensions.map((field, index) => `${field}=${showValue(values[index])}`).join(' with ');
  const change = `${describeSize(interaction)} ${effect > 0 ? 'above' : 'below'} the sum of their own effects`;
  return `${pair} scored ${change} (${describeEvidence(comparisons)}).`;
}
