import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import type { CampaignRecord, CampaignSummary } from '../../../../src/dashboard/views.js';
import { Page } from '../../components/page.js';
import { Select } from '../../components/select.js';
import { Answer } from '../views/answer.js';
import { Comparison } from '../views/comparison.js';
import { ExperimentPath } from '../views/links.js';
import { campaignPath, experimentPath, useResource } from './api.js';
import { Waiting } from './feedback.js';

const pathOf = (id: string, campaign?: string): string | null =>
  campaign === undefined ? null : experimentPath(campaign, id);

function Pair({ summaries }: { summaries: CampaignSummary[] }): ReactNode {
  const [a, b] = summaries.map(({ campaign, rung, step, state }) => ({
    path: `${campaignPath(campaign)}/record`,
    revision: `${rung} ${step} ${state}`,
  }));
  const first = useResource<CampaignRecord>(a.path, a);
  const second = useResource<CampaignRecord>(b.path, b);
  if (!first.value || !second.value) return <Waiting problem={first.problem ?? second.problem} />;
  return (
    <ExperimentPath value={pathOf}>
      <div className="columns tops">
        {[first.value, second.value].map((record, index) => (
          <Answer key={index} record={record} campaign={record.campaign} />
        ))}
      </div>
      <Comparison records={[first.value, second.value]} />
    </ExperimentPath>
  );
}

export function ComparePage(): ReactNode {
  const list = useResource<CampaignSummary[]>('/campaigns', { everyMs: 2000 });
  const [query, setQuery] = useSearchParams();
  const all = list.value ?? [];
  // The oldest are taken unless others are named, since a newcomer must not displace what is on show.
  const names = all.map(({ campaign }) => campaign).reverse();
  const a = query.get('a') ?? names.at(0);
  const chosen = { a, b: query.get('b') ?? names.find((name) => name !== a) };
  const summaries = [chosen.a, chosen.b].flatMap((name) => all.filter(({ campaign }) => campaign === name));
  const choose = (side: string, name: string): void =>
    setQuery({ a: chosen.a ?? '', b: chosen.b ?? '', [side]: name }, { replace: true });
  return (
    <Page title="Two campaigns compared" above={<Link to="/campaigns">Campaigns</Link>}>
      <div className="stack">
        <Waiting {...list} />
        <div className="columns tight no-print">
          {(['a', 'b'] as const).map((side) => (
            <Select
              key={side}
              label={side === 'a' ? 'First campaign' : 'Second campaign'}
              value={chosen[side] ?? ''}
              choices={[
                ...(names.includes(chosen[side] ?? '') ? [] : [[chosen[side] ?? '', 'choose one'] as const]),
                ...names,
              ]}
              choose={(name) => choose(side, name)}
            />
          ))}
        </div>
        {summaries.length === 2 && <Pair summaries={summaries} />}
        {list.value && summaries.length < 2 && <p className="notice">Choose two campaigns.</p>}
      </div>
    </Page>
  );
}
