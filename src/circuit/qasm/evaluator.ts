import { suggest } from '../../common/errors.js';
import { bitOf } from '../circuit.js';
import { QASM_LIMITS } from './limits.js';
import { binary, combined, measuredBits, unary, valueOfBits } from './measured.js';
import type { Registers } from './registers.js';
import type { OperandKind, Scope, Variable } from './scope.js';
import type { Placed, Source } from './source.js';
import { type Expression, type ExpressionOf, type Type, isReal } from './syntax.js';
import {
  CONSTANTS,
  FUNCTIONS,
  type Refuse,
  type Value,
  bool,
  float,
  int,
  isScalar,
  numberIn,
  wholeNumberIn,
  wrapped,
} from './values.js';

const OPERATOR_FUNCTIONS = new Map(Object.entries({ mod: '%', pow: '**' }));

/** A subroutine's result; null if the program has none of that name. */
type CallSubroutine = (call: ExpressionOf<'call'>, scope: Scope) => Value | null;

/** Works out expressions: as values, and as the qubits or bits that they name. */
export class Evaluator {
  /** Whether a real number is wanted, where an integer division is likely a slip. */
  private wantsReal = false;
  private depth = 0;

  constructor(
    private readonly source: Source,
    private readonly registers: Registers,
    private readonly callSubroutine: CallSubroutine,
  ) {}

  refuseAt(at: Placed): Refuse {
    return (message) => this.source.refuse(at, message);
  }

  value(expression: Expression, scope: Scope, wantsReal = this.wantsReal): Value {
    if (expression.kind === 'literal') return expression.value;
    this.source.spend(expression, 1);
    if (++this.depth > 2 * QASM_LIMITS.terms) this.source.refuse(expression, 'This is past the limit of nesting.');
    const outer = this.wantsReal;
    this.wantsReal = wantsReal;
    const value = this.compute(expression, scope, this.refuseAt(expression));
    this.wantsReal = outer;
    this.depth--;
    return value;
  }

  real(expression: Expression, scope: Scope): number {
    return numberIn(this.value(expression, scope, true), this.refuseAt(expression));
  }

  whole(expression: Expression, scope: Scope): number {
    return wholeNumberIn(this.value(expression, scope, false), this.refuseAt(expression));
  }

  /** The qubits or bits that an expression names. */
  members(kind: OperandKind, expression: Expression, scope: Scope): readonly number[] {
    const { source } = this;
    source.spend(expression, 1);
    if (expression.kind === 'physical' && kind === 'qubits' && !scope.isInGate) {
      this.registers.usePhysical(expression, expression.qubit);
      return [expression.qubit];
    }
    if (expression.kind === 'list') {
      const parts = expression.items.map((item) => this.members(kind, item, scope));
      for (const { length } of parts) source.spend(expression, length);
      return parts.flat();
    }
    if (expression.kind === 'index') {
      const all = this.members(kind, expression.target, scope);
      return expression.indices
        .flatMap((index) => this.places(expression, index, all.length, scope))
        .map((i) => all[i]);
    }
    const operand = expression.kind === 'name' ? scope.operand(expression.name) : undefined;
    if (operand?.kind === kind) return operand.members;
    const name = nameIn(expression);
    const names = scope.operandNames(kind);
    const declaration = `${kind === 'bits' ? 'bit' : 'qubit'}[2] ${expression.kind === 'name' ? name : 'c'};`;
    const fix = names.length > 0 ? suggest(name, names) : `Declare it first, as in "${declaration}".`;
    return source.refuse(expression, `"${name}" is not a register of ${kind}. ${fix}`);
  }

  /** The whole numbers of a range. `size` is that of what it indexes, whose ends it may leave out or count back from. */
  range(range: ExpressionOf<'range'>, scope: Scope, size?: number): number[] {
    const step = range.step ? this.whole(range.step, scope) : 1;
    if (step === 0) this.source.refuse(range, 'The step of a range cannot be 0.');
    const [start, end] = [range.start, range.end].map((given, which) => {
      if (!given) return size === undefined ? NaN : step > 0 === (which === 0) ? 0 : size - 1;
      const value = this.whole(given, scope);
      return value < 0 && size !== undefined ? value + size : value;
    });
    if (Number.isNaN(start + end)) this.source.refuse(range, 'Give this range both of its ends.');
    const length = Math.max(0, Math.floor((end - start) / step) + 1);
    if (length > QASM_LIMITS.operations) {
      this.source.refuse(range, `This range of ${length} is past the limit of ${QASM_LIMITS.operations}. Shorten it.`);
    }
    this.source.spend(range, length);
    return Array.from({ length }, (_, i) => start + i * step);
  }

