// Where each operation of a circuit is drawn, and what its box says.
import type { Circuit, Operation } from '../circuit/circuit.js';
import { AXIS, type Axis, asPauliGates, quarterTurnsOf } from '../circuit/pauli-gates.js';
import { groupBy } from '../common/collections.js';
import { formatAngle } from '../common/format.js';
import { sum } from '../common/statistics.js';

/** An operation, with what a picture may add to it. */
export type Drawn = Operation & {
  /** The basis of a reset or a measurement; by default Z. A reset that `isFlipped` makes the state of eigenvalue -1. */
  axis?: Axis;
  isFlipped?: boolean;
  /** Of a measurement that reads no operator on the data. */
  isFlag?: boolean;
  /** By qubit: the data qubit that it holds after this. */
  holds?: Record<number, number>;
  /** Of one from a branch of an `if`: such as "s1=1", and the bits that this reads. */
  condition?: { text: string; bits: readonly number[] };
};

export interface Remark {
  /** In bold. */
  name: string;
  text: string;
}

export interface Picture extends Circuit {
  operations: readonly Drawn[];
  /** The qubits, from the top. */
  wires: readonly number[];
  title?: string;
  /** By qubit: what stands at the end of its wire. */
  ends?: Record<number, Remark>;
  /** The paragraphs below. */
  key?: readonly Remark[];
}

export interface Column {
  operations: Drawn[];
  /** In pixels. */
  width: number;
}

const NAMES: Partial<Record<string, string>> = {
  id: 'I',
  sx: '√X',
  sxdg: '√X†',
  sdg: 'S†',
  tdg: 'T†',
  rx: 'Rx',
  ry: 'Ry',
  rz: 'Rz',
};

const STATES: Record<Axis, string[]> = { [AXIS.X]: ['+', '−'], [AXIS.Y]: ['i', '−i'], [AXIS.Z]: ['0', '1'] };

/** Whether it is a gate that is not Clifford. */
export function isMagic(operation: Operation): boolean {
  return (
    operation.kind === 'gate' &&
    asPauliGates(operation).some((part) => part.kind === 'rotation' && quarterTurnsOf(part.angle) === null)
  );
}

/** Bit 1 of the register `syndrome` is "s1". */
export function bitName({ registers }: Pick<Circuit, 'registers'>, bit: number): string {
  let index = bit;
  for (const { name, size } of registers) {
    if (index < size) return `${name[0]}${index}`;
    index -= size;
  }
  return String(bit);
}

/** What an operation's box says: its name, and a smaller line under it. */
export function labelOf(operation: Drawn): { name: string; detail: string } {
  const { axis = AXIS.Z, isFlipped } = operation;
  if (operation.kind === 'reset') return { name: `|${STATES[axis][isFlipped ? 1 : 0]}⟩`, detail: '' };
  if (operation.kind === 'delay') return { name: 'wait', detail: `${operation.duration} ${operation.unit}` };
  if (operation.kind !== 'gate') return { name: '', detail: '' };
  const name = NAMES[operation.name] ?? operation.name.toUpperCase();
  return { name, detail: operation.params.map(formatAngle).join(', ') };
}

export function boxWidthOf(operation: Drawn): number {
  if (operation.kind === 'barrier') return 6;
  if (operation.kind === 'measure') return 22;
  if (operation.kind === 'gate' && ['cx', 'cz', 'swap'].includes(operation.name)) return 13;
  const { name, detail } = labelOf(operation);
  return Math.max(16, name.length * 7 + 6, detail.length * 5 + 5);
}

/** The time to sort wires grows as the cube of their number. */
const MOST_SORTED = 64;

/** The data first and the rest by number, unless another order makes the two-qubit gates far shorter. */
export function wireOrder(operations: readonly Operation[], dataQubits: readonly number[]): number[] {
  const byNumber = [...new Set(operations.flatMap(({ qubits }) => qubits))].sort((a, b) => a - b);
  const plain = [...new Set([...dataQubits, ...byNumber])];
  if (plain.length > MOST_SORTED) return plain;
  const pairs = operations.flatMap(({ kind, qubits }) => (kind === 'gate' && qubits.length === 2 ? [qubits] : []));
  const couplers = [...groupBy(pairs, (pair) => String(pair.toSorted())).values()];
  const lengthIn = (order: readonly number[]): number => {
    const rows: number[] = [];
    order.forEach((qubit, row) => (rows[qubit] = row));
    return sum(couplers.map((gates) => gates.length * Math.abs(rows[gates[0][0]] - rows[gates[0][1]])));
  };
  let best = { order: byNumber, length: lengthIn(byNumber) };
  for (let before = Infinity; best.length < before;) {
    before = best.length;
    for (const qubit of byNumber) {
      const others = best.order.filter((other) => other !== qubit);
      for (const order of byNumber.map((_, row) => others.toSpliced(row, 0, qubit)))
        if (lengthIn(order) < best.length) best = { order, length: lengthIn(order) };
    }
  }
  // A device joins few pairs, and its circuits read best along them.
  return best.length <
    (couplers.length < 1.5 * plain.length && plain.length > dataQubits.length ? 1 : 0.55) * lengthIn(plain)
    ? best.order
    : plain;
}

