// The one propagation of faults. It carries a circuit's detectors and observables backwards through its gates, as Stim's
// error analysis does, and so knows at each point which of them a Pauli there would flip.
import type { Gate } from '../../circuit/circuit.js';
import { type Axis, asPauliGates, nextAxis, quarterTurnsOf } from '../../circuit/pauli-gates.js';
import { type SignedPauli, axesOf } from '../../circuit/pauli.js';

/**
 * Each tracked Pauli operator has a column: bit `column % 32` of word `column / 32` in every row. There is a row for
 * each qubit and axis, which holds the operators that anticommute with that Pauli.
 */
export class FaultPropagator {
  readonly rows: Int32Array;
  /** The 32-bit words in a row. */
  readonly words: number;

  constructor(qubitCount: number, columnCount: number) {
    this.words = Math.max(1, Math.ceil(columnCount / 32));
    this.rows = new Int32Array(4 * qubitCount * this.words);
  }

  /** Where a row starts in `rows`. That of the identity stays 0. */
  rowOf(qubit: number, axis: Axis): number {
    return (4 * qubit + axis) * this.words;
  }

  /** Multiplies the operator in `column` by a Pauli, without regard to its sign. */
  include(column: number, qubit: number, axis: Axis): void {
    this.includeAll(column >> 5, 1 << column, qubit, axis);
  }

  /** The same for the `columns` of one word. */
  includeAll(word: number, columns: number, qubit: number, axis: Axis): void {
    const next = nextAxis(axis);
    this.rows[this.rowOf(qubit, next) + word] ^= columns;
    this.rows[this.rowOf(qubit, next ^ axis) + word] ^= columns;
  }

  /** Steps back through a Pauli-controlled gate. A fault that anticommutes with one side's axis spreads to the other's. */
  controlled(first: number, firstAxis: Axis, second: number, secondAxis: Axis): void {
    this.spread(first, firstAxis, this.rowOf(second, secondAxis));
    this.spread(second, secondAxis, this.rowOf(first, firstAxis));
  }

  /** Steps back through a rotation by `quarters` quarter turns, 0 to 3. */
  turn(qubit: number, axis: Axis, quarters: number): void {
    if (quarters & 1) this.spread(qubit, axis, this.rowOf(qubit, axis));
  }

  /** Adds the row at `from` to those of the two Paulis of `qubit` that anticommute with `axis`. */
  private spread(qubit: number, axis: Axis, from: number): void {
    const { rows, words } = this;
    const next = this.rowOf(qubit, nextAxis(axis));
    const last = this.rowOf(qubit, nextAxis(axis) ^ axis);
    for (let word = 0; word < words; word++) {
      rows[next + word] ^= rows[from + word];
      rows[last + word] ^= rows[from + word];
    }
  }
}

/** The same for 64 columns, with the loop written out. The search spends a tenth of its time here. */
export class TwoWordPropagator extends FaultPropagator {
  constructor(qubitCount: number) {
    super(qubitCount, 64);
  }

  override controlled(first: number, firstAxis: Axis, second: number, secondAxis: Axis): void {
    const { rows } = this;
    const own = 8 * first + 2 * firstAxis;
    const other = 8 * second + 2 * secondAxis;
    const ownLow = rows[own];
    const ownHigh = rows[own + 1];
    const otherLow = rows[other];
    const otherHigh = rows[other + 1];
    // Each Pauli takes the other side's flips, and the gate's own axis then gives them back.
    for (let at = 2; at < 8; at += 2) {
      rows[8 * first + at] ^= otherLow;
      rows[8 * first + at + 1] ^= otherHigh;
      rows[8 * second + at] ^= ownLow;
      rows[8 * second + at + 1] ^= ownHigh;
    }
    rows[own] = ownLow;
    rows[own + 1] = ownHigh;
    rows[other] = otherLow;
    rows[other + 1] = otherHigh;
  }
}

/** Some words of bits as one number, the first word lowest. */
export function joinWords(words: Int32Array, from: number, count: number): bigint {
  let bits = 0n;
  for (let word = count - 1; word >= 0; word--) bits = (bits << 32n) | BigInt(words[from + word] >>> 0);
  return bits;
}

export function splitWords(bits: bigint, count: number): Int32Array {
  const words = new Int32Array(count);
  for (let word = 0, rest = bits; rest > 0n; word++, rest >>= 32n) words[word] = Number(BigInt.asIntN(32, rest));
  return words;
}

/** The same propagation with each operator's sign, which a noiseless run needs and a fault does not. */
export class SignedPropagator extends FaultPropagator {
  private readonly signs = new Int32Array(this.words);

  /** Operator i has column i, with its sign. */
  static of(operators: readonly SignedPauli[], qubitCount: number, columnCount = operators.length): SignedPropagator {
    const propagator = new SignedPropagator(qubitCount, columnCount);
    operators.forEach((operator, column) => {
      axesOf(operator).forEach((axis, qubit) => axis && propagator.include(column, qubit, axis));
      if (operator.startsWith('-')) propagator.negate(column);
    });
    return propagator;
  }

  /** Steps back through Clifford gates, the last first. */
  stepBack(gates: readonly Gate[]): this {
    for (const part of gates.flatMap(asPauliGates).reverse()) {
      if (part.kind === 'rotation') this.turn(part.qubit, part.axis, quarterTurnsOf(part.angle)!);
      else this.controlled(part.qubits[0], part.axes[0], part.qubits[1], part.axes[1]);
    }
    return this;
  }

  /** The columns that a Pauli flips at this point. */
  flippedBy(qubit: number, axis: Axis): bigint {
    return joinWords(this.rows, this.rowOf(qubit, axis), this.words);
  }

  /** An operator's Pauli on one qubit. */
  axisOf(column: number, qubit: number): Axis {
    const anticommutes = (axis: Axis): number => (this.rows[this.rowOf(qubit, axis) + (column >> 5)] >>> column) & 1;
    return anticommutes(2) | (anticommutes(1) << 1);
  }

  isNegative(column: number): boolean {
    return ((this.signs[column >> 5] >>> column) & 1) === 1;
  }

  negate(column: number): void {
    this.signs[column >> 5] ^= 1 << column;
  }

  override controlled(first: number, firstAxis: Axis, second: number, secondAxis: Axis): void {
    const { rows, signs } = this;
    for (let word = 0; word < this.words; word++) {
      signs[word] ^=
        rows[this.rowOf(first, firstAxis) + word] &
        rows[this.rowOf(second, secondAxis) + word] &
        (rows[this.rowOf(first, nextAxis(firstAxis)) + word] ^ rows[this.rowOf(second, nextAxis(secondAxis)) + word]);
    }
    super.controlled(first, firstAxis, second, secondAxis);
  }

  override turn(qubit: number, axis: Axis, quarters: number): void {
    const { rows, signs } = this;
    for (let word = 0; word < this.words; word++) {
      const turned = rows[this.rowOf(qubit, axis) + word];
      if (quarters & 2) signs[word] ^= turned;
      // Backwards through a quarter turn about Z, X becomes -Y and Y becomes X.
      if (quarters & 1) signs[word] ^= turned & rows[this.rowOf(qubit, nextAxis(axis) ^ axis) + word];
    }
    super.turn(qubit, axis, quarters);
  }
}
