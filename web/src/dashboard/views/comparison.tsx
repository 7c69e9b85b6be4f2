// Two campaigns, rung by rung.
import { type PlotOptions, gridY } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { isNoiseless } from '../../../../src/campaign/rung.js';
import type { CampaignRecord, RungView } from '../../../../src/dashboard/views.js';
import type { CommonMetrics } from '../../../../src/experiment/metrics.js';
import { Chart } from '../../components/chart.js';
import { SERIES } from '../../components/colours.js';
import { MetricsTable } from '../../components/metrics-table.js';
import { incumbentPoints, scoreAxes, stairs } from '../charts/staircase.js';
import { Heading, useTargets } from './links.js';
import { RecipesTable } from './recipes-table.js';

const METRICS: (keyof CommonMetrics)[] = [
  'acceptance_rate',
  'logical_magic_witness',
  'logical_infidelity',
  'two_qubit_count',
  'depth',
];

interface Side {
  record: CampaignRecord;
  rung: RungView;
  label: string;
  colour: string;
}

/** The sides must compute their scores in the same way, since they share an axis. */
function Incumbents({ title, sides }: { title: string; sides: Side[] }): ReactNode {
  const targetsOf = useTargets();
  const options = (width: number): PlotOptions => ({
    ...scoreAxes(width, Math.max(...sides.map(({ rung }) => rung.experiment_count)), sides[0].rung.score_name),
    marks: [
      gridY({ ticks: 5 }),
      sides.map(({ record, rung, colour }, i) => stairs(record, rung, colour, i ? '5 5' : undefined)),
    ],
  });
  const targets = sides.flatMap(({ record, rung }) => targetsOf(incumbentPoints(record, rung), record.campaign));
  return <Chart title={title} legend={sides} options={options} targets={targets} />;
}

function RungPair({ number, sides }: { number: number; sides: Side[] }): ReactNode {
  const metrics = sides.flatMap(({ rung: { incumbent, score_name }, label, colour }) =>
    incumbent.cheap ? [{ ...incumbent.cheap, score_name, label, colour }] : [],
  );
  const isOneState = sides.every(({ rung }) => rung.protocol === sides[0].rung.protocol);
  const isAlike = isOneState && sides.every(({ rung }) => rung.score_key === sides[0].rung.score_key);
  const title = `Incumbents of rung ${number}`;
  return (
    <section>
      <Heading>Rung {number}</Heading>
      {sides.length === 1 && <p className="muted">Only {sides[0].label} has this rung.</p>}
      {!isAlike && (
        <p className="notice warn">
          {isOneState
            ? 'These rungs compute their scores differently, so each has its own axis. Compare their metrics.'
            : 'These rungs make different states, so each has its own axis. Compare each with its own bare qubits.'}
        </p>
      )}
      <div className="columns tops">
        <div className="card stack">
          {isAlike ? (
            <Incumbents title={title} sides={sides} />
          ) : (
            sides.map((side, index) => <Incumbents key={index} title={`${title} in ${side.label}`} sides={[side]} />)
          )}
          <MetricsTable columns={metrics} only={METRICS} />
        </div>
        <div className="card">
          <RecipesTable columns={sides.map(({ label, rung }) => ({ label, spec: rung.incumbent.spec }))} />
        </div>
      </div>
    </section>
  );
}

export function Comparison({ records }: { records: [CampaignRecord, CampaignRecord] }): ReactNode {
  const sides = records.flatMap((record, index) =>
    record.rungs.map((rung) => {
      const label = record.campaign + (isNoiseless(rung.incumbent) ? ' (no noise)' : '');
      return { record, rung, label, colour: SERIES[index] };
    }),
  );
  const numbers = [...new Set(sides.map(({ rung }) => rung.rung))].sort((a, b) => a - b);
  if (numbers.length === 0) return <p className="muted">Neither campaign has opened a rung.</p>;
  return (
    <div className="sections">
      {numbers.map((number) => (
        <RungPair key={number} number={number} sides={sides.filter(({ rung }) => rung.rung === number)} />
      ))}
    </div>
  );
}