/** The operations, with each `if` as those of its branches. A whole register is named by its initial. */
function withoutBranches(circuit: Circuit, operations: readonly Drawn[]): Drawn[] {
  return operations.flatMap((operation): Drawn | Drawn[] => {
    if (operation.kind !== 'if') return operation.qubits.length > 0 ? operation : [];
    const { bits, value, holds } = operation;
    const name = bitName(circuit, bits[0]);
    const texts =
      bits.length === 1 ? [`${name}=${value}`, `${name}=${1 - value}`] : [`${name[0]}=${value}`, `${name[0]}≠${value}`];
    return [operation.then, operation.else].flatMap((branch, side) =>
      withoutBranches(circuit, branch).map((each) => ({ holds, condition: { text: texts[side], bits }, ...each })),
    );
  });
}

/** Each operation in the earliest column where the wires that it touches or crosses are free, and its bits are known. */
function packed(operations: readonly Drawn[], wires: readonly number[]): Column[] {
  const columns: Column[] = [];
  const free = wires.map(() => 0);
  const knownFrom = new Map<number, number>();
  for (const operation of operations) {
    const rows = operation.qubits.map((qubit) => wires.indexOf(qubit));
    const first = Math.min(...rows);
    const end = Math.max(...rows) + 1;
    const { text = '', bits = [] } = operation.condition ?? {};
    const place = Math.max(...free.slice(first, end), ...bits.map((bit) => knownFrom.get(bit) ?? 0));
    if (operation.kind === 'measure') knownFrom.set(operation.bit, place + 1);
    free.fill(place + 1, first, end);
    const column = (columns[place] ??= { operations: [], width: 0 });
    column.operations.push(operation);
    // The name of a measurement's bit stands to its right.
    const margin = operation.kind === 'measure' ? 26 : 3;
    column.width = Math.max(column.width, boxWidthOf(operation) + margin, text.length * 5 + 6);
  }
  return columns;
}

/** In a picture with `ends`, the wires' first resets line up, and so does what follows their last two-qubit gates. */
export function columnsOf(picture: Picture): Column[] {
  const { wires, ends } = picture;
  const operations = withoutBranches(picture, picture.operations);
  if (!ends) return packed(operations, wires);
  const starts = wires.map((qubit) => operations.find(({ qubits }) => qubits.includes(qubit))!);
  const read = operations.flatMap(({ condition }) => condition?.bits ?? []);
  const busy = new Set<number>();
  const last = operations.toReversed().filter((operation) => {
    const { qubits, kind, condition } = operation;
    const mustStay = qubits.length > 1 || condition || kind === 'reset';
    if (mustStay || (kind === 'measure' && read.includes(operation.bit))) qubits.forEach((qubit) => busy.add(qubit));
    return !busy.has(qubits[0]);
  });
  const meters = last.filter(
    (each) => each.kind === 'measure' && each === last.find(({ qubits }) => qubits[0] === each.qubits[0]),
  );
  const placed = new Set([...starts, ...last]);
  // A one-qubit gate follows the last operation on its wire at once, before other gates cross that wire.
  const times = new Map<number, number>();
  const middle = operations
    .map((operation, place) => {
      const { kind, qubits, condition } = operation;
      const time = kind === 'gate' && qubits.length === 1 && !condition ? times.get(qubits[0])! : place;
      for (const qubit of qubits) times.set(qubit, time);
      return { operation, time };
    })
    .sort((a, b) => a.time - b.time)
    .flatMap(({ operation }) => (placed.has(operation) ? [] : operation));
  const gates = last.filter((operation) => !meters.includes(operation));
  return [
    ...packed(starts, wires),
    ...packed(middle, wires),
    ...packed(gates, wires).reverse(),
    ...packed(meters, wires),
  ];
}

/** Breaks the columns into the fewest lines of at most `room` pixels, of about equal length. The last needs `spare` more. */
export function fold(columns: readonly Column[], room: number, spare = 0): Column[][] {
  const widths = columns.map(({ width }, place) => width + (place === columns.length - 1 ? spare : 0));
  const linesOf = (most: number): Column[][] => {
    const lines: Column[][] = [[]];
    let used = 0;
    columns.forEach((column, place) => {
      if (used > 0 && used + widths[place] > most) {
        lines.push([]);
        used = 0;
      }
      lines.at(-1)!.push(column);
      used += widths[place];
    });
    return lines;
  };
  const fewest = linesOf(room);
  const even = linesOf(Math.min(room, sum(widths) / fewest.length + 30));
  return even.length === fewest.length ? even : fewest;
}
