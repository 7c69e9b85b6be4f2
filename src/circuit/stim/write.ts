// Writes operations and Pauli noise in Stim's format, with Clifft's rotations.
import { groupBy } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { type Conditional, type Gate, type Operation, gate } from '../circuit.js';
import { AXIS, type PauliRotation, asPauliGates, gateOfPart, nextAxis, quarterTurnsOf } from '../pauli-gates.js';
import type { PauliNoise } from './circuit.js';
import { type Factor, ONE_QUBIT_GATES } from './gates.js';
import { NOISE_CHANCES } from './noise.js';
import { threeQubitDepolarizing } from './three-qubit-noise.js';

const LETTERS = 'IXYZ';

const PAIR_NAMES: Partial<Record<Gate['name'], string>> = { cx: 'CX', cz: 'CZ', swap: 'SWAP' };

/** Each measurement and reset, with the operations that spell it. The longest spellings come first. */
const COLLAPSES = [
  ['MRX', 'h measure reset h'],
  ['MX', 'h measure h'],
  ['MR', 'measure reset'],
  ['RX', 'reset h'],
  ['M', 'measure'],
  ['R', 'reset'],
] as const;

function rotationsOf(gates: readonly Gate[]): PauliRotation[] {
  return gates.flatMap(asPauliGates).filter((part) => part.kind === 'rotation');
}

/** Where Clifford rotations of one qubit take X and Z. */
function imagesOf(rotations: readonly PauliRotation[]): string {
  const imageOf = (start: number): number => {
    let image = start;
    for (const { axis, angle } of rotations) {
      for (let turns = quarterTurnsOf(angle)!; turns > 0 && Math.abs(image) !== axis; turns--)
        image = (Math.abs(image) ^ axis) * Math.sign(image) * (Math.abs(image) === nextAxis(axis) ? 1 : -1);
    }
    return image;
  };
  return `${imageOf(AXIS.X)} ${imageOf(AXIS.Z)}`;
}

const CLIFFORD_NAMES = new Map(
  Object.entries(ONE_QUBIT_GATES)
    .filter(([name]) => !name.startsWith('T'))
    .map(([name, gates]) => [imagesOf(rotationsOf(gates.map((each) => gate(each, [0])))), name]),
);

function rotationName({ axis, angle }: PauliRotation): string {
  const halfTurns = angle / Math.PI;
  if (axis === AXIS.Z && Math.abs(halfTurns) === 0.25) return halfTurns > 0 ? 'T' : 'T_DAG';
  return `R_${LETTERS[axis]}(${halfTurns})`;
}

/** Gates in a row on one qubit, with each run of Cliffords as one instruction. */
function namesOfRun(gates: readonly Gate[]): string[] {
  const names: string[] = [];
  let cliffords: PauliRotation[] = [];
  const flush = (): void => {
    names.push(CLIFFORD_NAMES.get(imagesOf(cliffords))!);
    cliffords = [];
  };
  for (const rotation of rotationsOf(gates)) {
    if (quarterTurnsOf(rotation.angle) !== null) cliffords.push(rotation);
    else {
      flush();
      names.push(rotationName(rotation));
    }
  }
  flush();
  return names.length > 1 ? names.filter((name) => name !== 'I') : names;
}

function withArguments(name: string, args: readonly number[] = []): string {
  return args.length > 0 ? `${name}(${args.join(', ')})` : name;
}

/** The simplest instruction with these chances, on one or two qubits. */
function noiseName(chances: readonly number[]): string {
  const total = chances.slice(1).reduce((sum, chance) => sum + chance, 0);
  const p = Number(total.toExponential(13));
  const simple = ['X_ERROR', 'Y_ERROR', 'Z_ERROR', 'DEPOLARIZE1', 'DEPOLARIZE2'].find((name) => {
    const own = NOISE_CHANCES[name]([p]);
    return (
      own.length === chances.length &&
      own.every((chance, i) => i === 0 || Math.abs(chance - chances[i]) <= 1e-12 * chance)
    );
  });
  if (simple) return withArguments(simple, [p]);
  // Stim's order of two-qubit Paulis is its own inverse.
  const name = chances.length === 4 ? 'PAULI_CHANNEL_1' : 'PAULI_CHANNEL_2';
  return withArguments(name, NOISE_CHANCES[name](chances.slice(1)).slice(1));
}

