// The logical error against the physical error, for the terminal.
import { formatNumber, formatPercent } from '../../common/format.js';
import { type SweepPoint, decadesOf, slopesOf } from '../../experiment/sweep.js';
import { table } from '../output.js';

const COLUMNS = 48;
const LEAST_ROWS = 10;

function plot(points: readonly SweepPoint[]): string[] {
  const across = decadesOf(points.map(({ physical_error }) => physical_error));
  const up = decadesOf(points.map(({ logical_infidelity }) => logical_infidelity));
  const rowsInDecade = Math.ceil(LEAST_ROWS / (up.exponents.length - 1));
  const height = rowsInDecade * (up.exponents.length - 1);
  const columnOf = (p: number): number => Math.round(COLUMNS * across.shareOf(p));
  const rows = Array.from({ length: height + 1 }, () => Array<string>(COLUMNS + 1).fill(' '));
  for (const { physical_error, logical_infidelity } of points)
    rows[Math.round(height * up.shareOf(logical_infidelity))][columnOf(physical_error)] = '●';
  const labelOf = (row: number): string => (row % rowsInDecade === 0 ? `1e${up.exponents[row / rowsInDecade]} ┤` : '│');
  const labels = across.exponents.reduce(
    (line, exponent) => `${line.padEnd(columnOf(10 ** exponent) + 5)} 1e${exponent}`,
    '',
  );
  return [
    'Logical error against p:',
    ...rows.map((cells, row) => `${labelOf(row).padStart(8)}${cells.join('').trimEnd()}`).reverse(),
    `${'└'.padStart(8)}${'─'.repeat(COLUMNS + 1)}`,
    labels,
  ];
}

export function renderSweep(points: readonly SweepPoint[]): string {
  const slopes = slopesOf(points);
  const rows = points.map(({ physical_error, logical_infidelity, interval, ...point }, place) => [
    formatNumber(physical_error),
    formatNumber(logical_infidelity, 3),
    interval ? interval.map((end) => formatNumber(end, 2)).join(' to ') : 'exact',
    formatPercent(point.yield),
    formatNumber(slopes[place], 3),
  ]);
  const shown = points.filter(({ logical_infidelity }) => logical_infidelity > 0);
  return [
    table(['p', 'logical error', '95% interval', 'yield', 'power of p'], rows),
    ...(shown.length > 1 ? plot(shown) : []),
  ].join('\n');
}
