import { InputError } from '../../common/errors.js';
import { PER_SECOND } from '../../devices/device.js';
import { type Circuit, type Operation, barrier, conditional, measure, reset } from '../circuit.js';
import { readCondition } from './condition.js';
import { readNumber } from './expression.js';
import { GateTable } from './gate-table.js';
import { QASM_LIMITS } from './limits.js';
import { type OperandKind, Operands } from './operands.js';
import { type Token, Tokens } from './tokens.js';

export interface Program {
  circuit: Circuit;
  /** Those of its registers, used or not; 0 if it names physical qubits. */
  declaredQubits: number;
  /** The line on which the statement of an operation starts, by its place in the circuit. */
  lineOf(place: number): number;
}

/** What a branch cannot hold, by the word that starts it. IBM's devices take none of the first three. */
const NOT_IN_A_BRANCH = new Map([
  ['if', 'another "if"'],
  ['measure', 'a measurement'],
  ['reset', 'a reset'],
  ...['gate', 'include', 'qubit', 'qreg', 'bit', 'creg'].map((word) => [word, 'a declaration'] as const),
]);

class Parser {
  /** Those of the program, or of the branch that is being read. */
  private operations: Operation[] = [];
  private readonly gates: GateTable;
  private readonly operands: Operands;
  private size = 0;

  constructor(
    private readonly tokens: Tokens,
    anyGates: boolean,
  ) {
    this.gates = new GateTable(tokens, anyGates);
    this.operands = new Operands(tokens);
  }

  program(): Program {
    const { tokens } = this;
    if (tokens.next.kind === 'end') tokens.unexpected('an OpenQASM program');
    if (tokens.accept('OPENQASM')) {
      const version = tokens.expectKind('number', 'a version');
      if (!/^[23](\.\d+)?$/.test(version.text)) tokens.refuse(version, `Version ${version.text} is unknown. Use 3.0.`);
      tokens.expect(';');
    }
    const offsets: number[] = [];
    while (tokens.next.kind !== 'end') {
      const { offset } = tokens.next;
      if (tokens.accept('gate')) {
        this.gates.readDefinition();
      } else if (tokens.accept('if')) {
        this.conditional();
      } else {
        this.statement(tokens.expectKind('name', 'a statement'));
        tokens.expect(';');
      }
      while (offsets.length < this.operations.length) offsets.push(offset);
    }
    const { bitRegisters: registers, declaredQubits } = this.operands;
    const lineOf = (place: number): number => tokens.linesUpTo(offsets[place] ?? 0).length;
    return { circuit: { registers, operations: this.operations }, declaredQubits, lineOf };
  }

  private statement(token: Token): void {
    switch (token.text) {
      case 'include':
        return this.include();
      case 'qubit':
      case 'qreg':
        return this.declaration('qubits');
      case 'bit':
      case 'creg':
        return this.declaration('bits');
      case 'measure':
        return this.arrowMeasurement(token);
      case 'reset':
        return this.qubitList(token).forEach((qubit) => this.operations.push(reset(qubit)));
      case 'barrier':
        return void this.operations.push(barrier(this.qubitList(token)));
      case 'delay':
        return this.delay(token);
      case 'else':
        return this.tokens.refuse(
          token,
          'This "else" follows no "if". Put braces around a branch of several statements.',
        );
    }
    if (this.isAtAssignment()) this.assignedMeasurement(token);
    else this.gateCall(token);
  }

  /** Whether the name just read is that of a register which a measurement writes. */
  private isAtAssignment(): boolean {
    return this.tokens.next.text === '[' || this.tokens.next.text === '=';
  }

  private conditional(): void {
    const { bits, value } = readCondition(this.tokens, this.operands);
    const operation = conditional(bits, value, this.branch(), this.tokens.accept('else') ? this.branch() : []);
    if (operation.qubits.length > 0) this.operations.push(operation);
  }

  /** One statement, or any number in braces. */
  private branch(): Operation[] {
    const outer = this.operations;
    const branch: Operation[] = (this.operations = []);
    if (this.tokens.accept('{')) while (!this.tokens.accept('}')) this.branchStatement('a gate or "}"');
    else this.branchStatement('a gate or "{"');
    this.operations = outer;
    return branch;
  }

  private branchStatement(wanted: string): void {
    const token = this.tokens.expectKind('name', wanted);
    const isMeasurement = token.text !== 'delay' && this.isAtAssignment();
    const refused = NOT_IN_A_BRANCH.get(token.text) ?? (isMeasurement ? NOT_IN_A_BRANCH.get('measure') : undefined);
    if (refused)
      this.tokens.refuse(token, `A branch of an "if" cannot hold ${refused}. Use only gates and delays there.`);
    this.statement(token);
    this.tokens.expect(';');
  }

