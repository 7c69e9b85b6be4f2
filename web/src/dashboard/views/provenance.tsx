// Who proposed an experiment and why, what its step decided, and where its circuit came from.
import type { ReactNode } from 'react';
import { formatNumber } from '../../../../src/common/format.js';
import { withoutRoundoff } from '../../../../src/common/statistics.js';
import type { ExperimentView } from '../../../../src/dashboard/views.js';
import { withoutHash } from '../../../../src/protocols/describe.js';
import type { Ancestor } from '../../../../src/ratchet/descent.js';
import { scoreUnit } from '../../components/scores.js';
import { OUTCOMES, withArrows } from './labels.js';
import { ExperimentLink } from './links.js';

/** By a trial's `origin`: who proposed it, and why. */
const ORIGINS: Partial<Record<string, [who: string, why: string]>> = {
  start: ['The rung file', 'It is the recipe that the file starts from, or the nearest one that can run.'],
  propagated: ['The rung before', 'It carries on that rung’s winner.'],
  neighbour: ['The neighbour strategy', 'It changes one field of the incumbent, to see what that field alone does.'],
  combination: [
    'The combination strategy',
    'It changes up to three fields at random, in case they help only together.',
  ],
  guided: ['The guided strategy', 'It follows the rules that earlier rungs learned.'],
  model: ['The model strategy', 'A model of the results so far rated it likely to beat the best by far.'],
  sweep: ['The sweep strategy', 'It had not been tried yet, and the rung goes through its recipes in turn.'],
  annealing: [
    'The circuit search',
    'Annealing rewrote an earlier circuit to lower the logical error from its faults and pairs of faults.',
  ],
};

function proposerOf({ trial: { origin, imported }, proposal }: ExperimentView): [who: string, why: string] {
  if (imported) return ['The program that wrote the imported store', 'That is not on record.'];
  if (origin !== 'proposed') return ORIGINS[origin] ?? [`The strategy “${origin}”`, 'That is not on record.'];
  if (!proposal) return ['A person or an agent', 'qratchet audit lists the proposals, with their senders and reasons.'];
  return [proposal.by ?? 'A person or an agent, who gave no name', proposal.reason ?? 'No reason was given.'];
}

function verdictOf({ verdict, outcome, trial }: ExperimentView): string {
  if (verdict) return verdict;
  if (outcome === 'infeasible') return `Infeasible: ${trial.infeasible_reason}`;
  if (outcome === 'start') return 'The rung began with this recipe.';
  if (outcome === 'pending') return 'Its step has not been decided yet.';
  return outcome === 'alone' ? 'It was scored outside the search, against no rival.' : 'Its step recorded no reason.';
}

function describeLead({ trial, rival, margin, score_name }: ExperimentView): string | null {
  if (!trial.cheap || !rival?.cheap || margin === null) return null;
  const lead = withoutRoundoff(trial.cheap.score - rival.cheap.score);
  const gap =
    lead === 0
      ? 'Level with the incumbent'
      : `${formatNumber(Math.abs(lead))} ${scoreUnit(score_name)} ${lead > 0 ? 'ahead' : 'behind'}`;
  return `${gap} in simulation. To be promoted takes a lead${margin > 0 ? ` of ${margin}` : ''}.`;
}

export function Provenance({ experiment }: { experiment: ExperimentView }): ReactNode {
  const { trial, rival, outcome } = experiment;
  const [who, why] = proposerOf(experiment);
  const lead = describeLead(experiment);
  return (
    <div className="card stack">
      <p className={`notice ${OUTCOMES[outcome].tone}`}>{verdictOf(experiment)}</p>
      <dl className="reasons small">
        <dt>Proposed by</dt>
        <dd>{who}</dd>
        <dt>Why</dt>
        <dd>{why}</dd>
        {rival && (
          <>
            <dt>Change</dt>
            <dd>
              {withArrows(trial.mutation)}, against <ExperimentLink id={rival.id} />
            </dd>
          </>
        )}
        {lead && (
          <>
            <dt>Margin</dt>
            <dd>{lead}</dd>
          </>
        )}
      </dl>
    </div>
  );
}

export function Descent({ descent }: { descent: readonly Ancestor[] }): ReactNode {
  return (
    <section className="card" aria-label="Line of descent">
      <span className="figure-title">Line of descent</span>
      <ol className="descent small" start={0}>
        {descent.map(({ circuit, change, logical_infidelity, experiment_id }) => (
          <li key={circuit}>
            {change ??
              `The search was given ${circuit === null ? 'a generated circuit' : `the circuit ${withoutHash(circuit)}`}`}
            .
            {experiment_id !== null && (
              <span className="under">
                Logical error <strong>{formatNumber(logical_infidelity)}</strong> at best, in{' '}
                <ExperimentLink id={experiment_id} />
              </span>
            )}
          </li>
        ))}
      </ol>
    </section>
  );
}
