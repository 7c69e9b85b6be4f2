import { type Markish, type PlotOptions, gridY, line } from '@observablehq/plot';
import { type ReactNode, useMemo } from 'react';
import { formatNumber } from '../../../../src/common/format.js';
import type { CampaignRecord, ExperimentRow, RungView } from '../../../../src/dashboard/views.js';
import { Chart } from '../../components/chart.js';
import { COLOURS, SERIES } from '../../components/colours.js';
import { rungTitle, withArrows } from '../views/labels.js';
import { type Point, dots, errorBars } from './marks.js';

const INCUMBENT = { label: 'Incumbent', colour: SERIES[0] };
const PROMOTED = { label: 'Promoted, lost', colour: SERIES[1] };
const CHALLENGER = { label: 'Challenger', colour: COLOURS.faint };

function pointOf({ position, score, standard_error, mutation }: ExperimentRow): Point {
  const title = (): string => `${withArrows(mutation)}\n${formatNumber(score)}`;
  return { x: position! + 1, y: score!, error: standard_error, title };
}

/** The rows of a rung's search that have a score. */
export function scoredRows({ experiments }: CampaignRecord, { rung }: RungView): ExperimentRow[] {
  return experiments.filter((row) => row.rung === rung && row.position !== null && row.score !== null);
}

/** The incumbent's score, which steps at each experiment that took over. */
export function stairs(record: CampaignRecord, rung: RungView, colour: string, dashes?: string): Markish[] {
  const rows = scoredRows(record, rung);
  const points = rung.incumbent_ids.flatMap((id) => rows.filter((row) => row.id === id)).map(pointOf);
  const end = points.slice(-1).map((last) => ({ ...last, x: Math.max(last.x, rung.experiment_count) }));
  const style = { stroke: colour, strokeWidth: 2, strokeDasharray: dashes };
  return [
    line([...points, ...end], { x: 'x', y: 'y', curve: 'step-after', ...style }),
    errorBars(points, colour),
    dots(points, colour, 4),
  ];
}

export function scoreAxes(width: number, count: number): PlotOptions {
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
    y: { label: 'Score', labelArrow: false, nice: true, ticks: 5, inset: 6 },
  };
}

export function Staircase({ record, rung }: { record: CampaignRecord; rung: RungView }): ReactNode {
  const chart = useMemo(() => {
    const challengers = scoredRows(record, rung).filter(({ id }) => !rung.incumbent_ids.includes(id));
    const clouds = [CHALLENGER, PROMOTED]
      .map((kind) => ({
        ...kind,
        points: challengers.filter((row) => (row.outcome === 'promoted') === (kind === PROMOTED)).map(pointOf),
      }))
      .filter(({ points }) => points.length > 0);
    const options = (width: number): PlotOptions => ({
      ...scoreAxes(width, rung.experiment_count),
      marks: [
        gridY({ ticks: 5 }),
        clouds.map(({ points, colour }) => [errorBars(points, colour), dots(points, colour)]),
        stairs(record, rung, INCUMBENT.colour),
      ],
    });
    return { legend: [INCUMBENT, ...clouds], options };
  }, [record, rung]);
  return <Chart title={rungTitle(rung)} {...chart} />;
}
