import type { ReactNode } from 'react';
import { isNoiseless } from '../../../../src/campaign/rung.js';
import type { CampaignSummary, Outcome, RungView } from '../../../../src/dashboard/views.js';
import { rungHeading } from '../../../../src/ratchet/lessons/narrative.js';

export const OUTCOMES: Record<Outcome, { label: string; tone: string }> = {
  won: { label: 'won', tone: 'good' },
  start: { label: 'start', tone: 'lively' },
  promoted: { label: 'promoted, lost', tone: 'warn' },
  lost: { label: 'lost', tone: '' },
  duplicate: { label: 'same circuits as another', tone: '' },
  pending: { label: 'undecided', tone: '' },
  alone: { label: 'outside the search', tone: '' },
  infeasible: { label: 'infeasible', tone: 'bad' },
};

const STATE_TONES: Partial<Record<CampaignSummary['state'], string>> = {
  running: 'lively',
  paused: 'warn',
  stopping: 'warn',
  stopped: '',
  completed: 'good',
};

export function OutcomeBadges({ outcome, noiseless }: { outcome: Outcome; noiseless?: boolean }): ReactNode {
  return (
    <>
      <span className={`badge ${OUTCOMES[outcome].tone}`}>{OUTCOMES[outcome].label}</span>{' '}
      {noiseless && <span className="badge warn">no noise</span>}
    </>
  );
}

export function StateBadges({ summary }: { summary: CampaignSummary }): ReactNode {
  return (
    <>
      <span className={`badge state ${STATE_TONES[summary.state] ?? 'bad'}`}>{summary.state.replace('_', ' ')}</span>{' '}
      {summary.awaiting_approval && <span className="badge warn">awaits approval</span>}
      {summary.imported_from !== null && <span className="badge warn">imported</span>}
    </>
  );
}

/** A result with no noise says so wherever its rung is named. */
export function rungTitle({ rung, name, incumbent }: RungView): string {
  const title = rungHeading(rung, name);
  return isNoiseless(incumbent) ? `${title} (no noise)` : title;
}

export function withArrows(text: string): string {
  return text.replaceAll(' -> ', ' → ');
}

export function formatTime(iso: string | null): string {
  return iso === null ? '–' : new Date(iso).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
}
