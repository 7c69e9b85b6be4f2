import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Report } from '../../../src/dashboard/views.js';
import { Page } from '../components/page.js';
import { Answer } from '../dashboard/views/answer.js';
import { Comparison } from '../dashboard/views/comparison.js';
import { Confirmations } from '../dashboard/views/confirmations.js';
import { ExperimentDetail } from '../dashboard/views/experiment.js';
import { ExperimentsTable } from '../dashboard/views/experiments-table.js';
import { formatTime } from '../dashboard/views/labels.js';
import { Lessons } from '../dashboard/views/lessons.js';
import { HeadingTag, useNameIn } from '../dashboard/views/links.js';
import { Progress } from '../dashboard/views/progress.js';
import { Summary } from '../dashboard/views/summary.js';
import { TradeOffs } from '../dashboard/views/trade-offs.js';

/** Each title with its view, for the views that this campaign has. */
function sectionsOf({ record, details, devices, compared }: Report): [string, ReactNode][] {
  const last = record.rungs.at(-1);
  const { answer } = record;
  const shown = details.find(({ trial }) => !answer || trial.experiment_id === answer.experiment_id);
  const leader = last ? 'The best state' : 'The experiment';
  const sections: Record<string, ReactNode> = {
    Progress: last && <Progress record={record} />,
    [leader]: shown && <ExperimentDetail experiment={shown} devices={devices} />,
    'Trade-offs': last && <TradeOffs record={record} />,
    Lessons: last && <Lessons record={record} />,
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

export function ReportPage({ report }: { report: Report }): ReactNode {
  const { summary, record, omissions, written_at } = report;
  const sections = sectionsOf(report);
  return (
    <Page title={summary.campaign} above={`A qratchet report, written ${formatTime(written_at)}`}>
      <div className="stack">
        <Summary summary={summary} record={record}>
          <Answer record={record} />
          <Confirmations record={record} />
        </Summary>
        {omissions.length > 0 && (
          <p className="notice small">
            <strong>Left out, to keep this file small.</strong> {omissions.join(' ')} <code>qratchet export</code>{' '}
            writes every experiment, and the dashboard shows them all.
          </p>
        )}
        <nav className="tabs no-print" aria-label="Contents">
          {sections.map(([title], index) => (
            <Link key={title} to={`/#part-${index + 1}`}>
              {title}
            </Link>
          ))}
        </nav>
      </div>
      <HeadingTag value="h3">
        {sections.map(([title, view], index) => (
          <section key={title} className="report-part" id={`part-${index + 1}`}>
            <h2>{title}</h2>
            {view}
          </section>
        ))}
      </HeadingTag>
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
