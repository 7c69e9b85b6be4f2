import { type Operation, barrier, bitOf, flattenBranches, measure, reset } from '../circuit.js';
import { sumsIn } from './computed-bits.js';
import { stepsOfDirective } from './directives.js';
import { Evaluator, nameIn } from './evaluator.js';
import { GateCalls } from './gate-calls.js';
import { QASM_LIMITS } from './limits.js';
import { binary, conditionalsFor } from './measured.js';
import { Registers } from './registers.js';
import { Scope, type Variable } from './scope.js';
import type { Placed, Source } from './source.js';
import type { Expression, Statement, StatementOf, Type } from './syntax.js';
import type { Token } from './tokens.js';
import { type Value, bool, int, isScalar, numberIn } from './values.js';

/** A statement that leaves its block, on its way to the loop or call that it ends. */
type Jump = StatementOf<'break' | 'continue' | 'end'> | (StatementOf<'return'> & { result?: Value });

/** A call of a subroutine whose result is measured into `bits`. `local` is the name by which it returns them. */
interface MeasuringCall {
  bits: readonly number[];
  local?: string;
}

/** Runs a program's classical part, which unrolls its loops and calls, and collects the operations that are left. */
export class Interpreter {
  /** Those of the program, or of the branch that is being run. */
  operations: Operation[] = [];
  readonly registers: Registers;
  readonly globals = new Scope();
  private readonly evaluator: Evaluator;
  private readonly gates: GateCalls;
  private readonly subroutines = new Map<string, StatementOf<'def'>>();
  private measuringCall: MeasuringCall | null = null;
  /** The variables that were declared in the branch on a measurement that is being run; null outside one. */
  private branchVariables: Set<Variable> | null = null;
  private size = 0;
  private depth = 0;
  /** The product of the lengths of the `for` loops that are running. */
  private passes = 1;

  constructor(
    private readonly source: Source,
    nativeGates: readonly string[],
  ) {
    this.registers = new Registers(source);
    this.evaluator = new Evaluator(source, this.registers, (call, scope) => {
      if (!this.subroutines.has(call.name)) return null;
      return this.callSubroutine(call, scope, null) ?? source.refuse(call, `${call.name} returns no value.`);
    });
    this.gates = new GateCalls(source, this.evaluator, this, nativeGates);
  }

  /** Runs a statement of the program itself. Returns false if it ends the program. */
  runTopLevel(statement: Statement): boolean {
    const jump = this.run(statement, this.globals);
    if (jump && jump.kind !== 'end') this.refuseJump(jump);
    return !jump;
  }

  runBody(body: readonly Statement[], scope: Scope, at: Placed): void {
    const jump = this.runBlock(body, scope, at);
    if (jump) this.refuseJump(jump);
  }

  append(operation: Operation, at: Placed): void {
    const { kind, qubits } = operation;
    this.size += kind === 'if' ? flattenBranches([operation]).length : kind === 'barrier' ? qubits.length : 1;
    this.source.checkSize(at, this.size);
    if (kind === 'gate' && !operation.params.every(Number.isFinite)) this.source.refuse(at, 'An angle is not finite.');
    this.operations.push(operation);
  }

  private refuseJump(jump: Jump): never {
    return this.source.refuse(jump, `"${jump.kind}" has nothing to leave here. It cannot depend on a measurement.`);
  }

  private runBlock(body: readonly Statement[], scope: Scope, at: Placed): Jump | void {
    this.source.spend(at, 2);
    if (++this.depth > 2 * QASM_LIMITS.nesting) {
      this.source.refuse(at, `Calls and blocks are past the limit of ${2 * QASM_LIMITS.nesting} levels here.`);
    }
    let jump: Jump | void = undefined;
    for (let i = 0; i < body.length && !jump; i++) jump = this.run(body[i], scope);
    this.depth--;
    return jump;
  }

