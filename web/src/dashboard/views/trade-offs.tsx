// Error against yield, and scores device by device.
import { type PlotOptions, type ScaleOptions, dot, gridY, line, ruleY } from '@observablehq/plot';
import { type ReactNode, memo } from 'react';
import { formatNumber } from '../../../../src/common/format.js';
import type { CampaignRecord, ExperimentRow, KnownScore, RungView } from '../../../../src/dashboard/views.js';
import { Bars } from '../../components/bars.js';
import { Chart } from '../../components/chart.js';
import { COLOURS, SERIES } from '../../components/colours.js';
import { shortened } from '../../components/format.js';
import { scoreAxisLabel } from '../../components/scores.js';
import { type Point, dots } from '../charts/marks.js';
import { scoredRows } from '../charts/staircase.js';
import { rungTitle, withArrows } from './labels.js';
import { Heading, useTargets } from './links.js';

const OTHERS = { label: 'Other recipes', colour: COLOURS.faint };
const FRONT = { label: 'Pareto front', colour: SERIES[2] };
const INCUMBENT = { label: 'Incumbent', colour: SERIES[0] };
const MOST_LINES = 100;

interface RungProps {
  rung: RungView;
  rows: ExperimentRow[];
}

/** Logarithmic where the errors are far apart, so that the front is not pressed against the axis. */
function errorScale(errors: readonly number[]): ScaleOptions {
  const least = errors.reduce((a, b) => Math.min(a, b));
  const most = errors.reduce((a, b) => Math.max(a, b));
  if (least < 1e-6 || most < 6 * least) return { grid: true, nice: true, ticks: 5, zero: most - least < 1e-6 };
  const digits = most > 100 * least ? [1, 3] : [1, 2, 3, 5];
  const marks = [-6, -5, -4, -3, -2, -1].flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)));
  return {
    type: 'log',
    label: 'Logical error, log scale',
    grid: true,
    ticks: marks.filter((mark) => mark >= least && mark <= most),
    tickFormat: String,
  };
}

function ErrorAgainstYield({ rung, rows }: RungProps): ReactNode {
  const pointOf = (row: ExperimentRow): Point => ({
    id: row.id,
    x: row.yield!,
    y: row.logical_infidelity!,
    title: () => `${row.id}\n${withArrows(row.mutation)}`,
  });
  const named = (ids: string[]): Point[] => ids.flatMap((id) => rows.filter((row) => row.id === id)).map(pointOf);
  // Recipes that differ only in their shots fall on one point.
  const others = [...new Map(rows.map((row) => [`${row.yield} ${row.logical_infidelity}`, row])).values()].map(pointOf);
  const front = named(rung.front_ids);
  const leader = named([rung.incumbent.experiment_id]);
  const targets = useTargets()([...others, ...front, ...leader]);
  const bare = rung.bare
    ? [
        {
          infidelity: rung.bare.checked_infidelity ?? rung.bare.infidelity,
          label: `Bare, on ${rung.bare.device}`,
          colour: SERIES[1],
        },
      ]
    : [];
  function options(width: number): PlotOptions {
    const scale = errorScale([...others.map(({ y }) => y), ...bare.map(({ infidelity }) => infidelity)]);
    return {
      height: 250,
      marginLeft: 62,
      marginRight: 18,
      x: { label: 'Yield', labelAnchor: 'center', labelArrow: false, nice: true, ticks: width / 80, inset: 8 },
      y: { label: 'Logical error', labelArrow: false, inset: 10, ...scale },
      marks: [
        ruleY(bare, { y: 'infidelity', stroke: SERIES[1], strokeDasharray: '4 3' }),
        dots(others, OTHERS.colour, 2.5),
        line(front, { x: 'x', y: 'y', stroke: FRONT.colour, curve: 'step-before' }),
        dots(front, FRONT.colour, 3.5),
        dot(leader, { x: 'x', y: 'y', r: 7, stroke: INCUMBENT.colour, strokeWidth: 2 }),
      ],
    };
  }
  return (
    <Chart title={rungTitle(rung)} legend={[INCUMBENT, FRONT, OTHERS, ...bare]} options={options} targets={targets} />
  );
}

