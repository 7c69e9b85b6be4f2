// Finds the sets of counts in a table: a row for each outcome or each shot, or a grid of circuits and outcomes.
import { InputError } from '../../../common/errors.js';
import { type Row, decimalMarkOf, numberInCell, parseCsv } from '../../input/csv.js';
import { nameKey } from '../../input/scalars.js';
import { type CountSet, addShots, countIn, isOutcome, refuseIn, shown } from './count-set.js';
import { COUNT_NAMES, LABEL_NAMES, OUTCOME_NAMES, isShareName } from './names.js';

const NAMES = [LABEL_NAMES, OUTCOME_NAMES, COUNT_NAMES];
const isNumber = (cell: string): boolean => /^[-+]?[\d.][\d.,'’\s]*(e[-+]?\d+)?%?$/i.test(cell);
const isData = (cell: string): boolean => isOutcome(cell) || isNumber(cell);
const isHeading = (cell: string): boolean => NAMES.some((names) => names.includes(nameKey(cell)));

/** The places of the columns, or -1. */
type Columns = [label: number, outcome: number, count: number];

/** One count: `label` is "" where the table has none. */
type Add = (row: Row, label: string, outcome: string, count: string) => void;

function columnsOf(heading: readonly string[] | undefined, first: readonly string[]): Columns | null {
  const named = NAMES.map((names) => heading?.findIndex((cell) => names.includes(nameKey(cell))) ?? -1) as Columns;
  // pandas leaves its index with no name.
  if (named[1] < 0 && named[2] === 1 && first.length === 2 && named[0] < 0) return [-1, 0, 1];
  const isGrid =
    named[2] < 0 &&
    first.length > 1 &&
    first.slice(1).every(isNumber) &&
    named[1] === 0 &&
    !heading?.some((cell) => /^shot/i.test(cell));
  if (heading) return named[1] >= 0 && !isGrid ? named : null;
  const hasLabel = !isOutcome(first[0]);
  const places = first.length - Number(hasLabel);
  return places > 2 ? null : [hasLabel ? 0 : -1, Number(hasLabel), places === 2 ? Number(hasLabel) + 1 : -1];
}

/** Outcomes run along the heading, or else down the first column. An empty cell is 0. */
function readGrid(heading: readonly string[], rows: readonly Row[], add: Add): void {
  const isByRow = !isOutcome(rows[0].cells[0]);
  for (const row of rows) {
    row.cells.slice(1).forEach((count, i) => {
      const own = row.cells[0];
      const above = heading[i + 1] ?? '';
      if (count !== '') add(row, isByRow ? own : above, isByRow ? above : own, count);
    });
  }
}

export function setsInCsv(text: string, source: string): CountSet[] {
  const table = parseCsv(text, source, (cell) => isHeading(cell) || /^[\w |>]+$/.test(cell)).filter(
    ({ cells }) => !cells[0].startsWith('#'),
  );
  const isGridHeading = ({ cells }: Row): boolean =>
    cells.length > 1 && (cells[0] === '' || isHeading(cells[0])) && cells.slice(1).every(isOutcome);
  const start = table.findIndex(
    (row, i) => row.cells.some(isData) && !(isGridHeading(row) && !table[i - 1]?.cells.slice(1).some(isHeading)),
  );
  if (start < 0) return [];
  const above = table[start - 1]?.cells;
  const heading = above && (above.length > 1 || isHeading(above[0])) ? above : undefined;
  // A row of one word is a note, and a heading may be repeated.
  const rows = table
    .slice(start)
    .filter(({ cells }) => cells.some(isData) || (cells.length > 1 && String(cells) !== String(heading)));
  const mark = decimalMarkOf(rows);

  const sets = new Map<string, CountSet & { lines: Map<string | undefined, number> }>();
  const add: Add = ({ line }, label, outcome, count) => {
    if (/^(total|sum)$/i.test(outcome) || /^(total|sum)$/i.test(label)) return;
    const name = nameKey(label);
    if (!sets.has(name)) {
      const lines = new Map<string | undefined, number>([[undefined, line]]);
      const placeOf = (key?: string): string => `${source}, line ${lines.get(key) ?? line}`;
      sets.set(name, { labels: label ? [label] : [], counts: new Map(), isFromTable: true, lines, placeOf });
    }
    const set = sets.get(name)!;
    set.lines.set(outcome, line);
    const number = /^[1-9]\d{0,2}\.\d{3}$/.test(count) && mark === '.' ? NaN : numberInCell(count, mark);
    const written = Number.isInteger(number) && !count.endsWith('%') ? String(number) : count;
    addShots(
      set.counts,
      outcome,
      countIn(written, (problem) => refuseIn(set, problem, outcome)),
    );
  };

  const columns = columnsOf(heading, rows[0].cells);
  const shares = heading?.find(isShareName);
  if (shares && (columns?.[2] ?? -1) < 0) {
    throw new InputError(`${source}: the column ${shown(shares)} holds shares. Give numbers of shots, under "count".`);
  }
  if (columns) {
    const [label, outcome, count] = columns;
    const width = heading?.length ?? rows[0].cells.length;
    for (const row of rows) {
      if (row.cells.length > width)
        throw new InputError(`${source}, line ${row.line}: this row has over ${width} cells. Check its separators.`);
      add(row, row.cells[label] ?? '', row.cells[outcome] ?? '', count < 0 ? '1' : (row.cells[count] ?? ''));
    }
  } else if (heading && !heading.slice(1).some((cell) => /^(q|c|bit|qubit)_?\[?\d+\]?$/i.test(cell))) {
    readGrid(heading, rows, add);
  } else {
    throw new InputError(
      `${source}: its columns are not known. Head them "outcome" and "count", with "basis" or "circuit" if there are several sets.`,
    );
  }
  return [...sets.values()];
}