  private run(statement: Statement, scope: Scope): Jump | void {
    const { source, evaluator } = this;
    source.spend(statement, 1);
    switch (statement.kind) {
      case 'call':
        if (!this.subroutines.has(statement.name.text)) return this.gates.call(statement, scope);
        if (statement.modifiers.length > 0) source.refuse(statement, 'A subroutine takes no modifier. Make it a gate.');
        return void this.callSubroutine(
          { ...statement, name: statement.name.text, args: [...statement.args, ...statement.operands] },
          scope,
          null,
        );
      case 'reset':
        this.checkIrreversible(statement, 'a reset');
        if (statement.operands.length === 0) source.refuse(statement, 'Name the qubits of this reset.');
        return this.qubitsOf(statement, scope).forEach((qubit) => this.append(reset(qubit), statement));
      case 'barrier':
        return this.gates.emit({ ...barrier(this.qubitsOf(statement, scope)), kind: 'barrier' }, statement);
      case 'delay':
        return this.delay(statement, scope);
      case 'declare':
        return this.declare(statement, scope);
      case 'alias': {
        const kind = scope.operand(nameIn(statement.value))?.kind ?? 'qubits';
        const members = evaluator.members(kind, statement.value, scope);
        return void scope.operands.set(this.freshName(statement.name, scope), { kind, members });
      }
      case 'assign':
        return this.assign(statement.target, statement.value, scope, statement);
      case 'gate':
      case 'def':
        if (scope !== this.globals) this.refuseDeclaration(statement);
        if (this.subroutines.has(statement.name.text))
          source.refuse(statement.name, `${statement.name.text} is defined twice. Remove one.`);
        return statement.kind === 'gate'
          ? this.gates.define(statement)
          : void this.subroutines.set(statement.name.text, statement);
      case 'if':
        return this.branch(evaluator.value(statement.condition, scope, false), statement, scope, statement.condition);
      case 'switch':
        return this.switchCases(statement, scope);
      case 'for':
      case 'while':
        return this.loop(statement, scope);
      case 'block':
        return this.runBlock(statement.body, new Scope(scope), statement);
      case 'directive': {
        const steps = stepsOfDirective(statement, source, (operand) => evaluator.members('qubits', operand, scope));
        return steps.forEach((step) => this.gates.emit(step, statement));
      }
      case 'return':
        return this.returned(statement, scope);
      default:
        return statement;
    }
  }

  /** IBM's devices take neither a measurement nor a reset in a branch. */
  private checkIrreversible(at: Placed, what: string): void {
    if (this.gates.isModified) this.source.refuse(at, `A gate with ${what} in it takes no modifier.`);
    if (this.branchVariables) this.refuseInBranch(at, what);
  }

  private refuseInBranch(at: Placed, what: string): never {
    return this.source.refuse(at, `A branch of an "if" cannot hold ${what}. Use only gates and delays there.`);
  }

  private refuseDeclaration(at: Placed): never {
    if (this.branchVariables) this.refuseInBranch(at, 'a declaration');
    return this.source.refuse(at, 'A register, gate or subroutine cannot be declared in a block. Move it to the top.');
  }

  /** With none named, a barrier or delay takes all the qubits that it can see. */
  private qubitsOf(statement: Placed & { operands: Expression[] }, scope: Scope): number[] {
    const named = statement.operands.map((operand) => this.evaluator.members('qubits', operand, scope));
    if (named.length === 0) {
      const own = (): number[] => scope.operandNames('qubits').flatMap((name) => scope.operand(name)!.members);
      named.push(scope.isInGate ? own() : this.registers.allQubits);
    }
    for (const { length } of named) this.source.spend(statement, length);
    return [...new Set(named.flat())];
  }

  private delay(statement: StatementOf<'delay'>, scope: Scope): void {
    const length = this.evaluator.value(statement.duration, scope, true);
    const refuse = this.evaluator.refuseAt(statement.duration);
    if (length.type !== 'duration') return refuse('Give this delay a unit: dt, ns, us, ms or s.');
    if (!Number.isFinite(length.dt + length.seconds)) refuse('This delay is not finite.');
    if (length.dt < 0 || length.seconds < 0)
      refuse('Give a length of time that is not negative, in dt and in seconds.');
    const parts = (
      [
        ['dt', length.dt],
        ['s', length.seconds],
      ] as const
    ).filter(([, duration]) => duration > 0);
    for (const qubit of this.qubitsOf(statement, scope)) {
      for (const [unit, duration] of parts.length > 0 ? parts : ([[length.unit, 0]] as const)) {
        this.gates.emit({ kind: 'delay', qubits: [qubit], duration, unit }, statement);
      }
    }
  }

  private freshName(name: Token, scope: Scope): string {
    if (!scope.operands.has(name.text) && !scope.variables.has(name.text)) return name.text;
    return this.source.refuse(name, `"${name.text}" is declared twice. Rename one.`);
  }

