import { counted } from '../../common/format.js';
import type { Operation } from '../circuit.js';
import { controlledSize } from '../controlled.js';
import { matrixPower } from '../unitary.js';
import type { Evaluator } from './evaluator.js';
import { type DefinedGate, type Definition, GateTable } from './gate-table.js';
import { QASM_LIMITS } from './limits.js';
import { type Step, controlledOn, inverse, matrixOf, operationsOf, powerOfOne, stepsOfMatrix } from './modifiers.js';
import { Scope } from './scope.js';
import type { Placed, Source } from './source.js';
import type { Statement, StatementOf } from './syntax.js';
import { float } from './values.js';

/** What gate calls need of the interpreter. */
interface Host {
  globals: Scope;
  runBody(body: readonly Statement[], scope: Scope, at: Placed): void;
  append(operation: Operation, at: Placed): void;
}

/** A call's modifiers, worked out. Controls commute with the others, so only powers have an order. */
interface Modifiers {
  /** For each control, whether it acts on 0. */
  negations: boolean[];
  /** The innermost first; `inv` is -1. */
  exponents: number[];
}

/** A whole power up to this is written as repeats, which a device can run. A higher one is worked out. */
const MAX_REPEATS = 64;
/** A step that is held for a modifier takes memory, so it counts as this many. */
const HELD_STEP_COST = 4;

/** Writes out calls of gates: their definitions, their modifiers, and their repeats over registers. */
export class GateCalls {
  private readonly table: GateTable;
  /** The steps of the gate that a modifier is waiting for, if one is. */
  private held: Step[] | null = null;

  constructor(
    private readonly source: Source,
    private readonly evaluator: Evaluator,
    private readonly host: Host,
    nativeGates: readonly string[],
  ) {
    this.table = new GateTable(source, nativeGates);
  }

  get isModified(): boolean {
    return this.held !== null;
  }

  define(statement: StatementOf<'gate'>): void {
    this.table.define(statement, (gate, qubits, angles) => this.stepsOf(gate, qubits, angles, statement));
  }

  /** A register in place of a qubit repeats the gate for each of its qubits. */
  call(call: StatementOf<'call'>, scope: Scope): void {
    const { source, evaluator } = this;
    const { name } = call;
    const definition = this.table.definitionFor(call);
    const angles = call.args.map((angle) => evaluator.real(angle, scope));
    if (!angles.every(Number.isFinite)) source.refuse(name, `An angle of ${name.text} is not finite.`);
    const modifiers = call.modifiers.length > 0 ? this.modifiersOf(call, scope) : null;
    const wanted = definition.qubitCount + (modifiers?.negations.length ?? 0);
    // `gphase` may name the qubits that it acts on, to no effect.
    const given = name.text === 'gphase' ? call.operands.slice(0, wanted) : call.operands;
    if (given.length !== wanted)
      source.refuse(name, `${name.text} takes ${counted(wanted, 'qubit')}, not ${given.length}.`);
    const operands = given.map((operand) => evaluator.members('qubits', operand, scope));
    const width = operands.find(({ length }) => length !== 1)?.length ?? 1;
    if (operands.some(({ length }) => length !== 1 && length !== width)) {
      source.refuse(name, `${name.text} is given registers of unlike sizes.`);
    }
    source.spend(call, width * (wanted + angles.length));
    for (let i = 0; i < width; i++) {
      const qubits = operands.map((operand) => operand[operand.length === 1 ? 0 : i]);
      if (wanted > 1 && new Set(qubits).size < wanted) source.refuse(name, `${name.text} names one qubit twice.`);
      if (modifiers) this.applyModified(definition, qubits, angles, modifiers, call);
      else this.apply(definition, qubits, angles, call);
    }
  }

  emit(step: Step, at: Placed): void {
    if (step.kind === 'delay' && step.duration < 0) this.source.refuse(at, 'A delay cannot be negative.');
    if (this.held) {
      this.source.spend(at, HELD_STEP_COST + (step.kind === 'controlled' ? step.controls.length : 0));
      return void this.held.push(step);
    }
    if (step.kind === 'controlled') this.source.checkSize(at, controlledSize(step.controls.length));
    for (const operation of operationsOf(step)) this.host.append(operation, at);
  }

