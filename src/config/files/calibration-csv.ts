// The table that IBM's web platform downloads, as the properties that its service would give.
import { basename } from 'node:path';
import { InputError } from '../../common/errors.js';
import { listedWithAnd } from '../../common/format.js';
import { MAX_DEVICE_QUBITS } from '../../devices/ibm-documents.js';
import { type DecimalMark, type Row, decimalMarkOf, numberInCell, parseCsv } from '../input/csv.js';
import { booleanIn } from '../input/scalars.js';

/** Each column's names since 2019, in lower case, with only their letters and digits and without a unit. */
const COLUMNS = {
  qubit: /^qubit$/,
  T1: /^t1$/,
  T2: /^t2$/,
  readout_error: /^readout(assignment)?error$/,
  prob_meas0_prep1: /^probmeas0prep1$/,
  prob_meas1_prep0: /^probmeas1prep0$/,
  init_error: /^init(iali[sz]ation)?error$/,
  readout_length: /^readoutlength$/,
  id: /^iderror$/,
  // A code page may have spoiled the root sign of "√x (sx) error".
  sx: /^(\w{0,5}x)?sxerror$|^singlequbitu2error(rate)?$|^sqrtxerror$/,
  x: /^(singlequbit)?(pauli)?xerror$/,
  pulse_length: /^singlequbitgate(length|time)$/,
  cx: /^(cnot|cx)error(rate)?$/,
  ecr: /^ecrerror$/,
  cz: /^czerror$/,
  gate_length: /^gate(length|time)$/,
  operational: /^operational$/,
  date: /^date$/,
};

type Column = keyof typeof COLUMNS;

const TITLES: Partial<Record<Column, string>> = { T1: 'T1 (us)', T2: 'T2 (us)', sx: '√x (sx) error' };
const PAIR_GATES = ['cx', 'ecr', 'cz'] as const;
const USUAL_UNITS: Partial<Record<Column, string>> = {
  T1: 'us',
  T2: 'us',
  readout_length: 'ns',
  pulse_length: 'ns',
  gate_length: 'ns',
};

/** In nanoseconds, by the device's two-qubit gate, for the tables of years that gave none. */
const TYPICAL_LENGTHS = {
  cx: { pulse_length: 35.6, gate_length: 400, readout_length: 5000 },
  ecr: { pulse_length: 60, gate_length: 660, readout_length: 1300 },
  cz: { pulse_length: 32, gate_length: 68, readout_length: 1560 },
};
const LENGTH_NAMES = { pulse_length: 'one-qubit gate', gate_length: 'two-qubit gate', readout_length: 'readout' };

