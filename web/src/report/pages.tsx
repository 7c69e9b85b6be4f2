import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { ExperimentView, Report } from '../../../src/dashboard/views.js';
import { Page } from '../components/page.js';
import { Answer } from '../dashboard/views/answer.js';
import { Comparison } from '../dashboard/views/comparison.js';
import { Confirmations } from '../dashboard/views/confirmations.js';
import { ExperimentDetail } from '../dashboard/views/experiment.js';
import { ExperimentsTable } from '../dashboard/views/experiments-table.js';
import { Explained } from '../dashboard/views/explained.js';
import { formatTime } from '../dashboard/views/labels.js';
import { Lessons } from '../dashboard/views/lessons.js';
import { HeadingTag, useNameIn } from '../dashboard/views/links.js';
import { Progress } from '../dashboard/views/progress.js';
import { Summary } from '../dashboard/views/summary.js';
import { TradeOffs } from '../dashboard/views/trade-offs.js';

/** Each title with its view, for the views that this campaign has. */
function sectionsOf({ record, devices, compared }: Report, shown?: ExperimentView): [string, ReactNode][] {
  const last = record.rungs.at(-1);
  const leader = last ? 'The best state' : 'The experiment';
  const sections: Record<string, ReactNode> = {
    Progress: last && <Progress record={record} />,
    [leader]: shown && <ExperimentDetail experiment={shown} devices={devices} />,
    'Trade-offs': last && <TradeOffs record={record} />,
    Lessons: last && <Lessons record={record} />,
    'Every confirmation': record.confirmations.length > 1 && (
      <div className="stack">
        <Confirmations record={record} />
      </div>
    ),
    Comparison: compared && (
      <div className="stack">
        <Answer record={compared} campaign={compared.campaign} />
        <Comparison records={[record, compared]} />
      </div>
    ),
    Experiments: (record.experiment_count > 0 || record.confirmations.length === 0) && (
      <ExperimentsTable record={record} size={200} />
    ),
  };
  return Object.entries(sections).filter(([, view]) => Boolean(view));
}

/** Its view is made only once it is unfolded, since a chart needs a width and some views simulate. */
function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <details className="report-part" onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>
        <h2>{title}</h2>
      </summary>
      {isOpen && children}
    </details>
  );
}

/** A summary that prints on two pages, and then the detail. Only the parts that are unfolded are printed. */
export function ReportPage({ report }: { report: Report }): ReactNode {
  const { summary, record, details, devices, omissions, written_at } = report;
  const shown = details.find(({ trial }) => !record.answer || trial.experiment_id === record.answer.experiment_id);
  return (
    <Page title={summary.campaign} above={`A qratchet report, written ${formatTime(written_at)}`}>
      <div className="stack report-summary">
        <Summary summary={summary} record={record}>
          <Answer record={record} />
          <Confirmations record={{ ...record, confirmations: record.confirmations.slice(0, 1) }} />
        </Summary>
        {shown?.runs[0] && (
          <div className="card stack">
            <Explained run={shown.runs[0]} devices={devices} />
          </div>
        )}
      </div>
      <div className="report-detail">
        <p className="small muted no-print">The detail is folded away. What you unfold is printed after the summary.</p>
        {omissions.length > 0 && (
          <p className="notice small">
            <strong>Left out, to keep this file small.</strong> {omissions.join(' ')} <code>qratchet export</code>{' '}
            writes every experiment, and the dashboard shows them all.
          </p>
        )}
        <HeadingTag value="h3">
          {sectionsOf(report, shown).map(([title, view]) => (
            <Part key={title} title={title}>
              {view}
            </Part>
          ))}
        </HeadingTag>
      </div>
    </Page>
  );
}

export function ExperimentPage({ report: { summary, record, details, devices } }: { report: Report }): ReactNode {
  const id = useNameIn('experiment');
  const experiment = details.find(({ trial }) => trial.experiment_id === id);
  return (
    <Page title={summary.campaign} above={<Link to="/">The whole report</Link>}>
      {experiment ? (
        <ExperimentDetail key={id} experiment={experiment} devices={devices} />
      ) : (
        <div className="stack">
          <p className="notice">
            To stay small, this report holds no more of {id} than its row. The dashboard has all of it.
          </p>
          <ExperimentsTable
            key={id}
            record={{ ...record, campaign: id, experiments: record.experiments.filter((row) => row.id === id) }}
          />
        </div>
      )}
    </Page>
  );
}
