import type { ReactNode } from 'react';
import { formatNumber } from '../../../src/common/format.js';
import type { KnownScore } from '../../../src/dashboard/views.js';
import {
  type CommonMetrics,
  FAILURES_IN_WORDS,
  type Metrics,
  type StandardErrors,
} from '../../../src/experiment/metrics.js';
import { allProtocols } from '../../../src/protocols/index.js';
import { scoreUnit } from './scores.js';
import { Scroller } from './scroller.js';
import { WithError } from './with-error.js';

/** The metrics that every protocol has, in the order shown. A protocol's own follow the witness. */
const COMMON_LABELS = {
  acceptance_rate: 'Acceptance',
  logical_magic_witness: 'Magic witness',

  state_fidelity: 'Accepted state’s fidelity',
  codespace_rate: 'Weight in the code space',
  logical_infidelity: 'Logical error',
  noisy_encoded_fidelity: 'Encoder’s fidelity',
  ideal_encoded_fidelity: 'Encoder’s fidelity, no noise',
  stability_score: 'Stability',
  two_qubit_count: 'Two-qubit gates, all circuits',
  depth: 'Depth',
  runtime_estimate: 'Runtime estimate',
  preparation_seconds: 'Preparation time',
  shot_count: 'Shots',
  dominant_failure_mode: 'Alarm',
} satisfies Partial<Record<keyof CommonMetrics, string>>;

const SCORE_PARTS = { quality: 'Quality, a weighted mean', cost: 'Cost, a weighted sum' };

/** The label of each metric that any of these runs has. */
function labelsFor(columns: readonly MetricsColumn[]): Record<string, string> {
  const { acceptance_rate, logical_magic_witness, ...others } = COMMON_LABELS;
  const check = columns.some(({ metrics }) => metrics.final_check) && { final_check: 'Final check' };
  const own = allProtocols()
    .flatMap(({ metrics }) => Object.entries(metrics))
    .filter(([name]) => columns.some(({ metrics }) => name in metrics))
    .map(([name, { label }]) => [name, label]);
  return { acceptance_rate, logical_magic_witness, ...Object.fromEntries(own), ...others, ...check };
}

export interface MetricsColumn {
  label: string;
  metrics: Metrics;
  standard_errors?: StandardErrors;
  score?: number;
  standard_error?: number;
  score_name?: KnownScore;
  quality?: number;
  cost?: number;
  colour?: string;
}

function Cell({ column, name }: { column: MetricsColumn; name: string }): ReactNode {
  if (name === 'dominant_failure_mode')
    return <td className="number wraps">{FAILURES_IN_WORDS[column.metrics[name]] ?? 'none'}</td>;
  if (name === 'final_check') return <td className="number">{column.metrics.final_check ?? 'detect'}</td>;
  if (name === 'preparation_seconds')
    return <td className="number">{formatNumber(column.metrics[name] * 1e6, 3)} µs</td>;
  return (
    <td className="number">
      <WithError value={column.metrics[name] as number | null} error={column.standard_errors?.[name]} />
    </td>
  );
}

interface MetricsTableProps {
  columns: readonly MetricsColumn[];
  /** The rows; all of them unless given. */
  only?: readonly string[];
}

/** Metrics down the side and runs across, each with its standard error where it has one. */
export function MetricsTable({ columns, only }: MetricsTableProps): ReactNode {
  const labels = labelsFor(columns);
  return (
    <Scroller label="Metrics">
      <table className="metrics">
        <thead>
          <tr>
            <th scope="col">Metric</th>
            {columns.map(({ label, colour }, index) => (
              <th scope="col" className="number wraps" key={index}>
                {colour && <span className="swatch" style={{ background: colour }} />}
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {columns.some(({ score }) => score !== undefined) && (
            <tr className="strong">
              <th scope="row">Score</th>
              {columns.map(({ score, standard_error, score_name }, index) => (
                <td className="number" key={index}>
                  <WithError value={score} error={standard_error} />
                  {score_name !== undefined && <span className="unit">{scoreUnit(score_name, score)}</span>}
                </td>
              ))}
            </tr>
          )}
          {!only &&
            columns.some(({ cost }) => cost !== undefined) &&
            Object.entries(SCORE_PARTS).map(([part, label]) => (
              <tr key={part}>
                <th scope="row">{label}</th>
                {columns.map((column, index) => (
                  <td className="number" key={index}>
                    {formatNumber(column[part as keyof typeof SCORE_PARTS])}
                  </td>
                ))}
              </tr>
            ))}
          {(only ?? Object.keys(labels)).map((name) => (
            <tr key={name}>
              <th scope="row">{labels[name]}</th>
              {columns.map((column, index) => (
                <Cell key={index} column={column} name={name} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