/** Builds a file in order. Records are named by the circuit's bits, and one that is not yet measured reads 0. */
export class StimWriter {
  private readonly lines: string[] = [];
  /** The instruction of the last line, if more targets may join it. */
  private open: string | null = null;
  private readonly records = new Map<number, number>();
  private recordCount = 0;

  /** Every measurement of each of `invertedBits` is recorded as its opposite. */
  constructor(private readonly invertedBits: readonly number[] = []) {}

  /** Counted from the file's first. */
  recordOf(bit: number): number | undefined {
    return this.records.get(bit);
  }

  /** Whether an `if` of Paulis needs no gate but those that its record controls. */
  isPlainFeedback({ bits, value, else: otherwise }: Conditional): boolean {
    return bits.length === 1 && otherwise.length === 0 && value !== Number(this.invertedBits.includes(bits[0]));
  }

  comment(text: string): void {
    for (const line of text.split('\n')) this.line(`# ${line}`);
  }

  coordinates(qubit: number, coordinates: readonly number[]): void {
    this.line(`${withArguments('QUBIT_COORDS', coordinates)} ${qubit}`);
  }

  tick(): void {
    this.line('TICK');
  }

  /**
   * Neighbours in the list become one instruction where they can: Cliffords on one qubit; `reset`, `h` as RX; `h`,
   * `measure`, `h` as MX; and a measurement with a reset as MR or MRX. Delays and barriers are left out.
   */
  operations(all: readonly Operation[], misread = 0): void {
    const list = all.filter(({ kind }) => kind !== 'delay' && kind !== 'barrier');
    /** The kinds and names of the next few, as far as they are on this qubit alone. */
    const ahead = (at: number): string => {
      const next = list.slice(at, at + 4);
      const end = next.findIndex(({ qubits }) => qubits.length !== 1 || qubits[0] !== list[at].qubits[0]);
      return next
        .slice(0, end < 0 ? 4 : end)
        .map((each) => `${each.kind === 'gate' ? each.name : each.kind} `)
        .join('');
    };
    const collapseAt = (at: number): (typeof COLLAPSES)[number] | undefined =>
      COLLAPSES.find(([, spelling]) => ahead(at).startsWith(`${spelling} `));

    for (let at = 0; at < list.length;) {
      const operation = list[at];
      const [qubit] = operation.qubits;
      const collapse = collapseAt(at);
      if (collapse) {
        const [name, spelling] = collapse;
        const parts = list.slice(at, (at += spelling.split(' ').length));
        const measurement = parts.find((each) => each.kind === 'measure');
        if (measurement) this.measurement(name, `${qubit}`, measurement.bit, misread);
        else this.instruction(name, `${qubit}`);
      } else if (operation.kind === 'if') {
        this.feedback(operation);
        at++;
      } else if (operation.kind === 'gate' && operation.qubits.length === 2) {
        this.pairGate(operation);
        at++;
      } else {
        const run: Gate[] = [];
        for (
          let next = list[at];
          next?.kind === 'gate' && `${next.qubits}` === `${qubit}` && !collapseAt(at);
          next = list[++at]
        )
          run.push(next);
        for (const name of namesOfRun(run)) this.instruction(name, `${qubit}`);
      }
    }
  }

  /** M, MX, MR or MRX. With `isInverted` the bit is the opposite of what the qubit reads. */
  measureQubit(
    qubit: number,
    bit: number,
    how: { basis: 'X' | 'Z'; resets: boolean; isInverted?: boolean; misread: number },
  ): void {
    const name = `M${how.resets ? 'R' : ''}${how.basis === 'X' ? 'X' : ''}`;
    this.measurement(name, `${qubit}`, bit, how.misread, how.isInverted);
  }

