// A program's classical variables, and the loops that count with them.
import { Evaluator, nameIn } from './evaluator.js';
import { QASM_LIMITS } from './limits.js';
import { Registers } from './registers.js';
import { Scope, type Variable } from './scope.js';
import { type Placed, Source } from './source.js';
import { type Expression, type StatementOf, type Type, isReal } from './syntax.js';
import type { Token } from './tokens.js';
import { type Value, int, numberIn } from './values.js';

export class Variables {
  /** Those that were declared in the branch on a measurement that is being run; null outside one. */
  inBranch: Set<Variable> | null = null;
  /** The product of the lengths of the `for` loops that are running. */
  private passes = 1;

  constructor(
    private readonly source: Source,
    private readonly evaluator: Evaluator,
    private readonly registers: Registers,
  ) {}

  freshName(name: Token, scope: Scope): string {
    if (!scope.operands.has(name.text) && !scope.variables.has(name.text)) return name.text;
    return this.source.refuse(name, `"${name.text}" is declared twice. Rename one.`);
  }

  declare(name: Token, type: Type | undefined, value: Value | undefined, isConstant: boolean, scope: Scope): void {
    const width = type && this.evaluator.widthOf(type, scope);
    const variable: Variable = { value: undefined, type, width, isConstant, setAfter: this.registers.measurements };
    variable.value = value && this.evaluator.converted(value, variable, name);
    scope.variables.set(this.freshName(name, scope), variable);
    this.inBranch?.add(variable);
  }

  /** `target` is the variable, or one item of it. */
  set(variable: Variable, target: Expression, value: Expression, scope: Scope, at: Placed): void {
    const { source, evaluator } = this;
    const name = nameIn(target);
    const result = evaluator.converted(evaluator.value(value, scope, isReal(variable.type)), variable, at);
    if (target.kind !== 'index')
      return void Object.assign(variable, { value: result, setAfter: this.registers.measurements });
    const array = variable.value;
    const isItem = array?.type === 'array' && target.target.kind === 'name' && target.indices.length === 1;
    const places = isItem ? evaluator.places(target, target.indices[0], array.items.length, scope) : [];
    if (!isItem || places.length !== 1 || result.type === 'measured') {
      return source.refuse(at, `Setting this part of "${name}" is not supported. Set all of it.`);
    }
    array.items[places[0]] = result;
  }

  /** A scope for each pass. */
  scopesOf(loop: StatementOf<'for' | 'while'>, scope: Scope): Generator<Scope> {
    return loop.kind === 'for' ? this.forScopes(loop, scope) : this.whileScopes(loop, scope);
  }

  private *forScopes({ values, name, type }: StatementOf<'for'>, scope: Scope): Generator<Scope> {
    const given = values.kind === 'range' ? null : this.evaluator.value(values, scope, type?.name === 'float');
    if (given && given.type !== 'array')
      this.source.refuse(values, 'Loop over a range such as [0:3], a set or an array.');
    const items = values.kind === 'range' ? this.evaluator.range(values, scope) : [...given!.items];
    const outerPasses = this.passes;
    if ((this.passes *= items.length) > QASM_LIMITS.passes) {
      this.source.refuse(values, `With the loops around it, this is past the limit of ${QASM_LIMITS.passes} passes.`);
    }
    try {
      for (const value of items) {
        const inner = new Scope(scope);
        this.declare(name, type, typeof value === 'number' ? int(value) : value, false, inner);
        yield inner;
      }
    } finally {
      this.passes = outerPasses;
    }
  }

  private *whileScopes(statement: StatementOf<'while'>, scope: Scope): Generator<Scope> {
    for (;;) {
      const condition = this.evaluator.value(statement.condition, scope, false);
      if (condition.type === 'measured') {
        this.source.refuse(statement, '"while" is not supported on a measured bit. Write a fixed number of tries.');
      }
      if (numberIn(condition, this.evaluator.refuseAt(statement)) === 0) return;
      yield new Scope(scope);
    }
  }
}
