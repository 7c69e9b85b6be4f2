import type { Circuit, Operation, PlainOperation } from '../../../src/circuit/circuit.js';
import { formatAngle } from './format.js';

/** An operation as it is drawn. One from a branch carries its condition, such as "s1=1", and the bits that this reads. */
export type DrawnOperation = PlainOperation & { condition?: { text: string; bits: readonly number[] } };

export interface Column {
  operations: DrawnOperation[];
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

/** Bit 1 of the register `syndrome` is "s1". */
export function bitName({ registers }: Pick<Circuit, 'registers'>, bit: number): string {
  let index = bit;
  for (const { name, size } of registers) {
    if (index < size) return `${name[0]}${index}`;
    index -= size;
  }
  return String(bit);
}

/** The circuit's operations, with each `if` as those of its branches. A whole register is named by its initial. */
export function drawnOperations(circuit: Circuit): DrawnOperation[] {
  const under = (operations: readonly Operation[], condition: DrawnOperation['condition']): DrawnOperation[] =>
    operations.flatMap((operation) => {
      if (operation.kind !== 'if') return { ...operation, condition };
      const { bits, value } = operation;
      const name = bitName(circuit, bits[0]);
      const [holds, fails] =
        bits.length === 1
          ? [`${name}=${value}`, `${name}=${1 - value}`]
          : [`${name[0]}=${value}`, `${name[0]}≠${value}`];
      return [...under(operation.then, { text: holds, bits }), ...under(operation.else, { text: fails, bits })];
    });
  return under(circuit.operations, undefined);
}

/** What an operation's box says: its name, and a smaller line under it. */
export function labelOf(operation: Operation): { name: string; detail: string } {
  if (operation.kind === 'reset') return { name: '|0⟩', detail: '' };
  if (operation.kind === 'delay') return { name: 'wait', detail: `${operation.duration} ${operation.unit}` };
  if (operation.kind !== 'gate') return { name: '', detail: '' };
  const name = NAMES[operation.name] ?? operation.name.toUpperCase();
  return { name, detail: operation.params.map(formatAngle).join(', ') };
}

export function boxWidthOf(operation: Operation): number {
  if (operation.kind === 'barrier') return 6;
  const { name, detail } = labelOf(operation);
  return Math.max(22, name.length * 6.5 + 6, detail.length * 5 + 5);
}

/** Each operation in the earliest column where the wires that it touches or crosses are free, and its bits are known. */
export function columnsOf(operations: readonly DrawnOperation[], wires: readonly number[]): Column[] {
  const columns: Column[] = [];
  const free = wires.map(() => 0);
  const knownFrom = new Map<number, number>();
  for (const operation of operations.filter(({ qubits }) => qubits.length > 0)) {
    const rows = operation.qubits.map((qubit) => wires.indexOf(qubit));
    const [first, end] = [Math.min(...rows), Math.max(...rows) + 1];
    const { text = '', bits = [] } = operation.condition ?? {};
    const place = Math.max(...free.slice(first, end), ...bits.map((bit) => knownFrom.get(bit) ?? 0));
    if (operation.kind === 'measure') knownFrom.set(operation.bit, place + 1);
    free.fill(place + 1, first, end);
    const column = (columns[place] ??= { operations: [], width: 0 });
    column.operations.push(operation);
    column.width = Math.max(column.width, boxWidthOf(operation) + 6, text.length * 4.5 + 6);
  }
  return columns;
}

/** Breaks the columns into lines of at most `width` pixels. */
export function fold(columns: readonly Column[], width: number): Column[][] {
  const lines: Column[][] = [[]];
  let used = 0;
  for (const column of columns) {
    if (used > 0 && used + column.width > width) {
      lines.push([]);
      used = 0;
    }
    lines[lines.length - 1].push(column);
    used += column.width;
  }
  return lines;
}
