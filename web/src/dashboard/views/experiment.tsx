// One experiment: why it won or lost, its recipe and metrics, and each of its runs.
import { type ReactNode, memo, useMemo, useState } from 'react';
import { type HardwareScore, deviceLabel } from '../../../../src/campaign/hardware/jobs.js';
import { isNoiseless } from '../../../../src/campaign/rung.js';
import { parseQasm } from '../../../../src/circuit/qasm/parse.js';
import type { Devices, ExperimentAnswer, ExperimentView, RunView } from '../../../../src/dashboard/views.js';
import { REJECTED } from '../../../../src/experiment/metrics.js';
import { CircuitDrawing } from '../../components/circuit-drawing.js';
import { DeviceMap } from '../../components/device-map.js';
import { download } from '../../components/download.js';
import { OutcomeHistogram } from '../../components/histogram.js';
import { type MetricsColumn, MetricsTable } from '../../components/metrics-table.js';
import { Analysis } from './analysis.js';
import { OUTCOMES, OutcomeBadges, withArrows } from './labels.js';
import { ExperimentLink, Heading } from './links.js';
import { ModelFits } from './model-fits.js';
import { RecipesTable } from './recipes-table.js';
import { DeviceScores } from './trade-offs.js';

function verdictOf({ verdict, outcome, trial }: ExperimentView): string {
  if (verdict) return verdict;
  if (outcome === 'infeasible') return `Infeasible: ${trial.infeasible_reason}`;
  if (outcome === 'start') return 'The rung began with this recipe.';
  if (outcome === 'pending') return 'Its step has not been decided yet.';
  return outcome === 'alone' ? 'It was scored outside the search, against no rival.' : 'Its step recorded no reason.';
}

function metricsOf({ trial: { cheap, expensive }, rival }: ExperimentView): MetricsColumn[] {
  const run = (expensive as Partial<HardwareScore> | null)?.run;
  return [
    cheap && { ...cheap, label: 'This recipe' },
    cheap && rival?.cheap && { ...rival.cheap, label: 'Incumbent' },
    expensive && { ...expensive, label: `Hardware tier${run ? `: ${deviceLabel(run.backend)}` : ''}` },
  ].flatMap((column) => column ?? []);
}

function Runs({ runs, devices }: { runs: RunView[]; devices: Devices }): ReactNode {
  const [label, setLabel] = useState(runs[0].label);
  const [name, setName] = useState('acceptance');
  const run = runs.find((each) => each.label === label) ?? runs[0];
  const { qasm, probabilities, counts } = run.circuits[name];
  const circuit = useMemo(() => parseQasm(qasm, name), [qasm, name]);
  const drawn = { label: 'Counts', outcomes: counts };
  return (
    <>
      <div className="row ends no-print">
        <label className="field">
          <span>Run</span>
          <select value={label} onChange={({ target }) => setLabel(target.value)}>
            {runs.map((each) => (
              <option key={each.label}>{each.label}</option>
            ))}
          </select>
        </label>
        <label className="field">
          <span>Circuit</span>
          <select value={name} onChange={({ target }) => setName(target.value)}>
            {Object.keys(run.circuits).map((each) => (
              <option key={each}>{each}</option>
            ))}
          </select>
        </label>
        <button onClick={() => download(`${name}.qasm`, 'text/plain', qasm)}>Save as OpenQASM</button>
      </div>
      <div className="card">
        <CircuitDrawing title={`Circuit: ${name}`} caption={`${run.label}.`} circuit={circuit} order={run.placement} />
      </div>
      <div className="columns tops">
        <div className="card">
          <DeviceMap
            device={devices[run.device]}
            placement={run.placement}
            dataQubitCount={circuit.registers.at(-1)!.size}
          />
        </div>
        <div className="card">
          <OutcomeHistogram
            title={`Outcomes: ${name}`}
            caption={`${run.label}. ${run.simulation?.recipe.circuit || REJECTED in counts ? 'The readout of accepted shots' : 'The readout bits, then any syndrome bits'}; the first bit is rightmost.`}
            series={probabilities ? [{ label: 'Exact', outcomes: probabilities }, drawn] : [drawn]}
          />
        </div>
      </div>
      {run.comparison && <ModelFits comparison={run.comparison[name]} />}
      {run.simulation && <Analysis key={run.label} run={run} devices={devices} />}
    </>
  );
}

export const ExperimentDetail = memo(function ExperimentDetail({ experiment, devices }: ExperimentAnswer): ReactNode {
  const { trial, outcome, rival, runs } = experiment;
  const metrics = metricsOf(experiment);
  const recipes = [{ label: 'This recipe', spec: trial.spec }, ...(rival ? [{ label: 'Incumbent', ...rival }] : [])];
  const scores = trial.cheap?.per_backend_scores;
  return (
    <article className="stack experiment">
      <header>
        <Heading>{trial.experiment_id}</Heading>
        <p className="muted">
          <OutcomeBadges outcome={outcome} noiseless={isNoiseless(trial)} /> Rung {trial.rung}, step {trial.step}:{' '}
          {withArrows(trial.mutation)} ({trial.origin})
          {rival && (
            <>
              , against <ExperimentLink id={rival.id} />
            </>
          )}
        </p>
        <p className={`notice ${OUTCOMES[outcome].tone}`}>{verdictOf(experiment)}</p>
      </header>
      {trial.imported && (
        <p className="notice warn">
          This result was imported, with no circuits or outcomes.{' '}
          {trial.imported.noiseless && 'It ran without noise, and says nothing about a device. '}
          {trial.imported.notes.join(' ')}
        </p>
      )}
      <div className="columns">
        <div className="card">
          <RecipesTable columns={recipes} />
        </div>
        {metrics.length > 0 && (
          <div className="card">
            <MetricsTable columns={metrics} />
          </div>
        )}
      </div>
      {scores && <DeviceScores title="Score by device" scores={scores} />}
      {runs.length > 0 && <Runs runs={runs} devices={devices} />}
    </article>
  );
});
