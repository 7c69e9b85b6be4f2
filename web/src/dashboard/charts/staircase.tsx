import { type Markish, type PlotOptions, gridY, line } from '@observablehq/plot';
import { type ReactNode, useMemo } from 'react';
import { formatNumber } from '../../../../src/common/format.js';
import type { CampaignRecord, ExperimentRow, KnownScore, RungView } from '../../../../src/dashboard/views.js';
import { Chart } from '../../components/chart.js';
import { COLOURS, SERIES } from '../../components/colours.js';
import { scoreAxisLabel } from '../../components/scores.js';
import { rungTitle, withArrows } from '../views/labels.js';
import { useTargets } from '../views/links.js';
import { type Point, dots, errorBars } from './marks.js';

const INCUMBENT = { label: 'Incumbent', colour: SERIES[0] };
const PROMOTED = { label: 'Promoted, lost', colour: SERIES[1] };
const CHALLENGER = { label: 'Challenger', colour: COLOURS.faint };

function pointOf({ id, position, score, standard_error, mutation }: ExperimentRow): Point {
  const title = (): string => `${id}\n${withArrows(mutation)}\nScore ${formatNumber(score)}`;
  return { id, x: position! + 1, y: score!, error: standard_error, title };
}

/** The rows of a rung's search that have a score. */
export function scoredRows({ experiments }: CampaignRecord, { rung }: RungView): ExperimentRow[] {
  return experiments.filter((row) => row.rung === rung && row.position !== null && row.score !== null);
}

export function incumbentPoints(record: CampaignRecord, rung: RungView): Point[] {
  const rows = scoredRows(record, rung);
  return rung.incumbent_ids.flatMap((id) => rows.filter((row) => row.id === id)).map(pointOf);
}

/** The incumbent's score, which steps at each experiment that took over. */
export function stairs(record: CampaignRecord, rung: RungView, colour: string, dashes?: string): Markish[] {
  const points = incumbentPoints(record, rung);
  const end = points.slice(-1).map((last) => ({ ...last, x: Math.max(last.x, rung.experiment_count) }));
  const style = { stroke: colour, strokeWidth: 2, strokeDasharray: dashes };
  return [
    line([...points, ...end], { x: 'x', y: 'y', curve: 'step-after', ...style }),
    errorBars(points, colour),
    dots(points, colour, 4),
  ];
}

export function scoreAxes(width: number, count: number, score: KnownScore): PlotOptions {
  return {
    height: width > 600 ? 300 : 225,
    marginLeft: 56,
    marginRight: 14,
    x: {
      label: 'Experiment',
      labelAnchor: 'center',
      labelArrow: false,
      domain: [0, count + 1],
      ticks: Math.min(count + 1, Math.floor(width / 70)),
      tickFormat: ',d',
    },
    y: {
      label: scoreAxisLabel(score),
      labelArrow: false,
      nice: true,
      ticks: 5,
      tickFormat: (tick: number) => formatNumber(tick, 5),
      inset: 6,
    },
  };
}

export function Staircase({ record, rung }: { record: CampaignRecord; rung: RungView }): ReactNode {
  const targetsOf = useTargets();
  const chart = useMemo(() => {
    const challengers = scoredRows(record, rung).filter(({ id }) => !rung.incumbent_ids.includes(id));
    const clouds = [CHALLENGER, PROMOTED]
      .map((kind) => ({
        ...kind,
        points: challengers.filter((row) => (row.outcome === 'promoted') === (kind === PROMOTED)).map(pointOf),
      }))
      .filter(({ points }) => points.length > 0);
    const options = (width: number): PlotOptions => ({
      ...scoreAxes(width, rung.experiment_count, rung.score_name),
      marks: [
        gridY({ ticks: 5 }),
        clouds.map(({ points, colour }) => [errorBars(points, colour), dots(points, colour)]),
        stairs(record, rung, INCUMBENT.colour),
      ],
    });
    const targets = targetsOf([...clouds.flatMap(({ points }) => points), ...incumbentPoints(record, rung)]);
    return { legend: [INCUMBENT, ...clouds], options, targets };
  }, [record, rung, targetsOf]);
  return <Chart title={rungTitle(rung)} {...chart} />;
}
