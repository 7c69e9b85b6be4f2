// Rung by rung: the scores, the incumbent and what each step decided.
import { type ReactNode, memo } from 'react';
import { formatLead } from '../../../../src/campaign/lead.js';
import { counted, formatNumber, formatPercent } from '../../../../src/common/format.js';
import type { CampaignRecord, RungView } from '../../../../src/dashboard/views.js';
import { yieldOf } from '../../../../src/experiment/metrics.js';
import { carriedFields } from '../../../../src/experiment/recipe.js';
import { protocolFieldsOf } from '../../../../src/protocols/index.js';
import { showValue } from '../../../../src/ratchet/space.js';
import { formatResult, scoreUnit } from '../../components/scores.js';
import { WithError } from '../../components/with-error.js';
import { Staircase } from '../charts/staircase.js';
import { rungTitle, withArrows } from './labels.js';
import { ExperimentLink, Heading } from './links.js';

const ENDINGS = {
  budget: 'ended at its budget',
  patience: 'ended when the incumbent stopped changing',
  space: 'ended with every recipe tried',
  stop: 'stopped on request',
};

function RungCard({ record, rung }: { record: CampaignRecord; rung: RungView }): ReactNode {
  const { incumbent, ended_by, experiment_count } = rung;
  const { score = null, standard_error = null } = incumbent.cheap ?? {};
  return (
    <div className="card">
      <Staircase record={record} rung={rung} />
      <p className="small muted rung-line">
        {ended_by ? 'Winner' : 'Incumbent'}{' '}
        <strong>
          <WithError value={score} error={standard_error} />
        </strong>{' '}
        {scoreUnit(rung.score_name, score ?? 0)}
        {rung.score_name === 'distilled_throughput' && ' if resets and Cliffords are free'}
        {rung.score_name && (
          <>
            {' '}
            (<code>{rung.score_name}</code>)
          </>
        )}
        , of {formatNumber(experiment_count)} tried
        {typeof rung.lead === 'number' &&
          `. Lead ${formatLead(rung.lead)}: it ${rung.lead > 1 ? 'beats' : 'loses to'} bare qubits`}
      </p>
    </div>
  );
}

function Leader({ rung }: { rung: RungView }): ReactNode {
  const { experiment_id, spec, cheap } = rung.incumbent;
  const fields = ['protocol', ...carriedFields(protocolFieldsOf(spec)), 'target_backend'].filter(
    (field) => spec[field] != null,
  );
  const figures = cheap && {
    'Logical error': formatResult(cheap.metrics.logical_infidelity),
    Yield: formatPercent(yieldOf(cheap.metrics)),
    'Witness; magic bound': `${formatNumber(cheap.metrics.logical_magic_witness)}; ${formatNumber(rung.magic_bound)}`,
  };
  const pairs = [...Object.entries(figures ?? {}), ...fields.map((field) => [field, showValue(spec[field])])];
  return (
    <div className="card">
      <div className="figure-head wrapping">
        <span className="figure-title">
          {rung.ended_by ? 'Winner' : 'Incumbent'} of rung {rung.rung}
        </span>
        <ExperimentLink id={experiment_id} />
      </div>
      <dl className="pairs">
        {pairs.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

const Steps = memo(function Steps({ rung, open }: { rung: RungView; open: boolean }): ReactNode {
  const ending = rung.ended_by && !rung.incumbent.imported ? `; ${ENDINGS[rung.ended_by]}` : '';
  return (
    <details className="steps" open={open}>
      <summary>
        {rungTitle(rung)}{' '}
        <span className="muted small">
          {counted(rung.step_count, 'step')}
          {ending}
        </span>
      </summary>
      <ol>
        {rung.steps.map(({ step_index, took_over, winner_id, distilled_lesson }) => (
          <li key={step_index} value={step_index}>
            {withArrows(distilled_lesson)} {took_over && <ExperimentLink id={winner_id} />}
          </li>
        ))}
      </ol>
    </details>
  );
});

interface ProgressProps {
  record: CampaignRecord;
  /** Leads to a rung's history. */
  linkOf?: (rung: number) => ReactNode;
}

export function Progress({ record, linkOf }: ProgressProps): ReactNode {
  const { rungs } = record;
  const last = rungs.at(-1);
  if (!last) return <p className="muted">No rung has opened.</p>;
  return (
    <div>
      <div className={rungs.length === 1 ? 'charts lone' : 'charts'}>
        {rungs.map((rung) => (
          <RungCard key={rung.rung} record={record} rung={rung} />
        ))}
        {(rungs.length === 1 || last.incumbent.experiment_id !== record.answer?.experiment_id) && (
          <Leader rung={last} />
        )}
      </div>
      <p className="small muted note">
        Simulated scores. Bars, often smaller than their dots, are the standard error that a recipe’s shots would give.
        Heights compare only within a rung. Click a dot for its experiment.
      </p>
      <Heading>Steps</Heading>
      {rungs.map((rung) => (
        <div key={rung.rung} className="rung-steps">
          <Steps rung={rung} open={rung.steps.length <= 12} />
          <span className="small no-print">{linkOf?.(rung.rung)}</span>
        </div>
      ))}
    </div>
  );
}
