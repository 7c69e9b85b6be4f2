// One campaign, kept up to date, and the pages under it.
import { type ReactNode, useCallback } from 'react';
import { Link, NavLink, Outlet, useLocation, useOutletContext } from 'react-router';
import { rungWorkflowId } from '../../../../src/campaign/execution.js';
import type { Files } from '../../../../src/client/trial-files.js';
import type { CampaignRecord, ExperimentAnswer, LiveStatus } from '../../../../src/dashboard/views.js';
import { ActionResult, useAction } from '../../components/action.js';
import { download } from '../../components/download.js';
import { Page } from '../../components/page.js';
import { Answer } from '../views/answer.js';
import { Confirmations } from '../views/confirmations.js';
import { ExperimentDetail } from '../views/experiment.js';
import { ExperimentsTable } from '../views/experiments-table.js';
import { Lessons } from '../views/lessons.js';
import { ExperimentFiles, ExperimentPath, useNameIn } from '../views/links.js';
import { Progress } from '../views/progress.js';
import { Summary } from '../views/summary.js';
import { TradeOffs } from '../views/trade-offs.js';
import { campaignPath, experimentPath, fetchFromApi, request, useResource } from './api.js';
import { Waiting } from './feedback.js';
import { Steering } from './steering.js';

interface Live {
  status: LiveStatus;
  record: CampaignRecord;
}

const TABS = { '': 'Overview', '/experiments': 'Experiments', '/lessons': 'Lessons', '/trade-offs': 'Trade-offs' };

function TemporalLink({ status, id, children }: { status: LiveStatus; id: string; children: string }): ReactNode {
  if (!status.temporal_workflows) return null;
  return (
    <a href={`${status.temporal_workflows}/${encodeURIComponent(id)}`} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

function Loaded({ status, refresh }: { status: LiveStatus; refresh: () => void }): ReactNode {
  const path = campaignPath(status.campaign);
  const { value: record, problem } = useResource<CampaignRecord>(`${path}/record`, { revision: status.revision });
  const pathOf = useCallback((id: string) => experimentPath(status.campaign, id), [status.campaign]);
  const filesOf = useCallback((id: string) => () => request<Files>(`${pathOf(id)}/files`), [pathOf]);
  const { busy, said, run } = useAction();
  const save = (file: string): void =>
    run(async () => {
      const response = await fetchFromApi(`${path}/${file}`);
      download(`${status.campaign}-${file}`, response.headers.get('Content-Type')!, await response.text());
      return '';
    });
  return (
    <ExperimentPath value={pathOf}>
      <Summary summary={status} record={record} />
      <Steering status={status} refresh={refresh} />
      <nav className="tabs no-print" aria-label="Campaign">
        {Object.entries(TABS).map(([tab, label]) => (
          <NavLink key={tab} to={path + tab} end={tab === ''} preventScrollReset>
            {label}
          </NavLink>
        ))}
        <span className="elsewhere">
          <button className="link" aria-disabled={busy} onClick={() => save('report.html')}>
            Download the report
          </button>
          <button className="link" aria-disabled={busy} onClick={() => save('experiments.csv')}>
            Download the CSV
          </button>
          <Link to={`/compare?${new URLSearchParams({ a: status.campaign })}`}>Compare</Link>
          <TemporalLink status={status} id={status.workflow_id}>
            History in Temporal
          </TemporalLink>
        </span>
      </nav>
      {said?.failed && <ActionResult said={said} />}
      <Waiting value={record} problem={problem} />
      <ExperimentFiles value={filesOf}>
        {record && <Outlet context={{ status, record } satisfies Live} />}
      </ExperimentFiles>
    </ExperimentPath>
  );
}

export function CampaignPage(): ReactNode {
  const campaign = useNameIn('campaign');
  const status = useResource<LiveStatus>(campaignPath(campaign), { everyMs: 1000 });
  const joined = (useLocation().state as { joined?: boolean } | null)?.joined;
  return (
    <Page title={campaign} above={<Link to="/campaigns">Campaigns</Link>}>
      <div className="stack">
        <Waiting {...status} />
        {joined && <p className="notice">This campaign was there already, so nothing new was started.</p>}
        {status.value && <Loaded key={campaign} status={status.value} refresh={status.refresh} />}
      </div>
    </Page>
  );
}

export function OverviewTab(): ReactNode {
  const { status, record } = useOutletContext<Live>();
  const history = (rung: number): ReactNode =>
    status.type === 'ratchet' && (
      <TemporalLink status={status} id={rungWorkflowId(status.campaign, rung)}>
        {`Rung ${rung} in Temporal`}
      </TemporalLink>
    );
  // A lone experiment or a transfer has no rung, and is its own progress.
  const alone = record.rungs.length === 0 && (record.answer?.experiment_id ?? record.experiments.at(0)?.id);
  return (
    <>
      <Answer record={record} />
      <Confirmations record={record} />
      {alone ? <Experiment id={alone} /> : status.type !== 'confirm' && <Progress record={record} linkOf={history} />}
    </>
  );
}

export function ExperimentsTab(): ReactNode {
  return <ExperimentsTable record={useOutletContext<Live>().record} />;
}

export function LessonsTab(): ReactNode {
  return <Lessons record={useOutletContext<Live>().record} />;
}

export function TradeOffsTab(): ReactNode {
  return <TradeOffs record={useOutletContext<Live>().record} />;
}

export function ExperimentTab(): ReactNode {
  return <Experiment id={useNameIn('experiment')} />;
}

function Experiment({ id }: { id: string }): ReactNode {
  const { record } = useOutletContext<Live>();
  const row = record.experiments.find((each) => each.id === id);
  const path = experimentPath(record.campaign, id);
  const answer = useResource<ExperimentAnswer>(path, { revision: `${row?.outcome} ${row?.hardware?.score}` });
  return (
    <>
      <Waiting {...answer} />
      {answer.value && <ExperimentDetail key={id} {...answer.value} />}
    </>
  );
}
