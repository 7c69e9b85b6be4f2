import { suggest } from '../../common/errors.js';
import type { Register } from '../circuit.js';
import { readNumber } from './expression.js';
import { QASM_LIMITS } from './limits.js';
import type { Token, Tokens } from './tokens.js';

export type OperandKind = 'qubits' | 'bits';

/** A program's registers. Qubits, and likewise bits, are numbered through them in the order declared. */
export class Operands {
  private readonly declared = new Map<string, { kind: OperandKind; first: number; size: number }>();
  private readonly totals = { qubits: 0, bits: 0 };
  private readonly physical = new Set<number>();

  constructor(private readonly tokens: Tokens) {}

  get bitRegisters(): Register[] {
    return [...this.declared].filter(([, { kind }]) => kind === 'bits').map(([name, { size }]) => ({ name, size }));
  }

  get declaredQubits(): number {
    return this.totals.qubits;
  }

  /** The declared qubits, or the physical ones named so far. */
  get allQubits(): number[] {
    return [...this.physical, ...Array(this.totals.qubits).keys()];
  }

  /** Reads `[n]`, if it comes next. */
  readIndex(): number | undefined {
    if (!this.tokens.accept('[')) return undefined;
    const token = this.tokens.next;
    const sign = this.tokens.accept('-') ? -1 : 1;
    const index = sign * readNumber(this.tokens, 'a whole number');
    if (!Number.isInteger(index)) this.tokens.refuse(token, `Expected a whole number, but found ${index}.`);
    this.tokens.expect(']');
    return index;
  }

  declare(kind: OperandKind, token: Token, size: number): void {
    if (this.declared.has(token.text)) this.tokens.refuse(token, `"${token.text}" is declared twice. Rename one.`);
    if (size < 0) this.tokens.refuse(token, `"${token.text}" has a negative size.`);
    this.declared.set(token.text, { kind, first: this.totals[kind], size });
    this.totals[kind] += size;
    this.check(token, kind, this.totals[kind]);
  }

  /** The qubits or bits of the operand that starts with `token`: one, or a whole register. */
  read(kind: OperandKind, token: Token): number[] {
    if (kind === 'qubits' && token.kind === 'physical') {
      const qubit = Number(token.text.slice(1));
      this.physical.add(qubit);
      this.check(token, kind, qubit + 1);
      return [qubit];
    }
    const register = this.declared.get(token.text);
    if (register?.kind !== kind) return this.refuseUnknown(kind, token);
    const index = this.readIndex();
    if (index === undefined) return Array.from({ length: register.size }, (_, i) => register.first + i);
    if (index >= register.size || index < -register.size) {
      this.tokens.refuse(token, `${token.text}[${index}] is out of range: "${token.text}" has size ${register.size}.`);
    }
    return [register.first + (index < 0 ? register.size + index : index)];
  }

  readNext(kind: OperandKind): number[] {
    const { tokens } = this;
    const isOperand = tokens.next.kind === 'name' || tokens.next.kind === 'physical';
    return isOperand ? this.read(kind, tokens.take()) : tokens.unexpected(kind === 'bits' ? 'a bit' : 'a qubit');
  }

  private refuseUnknown(kind: OperandKind, token: Token): never {
    const names = [...this.declared].filter(([, register]) => register.kind === kind).map(([name]) => name);
    const declaration = `${kind === 'bits' ? 'bit' : 'qubit'}[2] ${token.kind === 'name' ? token.text : 'c'};`;
    const fix = names.length > 0 ? suggest(token.text, names) : `Declare it first, as in "${declaration}".`;
    return this.tokens.refuse(token, `"${token.text}" is not a register of ${kind}. ${fix}`);
  }

  private check(token: Token, kind: OperandKind, count: number): void {
    if (count > QASM_LIMITS[kind]) {
      this.tokens.refuse(token, `This makes ${count} ${kind}, and the limit is ${QASM_LIMITS[kind]}. Use fewer.`);
    }
    if (this.physical.size > 0 && this.totals.qubits > 0) {
      this.tokens.refuse(token, 'Physical qubits ($0) and declared qubits (q[0]) cannot be mixed. Use one kind.');
    }
  }
}