function Transfer({ rung, rows }: RungProps): ReactNode {
  const best = rows.toSorted((a, b) => b.score! - a.score!).slice(0, MOST_LINES);
  const devices = Object.keys(rows[0].per_backend_scores!);
  const pointsOf = ({ id, mutation, per_backend_scores: scores }: ExperimentRow): Point<string>[] =>
    devices.map((device) => ({ id, x: device, y: scores![device], title: () => `${id}\n${withArrows(mutation)}` }));
  const leader = rows.filter(({ id }) => id === rung.incumbent.experiment_id).flatMap(pointsOf);
  const targets = useTargets()([...best.flatMap(pointsOf), ...leader]);
  const place = { x: 'x', y: 'y' };
  const options = (width: number): PlotOptions => {
    const slanted = (width - 70) / devices.length < 100;
    return {
      height: slanted ? 320 : 280,
      marginLeft: 56,
      marginBottom: slanted ? 76 : 30,
      x: {
        type: 'point',
        domain: devices,
        label: null,
        padding: 0.2,
        tickRotate: slanted ? -35 : 0,
        tickFormat: (name: string) => shortened(name, 16),
      },
      y: { label: scoreAxisLabel(rung.score_name), labelArrow: false, nice: true, ticks: 5 },
      marks: [
        gridY({ ticks: 5 }),
        line(best.flatMap(pointsOf), { ...place, z: 'id', stroke: OTHERS.colour, strokeWidth: 1, strokeOpacity: 0.6 }),
        dot(best.flatMap(pointsOf), { ...place, r: 2, fill: OTHERS.colour }),
        line(leader, { ...place, stroke: INCUMBENT.colour, strokeWidth: 2 }),
        dot(leader, { ...place, r: 4, fill: INCUMBENT.colour }),
      ],
    };
  };
  const which = rows.length > best.length ? `the best ${best.length} recipes` : 'each recipe';
  const caption = `A line for ${which}. A recipe scores its lowest point.`;
  return (
    <Chart
      title={`Transfer in rung ${rung.rung}`}
      legend={[INCUMBENT, OTHERS]}
      caption={caption}
      options={options}
      targets={targets}
    />
  );
}

/** One recipe's score on each device. */
export function DeviceScores({
  title,
  scores,
  name,
}: {
  title: string;
  scores: Record<string, number>;
  name: KnownScore;
}): ReactNode {
  const worst = Math.min(...Object.values(scores));
  const bars = Object.entries(scores).map(([label, value]) => ({
    label,
    value,
    colour: SERIES[value === worst ? 1 : 0],
  }));
  const legend = [{ label: 'The worst, which is the recipe’s score', colour: SERIES[1] }];
  return (
    <div className="card">
      <Bars title={title} legend={legend} lines={bars} axis={scoreAxisLabel(name)} format={formatNumber} />
    </div>
  );
}

export const TradeOffs = memo(function TradeOffs({ record }: { record: CampaignRecord }): ReactNode {
  const cards = (View: (props: RungProps) => ReactNode, has: (row: ExperimentRow) => boolean): ReactNode[] =>
    record.rungs
      .map((rung) => ({ rung, rows: scoredRows(record, rung).filter(has) }))
      .filter(({ rows }) => rows.length > 0)
      .map((props) => (
        <div className="card" key={props.rung.rung}>
          <View {...props} />
        </div>
      ));
  const fronts = cards(ErrorAgainstYield, (row) => row.logical_infidelity !== null);
  const transfers = [
    ...cards(Transfer, (row) => row.per_backend_scores !== undefined),
    ...record.experiments.flatMap(({ id, position, score_name = null, per_backend_scores: scores }) =>
      position === null && scores ? [<DeviceScores key={id} title={id} scores={scores} name={score_name} />] : [],
    ),
  ];
  return (
    <div className="sections">
      <section>
        <Heading>Error against yield</Heading>
        <p className="muted prose-width">
          {fronts.length > 0
            ? 'Logical error is what no later check can catch, and yield is the share of shots that are accepted and in the code space. No recipe beats one on the Pareto front in both. Click a dot for its experiment.'
            : 'No rung of this campaign has measured a logical error.'}
        </p>
        <div className="charts">{fronts}</div>
      </section>
      <section>
        <Heading>Transfer by device</Heading>
        {transfers.length === 0 && <p className="muted">No recipe of this campaign was scored on several devices.</p>}
        <div className="columns">{transfers}</div>
      </section>
    </div>
  );
});