  private declare(statement: StatementOf<'declare'>, scope: Scope): void {
    const { type, name, isConstant, value } = statement;
    const isRegister = type.name === 'qubit' || (type.name === 'bit' && !isConstant && !type.isArray);
    if (!isRegister) {
      const given = value && this.evaluator.value(value, scope, type.name === 'float' || type.name === 'angle');
      return this.addVariable(name, type, given, isConstant, scope);
    }
    const kind = type.name === 'qubit' ? 'qubits' : 'bits';
    const size = type.size ? this.evaluator.whole(type.size, scope) : 1;
    const returned = kind === 'bits' && this.measuringCall?.local === name.text ? this.measuringCall.bits : null;
    if (returned && returned.length !== size)
      this.source.refuse(name, `This returns ${size} bits into ${returned.length}.`);
    if (!returned && scope !== this.globals) this.refuseDeclaration(statement);
    const key = this.freshName(name, scope);
    scope.operands.set(key, returned ? { kind, members: returned } : this.registers.declare(kind, name, size));
    if (value) this.assign({ kind: 'name', name: key, offset: name.offset }, value, scope, name);
  }

  private addVariable(
    name: Token,
    type: Type | undefined,
    value: Value | undefined,
    isConstant: boolean,
    scope: Scope,
  ): void {
    const width = type && this.evaluator.widthOf(type, scope);
    const variable: Variable = { value: undefined, type, width, isConstant, setAfter: this.registers.measurements };
    variable.value = value && this.evaluator.converted(value, variable, name);
    scope.variables.set(this.freshName(name, scope), variable);
    this.branchVariables?.add(variable);
  }

