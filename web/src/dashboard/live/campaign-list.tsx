import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { formatNumber } from '../../../../src/common/format.js';
import type { CampaignSummary } from '../../../../src/dashboard/views.js';
import { Page } from '../../components/page.js';
import { Scroller } from '../../components/scroller.js';
import { StateBadges, formatTime } from '../views/labels.js';
import { campaignPath, useResource } from './api.js';
import { Waiting } from './feedback.js';

function Row({ summary }: { summary: CampaignSummary }): ReactNode {
  const { campaign, type, rung, rungs, step, step_budget, incumbent, started_at } = summary;
  return (
    <tr>
      <th scope="row" className="name">
        <Link to={campaignPath(campaign)}>{campaign}</Link>
      </th>
      <td>
        <StateBadges summary={summary} />
      </td>
      <td>{type}</td>
      <td className="number">{rung === null ? '–' : `${rungs.indexOf(rung) + 1} of ${rungs.length}`}</td>
      <td className="number">{rung === null ? '–' : `${step} of ${step_budget}`}</td>
      <td className="number">{formatNumber(incumbent?.score)}</td>
      <td className="number">{formatTime(started_at)}</td>
    </tr>
  );
}

export function CampaignList(): ReactNode {
  const list = useResource<CampaignSummary[]>('/campaigns', { everyMs: 2000 });
  const campaigns = list.value ?? [];
  return (
    <Page title="Campaigns" lead="Each keeps a challenger only when it really wins, and writes down what it learned.">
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
            <table>
              <thead>
                <tr>
                  {['Campaign', 'State', 'Kind', 'Rung', 'Step', 'Incumbent’s score', 'Started'].map((name, place) => (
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
