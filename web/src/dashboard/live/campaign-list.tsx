import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { formatLead } from '../../../../src/campaign/lead.js';
import { formatNumber } from '../../../../src/common/format.js';
import type { ListedCampaign } from '../../../../src/dashboard/views.js';
import { Page } from '../../components/page.js';
import { formatResult, scoreUnit } from '../../components/scores.js';
import { Scroller } from '../../components/scroller.js';
import { Noted } from '../../components/state-stats.js';
import { SourceBadges } from '../views/answer.js';
import { StateBadges, formatTime } from '../views/labels.js';
import { campaignPath, useResource } from './api.js';
import { Waiting } from './feedback.js';

const HEADINGS = ['Campaign', 'Progress', 'State and device', 'Lead', 'Score', 'Started'];

function describeProgress({ rung, rungs, step, step_budget }: ListedCampaign): string | null {
  if (rung === null) return null;
  return `${rungs.length > 1 ? `rung ${rungs.indexOf(rung) + 1} of ${rungs.length}, ` : ''}step ${step} of ${step_budget}`;
}

function Row({ summary }: { summary: ListedCampaign }): ReactNode {
  const { campaign, kind, answer, started_at } = summary;
  const error = (answer?.heralded ?? answer)?.logical_infidelity;
  return (
    <tr>
      <th scope="row" className="name">
        <Noted value={<Link to={campaignPath(campaign)}>{campaign}</Link>} note={kind} />
      </th>
      <td>
        <Noted value={<StateBadges summary={summary} />} note={describeProgress(summary)} />
      </td>
      <td data-label={HEADINGS[2]}>
        {answer && (
          <>
            {answer.protocol.name} on {answer.device}
            <span className="unit">
              <SourceBadges answer={answer} />
            </span>
          </>
        )}
      </td>
      <td className="number" data-label={HEADINGS[3]}>
        <Noted
          value={typeof answer?.lead === 'number' ? formatLead(answer.lead) : '-'}
          note={answer && `logical error ${formatResult(error)}`}
        />
      </td>
      <td className="number" data-label={HEADINGS[4]}>
        <Noted value={formatNumber(answer?.score)} note={answer && scoreUnit(answer.score_name, answer.score)} />
      </td>
      <td className="number" data-label={HEADINGS[5]}>
        {formatTime(started_at)}
      </td>
    </tr>
  );
}

export function CampaignList(): ReactNode {
  const list = useResource<ListedCampaign[]>('/campaigns', { everyMs: 2000 });
  const campaigns = list.value ?? [];
  return (
    <Page
      title="Campaigns"
      lead="Each is a search for the best way to prepare a magic state. Here is the best that each has found."
    >
      <div className="stack">
        <div className="row">
          <Link className="button primary" to="/start">
            Start a campaign
          </Link>
          {campaigns.length > 1 && (
            <Link className="button" to="/compare">
              Compare two
            </Link>
          )}
        </div>
        <Waiting {...list} />
        {list.value?.length === 0 && (
          <p className="notice">
            There is no campaign yet. Start one here, or with <code>qratchet run-ratchet --config rung1</code>.
          </p>
        )}
        {campaigns.length > 0 && (
          <Scroller label="Campaigns">
            <table className="campaigns">
              <thead>
                <tr>
                  {HEADINGS.map((name, place) => (
                    <th key={name} scope="col" className={place > 2 ? 'number' : undefined}>
                      {name}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {campaigns.map((summary) => (
                  <Row key={summary.campaign} summary={summary} />
                ))}
              </tbody>
            </table>
          </Scroller>
        )}
      </div>
    </Page>
  );
}
