import { type ReactNode, useState } from 'react';
import { describeRequest } from '../../../../src/campaign/hardware/jobs.js';
import { counted } from '../../../../src/common/format.js';
import type { LiveStatus } from '../../../../src/dashboard/views.js';
import { ActionResult, useAction } from '../../components/action.js';
import { campaignPath, request } from './api.js';
import { ProposeForm } from './propose-form.js';

const EFFECTS = {
  pause: 'It holds before its next step.',
  resume: 'It goes on.',
  stop: 'It ends after its current step, and writes its lesson.',
};

/** What a person can do to a campaign in its present state. */
export function Steering({ status, refresh }: { status: LiveStatus; refresh: () => void }): ReactNode {
  const { campaign, state, type, pending_proposals, awaiting_approval: approval } = status;
  const [open, setOpen] = useState<'propose' | 'stop' | null>(null);
  const { busy, said, run } = useAction();
  const send = (action: keyof typeof EFFECTS | 'approve', body = {}): void =>
    run(async () => {
      await request(`${campaignPath(campaign)}/${action}`, body);
      refresh();
      return action === 'approve' ? `Approved ${approval?.purpose}.` : EFFECTS[action];
    });
  const toggle = (panel: typeof open): void => setOpen(open === panel ? null : panel);

  if (state === 'completed' || state === 'stopped') return null;
  const isOpen = state === 'running' || state === 'paused';
  const hasSteps = type === 'ratchet' || type === 'rung' || type === 'step';
  const move = state === 'running' ? 'pause' : 'resume';
  return (
    <section className="stack no-print" aria-label="Steering">
      {approval && (
        <div className="notice warn row spread">
          <span>
            <strong>{approval.simulated ? 'A simulated rehearsal' : 'A job on IBM hardware'} awaits approval</strong>{' '}
            for {describeRequest(approval)}.
          </span>
          <button className="primary" aria-disabled={busy} onClick={() => send('approve', { batch: approval.batch })}>
            Approve
          </button>
        </div>
      )}
      <div className="row">
        {state !== 'stopping' && (hasSteps || !isOpen) && (
          <button aria-disabled={busy} onClick={() => send(move)}>
            {move === 'pause' ? 'Pause' : 'Resume'}
          </button>
        )}
        {isOpen && hasSteps && (
          <button aria-expanded={open === 'propose'} onClick={() => toggle('propose')}>
            Propose…
          </button>
        )}
        {isOpen && (hasSteps || approval) && (
          <button className="danger" aria-expanded={open === 'stop'} onClick={() => toggle('stop')}>
            Stop…
          </button>
        )}
        <span className="small muted" role="status">
          {said?.failed === false && said.text}{' '}
          {pending_proposals > 0 && `${counted(pending_proposals, 'proposal')} waiting.`}
        </span>
      </div>
      {said?.failed && <ActionResult said={said} />}
      {isOpen && open === 'stop' && (
        <div className="notice bad row spread">
          A stopped campaign cannot be resumed. It keeps what it has found.
          <button className="danger" aria-disabled={busy} onClick={() => send('stop')}>
            Stop the campaign
          </button>
        </div>
      )}
      {isOpen && open === 'propose' && <ProposeForm status={status} refresh={refresh} />}
    </section>
  );
}
