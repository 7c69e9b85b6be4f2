// Values that depend on measurements, and the `if`s that test them.
import { type Conditional, type Operation, bitOf, conditional } from '../circuit.js';
import { sumOf } from './computed-bits.js';
import { QASM_LIMITS } from './limits.js';
import type { Registers } from './registers.js';
import { type Measured, type Refuse, type Value, int, isScalar, numberIn, operate, operateOnOne } from './values.js';

/** The number that `bits` spell, the lowest first. */
export function measuredBits(bits: readonly number[]): Measured {
  const spelled = (ones: ReadonlySet<number>): number =>
    bits.reduceRight((high, bit) => 2 * high + Number(ones.has(bit)), 0);
  return { type: 'measured', bits, given: (ones) => int(spelled(ones), bits.length), size: 1, form: 'bits' };
}

/** The number that a program's bits spell, of which some may have been set from results. */
export function valueOfBits(bits: readonly number[], registers: Registers, refuse: Refuse): Measured {
  if (!bits.some((bit) => registers.computed.has(bit))) return measuredBits(bits);
  const sums = bits.map(
    (bit) =>
      registers.sumHeldBy(bit) ??
      refuse('This was set from bits that have been measured again since. Measure into other bits.'),
  );
  const given = (ones: ReadonlySet<number>): Value =>
    int(
      sums.reduceRight((high, sum) => 2 * high + sumOf(sum, (bit) => ones.has(bit)), 0),
      bits.length,
    );
  return { type: 'measured', bits: [...new Set(sums.flatMap((sum) => sum.bits))], given, size: 1, isLinear: true };
}

/** `apply` on values of which any may be measured. */
export function combined(values: readonly Value[], apply: (known: Value[]) => Value, refuse: Refuse): Value {
  const measured = values.filter((value) => value.type === 'measured');
  if (measured.length === 0) return apply([...values]);
  const size = measured.reduce((total, each) => total + each.size, 1);
  if (size > QASM_LIMITS.terms) refuse(`This is past the limit of ${QASM_LIMITS.terms} terms.`);
  return {
    type: 'measured',
    bits: [...new Set(measured.flatMap(({ bits }) => bits))],
    given: (ones) => apply(values.map((value) => (value.type === 'measured' ? value.given(ones) : value))),
    size,
  };
}

function checkComparable({ bits }: Measured, other: Value, refuse: Refuse): number {
  const value = numberIn(other, refuse);
  if (other.type === 'bool' && bits.length !== 1) refuse(`Only one bit can be ${value === 1}, not ${bits.length}.`);
  if (Number.isSafeInteger(value) && value >= 0 && value < 2 ** bits.length) return value;
  const most = Math.min(2 ** bits.length - 1, Number.MAX_SAFE_INTEGER);
  return refuse(`These bits never spell ${value}. Give a whole number from 0 to ${most}.`);
}

export function binary(operator: string, a: Value, b: Value, refuse: Refuse): Value {
  if (a.type !== 'measured' && b.type !== 'measured') return operate(operator, a, b, refuse);
  const result = combined([a, b], ([x, y]) => operate(operator, x, y, refuse), refuse) as Measured;
  const isLinear = (value: Value): boolean =>
    value.type !== 'measured' || value.form === 'bits' || value.isLinear === true;
  if (operator === '^') return { ...result, isLinear: isLinear(a) && isLinear(b) };
  const [subject, other] = a.type === 'measured' ? [a, b] : [b as Measured, a];
  if (subject.form !== 'bits' || !isScalar(other) || (operator !== '==' && operator !== '!=')) return result;
  return { ...result, form: { equals: checkComparable(subject, other, refuse), isNegated: operator === '!=' } };
}

/** What a value tests when it stands as a condition, if that is one comparison. */
function comparisonIn({ form }: Measured): Exclude<Measured['form'], 'bits'> {
  return form === 'bits' ? { equals: 0, isNegated: true } : form;
}

export function unary(operator: string, operand: Value, refuse: Refuse): Value {
  if (operand.type !== 'measured') return operateOnOne(operator, operand, refuse);
  const result = combined([operand], ([x]) => operateOnOne(operator, x, refuse), refuse) as Measured;
  const comparison = operator === '!' && comparisonIn(operand);
  return comparison ? { ...result, form: { ...comparison, isNegated: !comparison.isNegated } } : result;
}

/** A register up to this size is tested whole, which is a form that a device takes, even if only a part matters. */
const SMALL_REGISTER = 5;

/**
 * A condition as `if`s that each compare bits with one number. No branch changes a bit, so at most one of several runs.
 * `spend` is told the work before it is done.
 */
export function conditionalsFor(
  condition: Measured,
  [then, otherwise]: (readonly Operation[])[],
  registers: Registers,
  { refuse, spend }: { refuse: Refuse; spend: (steps: number) => void },
): Conditional[] {
  if (condition.bits.length === 0) refuse('This condition reads no bits.');
  const whole = registers.registerHolding(condition.bits[0]);
  const isPart = condition.bits.length > 1 && String(whole) !== String(condition.bits);
  const isWidened = isPart && whole.length <= SMALL_REGISTER && condition.bits.every((bit) => whole.includes(bit));
  const bits = isWidened ? whole : condition.bits;
  const only = (value: number, isNegated: boolean): Conditional[] => {
    if (!isNegated) return [conditional(bits, value, then, otherwise)];
    return [
      bits.length === 1 ? conditional(bits, 1 - value, then, otherwise) : conditional(bits, value, otherwise, then),
    ];
  };
  const comparison = comparisonIn(condition);
  if (comparison && !isWidened) return only(comparison.equals, comparison.isNegated);
  if (bits.length > QASM_LIMITS.conditionBits) {
    refuse(
      `This condition is past the limit of ${QASM_LIMITS.conditionBits} bits. Compare a register with one number.`,
    );
  }
  spend(2 ** bits.length * (condition.size + bits.length + then.length + otherwise.length));
  const holds = Array.from({ length: 2 ** bits.length }, (_, value) => {
    const ones = new Set(bits.filter((_bit, place) => bitOf(value, place)));
    return numberIn(condition.given(ones), refuse) !== 0;
  });
  const count = holds.filter(Boolean).length;
  if (count === 1 || count === holds.length - 1) return only(holds.indexOf(count === 1), count !== 1);
  return holds.map((isTrue, value) => conditional(bits, value, isTrue ? then : otherwise));
}
