import type { Operation } from '../../../src/circuit/circuit.js';
import { formatAngle } from './format.js';

export interface Column {
  operations: Operation[];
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

/** Each operation in the earliest column where the wires that it touches or crosses are free. */
export function columnsOf(operations: readonly Operation[], wires: readonly number[]): Column[] {
  const columns: Column[] = [];
  const free = wires.map(() => 0);
  for (const operation of operations.filter(({ qubits }) => qubits.length > 0)) {
    const rows = operation.qubits.map((qubit) => wires.indexOf(qubit));
    const [first, end] = [Math.min(...rows), Math.max(...rows) + 1];
    const place = Math.max(...free.slice(first, end));
    free.fill(place + 1, first, end);
    const column = (columns[place] ??= { operations: [], width: 0 });
    column.operations.push(operation);
    column.width = Math.max(column.width, boxWidthOf(operation) + 6);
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
