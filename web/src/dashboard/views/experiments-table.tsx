import { type ReactNode, useMemo, useState } from 'react';
import { formatNumber, formatPercent } from '../../../../src/common/format.js';
import type { CampaignRecord, ExperimentRow, KnownScore } from '../../../../src/dashboard/views.js';
import { SCORE_NAMES } from '../../../../src/ratchet/scores/index.js';
import { formatResult, scoreUnit } from '../../components/scores.js';
import { Scroller } from '../../components/scroller.js';
import { Select } from '../../components/select.js';
import { WithError } from '../../components/with-error.js';
import { OUTCOMES, OutcomeBadges, withArrows } from './labels.js';
import { ExperimentLink } from './links.js';
import { COLUMNS, type ColumnName, EVERYTHING, type Query, selectRows } from './table-query.js';

type View = Query & { page: number; size: number };

/** Each campaign's table is as it was left when the reader comes back from an experiment. */
const lastViews = new Map<string, View>();

/** A row outside a search names its own score. */
export function scoreNameOf({ rungs }: CampaignRecord, row: ExperimentRow): KnownScore {
  return row.position === null
    ? (row.score_name ?? null)
    : (rungs.find(({ rung }) => rung === row.rung)?.score_name ?? null);
}

/** Equal for rows whose scores compare. Each other group follows in the order of its first rung. */
function scaleOf({ rungs }: CampaignRecord, row: ExperimentRow): number {
  if (row.position === null) return rungs.length + SCORE_NAMES.findIndex((name) => name === row.score_name) + 1;
  const own = rungs.find(({ rung }) => rung === row.rung);
  return rungs.findIndex(({ score_key }) => score_key === own?.score_key);
}

function cellOf(record: CampaignRecord, row: ExperimentRow, column: ColumnName): ReactNode {
  switch (column) {
    case 'id':
      return <ExperimentLink id={row.id} />;
    case 'step':
      return `${row.rung}, ${row.step}`;
    case 'mutation':
      return (
        <div className="change">
          {withArrows(row.mutation)} <span className="muted">({row.origin})</span>
        </div>
      );
    case 'outcome':
      return <OutcomeBadges {...row} />;
    case 'score':
      return (
        <>
          <WithError value={row.score} error={row.standard_error} />
          {row.score !== null && (
            <span className="unit" title={scoreNameOf(record, row) ?? undefined}>
              {scoreUnit(scoreNameOf(record, row), row.score)}
            </span>
          )}
        </>
      );
    case 'yield':
      return formatPercent(row.yield);
    case 'hardware':
      return (
        <>
          <WithError value={row.hardware?.score ?? null} error={row.hardware?.standard_error ?? null} />
          {row.hardware?.simulated && <span className="muted under">simulated</span>}
        </>
      );
    default:
      return formatResult(row[column]);
  }
}

function Filters({
  rows,
  view,
  change,
}: {
  rows: ExperimentRow[];
  view: View;
  change: (to: Partial<View>) => void;
}): ReactNode {
  const rungs = [...new Set(rows.map(({ rung }) => rung))];
  const outcomes = Object.entries(OUTCOMES).map(([name, { label }]) => [name, label] as const);

  return (
    <div className="filters no-print">
      <label className="field">
        <span>Search</span>
        <input
          type="search"
          value={view.words}
          placeholder="id, change or origin"
          onChange={({ target }) => change({ words: target.value })}
        />
      </label>
      <Select label="Rung" value={view.rung} choices={[['', 'any'], ...rungs]} choose={(rung) => change({ rung })} />
      <Select
        label="Outcome"
        value={view.outcome}
        choices={[['', 'any'], ...outcomes]}
        choose={(outcome) => change({ outcome })}
      />
      <Select
        label="Rows a page"
        value={view.size}
        choices={[25, 200, 1000]}
        choose={(size) => change({ size: Number(size) })}
      />
    </div>
  );
}

export function ExperimentsTable({ record, size = 25 }: { record: CampaignRecord; size?: number }): ReactNode {
  const { campaign, experiments } = record;
  const [view, setView] = useState(lastViews.get(campaign) ?? { ...EVERYTHING, page: 0, size });
  function change(to: Partial<View>): void {
    const next = { ...view, page: 0, ...to };
    lastViews.set(campaign, next);
    setView(next);
  }
  const rows = useMemo(() => selectRows(record.experiments, view, (row) => scaleOf(record, row)), [record, view]);
  const last = Math.max(0, Math.ceil(rows.length / view.size) - 1);
  const page = Math.min(view.page, last);
  const shown = rows.slice(page * view.size, (page + 1) * view.size);
  const range = [1, shown.length].map((place) => formatNumber(page * view.size + place)).join('–');
  const isGrouped = view.sort === 'score' && rows.some((row) => scaleOf(record, row) !== scaleOf(record, rows[0]));
  const hasHardware = experiments.some(({ hardware }) => hardware);
  const names = (Object.keys(COLUMNS) as ColumnName[]).filter((name) => name !== 'hardware' || hasHardware);
  const classOf = (name: ColumnName): string | undefined => (COLUMNS[name].numeric ? 'number' : undefined);
  const sortBy = (sort: ColumnName): void =>
    change({ sort, descending: view.sort === sort ? !view.descending : COLUMNS[sort].numeric });

  return (
    <div className="stack">
      <Filters rows={experiments} view={view} change={change} />
      <Scroller label="Experiments">
        <table className="experiments">
          <thead>
            <tr>
              {names.map((name) => (
                <th
                  key={name}
                  scope="col"
                  className={classOf(name)}
                  aria-sort={view.sort !== name ? undefined : view.descending ? 'descending' : 'ascending'}
                >
                  <button onClick={() => sortBy(name)}>{COLUMNS[name].label}</button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr key={row.id}>
                {names.map((name) => (
                  <td key={name} className={classOf(name)}>
                    {cellOf(record, row, name)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <div className="row spread">
        <span className="small muted" role="status">
          {rows.length === 0 ? 'No experiment matches.' : `Rows ${range} of ${formatNumber(rows.length)}`}
          {isGrouped && '. Unlike scores are ranked apart.'}
        </span>
        {last > 0 && (
          <span className="row">
            <button aria-disabled={page === 0} onClick={() => change({ page: Math.max(0, page - 1) })}>
              Previous
            </button>
            <button aria-disabled={page === last} onClick={() => change({ page: Math.min(last, page + 1) })}>
              Next
            </button>
          </span>
        )}
      </div>
    </div>
  );
}
