import { type Operation, barrier, bitOf, flattenBranches, measure, reset } from '../circuit.js';
import { sumsIn } from './computed-bits.js';
import { stepsOfDirective } from './directives.js';
import { Evaluator, nameIn } from './evaluator.js';
import { GateCalls } from './gate-calls.js';
import { QASM_LIMITS } from './limits.js';
import { binary, conditionalsFor } from './measured.js';
import { Registers } from './registers.js';
import { Scope } from './scope.js';
import type { Placed, Source } from './source.js';
import { type Expression, type Statement, type StatementOf, isReal } from './syntax.js';
import { type Value, bool, delaysIn, int, isScalar, numberIn } from './values.js';
import { Variables } from './variables.js';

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
  private readonly variables: Variables;
  private readonly subroutines = new Map<string, StatementOf<'def'>>();
  private measuringCall: MeasuringCall | null = null;
  private size = 0;
  private depth = 0;

  constructor(
    private readonly source: Source,
    nativeGates: readonly string[],
  ) {
    this.registers = new Registers(source);
    this.evaluator = new Evaluator(source, this.registers, (call, scope) => {
      if (!this.subroutines.has(call.name)) return null;
      return this.callSubroutine(call, scope, null) ?? source.refuse(call, `${call.name} returns no value.`);
    });
    this.variables = new Variables(source, this.evaluator, this.registers);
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
        return void scope.operands.set(this.variables.freshName(statement.name, scope), { kind, members });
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
    if (this.variables.inBranch) this.refuseInBranch(at, what);
  }

  private refuseInBranch(at: Placed, what: string): never {
    return this.source.refuse(at, `A branch of an "if" cannot hold ${what}. Use only gates and delays there.`);
  }

  private refuseDeclaration(at: Placed): never {
    if (this.variables.inBranch) this.refuseInBranch(at, 'a declaration');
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
    const parts = delaysIn(
      this.evaluator.value(statement.duration, scope, true),
      this.evaluator.refuseAt(statement.duration),
    );
    for (const qubit of this.qubitsOf(statement, scope))
      for (const part of parts) this.gates.emit({ kind: 'delay', qubits: [qubit], ...part }, statement);
  }

  private declare(statement: StatementOf<'declare'>, scope: Scope): void {
    const { type, name, isConstant, value } = statement;
    const isRegister = type.name === 'qubit' || (type.name === 'bit' && !isConstant && !type.isArray);
    if (!isRegister) {
      const given = value && this.evaluator.value(value, scope, isReal(type));
      return this.variables.declare(name, type, given, isConstant, scope);
    }
    const kind = type.name === 'qubit' ? 'qubits' : 'bits';
    const size = type.size ? this.evaluator.whole(type.size, scope) : 1;
    const returned = kind === 'bits' && this.measuringCall?.local === name.text ? this.measuringCall.bits : null;
    if (returned && returned.length !== size)
      this.source.refuse(name, `This returns ${size} bits into ${returned.length}.`);
    if (!returned && scope !== this.globals) this.refuseDeclaration(statement);
    const key = this.variables.freshName(name, scope);
    scope.operands.set(key, returned ? { kind, members: returned } : this.registers.declare(kind, name, size));
    if (value) this.assign({ kind: 'name', name: key, offset: name.offset }, value, scope, name);
  }

  private assign(target: Expression, value: Expression, scope: Scope, at: Placed): void {
    const name = nameIn(target);
    const variable = value.kind === 'measure' ? undefined : scope.variable(name);
    if (!variable) return this.writeBits(this.evaluator.members('bits', target, scope), value, scope, at);
    if (variable.isConstant) this.source.refuse(at, `"${name}" is a constant, and cannot be changed.`);
    if (this.variables.inBranch?.has(variable) === false) this.refuseInBranch(at, `a change of "${name}"`);
    this.variables.set(variable, target, value, scope, at);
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
        return this.variables.declare(name, type, evaluator.value(call.args[i], outer, isReal(type)), false, scope);
      const members = evaluator.members('qubits', call.args[i], outer);
      const size = evaluator.widthOf(type, scope) ?? 1;
      if (members.length !== size)
        source.refuse(call.args[i], `${call.name} takes ${size} qubits here, not ${members.length}.`);
      scope.operands.set(this.variables.freshName(name, scope), { kind: 'qubits', members });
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
    if (this.variables.inBranch) this.refuseInBranch(at, 'another "if"');
    if (scope.isInGate || this.gates.isModified) refuse('A gate cannot depend on a measurement.');
    const outer = this.operations;
    const size = this.size;
    this.variables.inBranch = new Set();
    const branches = [bodies.then, bodies.else].map((body) => {
      const operations: Operation[] = (this.operations = []);
      this.runBody(body, new Scope(scope), at);
      return operations;
    });
    this.operations = outer;
    this.size = size;
    this.variables.inBranch = null;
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
    for (const inner of this.variables.scopesOf(statement, scope)) {
      const jump = this.runBlock(statement.body, inner, statement);
      if (jump?.kind === 'break') return;
      if (jump && jump.kind !== 'continue') return jump;
    }
  }
}
