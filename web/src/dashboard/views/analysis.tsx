// A run's error budget and delivered state, worked out on another thread.
import { type Remote, wrap } from 'comlink';
import type { ReactNode } from 'react';
import { formatNumber } from '../../../../src/common/format.js';
import type { Devices, RunView } from '../../../../src/dashboard/views.js';
import type { BudgetLine, Loss } from '../../../../src/experiment/analysis/budget.js';
import { describeOrigins, describeSensitivity } from '../../../../src/sim/provenance.js';
import { Bars } from '../../components/bars.js';
import { COLOURS, SERIES } from '../../components/colours.js';
import { useAnswer } from '../../simulator/use-answer.js';
import type { Analyser, Findings, Question } from '../analysis-worker.js';
import AnalysisWorker from '../analysis-worker.js?worker&inline';
import { DensityPlot } from '../charts/density.js';

const LOSSES: Record<Loss, string> = {
  logical_infidelity: 'logical error',
  witness_loss: 'witness loss',
  rejection: 'rejection',
};

const SOURCES: Record<Exclude<keyof BudgetLine, 'total'>, string> = {
  two_qubit_gates: '2q gates',
  one_qubit_gates: '1q gates',
  waiting: 'Waiting',
  readout: 'Readout',
  initialisation: 'Initialisation',
  zz: 'ZZ',
  frequency_offsets: 'Offsets',
  approximation: 'Approximation',
  interaction: 'Interaction',
};

let analyser: Remote<Analyser> | undefined;

function ask(question: Question): Promise<Findings> {
  return (analyser ??= wrap<Analyser>(new AnalysisWorker()))(question);
}

function Budget({ loss, line }: { loss: string; line: BudgetLine }): ReactNode {
  const title = `Error budget: ${loss}`;
  if (line.total === 0) return <p className="small muted">{title}. There is none.</p>;
  const bars = (Object.keys(SOURCES) as (keyof typeof SOURCES)[])
    .filter((source) => source in line && (source !== 'approximation' || line[source] !== 0))
    .map((source) => ({
      label: SOURCES[source],
      value: line[source]! / line.total,
      colour: source === 'interaction' ? COLOURS.faint : SERIES[0],
    }));
  const format = (share: number): string => formatNumber(share * line.total, 2);
  return (
    <Bars
      title={title}
      lines={bars}
      axis={`Share of ${formatNumber(line.total, 3)}`}
      format={format}
      tickFormat=".0%"
    />
  );
}

export function Analysis({ run, devices }: { run: RunView; devices: Devices }): ReactNode {
  const { recipe, seed, target, files } = run.simulation!;
  const question = {
    recipe,
    seed,
    files,
    target: devices[target],
    noise: devices[run.device],
    qasm: run.circuits.acceptance.qasm,
  };
  const { value, problem } = useAnswer(question, ask);
  if (problem) return <p className="notice warn">There is no error budget or density matrix. {problem}</p>;
  if (!value)
    return (
      <p className="muted" aria-busy="true">
        Working out the error budget and the density matrix…
      </p>
    );
  return (
    <>
      <div className="card">
        <div className="charts">
          {(Object.keys(LOSSES) as Loss[]).map((loss) => (
            <Budget key={loss} loss={LOSSES[loss]} line={value.budget[loss]} />
          ))}
        </div>
        <p className="small muted note">
          Each bar is the loss that one source causes with the others switched off; interaction is the rest. Exact, and
          without drift.
        </p>
        {value.assumptions && (
          <p className="small muted note">
            {describeOrigins(value.assumptions).join(' ')}{' '}
            {describeSensitivity(value.assumptions, 'the logical error is')}
          </p>
        )}
      </div>
      <div className="card columns square">
        <DensityPlot matrix={value.matrix} ideal={value.ideal} part="real" />
        <DensityPlot matrix={value.matrix} ideal={value.ideal} part="imag" />
      </div>
    </>
  );
}
