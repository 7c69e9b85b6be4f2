import { type ReactNode, type SubmitEvent, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import type { Catalogue } from '../../../../src/dashboard/views.js';
import { Page } from '../../components/page.js';
import { campaignPath, request, useAction, useResource } from './api.js';
import { ActionResult, Waiting } from './feedback.js';

const KINDS = {
  ratchet: 'Ratchet: search each rung in turn',
  experiment: 'Experiment: score one rung’s starting recipe',
  transfer: 'Transfer: score that recipe on several devices',
};

function startOf(form: FormData): object {
  const text = (name: string): string => String(form.get(name) ?? '');
  return {
    type: text('type'),
    configs: [...form.getAll('config'), ...(text('yaml').trim() ? [{ yaml: text('yaml') }] : [])],
    campaign: text('campaign').trim() || undefined,
    seed: Number(text('seed')),
    hardware: form.has('hardware'),
    backends: form.has('backend') ? form.getAll('backend') : undefined,
  };
}

function Devices({ devices }: Pick<Catalogue, 'devices'>): ReactNode {
  return (
    <fieldset>
      <legend className="figure-title">Devices</legend>
      <div className="row small">
        {devices.map((name) => (
          <label key={name} className="choice-line">
            <input type="checkbox" name="backend" value={name} /> {name}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function StartPage(): ReactNode {
  const catalogue = useResource<Catalogue>('/catalogue');
  const [kind, setKind] = useState('ratchet');
  const { busy, said, run } = useAction();
  const navigate = useNavigate();

  function start(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const body = startOf(new FormData(event.currentTarget));
    run(async () => {
      const { campaign, joined } = await request<{ campaign: string; joined: boolean }>('/campaigns', body);
      await navigate(campaignPath(campaign), { state: { joined } });
      return '';
    });
  }

  return (
    <Page title="Start a campaign" above={<Link to="/campaigns">Campaigns</Link>} reading>
      <Waiting {...catalogue} />
      {catalogue.value && (
        <form className="card stack" onSubmit={start}>
          <label className="field">
            <span>Kind</span>
            <select name="type" value={kind} onChange={({ target }) => setKind(target.value)}>
              {Object.entries(KINDS).map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </select>
          </label>
          <fieldset>
            <legend className="figure-title">Shipped rungs</legend>
            {catalogue.value.configs.map(({ name, title, description }) => (
              <label key={name} className="choice-line">
                <input type="checkbox" name="config" value={name} />
                <span>
                  {title} <code className="muted">{name}</code>
                  <span className="small muted under">{description}</span>
                </span>
              </label>
            ))}
          </fieldset>
          <label className="field">
            <span>A rung of your own, as YAML; it runs after any ticked above</span>
            <textarea name="yaml" rows={6} spellCheck={false} className="source" />
          </label>
          {kind === 'transfer' && <Devices devices={catalogue.value.devices} />}
          <div className="columns tight">
            <label className="field">
              <span>Campaign id</span>
              <input name="campaign" maxLength={100} placeholder="made up if left blank" />
            </label>
            <label className="field">
              <span>Seed</span>
              <input name="seed" type="number" min={0} defaultValue={0} required />
            </label>
          </div>
          {kind !== 'transfer' && (
            <label className="choice-line small">
              <input type="checkbox" name="hardware" />
              Rehearse the hardware tier, in simulation, in rungs that enable it
            </label>
          )}
          <ActionResult said={said} />
          <div>
            <button className="primary" aria-disabled={busy}>
              Start
            </button>
          </div>
        </form>
      )}
    </Page>
  );
}
