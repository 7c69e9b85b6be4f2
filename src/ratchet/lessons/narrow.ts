// What one rung hands to the next: rules, a narrower space and its winner.
import type { Protocol } from '../../experiment/protocol.js';
import {
  COMPILER_FIELDS,
  type Dimensions,
  type Recipe,
  type Value,
  carriedFields,
  fieldValue,
} from '../../experiment/recipe.js';
import { protocolFieldsOf } from '../../protocols/index.js';
import { type RungConfig, rungProtocol } from '../rung/config.js';
import { type Axis, axesOf, sameValue, withValue } from '../space.js';

/** What a lesson tells later rungs. */
export interface Rule {
  /** A field, or a pair of fields as "a+b". */
  dimension: string;
  action: 'prefer' | 'avoid' | 'fix';
  /** For a pair of fields, the pair of their values. */
  value: Value | [Value, Value];
  /** From 0 to 1. */
  confidence: number;
  reason: string;
}

/** What the rules say about the values of one axis. */
export interface Advice {
  fixed: Value | undefined;
  /** The most confidently avoided first. */
  avoided: Value[];
  /** With their confidence. */
  preferred: Map<Value, number>;
}

/** Rules come in the order learned, and the last word on a value stands. Values that the axis lacks are passed over. */
export function adviceOn({ field, values }: Axis, rules: readonly Rule[]): Advice {
  const lastWord = new Map<Value, Rule>();
  let fixed: Value | undefined;
  for (const rule of rules.filter(({ dimension }) => dimension === field)) {
    const value = values.find((each) => sameValue(each, rule.value));
    if (value === undefined) continue;
    lastWord.set(value, rule);
    if (rule.action === 'fix') fixed = value;
    else if (rule.action === 'avoid' && fixed === value) fixed = undefined;
  }
  const ranked = [...lastWord].sort(([, a], [, b]) => b.confidence - a.confidence);
  return {
    fixed,
    avoided: ranked.filter(([, { action }]) => action === 'avoid').map(([value]) => value),
    preferred: new Map(
      ranked.filter(([, { action }]) => action !== 'avoid').map(([value, rule]) => [value, rule.confidence]),
    ),
  };
}

/** `fix` pins a value, and `avoid` removes one as long as two remain. Rules on pairs only guide the search. */
export function narrowSpace(protocol: Protocol, dimensions: Dimensions, rules: readonly Rule[]): Dimensions {
  const narrowed = axesOf(protocol, dimensions).map((axis) => {
    const { fixed, avoided } = adviceOn(axis, rules);
    const removed = avoided.slice(0, Math.max(0, axis.values.length - 2));
    return [axis.field, fixed === undefined ? axis.values.filter((value) => !removed.includes(value)) : [fixed]];
  });
  return Object.fromEntries(narrowed);
}

/** The winner's circuit and compiler choices, with the next rung's own shots, repeats, noise, layout and backends. */
export function propagate(winner: Recipe, next: RungConfig): Recipe {
  const protocol = rungProtocol(next);
  // Another protocol's circuit choices mean nothing here.
  const fields =
    protocol.name === protocolFieldsOf(winner).name
      ? carriedFields(protocol)
      : [...COMPILER_FIELDS, 'dynamical_decoupling'];
  const changed = fields.filter(
    (field) => !sameValue(fieldValue(winner, field), fieldValue(next.bootstrap_incumbent, field)),
  );
  return changed.reduce<Recipe>(
    (recipe, field) => withValue(recipe, field, fieldValue(winner, field)),
    next.bootstrap_incumbent,
  );
}
