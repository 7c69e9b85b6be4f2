import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Catalogue } from '../../../../../src/dashboard/views.js';
import { Page } from '../../../components/page.js';
import { Select } from '../../../components/select.js';
import { useResource } from '../api.js';
import { Waiting } from '../feedback.js';
import { DiscoveryForm } from './discovery-form.js';
import { RungsForm } from './rungs-form.js';

const KINDS = {
  discover: 'Discover: find a state’s best circuit',
  ratchet: 'Ratchet: search each rung in turn',
  experiment: 'Experiment: score one recipe',
  transfer: 'Transfer: one recipe, several devices',
};

export function StartPage(): ReactNode {
  const { value: catalogue, problem } = useResource<Catalogue>('/catalogue');
  const [kind, setKind] = useState('discover');
  return (
    <Page title="Start a campaign" above={<Link to="/campaigns">Campaigns</Link>} reading>
      <Waiting value={catalogue} problem={problem} />
      {catalogue && (
        <div className="card stack">
          <Select label="Kind" value={kind} choices={Object.entries(KINDS)} choose={setKind} />
          {kind === 'discover' ? (
            <DiscoveryForm catalogue={catalogue} />
          ) : (
            <RungsForm type={kind} catalogue={catalogue} />
          )}
        </div>
      )}
    </Page>
  );
}