  /** The places, out of `size`, that one index of `whole` picks. */
  places(whole: Expression, index: Expression, size: number, scope: Scope): number[] {
    if (index.kind === 'list') return index.items.flatMap((item) => this.places(whole, item, size, scope));
    const isRange = index.kind === 'range';
    return (isRange ? this.range(index, scope, size) : [this.whole(index, scope)]).map((place) => {
      if (place < size && place >= (isRange ? 0 : -size)) return place < 0 ? place + size : place;
      const name = nameIn(whole);
      return this.source.refuse(whole, `${name}[${place}] is out of range: "${name}" has size ${size}.`);
    });
  }

  widthOf({ size }: Type, scope: Scope): number | undefined {
    const width = size && this.whole(size, scope);
    return width === undefined || width > 0 ? width : this.source.refuse(size!, 'A size must be at least 1.');
  }

  /** The value as a variable of that type holds it. */
  converted(value: Value, { type, width }: Pick<Variable, 'type' | 'width'>, at: Placed): Value {
    const refuse: Refuse = this.refuseAt(at);
    if (!type) return value;
    if (value.type === 'array') {
      if (!type.isArray) refuse(`Expected one ${type.name}, but found an array.`);
      this.source.spend(at, value.items.length);
      return { type: 'array', items: value.items.map((item) => this.converted(item, { type, width }, at)) };
    }
    if (value.type === 'measured') {
      const isKept = /int|bit/.test(type.name) && value.form !== undefined && (width ?? Infinity) >= value.bits.length;
      if (isKept) return value;
      if (type.name === 'bool') return unary('!', unary('!', value, refuse), refuse);
      return combined([value], ([known]) => this.converted(known, { type, width }, at), refuse);
    }
    if (type.name === 'duration')
      return value.type === 'duration' ? value : refuse('Give this a unit, such as ns or dt.');
    const number = numberIn(value, refuse);
    if (!Number.isFinite(number)) refuse('This number is not finite.');
    if (type.name === 'bool') return bool(number !== 0);
    if (type.name === 'float') return float(number);
    if (type.name === 'angle') return float(nearestAngle(number, width));
    const bits = width ?? (type.name === 'bit' ? 1 : undefined);
    return int(wrapped(Math.trunc(number), bits, type.name === 'int'), bits);
  }

  private compute(expression: Expression, scope: Scope, refuse: Refuse): Value {
    switch (expression.kind) {
      case 'name':
        return this.named(expression.name, scope, refuse);
      case 'unary':
        return unary(expression.operator, this.value(expression.operand, scope), refuse);
      case 'binary':
        return this.operation(expression, scope, refuse);
      case 'call':
        return this.callSubroutine(expression, scope) ?? this.builtInCall(expression, scope, refuse);
      case 'cast': {
        const { type, operand } = expression;
        const value = this.value(operand, scope, isReal(type));
        return this.converted(value, { type, width: this.widthOf(type, scope) }, expression);
      }
      case 'index':
        return this.indexed(expression, scope, refuse);
      case 'list':
        this.source.spend(expression, expression.items.length);
        return { type: 'array', items: expression.items.map((item) => this.value(item, scope)) };
      case 'measure':
        return refuse('Give this measurement a bit of a register, as in "c[0] = measure $0;".');
      default:
        return refuse('Expected a value here.');
    }
  }

  private named(name: string, scope: Scope, refuse: Refuse): Value {
    const variable = scope.variable(name);
    if (variable) {
      const { value = refuse(`"${name}" has no value yet. Give it one.`), setAfter } = variable;
      if (value.type === 'measured' && value.bits.some((bit) => this.registers.isWrittenAfter(bit, setAfter))) {
        refuse(`"${name}" holds bits that have been measured again since. Measure into other bits.`);
      }
      return value;
    }
    if (CONSTANTS.has(name)) return float(CONSTANTS.get(name)!);
    const operand = scope.operand(name);
    if (operand)
      return operand.kind === 'bits'
        ? valueOfBits(operand.members, this.registers, refuse)
        : refuse(`"${name}" names qubits, not a value.`);
    return refuse(`Unknown name "${name}". ${suggest(name, [...scope.variableNames(), 'pi', 'tau', 'euler'])}`);
  }