  private assign(target: Expression, value: Expression, scope: Scope, at: Placed): void {
    const { source, evaluator } = this;
    const name = nameIn(target);
    const variable = value.kind === 'measure' ? undefined : scope.variable(name);
    if (!variable) return this.writeBits(evaluator.members('bits', target, scope), value, scope, at);
    if (variable.isConstant) source.refuse(at, `"${name}" is a constant, and cannot be changed.`);
    if (this.branchVariables && !this.branchVariables.has(variable)) this.refuseInBranch(at, `a change of "${name}"`);
    const wantsReal = variable.type?.name === 'float' || variable.type?.name === 'angle';
    const result = evaluator.converted(evaluator.value(value, scope, wantsReal), variable, at);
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

  /** Whether it calls a subroutine that takes a qubit. */
  private measures(value: Expression): boolean {
    const parameters = value.kind === 'call' ? this.subroutines.get(value.name)?.parameters : undefined;
    return parameters?.some(({ type }) => type.name === 'qubit') ?? false;
  }

  /** A bit takes a measurement or an exclusive or of results, and one that is still 0 may be set so. */
  private writeBits(bits: readonly number[], value: Expression, scope: Scope, at: Placed): void {
    const { source, evaluator, registers } = this;
    if (value.kind === 'call' && this.subroutines.has(value.name)) return void this.callSubroutine(value, scope, bits);
    if (value.kind === 'binary' && value.operator === '^' && this.measures(value.left)) {
      // Stim inverts a result so: `rec[0] = mx(q[0]) ^ 1`.
      this.writeBits(bits, value.left, scope, at);
      const flips = evaluator.whole(value.right, scope);
      return bits.forEach((bit, place) => {
        const sum = registers.sumHeldBy(bit)!;
        if (bitOf(flips, place)) registers.recordSum(bit, { ...sum, isInverted: !sum.isInverted });
      });
    }
    if (value.kind !== 'measure') {
      const result = evaluator.value(value, scope, false);
      if (result.type === 'measured' && result.form === 'bits' && String(result.bits) === String(bits)) return;
      const isUnset = (bit: number): boolean => !registers.isWrittenAfter(bit, 0) && !registers.computed.has(bit);
      if (isScalar(result) && result.value === 0 && bits.every(isUnset)) return;
      // Stim writes a constant result so: `rec[0] = 1`.
      const isPadding = isScalar(result) && result.value === 1 && bits.length === 1 && isUnset(bits[0]);
      const sums = isPadding
        ? [{ bits: [], isInverted: true }]
        : result.type === 'measured' &&
          sumsIn(result, bits.length, evaluator.refuseAt(at), (steps) => source.spend(at, steps));
      if (!sums) {
        source.refuse(
          at,
          'Setting a bit other than by "measure", or to an exclusive or of bits, is not supported. For a fixed value, use "const".',
        );
        return;
      }
      this.checkIrreversible(at, 'a change of a bit');
      return sums.forEach((sum, place) => registers.recordSum(bits[place], sum));
    }
    this.checkIrreversible(at, 'a measurement');
    const qubits = evaluator.members('qubits', value.qubits, scope);
    if (qubits.length !== bits.length) {
      source.refuse(at, `This measures ${qubits.length} qubits into ${bits.length} bits. Give one bit a qubit.`);
    }
    qubits.forEach((qubit, i) => {
      this.append(measure(qubit, bits[i]), at);
      registers.recordMeasurement(bits[i]);
    });
  }

  /** `into` is the bits that take its result, if any do. */
  private callSubroutine(
    call: Placed & { name: string; args: Expression[] },
    outer: Scope,
    into: readonly number[] | null,
  ): Value | undefined {
    const { source, evaluator } = this;
    const { parameters, body } = this.subroutines.get(call.name)!;
    if (call.args.length !== parameters.length) {
      source.refuse(call, `${call.name} takes ${parameters.length} arguments, not ${call.args.length}.`);
    }
    const scope = new Scope(this.globals);
    parameters.forEach(({ type, name }, i) => {
      if (type.name !== 'qubit')
        return this.addVariable(
          name,
          type,
          evaluator.value(call.args[i], outer, type.name === 'float' || type.name === 'angle'),
          false,
          scope,
        );
      const members = evaluator.members('qubits', call.args[i], outer);
      const size = evaluator.widthOf(type, scope) ?? 1;
      if (members.length !== size)
        source.refuse(call.args[i], `${call.name} takes ${size} qubits here, not ${members.length}.`);
      scope.operands.set(this.freshName(name, scope), { kind: 'qubits', members });
    });
    const last = body.at(-1);
    const outerCall = this.measuringCall;
    const local = last?.kind === 'return' && last.value?.kind === 'name' ? last.value.name : undefined;
    this.measuringCall = into && { bits: into, local };
    const jump = this.runBlock(body, scope, call);
    this.measuringCall = outerCall;
    if (jump && jump.kind !== 'return') this.refuseJump(jump);
    if (into && !jump?.value) source.refuse(call, `${call.name} returns no value.`);
    return jump?.result;
  }

  private returned(statement: StatementOf<'return'>, scope: Scope): Jump {
    const { value } = statement;
    if (!value) return statement;
    if (!this.measuringCall) return { ...statement, result: this.evaluator.value(value, scope) };
    this.writeBits(this.measuringCall.bits, value, scope, statement);
    return statement;
  }

  private branch(
    condition: Value,
    bodies: { then: Statement[]; else: Statement[] },
    scope: Scope,
    at: Placed,
  ): Jump | void {
    const refuse = this.evaluator.refuseAt(at);
    if (condition.type !== 'measured') {
      return this.runBlock(numberIn(condition, refuse) !== 0 ? bodies.then : bodies.else, new Scope(scope), at);
    }
    if (this.branchVariables) this.refuseInBranch(at, 'another "if"');
    if (scope.isInGate || this.gates.isModified) refuse('A gate cannot depend on a measurement.');
    const outer = this.operations;
    const size = this.size;
    this.branchVariables = new Set();
    const branches = [bodies.then, bodies.else].map((body) => {
      const operations: Operation[] = (this.operations = []);
      this.runBody(body, new Scope(scope), at);
      return operations;
    });
    [this.operations, this.size, this.branchVariables] = [outer, size, null];
    const spend = (steps: number): void => this.source.spend(at, steps);
    for (const operation of conditionalsFor(condition, branches, this.registers, { refuse, spend })) {
      if (operation.qubits.length > 0) this.append(operation, at);
    }
  }

  /** At most one case holds, so each is an `if` of its own. */
  private switchCases(statement: StatementOf<'switch'>, scope: Scope): Jump | void {
    const refuse = this.evaluator.refuseAt(statement);
    const subject = this.evaluator.value(statement.subject, scope, false);
    const either = (tests: Value[]): Value =>
      tests.length === 0 ? bool(false) : tests.reduce((a, b) => binary('||', a, b, refuse));
    const values = statement.cases.map((each) => each.values.map((value) => this.evaluator.whole(value, scope)));
    this.source.spend(statement, values.flat().length);
    if (new Set(values.flat()).size < values.flat().length) refuse('Two cases of this "switch" have one value.');
    const tests = values.map((some) => either(some.map((value) => binary('==', subject, int(value), refuse))));
    for (const [i, { body }] of statement.cases.entries()) {
      const jump = this.branch(tests[i], { then: body, else: [] }, scope, statement);
      if (jump) return jump;
    }
    if (statement.else.length > 0)
      return this.branch(either(tests), { then: [], else: statement.else }, scope, statement);
  }

  private loop(statement: StatementOf<'for' | 'while'>, scope: Scope): Jump | void {
    for (const inner of statement.kind === 'for'
      ? this.forScopes(statement, scope)
      : this.whileScopes(statement, scope)) {
      const jump = this.runBlock(statement.body, inner, statement);
      if (jump?.kind === 'break') return;
      if (jump && jump.kind !== 'continue') return jump;
    }
  }

  /** A scope for each pass. */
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
        this.addVariable(name, type, typeof value === 'number' ? int(value) : value, false, inner);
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
