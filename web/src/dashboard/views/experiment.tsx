// One experiment: where it came from, its recipe and metrics, and each of its runs.
import { type ReactNode, memo } from 'react';
import { type HardwareScore, deviceLabel } from '../../../../src/campaign/hardware/jobs.js';
import { isNoiseless } from '../../../../src/campaign/rung.js';
import { formatNumber, formatPercent } from '../../../../src/common/format.js';
import type { ExperimentAnswer, ExperimentView } from '../../../../src/dashboard/views.js';
import { yieldOf } from '../../../../src/experiment/metrics.js';
import { type MetricsColumn, MetricsTable } from '../../components/metrics-table.js';
import { explainScore, formatResult, scoreUnit } from '../../components/scores.js';
import { Noted } from '../../components/state-stats.js';
import { Stats } from '../../components/stats.js';
import { WithError } from '../../components/with-error.js';
import { Downloads } from './downloads.js';
import { OutcomeBadges } from './labels.js';
import { Heading } from './links.js';
import { Descent, Provenance } from './provenance.js';
import { RecipesTable } from './recipes-table.js';
import { Runs } from './runs.js';
import { DeviceScores } from './trade-offs.js';

function metricsOf({ trial: { cheap, expensive }, rival, score_name }: ExperimentView): MetricsColumn[] {
  const run = (expensive as Partial<HardwareScore> | null)?.run;
  return [
    cheap && { ...cheap, label: 'This recipe' },
    cheap && rival?.cheap && { ...rival.cheap, label: 'Incumbent' },
    expensive && { ...expensive, label: `Hardware tier${run ? `: ${deviceLabel(run.backend)}` : ''}` },
  ].flatMap((column) => (column ? { ...column, score_name } : []));
}

function Figures({ experiment: { trial, score_name, magic_bound } }: { experiment: ExperimentView }): ReactNode {
  if (!trial.cheap) return null;
  const { score, standard_error, metrics } = trial.cheap;
  const error = metrics.logical_infidelity;
  const entries = {
    Score: <Noted value={<WithError value={score} error={standard_error} />} note={scoreUnit(score_name, score)} />,
    'Logical error': formatResult(error),
    Yield: formatPercent(yieldOf(metrics)),
    Witness: (
      <Noted
        value={formatNumber(metrics.logical_magic_witness)}
        note={`the magic bound is ${formatNumber(magic_bound)}`}
      />
    ),
  };
  return <Stats entries={entries} />;
}

export const ExperimentDetail = memo(function ExperimentDetail({ experiment, devices }: ExperimentAnswer): ReactNode {
  const { trial, outcome, rival, runs, descent, score_name } = experiment;
  const metrics = metricsOf(experiment);
  const recipes = [{ label: 'This recipe', spec: trial.spec }, ...(rival ? [{ label: 'Incumbent', ...rival }] : [])];
  const scores = trial.cheap?.per_backend_scores;
  return (
    <article className="stack experiment">
      <header>
        <Heading>{trial.experiment_id}</Heading>
        <p className="muted">
          <OutcomeBadges outcome={outcome} noiseless={isNoiseless(trial)} /> Rung {trial.rung}, step {trial.step}.
        </p>
      </header>
      <Figures experiment={experiment} />
      <Provenance experiment={experiment} />
      {runs.length > 0 && <Downloads id={trial.experiment_id} />}
      {trial.imported && (
        <p className="notice warn">
          This result was imported, with no circuits or outcomes.{' '}
          {trial.imported.noiseless && 'It ran without noise, and says nothing about a device. '}
          {trial.imported.notes.join(' ')}
        </p>
      )}
      {descent.length > 0 && <Descent descent={descent} />}
      <div className="columns tops">
        <div className="card">
          <RecipesTable columns={recipes} />
        </div>
        {metrics.length > 0 && (
          <div className="card">
            <MetricsTable columns={metrics} />
            <p className="small muted note">{explainScore(score_name)}</p>
          </div>
        )}
      </div>
      {scores && <DeviceScores title="Score by device" scores={scores} name={score_name} />}
      {runs.length > 0 && <Runs runs={runs} devices={devices} />}
    </article>
  );
});
