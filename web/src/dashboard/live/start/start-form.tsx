import type { ReactNode, SubmitEvent } from 'react';
import { useNavigate } from 'react-router';
import { ActionResult, useAction } from '../../../components/action.js';
import { campaignPath, request } from '../api.js';

interface StartFormProps {
  route: string;
  /** The request, less the campaign's id and seed. */
  bodyOf: (form: FormData) => object;
  children: ReactNode;
}

/** What every kind of campaign asks for last. It leads to the campaign's page. */
export function StartForm({ route, bodyOf, children }: StartFormProps): ReactNode {
  const { busy, said, run } = useAction();
  const navigate = useNavigate();

  function start(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const body = {
      ...bodyOf(form),
      campaign: String(form.get('campaign')).trim() || undefined,
      seed: Number(form.get('seed')),
    };
    run(async () => {
      const { campaign, joined } = await request<{ campaign: string; joined: boolean }>(route, body);
      await navigate(campaignPath(campaign), { state: { joined } });
      return '';
    });
  }

  return (
    <form className="stack" onSubmit={start}>
      {children}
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
      <ActionResult said={said} />
      <div>
        <button className="primary" aria-disabled={busy}>
          Start
        </button>
      </div>
    </form>
  );
}