  /** MPP. The bit is 0 where the product, negated if `isInverted`, reads +1. */
  measureProduct(factors: readonly Factor[], bit: number, isInverted = false): void {
    const product = factors.map(({ basis, qubit }) => `${basis}${qubit}`).join('*');
    this.open = null;
    this.measurement('MPP', product, bit, 0, isInverted);
  }

  noise({ qubits, chances }: PauliNoise): void {
    if (!chances.some((chance, pauli) => pauli > 0 && chance > 0)) return;
    if (qubits.length <= 2) return this.instruction(noiseName(chances), qubits.join(' '));
    if (
      qubits.length === 3 &&
      chances[1] < 1 / 64 &&
      chances.every((chance, pauli) => pauli === 0 || chance === chances[1])
    )
      return threeQubitDepolarizing(qubits, chances[1]).forEach((line) => this.line(line));
    let name = 'E';
    let left = 1;
    chances.forEach((chance, pauli) => {
      if (pauli === 0 || chance === 0) return;
      const factors = qubits.map((qubit, place) => `${LETTERS[(pauli >> (2 * place)) & 3]}${qubit}`);
      this.line(`${name}(${Math.min(1, chance / left)}) ${factors.filter((factor) => factor[0] !== 'I').join(' ')}`);
      name = 'ELSE_CORRELATED_ERROR';
      left -= chance;
    });
  }

  /** Stim compares a parity with its value without noise, so one that is inverted is written as any other. */
  detector(bits: readonly number[], coordinates: readonly number[] = []): void {
    this.line([withArguments('DETECTOR', coordinates), ...this.recordsOf(bits)].join(' '));
  }

  observable(index: number, bits: readonly number[]): void {
    this.line([`OBSERVABLE_INCLUDE(${index})`, ...this.recordsOf(bits)].join(' '));
  }

  toString(): string {
    return this.lines.map((line) => `${line}\n`).join('');
  }

  private pairGate(each: Gate): void {
    const name = PAIR_NAMES[each.name];
    if (name) return this.instruction(name, each.qubits.join(' '));
    this.operations(asPauliGates(each).map(gateOfPart));
  }

  private feedback({ bits, value, ...branches }: Conditional): void {
    const refuse = (): never => {
      throw new InputError('Stim cannot express this "if": there a record controls only Paulis, one bit at a time.');
    };
    if (bits.length !== 1) refuse();
    const [record] = this.recordsOf(bits);
    const wanted = record && this.invertedBits.includes(bits[0]) ? 1 - value : value;
    for (const [branch, runsOn] of [
      [branches.then, wanted],
      [branches.else, 1 - wanted],
    ] as const) {
      const gates = branch.filter((each) => each.kind === 'gate');
      if (gates.some(({ qubits }) => qubits.length > 1)) refuse();
      for (const [qubit, run] of groupBy(gates, ({ qubits }) => qubits[0])) {
        for (const pauli of namesOfRun(run).filter((name) => name !== 'I')) {
          if (!/^[XYZ]$/.test(pauli)) refuse();
          if (runsOn === 0) this.instruction(pauli, `${qubit}`);
          if (record) this.instruction(`C${pauli}`, `${record} ${qubit}`);
        }
      }
    }
  }

  private measurement(name: string, target: string, bit: number, misread: number, isInverted = false): void {
    const mark = isInverted === this.invertedBits.includes(bit) ? '' : '!';
    this.instruction(withArguments(name, misread > 0 ? [misread] : []), mark + target);
    this.records.set(bit, this.recordCount++);
  }

  private recordsOf(bits: readonly number[]): string[] {
    return bits.flatMap((bit) => (this.records.has(bit) ? `rec[${this.records.get(bit)! - this.recordCount}]` : []));
  }

  private instruction(head: string, targets: string): void {
    if (this.open === head) this.lines[this.lines.length - 1] += ` ${targets}`;
    else this.line(`${head} ${targets}`);
    this.open = head;
  }

  private line(text: string): void {
    this.lines.push(text);
    this.open = null;
  }
}