  private operation(expression: ExpressionOf<'binary'>, scope: Scope, refuse: Refuse): Value {
    const { operator } = expression;
    const a = this.value(expression.left, scope);
    if (isScalar(a) && operator === (a.value === 0 ? '&&' : '||')) return bool(a.value !== 0);
    const b = this.value(expression.right, scope);
    const result = binary(operator, a, b, refuse);
    if (
      this.wantsReal &&
      operator === '/' &&
      result.type === 'int' &&
      isScalar(a) &&
      isScalar(b) &&
      a.value % b.value
    ) {
      const message =
        'This is an integer division, so OpenQASM 3 drops its remainder: 1/2 is 0. For a half, write 1.0/2.';
      this.source.warn(expression, message);
    }
    return result;
  }

  private builtInCall({ name, args }: ExpressionOf<'call'>, scope: Scope, refuse: Refuse): Value {
    const operator = OPERATOR_FUNCTIONS.get(name);
    const apply = FUNCTIONS.get(name);
    if (!operator && !apply && name !== 'sizeof') {
      refuse(`Unknown function "${name}". ${suggest(name, [...FUNCTIONS.keys(), ...OPERATOR_FUNCTIONS.keys()])}`);
    }
    if (args.length !== (operator ? 2 : 1)) refuse(`${name} takes ${operator ? 'two values' : 'one value'}.`);
    const register = name === 'sizeof' && args[0].kind === 'name' && scope.operand(args[0].name);
    if (register) return int(register.members.length);
    const [a, b] = args.map((arg) => this.value(arg, scope));
    if (operator) return binary(operator, a, b, refuse);
    if (!apply) return a.type === 'array' ? int(a.items.length) : refuse('sizeof takes an array or a register.');
    return combined([a], ([known]) => (name === 'popcount' ? int : float)(apply(numberIn(known, refuse))), refuse);
  }

  private indexed(expression: ExpressionOf<'index'>, scope: Scope, refuse: Refuse): Value {
    const name = nameIn(expression);
    if (name === 'ms' && !scope.variable(name) && !scope.operand(name) && scope.operand('rec')) {
      this.source.warn(expression, '"ms" is not declared. Stim writes it for "rec" in a condition, and it is read so.');
      const target = { kind: 'name', name: 'rec', offset: expression.offset } as const;
      return this.indexed({ ...expression, target }, scope, refuse);
    }
    if (!scope.variable(name) && scope.operand(name))
      return valueOfBits(this.members('bits', expression, scope), this.registers, refuse);
    return expression.indices.reduce(
      (target: Value, index): Value => {
        if (target.type === 'array') {
          const items = this.places(expression, index, target.items.length, scope).map((place) => target.items[place]);
          return index.kind === 'range' || index.kind === 'list' ? { type: 'array', items } : items[0];
        }
        if (target.type === 'measured' && target.form === 'bits') {
          return measuredBits(
            this.places(expression, index, target.bits.length, scope).map((place) => target.bits[place]),
          );
        }
        const number = wholeNumberIn(target, refuse);
        const places = this.places(expression, index, (isScalar(target) && target.width) || 64, scope);
        return int(
          places.reduceRight((high, place) => 2 * high + Math.abs(bitOf(number, place)), 0),
          places.length,
        );
      },
      this.value(expression.target, scope),
    );
  }
}

/** An `angle` lies from 0 up to 2π, in 2^width steps. */
function nearestAngle(radians: number, width = Infinity): number {
  const turn = 2 * Math.PI;
  const step = turn / 2 ** width;
  const rounded = width < 53 ? Math.round(radians / step) * step : radians;
  return rounded - turn * Math.floor(rounded / turn);
}

/** The name that an operand starts with. */
export function nameIn(expression: Expression): string {
  if (expression.kind === 'index') return nameIn(expression.target);
  if (expression.kind === 'list' && expression.items.length > 0) return nameIn(expression.items[0]);
  return expression.kind === 'name'
    ? expression.name
    : expression.kind === 'physical'
      ? `$${expression.qubit}`
      : 'this';
}
