import type { Random } from '../../common/random.js';
import { sum } from '../../common/statistics.js';
import { type Recipe, type Value, fieldValue } from '../../experiment/recipe.js';
import { type Advice, type Rule, adviceOn } from '../lessons/narrow.js';
import { type Axis, sameValue, withValue } from '../space.js';
import { type Strategy, drawWhileNew } from './strategy.js';

/** The weight of a value that no rule speaks for, beside the confidences of those preferred. */
const UNRULED_WEIGHT = 0.1;

/** Applies `fix` rules, draws `prefer` values by confidence and shuns `avoid` values, alone and in pairs. */
export const guided: Strategy = (context) => {
  const { axes, incumbent, rules, random } = context;
  const advised = axes.map((axis) => ({ axis, advice: adviceOn(axis, rules) }));
  const pairs = rules.flatMap((rule) => pairOf(rule, axes));
  const shunned = (recipe: Recipe): boolean =>
    pairs.some(
      ({ rule, parts }) =>
        rule.action === 'avoid' && parts.every(([{ field }, value]) => sameValue(fieldValue(recipe, field), value)),
    );

  return drawWhileNew({ ...context, isNew: (recipe) => !shunned(recipe) && context.isNew(recipe) }, () => {
    const drawn = pairs.filter(({ rule }) => rule.action !== 'avoid' && random.uniform() < rule.confidence / 2);
    const paired = new Map(drawn.flatMap(({ parts }) => parts));
    return advised.reduce(
      (recipe, { axis, advice }) =>
        withValue(
          recipe,
          axis.field,
          choose(axis, advice, fieldValue(incumbent, axis.field), paired.get(axis), random),
        ),
      incumbent,
    );
  });
};

/** A rule on two fields, if this space holds both of its values. */
function pairOf(rule: Rule, axes: readonly Axis[]): { rule: Rule; parts: [Axis, Value][] }[] {
  const values = rule.value;
  if (!rule.dimension.includes('+') || !Array.isArray(values)) return [];
  const parts = rule.dimension.split('+').flatMap((name, index): [Axis, Value][] => {
    const axis = axes.find(({ field }) => field === name);
    return axis?.values.some((value) => sameValue(value, values[index])) ? [[axis, values[index]]] : [];
  });
  return parts.length === 2 ? [{ rule, parts }] : [];
}

function choose(axis: Axis, advice: Advice, current: Value, paired: Value | undefined, random: Random): Value {
  if (advice.fixed !== undefined) return advice.fixed;
  const isAllowed = (value: Value): boolean => !advice.avoided.some((avoided) => sameValue(avoided, value));
  if (paired !== undefined && isAllowed(paired)) return paired;
  const allowed = axis.values.filter(isAllowed);
  if (allowed.length === 0) return current;
  // With nothing preferred the field mostly stays, so that the rules are tried near the incumbent.
  if (advice.preferred.size === 0 && isAllowed(current) && random.uniform() < 2 / 3) return current;
  const weights = allowed.map((value) => advice.preferred.get(value) ?? UNRULED_WEIGHT / allowed.length);
  let left = random.uniform() * sum(weights);
  return allowed.find((_, index) => (left -= weights[index]) < 0) ?? allowed[0];
}
