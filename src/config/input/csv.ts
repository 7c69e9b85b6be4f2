// A table as a download or a spreadsheet has it: with commas, semicolons or tabs, and either decimal mark.
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../common/errors.js';

export interface Row {
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  cells: string[];
}

const DELIMITERS = [',', ';', '\t', '|'];
/** Enough to pass a title and reach the heading. */
const SAMPLE_LINES = 20;

function rowsOf(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  parse(text, {
    delimiter,
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== '\t',
    on_record: (record: string[], { lines }) => {
      // A spreadsheet keeps a cell as text by '01 or ="01".
      const cells = record.map((cell) =>
        cell
          .normalize('NFKC')
          .trim()
          .replace(/^=?"(.*)"$|^'([^']*)'?$/, '$1$2')
          .trim(),
      );
      while (cells.at(-1) === '') cells.pop();
      if (!cells.every((cell) => /^-*$/.test(cell))) rows.push({ line: lines, cells });
      return null;
    },
  });
  return rows;
}

/**
 * The rows that hold more than dashes. The delimiter is the one under which an early row has the most cells that `isKnown`, such
 * as the names of columns.
 */
export function parseCsv(text: string, source: string, isKnown: (cell: string) => boolean): Row[] {
  const body = text.replace(/^"?sep=."?[,;]*$/im, '');
  const sample = body
    .slice(0, 2 ** 16)
    .split('\n', SAMPLE_LINES)
    .map((line) => line.replaceAll('"', ''));
  const scores = DELIMITERS.map((delimiter) =>
    Math.max(...sample.map((line) => line.split(delimiter).filter((cell) => isKnown(cell.trim())).length)),
  );
  try {
    return rowsOf(body, DELIMITERS[scores.indexOf(Math.max(...scores))]);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${source}, line ${String(error.lines)}: a quoted cell never ends. Check its quotes.`);
  }
}

export type DecimalMark = '.' | ',';

/** Judged by the numbers that cannot have a thousands separator, such as 0,013. */
export function decimalMarkOf(rows: readonly Row[]): DecimalMark {
  const count = (pattern: RegExp): number =>
    rows.reduce((total, { cells }) => total + cells.filter((cell) => pattern.test(cell)).length, 0);
  return count(/^-?(0,\d+|\d+,\d{4,}|\d+,\d{1,2}|\d,\d+e[-+]?\d+) ?%?$/i) >
    count(/^-?(0\.\d+|\d+\.\d{4,}|\d+\.\d{1,2}|\d\.\d+e[-+]?\d+) ?%?$/i)
    ? ','
    : '.';
}

/** Also with separators between thousands, or as a percentage. NaN if it is no number. */
export function numberInCell(cell: string, mark: DecimalMark): number {
  const text = cell.replace('−', '-').replace(/\s*%$/, '');
  const separator = mark === '.' ? /[,'’\s]/g : /[.'’\s]/g;
  const [whole, ...rest] = text.split(mark);
  const isGrouped = /^[-+]?[1-9]\d{0,2}(_\d{3})+$/.test(whole.replace(separator, '_'));
  const plain = [isGrouped ? whole.replace(separator, '') : whole, ...rest].join('.');
  if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(plain)) return NaN;
  if (!cell.endsWith('%')) return Number(plain);
  return /e/i.test(plain) ? Number(plain) / 100 : Number(`${plain}e-2`);
}
