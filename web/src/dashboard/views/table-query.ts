// Which experiments the table shows, and in what order.
import type { ExperimentRow } from '../../../../src/dashboard/views.js';
import { withArrows } from './labels.js';

export interface Column {
  label: string;
  numeric: boolean;
  valueOf: (row: ExperimentRow) => string | number | null;
}

export const COLUMNS = {
  id: { label: 'Experiment', numeric: false, valueOf: ({ id }) => id },
  score: { label: 'Score', numeric: true, valueOf: ({ score }) => score },
  hardware: { label: 'Hardware tier', numeric: true, valueOf: ({ hardware }) => hardware?.score ?? null },
  outcome: { label: 'Outcome', numeric: false, valueOf: ({ outcome }) => outcome },
  step: { label: 'Rung, step', numeric: true, valueOf: ({ rung, step }) => rung * 1e7 + step },
  mutation: { label: 'Change', numeric: false, valueOf: ({ mutation }) => mutation },
  logical_infidelity: { label: 'Logical error', numeric: true, valueOf: (row) => row.logical_infidelity },
  yield: { label: 'Yield', numeric: true, valueOf: (row) => row.yield },
  witness: { label: 'Witness', numeric: true, valueOf: ({ witness }) => witness },
  two_qubit_count: { label: '2q gates, all circuits', numeric: true, valueOf: (row) => row.two_qubit_count },
} satisfies Record<string, Column>;

export type ColumnName = keyof typeof COLUMNS;

export interface Query {
  /** Every word must be in the id, the change or the origin. */
  words: string;
  /** Blank is any. */
  rung: string;
  outcome: string;
  sort: ColumnName;
  descending: boolean;
}

export const EVERYTHING: Query = { words: '', rung: '', outcome: '', sort: 'step', descending: false };

/** Rows with no value come last in either direction. Scores are ranked only among those that `scaleOf` gives one number. */
export function selectRows(
  rows: readonly ExperimentRow[],
  query: Query,
  scaleOf: (row: ExperimentRow) => number,
): ExperimentRow[] {
  const words = withArrows(query.words).toLowerCase().match(/\S+/g) ?? [];
  const textOf = (row: ExperimentRow): string => `${row.id} ${withArrows(row.mutation)} ${row.origin}`.toLowerCase();
  const { valueOf }: Column = COLUMNS[query.sort];
  return rows
    .filter((row) => ['', String(row.rung)].includes(query.rung) && ['', row.outcome].includes(query.outcome))
    .filter((row) => words.every((word) => textOf(row).includes(word)))
    .sort((first, second) => {
      const a = valueOf(first);
      const b = valueOf(second);
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      const apart = query.sort === 'score' || query.sort === 'hardware' ? scaleOf(first) - scaleOf(second) : 0;
      return apart || (a < b ? -1 : a > b ? 1 : 0) * (query.descending ? -1 : 1);
    });
}