const UNIT = /[([]\s*([^()[\]]{0,4}s|%)\s*[)\]]\s*$/i;
const MISSING = /^(|-|–|n\/?a|#n\/a|nan|null|none|undefined)$/i;

function columnNamed(title: string): Column | undefined {
  const key = title
    .slice(0, 100)
    .replace(UNIT, '')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
  return (Object.keys(COLUMNS) as Column[]).find((column) => COLUMNS[column].test(key));
}

interface Figure {
  name: string;
  value: number | null;
  unit?: string;
}

interface GateEntry {
  gate: string;
  qubits: number[];
  parameters: Figure[];
}

class CalibrationTable {
  readonly rows = new Map<number, Row>();
  private readonly places = new Map<Column, number>();
  private readonly titles: string[];
  private readonly mark: DecimalMark;

  constructor(
    text: string,
    private readonly path: string,
  ) {
    const all = parseCsv(text, path, (cell) => columnNamed(cell) !== undefined);
    const start = all.findIndex(({ cells }) => cells.length > 1 && cells.some((cell) => columnNamed(cell) === 'qubit'));
    if (start < 0) {
      throw new InputError(
        `${path}: no row of it names the column "Qubit". Use the calibration table as IBM's platform downloads it.`,
      );
    }
    this.titles = all[start].cells;
    this.titles.forEach((title, place) => {
      const column = columnNamed(title);
      if (column && this.has(column)) this.refuse(all[start], column, `"${title}" is the same column again. Keep one`);
      if (column) this.places.set(column, place);
    });
    // A row of one cell is a note, and a heading may be repeated.
    const body = all
      .slice(start + 1)
      .filter(
        (row) =>
          (row.cells.length > 1 || /^q?\d+$/i.test(row.cells[0])) && columnNamed(this.cell(row, 'qubit')) !== 'qubit',
      );
    this.mark = decimalMarkOf(body);
    body.forEach((row, index) => this.addRow(row, index));
    if (this.rows.size === 0) throw new InputError(`${path}: it lists no qubits. Download it again.`);
  }

  has(column: Column): boolean {
    return this.places.has(column);
  }

  cell({ cells }: Row, column: Column): string {
    return cells[this.places.get(column) ?? -1] ?? '';
  }

  /** Whatever a code page has made of the micro sign, it is not ASCII or it is a question mark. */
  unit(column: Column): string | undefined {
    const written = UNIT.exec(this.titles[this.places.get(column) ?? -1] ?? '')?.[1];
    return written?.replace(/^[^ -~]+|^\?+/, 'u') ?? USUAL_UNITS[column];
  }

  number(row: Row, column: Column, text = this.cell(row, column), mark = this.mark): number | null {
    if (MISSING.test(text)) return null;
    const value = numberInCell(this.unit(column) === '%' && !text.endsWith('%') ? `${text}%` : text, mark);
    if (value >= 0 && value < Infinity) return value;
    return this.refuse(
      row,
      column,
      `"${text.slice(0, 40)}" is not a number from 0 up. Use the file as it was downloaded`,
    );
  }

  refuse({ line }: Row, column: Column, problem: string): never {
    throw new InputError(`${this.path}, line ${line}, "${this.titles[this.places.get(column)!]}": ${problem}.`);
  }

  /** Some years write "Q0", and some leave qubit 0 blank. */
  private addRow(row: Row, index: number): void {
    const text = this.cell(row, 'qubit');
    const qubit =
      text === '' && index === 0 ? 0 : numberInCell(text.replace(/^q/i, ''), /^\d+\.0+$/.test(text) ? '.' : this.mark);
    if (!Number.isInteger(qubit) || qubit < 0 || qubit >= MAX_DEVICE_QUBITS) {
      this.refuse(
        row,
        'qubit',
        `"${text.slice(0, 40)}" is not a qubit's number. Give one below ${MAX_DEVICE_QUBITS}, or remove the row`,
      );
    }
    if (this.rows.has(qubit))
      this.refuse(row, 'qubit', `qubit ${qubit} is on line ${this.rows.get(qubit)!.line} too. Keep one`);
    if (row.cells.length > this.titles.length) {
      this.refuse(
        row,
        'qubit',
        `this row has ${row.cells.length} cells, and the heading ${this.titles.length}. Check its separators`,
      );
    }
    this.rows.set(qubit, row);
  }
}

/** A column of figures by pair, such as "0,1". `spoiled` has the qubits whose cell a spreadsheet has turned into a time. */
interface PairFigures {
  values: Map<string, number | null>;
  spoiled: number[];
}

/** "1:0.007" becomes "01:00.0", and "1:68" becomes "2:08:00" or a fraction of a day. */
const AS_A_TIME = /^(\d+:)?\d+:00[.,]\d+$|^\d+:\d\d:\d\d([.,]\d+)?( [AP]M)?$|^\d+([.,]\d+)?$|^0\d:\d\d$|^\d+:0\d$/i;

/** Cells such as "2:0.008;0:0.006", which name the row's partners; or "0_1:0.006" and "cx0_1: 6e-3, cx0_2: ...". */
function readPairs(table: CalibrationTable, column: Column): PairFigures {
  const figures: PairFigures = { values: new Map(), spoiled: [] };
  for (const [qubit, row] of table.rows) {
    const cell = table.cell(row, column);
    if (MISSING.test(cell)) continue;
    if (AS_A_TIME.test(cell)) {
      figures.spoiled.push(qubit);
      continue;
    }
    for (const entry of cell.split(/[;\n]|,(?=\s*[a-z]*[\d_]+\s*:)/i).filter((part) => part.trim() !== '')) {
      const [, first, second, text] = /^[a-z]*(?:(\d{1,4})_)?(\d{1,4}) ?:(.*)$/i.exec(entry.trim()) ?? [];
      const pair = [Number(first ?? qubit), Number(second)];
      if (second === undefined || pair[0] === pair[1]) {
        table.refuse(row, column, `"${entry.trim().slice(0, 40)}" is not a partner and a figure, such as 1:0.006`);
      }
      const value = table.number(row, column, text.trim(), text.includes(',') ? ',' : '.');
      if ((figures.values.get(pair.join()) ?? value) !== value)
        table.refuse(row, column, `${pair.join('_')} has two values. Keep one`);
      figures.values.set(pair.join(), value);
    }
  }
  return figures;
}

/** `cz` is the same both ways, so a partner's row has what a spoiled cell lost. */
function repair(table: CalibrationTable, column: Column, { values, spoiled }: PairFigures, isSymmetric: boolean): void {
  const repaired = new Set<number>();
  for (const [pair, value] of isSymmetric ? [...values] : []) {
    const [a, b] = pair.split(',').map(Number);
    if (!values.has(`${b},${a}`)) values.set(`${b},${a}`, value);
    repaired.add(b);
  }
  const lost = spoiled.find((qubit) => !repaired.has(qubit));
  if (lost === undefined) return;
  const row = table.rows.get(lost)!;
  const problem = `"${table.cell(row, column)}" names no partner, as happens when a spreadsheet takes a cell for a time`;
  table.refuse(row, column, `${problem}. Use the file as it was downloaded, or import this column as text`);
}

/** "ibm_fez_calibrations_2026-05-05T08_00_06Z.csv" holds the device's name and the time. */
function headingOf(path: string, table: CalibrationTable): { backend_name: string; last_update_date: string | null } {
  const stem = basename(path).replace(/\.\w+$/, '');
  const [, day, ...time] = /(\d{4}-\d\d-\d\d)(?:T(\d\d)\D(\d\d)\D(\d\d)Z)?/.exec(stem) ?? [];
  const written = Date.parse(
    table
      .cell([...table.rows.values()][0], 'date')
      .replace(/^[^a-z]*$/i, (digits) => (/^\d{4}-/.test(digits) ? digits : '')),
  );
  const dated = Number.isNaN(written) ? null : new Date(written).toISOString();
  return {
    backend_name: /ibmq?_(\d+_)?[a-z]+/i.exec(stem)?.[0].toLowerCase() ?? stem,
    last_update_date: day ? day + (time[0] ? `T${time.join(':')}Z` : '') : dated,
  };
}

function checkColumns(table: CalibrationTable, path: string): void {
  const missing = (['T1', 'T2', 'sx'] as const).filter((column) => !table.has(column)).map((column) => TITLES[column]);
  if (!table.has('readout_error') && !(table.has('prob_meas0_prep1') && table.has('prob_meas1_prep0')))
    missing.push('Readout assignment error');
  if (table.rows.size > 1 && !PAIR_GATES.some((gate) => table.has(gate))) missing.push('CZ error');
  if (missing.length === 0) return;
  const names = listedWithAnd(missing.map((title) => `"${title}"`));
  throw new InputError(`${path}: it lacks the column ${names}. Download the table with all its columns.`);
}

/** Spreadsheets write their own language's words for true and false. */
function isOperational(table: CalibrationTable, row: Row): boolean {
  const text = table.cell(row, 'operational');
  if (/^(|1([.,]0+)?|wahr|vrai|verdadero|vero|waar)$/i.test(text)) return true;
  if (/^(0([.,]0+)?|falsch|faux|falso|onwaar)$/i.test(text)) return false;
  return booleanIn(text) ?? table.refuse(row, 'operational', `"${text.slice(0, 40)}" is neither Yes nor No`);
}

/** `assume` is told each figure that the table lacks, and what stands in for it. */
export function propertiesFromCsv(text: string, path: string, assume: (what: string) => void): object {
  const table = new CalibrationTable(text, path);
  checkColumns(table, path);
  const pairGates = PAIR_GATES.filter((gate) => table.has(gate));
  const typical = TYPICAL_LENGTHS[pairGates.at(-1) ?? 'cx'];
  const length = (name: string, column: keyof typeof typical, value: number | null | undefined): Figure => {
    if (value != null) return { name, value, unit: table.unit(column) };
    assume(`a ${LENGTH_NAMES[column]} takes ${typical[column]} ns where no length is given`);
    return { name, value: typical[column], unit: 'ns' };
  };

  const gates: GateEntry[] = [];
  const pairLengths = readPairs(table, 'gate_length');
  repair(table, 'gate_length', pairLengths, pairGates.join() === 'cz');
  let count = Math.max(...table.rows.keys()) + 1;
  for (const gate of pairGates) {
    const errors = readPairs(table, gate);
    repair(table, gate, errors, gate === 'cz');
    // A dead coupler has a length and no error.
    for (const pair of pairGates.length === 1 ? pairLengths.values.keys() : [])
      errors.values.set(pair, errors.values.get(pair) ?? null);
    for (const [pair, value] of errors.values) {
      const qubits = pair.split(',').map(Number);
      count = Math.max(count, ...qubits.map((qubit) => qubit + 1));
      gates.push({
        gate,
        qubits,
        parameters: [{ name: 'gate_error', value }, length('gate_length', 'gate_length', pairLengths.values.get(pair))],
      });
    }
  }

  const qubits = Array.from({ length: count }, (_, qubit): Figure[] => {
    const row = table.rows.get(qubit);
    if (!row) return [];
    for (const gate of ['id', 'sx', 'x'] as const) {
      if (!table.has(gate)) assume(`${gate} has the error of sx`);
      const error = { name: 'gate_error', value: table.number(row, table.has(gate) ? gate : 'sx') };
      gates.push({
        gate,
        qubits: [qubit],
        parameters: [error, length('gate_length', 'pulse_length', table.number(row, 'pulse_length'))],
      });
    }
    const measured = (['T1', 'T2', 'readout_error', 'prob_meas0_prep1', 'prob_meas1_prep0', 'init_error'] as const).map(
      (name) => {
        const value = table.number(row, name);
        if (!USUAL_UNITS[name] && value !== null && value > 1)
          table.refuse(row, name, `${value} is no probability. Give one from 0 to 1`);
        return { name, value, unit: table.unit(name) };
      },
    );
    const operational = { name: 'operational', value: Number(isOperational(table, row)) };
    return [...measured, length('readout_length', 'readout_length', table.number(row, 'readout_length')), operational];
  });
  return { ...headingOf(path, table), qubits, gates };
}
