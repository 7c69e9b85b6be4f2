// Two campaigns, rung by rung.
import { type PlotOptions, gridY } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { isNoiseless } from '../../../../src/campaign/rung.js';
import type { CampaignRecord, RungView } from '../../../../src/dashboard/views.js';
import type { CommonMetrics } from '../../../../src/experiment/metrics.js';
import { Chart } from '../../components/chart.js';
import { SERIES } from '../../components/colours.js';
import { MetricsTable } from '../../components/metrics-table.js';
import { scoreAxes, stairs } from '../charts/staircase.js';
import { Heading } from './links.js';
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

function RungPair({ number, sides }: { number: number; sides: Side[] }): ReactNode {
  const options = (width: number): PlotOptions => ({
    ...scoreAxes(width, Math.max(...sides.map(({ rung }) => rung.experiment_count))),
    marks: [
      gridY({ ticks: 5 }),
      sides.map(({ record, rung, colour }, i) => stairs(record, rung, colour, i ? '5 5' : undefined)),
    ],
  });
  const metrics = sides.flatMap(({ rung: { incumbent }, label, colour }) =>
    incumbent.cheap ? [{ ...incumbent.cheap, label, colour }] : [],
  );
  return (
    <section>
      <Heading>Rung {number}</Heading>
      {sides.length === 1 && <p className="muted">Only {sides[0].label} has this rung.</p>}
      {sides.some(({ rung }) => rung.score_key !== sides[0].rung.score_key) && (
        <p className="notice warn">
          These rungs compute their scores differently. Compare their metrics, not their scores.
        </p>
      )}
      <div className="columns">
        <div className="card stack">
          <Chart title={`Incumbents of rung ${number}`} legend={sides} options={options} />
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
