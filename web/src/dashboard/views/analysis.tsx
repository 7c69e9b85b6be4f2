// A run's error budget and delivered state.
import type { ReactNode } from 'react';
import { formatNumber } from '../../../../src/common/format.js';
import {
  type BudgetLine,
  type ErrorBudget,
  type Loss,
  sharesOf,
} from '../../../../src/experiment/analysis/budget-shares.js';
import { type AssumptionReport, describeOrigins, describeSensitivity } from '../../../../src/sim/provenance.js';
import { Bars } from '../../components/bars.js';
import { SERIES } from '../../components/colours.js';
import type { FindingsSoFar } from '../analyser.js';
import { DensityPlot } from '../charts/density.js';

const LOSSES: Record<Loss, string> = {
  logical_infidelity: 'logical error',
  witness_loss: 'witness loss',
  rejection: 'rejection',
};

export const SOURCES: Record<Exclude<keyof BudgetLine, 'total' | 'interaction'>, string> = {
  two_qubit_gates: 'Two-qubit gates',
  one_qubit_gates: 'One-qubit gates',
  waiting: 'Waiting',
  readout: 'Readout',
  initialisation: 'Initialisation',
  zz: 'ZZ',
  frequency_offsets: 'Offsets',
  neighbour_faults: 'Neighbour faults',
  leakage: 'Leakage',
  approximation: 'With no noise',
};

function Budget({ loss, line }: { loss: string; line: Omit<BudgetLine, 'interaction'> }): ReactNode {
  const title = `Error budget: ${loss}`;
  if (line.total === 0) return <p className="small muted">{title}. There is none.</p>;
  const bars = (Object.keys(SOURCES) as (keyof typeof SOURCES)[])
    .filter((source) => source in line && (source !== 'approximation' || line[source] !== 0))
    .map((source) => ({
      label: SOURCES[source],
      value: line[source]! / line.total,
      colour: SERIES[0],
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

function Budgets({ budget, assumptions }: { budget: ErrorBudget; assumptions?: AssumptionReport }): ReactNode {
  return (
    <div className="card">
      <div className="charts">
        {(Object.keys(LOSSES) as Loss[]).map((loss) => (
          <Budget key={loss} loss={LOSSES[loss]} line={sharesOf(budget, loss)} />
        ))}
      </div>
      <p className="small muted note">
        Each bar is one source&apos;s share of the loss, without drift. A pair of faults that gives a logical error
        counts half for the source of each.
      </p>
      {assumptions && (
        <p className="small muted note">
          {describeOrigins(assumptions).join(' ')} {describeSensitivity(assumptions, 'the logical error is')}
        </p>
      )}
    </div>
  );
}

export function Analysis({ findings }: { findings: FindingsSoFar }): ReactNode {
  const { error_budget, assumptions, density, faults, problem, busy } = findings;
  const awaited = !faults ? 'the faults' : !error_budget ? 'the error budget' : 'what the assumed noise contributes';
  return (
    <>
      {problem && <p className="notice warn">This run could not be simulated again. {problem}</p>}
      {busy && (
        <p className="muted small" aria-busy="true">
          Working out {awaited}… For ten qubits, that can take a minute.
        </p>
      )}
      {error_budget && <Budgets budget={error_budget} assumptions={assumptions} />}
      {density && (
        <div className="card columns square">
          <DensityPlot {...density} part="real" />
          <DensityPlot {...density} part="imag" />
        </div>
      )}
    </>
  );
}