  private include(): void {
    const file = this.tokens.expectKind('string', 'a file name in quotes');
    if (!['stdgates.inc', 'qelib1.inc'].includes(file.text.slice(1, -1))) {
      this.tokens.refuse(file, `Only "stdgates.inc" can be included. Paste the gates of ${file.text} into this file.`);
    }
  }

  private declaration(kind: OperandKind): void {
    const sizeBefore = this.operands.readIndex();
    const name = this.tokens.expectKind('name', "the register's name");
    this.operands.declare(kind, name, sizeBefore ?? this.operands.readIndex() ?? 1);
    if (kind === 'bits' && this.tokens.next.text === '=') this.assignedMeasurement(name);
  }

  /** `c = measure q` */
  private assignedMeasurement(token: Token): void {
    const bits = this.operands.read('bits', token);
    this.tokens.expect('=');
    this.tokens.expect('measure');
    this.measurements(token, this.operands.readNext('qubits'), bits);
  }

  /** `measure q -> c` */
  private arrowMeasurement(token: Token): void {
    const qubits = this.operands.readNext('qubits');
    if (!this.tokens.accept('->'))
      this.tokens.refuse(token, 'Give this measurement a bit, as in "c[0] = measure $0;".');
    this.measurements(token, qubits, this.operands.readNext('bits'));
  }

  private measurements(token: Token, qubits: readonly number[], bits: readonly number[]): void {
    if (qubits.length !== bits.length) {
      this.tokens.refuse(
        token,
        `This measures ${qubits.length} qubits into ${bits.length} bits. Give one bit a qubit.`,
      );
    }
    this.spend(token, qubits.length);
    qubits.forEach((qubit, i) => this.operations.push(measure(qubit, bits[i])));
  }

  private delay(token: Token): void {
    const { tokens } = this;
    tokens.expect('[');
    const length = readNumber(tokens, 'a length of time that is not negative, such as 160dt or 2us');
    if (!Number.isFinite(length)) tokens.refuse(token, 'This delay is not finite.');
    const unit = tokens.next.text === 'dt' ? 'dt' : 's';
    const scale = unit === 'dt' ? 1 : (PER_SECOND.get(tokens.next.text) ?? tokens.unexpected('dt, ns, us, ms or s'));
    tokens.take();
    tokens.expect(']');
    const qubits = this.qubitList(token);
    for (const qubit of qubits)
      this.operations.push({ kind: 'delay', qubits: [qubit], duration: length / scale, unit });
  }

  private readOperands(token: Token): number[][] {
    let count = 0;
    return this.tokens.list(';', () => {
      const qubits = this.operands.readNext('qubits');
      if ((count += qubits.length) > QASM_LIMITS.operations) this.spend(token, count);
      return qubits;
    });
  }

  /** The qubits of a reset, barrier or delay. With none named, a barrier or delay takes them all. */
  private qubitList(token: Token): number[] {
    const named = this.readOperands(token);
    if (named.length === 0 && token.text === 'reset') this.tokens.unexpected('a qubit');
    const qubits = named.length > 0 ? named.flat() : this.operands.allQubits;
    this.spend(token, qubits.length);
    return [...new Set(qubits)];
  }

  /** A register in place of a qubit repeats the gate for each of its qubits. */
  private gateCall(token: Token): void {
    const call = this.gates.readCall(token, []);
    const angles = call.angles.map((angle) => angle([]));
    const operands = this.readOperands(token);
    const widths = new Set(operands.map(({ length }) => length).filter((length) => length !== 1));
    if (widths.size > 1) this.tokens.refuse(token, `${token.text} is given registers of unlike sizes.`);
    const [width = 1] = widths;
    this.spend(token, width * call.definition.size);
    for (let i = 0; i < width; i++) {
      const qubits = operands.map((operand) => operand[operand.length === 1 ? 0 : i]);
      this.gates.checkQubits(call, qubits);
      for (const gate of call.definition.expand(qubits, angles)) {
        if (!gate.params.every(Number.isFinite)) this.tokens.refuse(token, `An angle of ${token.text} is not finite.`);
        this.operations.push(gate);
      }
    }
  }

  private spend(token: Token, operations: number): void {
    this.size += operations;
    if (this.size > QASM_LIMITS.operations) {
      this.tokens.refuse(token, `The circuit is past the limit of ${QASM_LIMITS.operations} operations. Shorten it.`);
    }
  }
}

/** Reads a circuit of gates, measurements, resets, delays, barriers and `if`. `source` names the file in messages. */
export function parseQasm(text: string, source: string): Circuit {
  return parseProgram(text, source).circuit;
}

/** `anyGates` is for a circuit that runs on no device: it may also use ccx and the other controlled gates. */
export function parseProgram(text: string, source: string, anyGates = false): Program {
  if (text.length > QASM_LIMITS.characters) {
    throw new InputError(`${source} is past the limit of ${QASM_LIMITS.characters} characters. Shorten the circuit.`);
  }
  return new Parser(new Tokens(text, source), anyGates).program();
}
