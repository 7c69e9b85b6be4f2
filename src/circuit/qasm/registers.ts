import type { Register } from '../circuit.js';
import type { BitSum } from './computed-bits.js';
import { QASM_LIMITS } from './limits.js';
import type { Operand, OperandKind } from './scope.js';
import type { Placed, Source } from './source.js';
import type { Token } from './tokens.js';

/** A program's registers. Qubits, and likewise bits, are numbered through them in the order declared. */
export class Registers {
  readonly bitRegisters: Register[] = [];
  private readonly totals = { qubits: 0, bits: 0 };
  private readonly physical = new Set<number>();
  /** For each bit, all those of its register. */
  private readonly wholeRegisters: (readonly number[])[] = [];
  /** For each bit, how many measurements had been made when it was last written. */
  private readonly writtenAt: number[] = [];
  /** For each result, in the order measured, its bit. */
  private readonly bitsOfResults: number[] = [];
  /** The bits that were last set from results, which are numbered from 0 in the order measured. */
  readonly computed = new Map<number, { results: number[]; isInverted: boolean }>();
  measurements = 0;

  constructor(private readonly source: Source) {}

  get declaredQubits(): number {
    return this.totals.qubits;
  }

  /** The declared qubits, or the physical ones named so far. */
  get allQubits(): number[] {
    return [...this.physical, ...Array(this.totals.qubits).keys()];
  }

  declare(kind: OperandKind, token: Token, size: number): Operand {
    if (size < 0) this.source.refuse(token, `"${token.text}" has a negative size.`);
    const first = this.totals[kind];
    this.check(token, kind, (this.totals[kind] += size));
    const members = Array.from({ length: size }, (_, i) => first + i);
    if (kind === 'bits') {
      this.bitRegisters.push({ name: token.text, size });
      for (const bit of members) this.wholeRegisters[bit] = members;
    }
    return { kind, members };
  }

  usePhysical(at: Placed, qubit: number): void {
    this.physical.add(qubit);
    this.check(at, 'qubits', qubit + 1);
  }

  registerHolding(bit: number): readonly number[] {
    return this.wholeRegisters[bit];
  }

  recordMeasurement(bit: number): void {
    this.writtenAt[bit] = ++this.measurements;
    this.bitsOfResults.push(bit);
    this.computed.delete(bit);
  }

  /** `sum` is of the results that its bits were last measured as. */
  recordSum(bit: number, { bits, isInverted }: BitSum): void {
    this.computed.set(bit, {
      results: bits.flatMap((each) => (this.writtenAt[each] ? this.writtenAt[each] - 1 : [])),
      isInverted,
    });
  }

  /** What a bit holds, by the results that bits were last measured as. Null if one of its results has been overwritten. */
  sumHeldBy(bit: number): BitSum | null {
    const sum = this.computed.get(bit);
    if (!sum) return { bits: [bit], isInverted: false };
    const bits = sum.results.map((result) => this.bitsOfResults[result]);
    return bits.some((each, index) => this.isWrittenAfter(each, sum.results[index] + 1))
      ? null
      : { bits, isInverted: sum.isInverted };
  }

  isWrittenAfter(bit: number, measurements: number): boolean {
    return (this.writtenAt[bit] ?? 0) > measurements;
  }

  private check(at: Placed, kind: OperandKind, count: number): void {
    if (count > QASM_LIMITS[kind]) {
      this.source.refuse(at, `This makes ${count} ${kind}, and the limit is ${QASM_LIMITS[kind]}. Use fewer.`);
    }
    if (this.physical.size > 0 && this.totals.qubits > 0) {
      this.source.refuse(at, 'Physical qubits ($0) and declared qubits (q[0]) cannot be mixed. Use one kind.');
    }
  }
}
