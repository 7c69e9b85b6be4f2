import { type ReactNode, type SubmitEvent, useState } from 'react';
import type { ProposalReceipt } from '../../../../src/campaign/proposal.js';
import type { LiveStatus } from '../../../../src/dashboard/views.js';
import { fieldValue } from '../../../../src/experiment/recipe.js';
import { protocolFieldsOf } from '../../../../src/protocols/index.js';
import { ActionResult, useAction } from '../../components/action.js';
import { SourceInput } from '../../components/source-input.js';
import { Field } from '../../playground/controls.js';
import { type Texts, readForm, recipeControls, textOf } from '../../playground/form.js';
import { campaignPath, request } from './api.js';

/** The incumbent's recipe, to edit. Only the fields that were changed are sent. */
export function ProposeForm({ status, refresh }: { status: LiveStatus; refresh: () => void }): ReactNode {
  const [texts, setTexts] = useState<Texts>({});
  const [qasm, setQasm] = useState('');
  const { busy, said, run } = useAction();
  const protocol = protocolFieldsOf(status.incumbent?.spec ?? {});

  function propose(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    run(async () => {
      const { request: read, faults } = readForm(protocol, texts);
      if (!read) throw new Error(Object.values(faults).join(' '));
      const set = Object.fromEntries(Object.keys(texts).map((name) => [name, read.recipe[name]]));
      if (Object.keys(set).length === 0 && !qasm.trim())
        throw new Error('Change at least one field, or give a circuit.');
      const body = {
        set,
        qasm: qasm.trim() ? qasm : undefined,
        by: form.get('by') || undefined,
        reason: form.get('reason') || undefined,
      };
      const { number } = await request<ProposalReceipt>(`${campaignPath(status.campaign)}/propose`, body);
      setTexts({});
      setQasm('');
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
            control={{
              ...control,
              initial: status.incumbent ? textOf(fieldValue(status.incumbent.spec, control.name)) : control.initial,
            }}
            texts={texts}
            faults={{}}
            onChange={({ name }, text) => setTexts({ ...texts, [name]: text })}
          />
        ))}
      </div>
      <SourceInput label="A circuit of your own, as OpenQASM or Stim" text={qasm} onChange={setQasm} rows={3} />
      <div className="columns tight">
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
