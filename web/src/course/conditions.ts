// What a lesson says about its labs, in a form that a run can bear out or refute.
import type { Facts, Settings, Value } from '../labs/lab.js';

export type Operand =
  | { value: Value }
  /** Without `of`, a fact of the block's own run. */
  | { fact: string; times: number; of: { lab: string; settings: Settings } | null };

export const RELATIONS = ['=', '!=', '~', '<', '>'] as const;

export interface Comparison {
  left: Operand;
  relation: (typeof RELATIONS)[number];
  right: Operand;
}

/** All of these hold. */
export type Condition = Comparison[];

export type FactsOf = (lab: string, settings: Settings) => Facts | Promise<Facts>;

/** Differences below this are rounding. */
const ROUNDING = 1e-7;
/** `~` allows this share of the right side. */
const ROUGHLY = 0.02;

export async function valueOf(operand: Operand, factsOf: FactsOf, ownFacts: Facts = {}): Promise<Value> {
  if ('value' in operand) return operand.value;
  const value = (operand.of ? await factsOf(operand.of.lab, operand.of.settings) : ownFacts)[operand.fact];
  return typeof value === 'number' ? operand.times * value : value;
}

export function relates(left: Value, relation: Comparison['relation'], right: Value): boolean {
  if (relation === '!=') return !relates(left, '=', right);
  if (typeof left === 'string' || typeof right === 'string') return relation === '=' && String(left) === String(right);
  if (relation === '<') return left < right - ROUNDING;
  if (relation === '>') return left > right + ROUNDING;
  return Math.abs(left - right) <= (relation === '~' ? ROUGHLY * Math.abs(right) : ROUNDING);
}

export interface Verdict {
  holds: boolean;
  evidence: { left: Value; relation: Comparison['relation']; right: Value }[];
}

export async function checkCondition(condition: Condition, factsOf: FactsOf, ownFacts?: Facts): Promise<Verdict> {
  const evidence = await Promise.all(
    condition.map(async ({ left, relation, right }) => ({
      left: await valueOf(left, factsOf, ownFacts),
      relation,
      right: await valueOf(right, factsOf, ownFacts),
    })),
  );
  return { holds: evidence.every(({ left, relation, right }) => relates(left, relation, right)), evidence };
}