  private modifiersOf({ modifiers, operands }: StatementOf<'call'>, scope: Scope): Modifiers {
    const result: Modifiers = { negations: [], exponents: [] };
    for (const modifier of modifiers) {
      const { name, argument } = modifier;
      if (name === 'inv' || name === 'pow') {
        const exponent = argument ? this.evaluator.real(argument, scope) : -1;
        if (!Number.isFinite(exponent)) this.source.refuse(modifier, 'This power is not finite.');
        result.exponents.unshift(exponent);
        continue;
      }
      const count = argument ? this.evaluator.whole(argument, scope) : 1;
      if (count < 1 || count > operands.length) {
        this.source.refuse(
          modifier,
          `${name} asks for ${counted(count, 'control')}, and the gate is given ${counted(operands.length, 'qubit')}.`,
        );
      }
      for (let i = 0; i < count; i++) result.negations.push(name === 'negctrl');
    }
    return result;
  }

  private apply(definition: Definition, qubits: readonly number[], angles: readonly number[], at: Placed): void {
    // Under a modifier the program's own global phase counts.
    const known = 'expand' in definition ? definition : this.held ? undefined : definition.standard;
    if (known) return known.expand(qubits, angles).forEach((step) => this.emit(step, at));
    const { name, parameters, wires, body } = (definition as DefinedGate).statement;
    if (!body) this.source.refuse(at, `"${name.text}" is opaque, so what it does is unknown. Define it with "gate".`);
    const scope = new Scope(this.host.globals, true);
    parameters.forEach((each, i) =>
      scope.variables.set(each, { value: float(angles[i]), isConstant: true, setAfter: 0 }),
    );
    wires.forEach((each, i) => scope.operands.set(each, { kind: 'qubits', members: [qubits[i]] }));
    this.host.runBody(body, scope, at);
  }

  private stepsOf(definition: Definition, qubits: readonly number[], angles: readonly number[], at: Placed): Step[] {
    const outer = this.held;
    const steps: Step[] = (this.held = []);
    this.apply(definition, qubits, angles, at);
    this.held = outer;
    return steps;
  }

  private applyModified(
    definition: Definition,
    qubits: number[],
    angles: number[],
    { negations, exponents }: Modifiers,
    at: Placed,
  ): void {
    const controls = qubits.slice(0, negations.length);
    const targets = qubits.slice(negations.length);
    let steps = this.stepsOf(definition, targets, angles, at);
    for (const exponent of exponents) steps = this.power(steps, exponent, targets, at);
    this.source.spend(at, steps.length * controls.length);
    for (const step of controlledOn(
      controls,
      controls.filter((_, i) => negations[i]),
      steps,
    ))
      this.emit(step, at);
  }

  private power(steps: Step[], exponent: number, qubits: readonly number[], at: Placed): Step[] {
    const { source } = this;
    if (steps.length === 0) return steps;
    const repeats = Math.abs(exponent);
    const isUnitary = steps.every(({ kind }) => kind !== 'barrier' && kind !== 'delay');
    const hasMatrix = isUnitary && qubits.length <= QASM_LIMITS.matrixQubits;
    if (!Number.isInteger(exponent) || repeats > MAX_REPEATS) {
      source.spend(at, 50);
      const lone = powerOfOne(steps, exponent);
      if (lone) return lone;
      if (hasMatrix) {
        source.spend(at, 4 ** qubits.length * (steps.length / 4 + 8 * 2 ** qubits.length));
        return stepsOfMatrix(matrixPower(matrixOf(steps, qubits), exponent), qubits);
      }
    }
    if (!Number.isInteger(exponent)) {
      source.refuse(
        at,
        `"pow" takes a fraction only for a gate of up to ${QASM_LIMITS.matrixQubits} qubits with no barrier or delay.`,
      );
    }
    source.checkSize(at, steps.length * repeats);
    source.spend(at, steps.length * repeats);
    return new Array<Step[]>(repeats).fill(exponent < 0 ? inverse(steps) : steps).flat();
  }
}
