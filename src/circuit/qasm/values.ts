// OpenQASM's classical values, and its arithmetic on them.

export interface Scalar {
  type: 'int' | 'float' | 'bool';
  value: number;
  /** Of an integer that has a set number of bits. */
  width?: number;
}

/** A device's `dt` is not known here, so the two parts of a sum are kept apart. `unit` is that of a zero. */
export interface Duration {
  type: 'duration';
  dt: number;
  seconds: number;
  unit: 'dt' | 's';
}

/** A value that depends on measurements, and so is known only in each shot. */
export interface Measured {
  type: 'measured';
  bits: readonly number[];
  /** Its value in a shot where the bits in `ones` are 1. */
  given: (ones: ReadonlySet<number>) => Value;
  /** The terms that `given` works out. */
  size: number;
  /** Set where it is just the number that its bits spell, or just a comparison of that number. */
  form?: 'bits' | { equals: number; isNegated: boolean };
  /** Set where it is known to be an exclusive or of bits and numbers. */
  isLinear?: boolean;
}

export type Value = Scalar | Duration | Measured | { type: 'array'; items: Value[] };

export type Refuse = (message: string) => never;

export const int = (value: number, width?: number): Scalar => ({ type: 'int', value, width });
export const float = (value: number): Scalar => ({ type: 'float', value });
export const bool = (value: boolean): Scalar => ({ type: 'bool', value: Number(value), width: 1 });

export const isScalar = (value: Value): value is Scalar => 'value' in value;

const NOUNS = { duration: 'a length of time', measured: 'a measured value', array: 'an array' };

export function numberIn(value: Value, refuse: Refuse): number {
  return isScalar(value) ? value.value : refuse(`Expected a number that is fixed, but found ${NOUNS[value.type]}.`);
}

export function wholeNumberIn(value: Value, refuse: Refuse): number {
  const number = numberIn(value, refuse);
  return Number.isInteger(number) ? number : refuse(`Expected a whole number, but found ${number}.`);
}

const { PI, E } = Math;

export const CONSTANTS: ReadonlyMap<string, number> = new Map(
  Object.entries({ pi: PI, π: PI, PI, Pi: PI, tau: 2 * PI, τ: 2 * PI, euler: E, ℇ: E }),
);

const { sin, cos, tan, asin, acos, atan, exp, log, sqrt, floor, ceil, abs } = Math;
const popcount = (value: number): number => value.toString(2).replaceAll('0', '').length;

/** Of one number. `mod` and `pow` take two, and are operators by another name. */
export const FUNCTIONS: ReadonlyMap<string, (value: number) => number> = new Map(
  Object.entries({
    ...{ sin, cos, tan, asin, acos, atan, arcsin: asin, arccos: acos, arctan: atan },
    ...{ exp, log, ln: log, sqrt, floor, ceiling: ceil, abs, popcount },
  }),
);

type Table<In, Out> = Partial<Record<string, (a: In, b: In) => Out>>;

const ARITHMETIC: Table<number, number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
};

const TESTS: Table<number, boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '&&': (a, b) => a !== 0 && b !== 0,
  '||': (a, b) => a !== 0 || b !== 0,
};

/** Past this, a shift leaves nothing that a number can hold. */
const MAX_SHIFT = 1024;

const BITWISE: Table<bigint, bigint> = {
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
};

/** The lowest `width` bits of a whole number. */
export function wrapped(value: number, width: number | undefined, isSigned = false): number {
  if (width === undefined || width > 53) return value;
  return Number(isSigned ? BigInt.asIntN(width, BigInt(value)) : BigInt.asUintN(width, BigInt(value)));
}

function onScalars(operator: string, a: Scalar, b: Scalar, refuse: Refuse): Scalar {
  const areWhole = a.type !== 'float' && b.type !== 'float';
  const number = ARITHMETIC[operator]?.(a.value, b.value);
  if (number !== undefined) {
    if (!areWhole || !Number.isFinite(number) || (operator === '**' && b.value < 0)) return float(number);
    if (operator === '/' && number < 0 && !Number.isInteger(number)) {
      refuse(
        `${a.value}/${b.value} is an integer division, which tools round in unlike ways. Write ${a.value}.0/${b.value}.`,
      );
    }
    return int(Math.trunc(number));
  }
  const truth = TESTS[operator]?.(a.value, b.value);
  if (truth !== undefined) return bool(truth);
  if (!Number.isInteger(a.value) || !Number.isInteger(b.value) || (!areWhole && operator === '^')) {
    refuse(`"${operator}" takes whole numbers.${operator === '^' ? ' In OpenQASM 3 a power is written with **.' : ''}`);
  }
  if (operator.length === 2 && Math.abs(b.value) > MAX_SHIFT)
    refuse(`This shift is past the limit of ${MAX_SHIFT} bits.`);
  const width = operator.length === 2 || a.width === b.width ? a.width : undefined;
  const bits = Number(BITWISE[operator]!(BigInt(a.value), BigInt(b.value)));
  return Number.isFinite(bits) ? int(wrapped(bits, width), width) : float(bits);
}

function onDurations(operator: string, a: Value, b: Value, refuse: Refuse): Value {
  const apply = ARITHMETIC[operator]!;
  if (a.type === 'duration' && b.type === 'duration') {
    if (operator === '+' || operator === '-')
      return { ...a, dt: apply(a.dt, b.dt), seconds: apply(a.seconds, b.seconds) };
    const part = a.dt === 0 && b.dt === 0 ? 'seconds' : a.seconds === 0 && b.seconds === 0 ? 'dt' : null;
    if (part && (operator === '/' || TESTS[operator]))
      return onScalars(operator, float(a[part]), float(b[part]), refuse);
  } else if (a.type === 'duration' && isScalar(b) && (operator === '*' || operator === '/')) {
    return { ...a, dt: apply(a.dt, b.value), seconds: apply(a.seconds, b.value) };
  } else if (isScalar(a) && b.type === 'duration' && operator === '*') {
    return onDurations(operator, b, a, refuse);
  }
  return refuse(`"${operator}" cannot join these two values. Check their types and units.`);
}

/** `operator` between two values that depend on no measurement. Two integers divide as integers. */
export function operate(operator: string, a: Value, b: Value, refuse: Refuse): Value {
  return isScalar(a) && isScalar(b) ? onScalars(operator, a, b, refuse) : onDurations(operator, a, b, refuse);
}

/** `operator` before a value that depends on no measurement. */
export function operateOnOne(operator: string, operand: Value, refuse: Refuse): Value {
  if (operator === '-' || operator === '+') return operate('*', int(operator === '-' ? -1 : 1), operand, refuse);
  if (operator === '!') return bool(numberIn(operand, refuse) === 0);
  const { width } = operand as Scalar;
  return int(wrapped(-1 - wholeNumberIn(operand, refuse), width), width);
}

/** A length of time as one delay for each unit in it. */
export function delaysIn(length: Value, refuse: Refuse): { duration: number; unit: 'dt' | 's' }[] {
  if (length.type !== 'duration') return refuse('Give this delay a unit: dt, ns, us, ms or s.');
  const { dt, seconds, unit } = length;
  if (!Number.isFinite(dt + seconds)) refuse('This delay is not finite.');
  if (dt < 0 || seconds < 0) refuse('Give a length of time that is not negative, in dt and in seconds.');
  const parts = [{ duration: dt, unit: 'dt' } as const, { duration: seconds, unit: 's' } as const];
  return dt + seconds > 0 ? parts.filter(({ duration }) => duration > 0) : [{ duration: 0, unit }];
}
