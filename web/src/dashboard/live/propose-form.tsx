import { type ReactNode, type SubmitEvent, useState } from 'react';
import type { ProposalReceipt } from '../../../../src/campaign/proposal.js';
import type { LiveStatus } from '../../../../src/dashboard/views.js';
import { protocolFieldsOf } from '../../../../src/protocols/index.js';
import { type Control, type Texts, readForm, recipeControls, textOf } from '../../playground/form.js';
import { campaignPath, request, useAction } from './api.js';
import { ActionResult } from './feedback.js';

function Field({ control, text, set }: { control: Control; text: string; set: (text: string) => void }): ReactNode {
  const { name, closed, choices, blank } = control;
  return (
    <label className="field">
      <span>{name}</span>
      {closed ? (
        <select name={name} value={text} onChange={({ target }) => set(target.value)}>
          {[...new Set([...choices, text])].map((choice) => (
            <option key={choice} value={choice}>
              {choice || blank}
            </option>
          ))}
        </select>
      ) : (
        <input name={name} value={text} placeholder={blank} onChange={({ target }) => set(target.value)} />
      )}
    </label>
  );
}

/** The incumbent's recipe, to edit. Only the fields that were changed are sent. */
export function ProposeForm({ status, refresh }: { status: LiveStatus; refresh: () => void }): ReactNode {
  const [texts, setTexts] = useState<Texts>({});
  const { busy, said, run } = useAction();
  const protocol = protocolFieldsOf(status.incumbent?.spec ?? {});

  function propose(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    run(async () => {
      const { request: read, faults } = readForm(protocol, texts);
      if (!read) throw new Error(Object.values(faults).join(' '));
      const set = Object.fromEntries(Object.keys(texts).map((name) => [name, read.recipe[name]]));
      if (Object.keys(set).length === 0) throw new Error('Change at least one field.');
      const body = { set, by: form.get('by') || undefined, reason: form.get('reason') || undefined };
      const { number } = await request<ProposalReceipt>(`${campaignPath(status.campaign)}/propose`, body);
      setTexts({});
      refresh();
      return `Proposal ${number} joins the next step.`;
    });
  }

  return (
    <form className="card stack" aria-label="Propose a challenger" onSubmit={propose}>
      <p className="small muted">Your changes are made to whichever recipe is the incumbent at the next step.</p>
      <div className="fields">
        {recipeControls(protocol).map((control) => (
          <Field
            key={control.name}
            control={control}
            text={texts[control.name] ?? textOf(status.incumbent?.spec[control.name])}
            set={(text) => setTexts({ ...texts, [control.name]: text })}
          />
        ))}
        <label className="field">
          <span>Your name, for the audit</span>
          <input name="by" maxLength={500} />
        </label>
        <label className="field">
          <span>Your reason</span>
          <input name="reason" maxLength={500} />
        </label>
      </div>
      <ActionResult said={said} />
      <div>
        <button className="primary" aria-disabled={busy}>
          Send the proposal
        </button>
      </div>
    </form>
  );
}
