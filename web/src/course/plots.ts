// Plot's options for the charts that labs ask for.
import { type Markish, type PlotOptions, dot, gridY, line, ruleX, text } from '@observablehq/plot';
import { COLOURS, SERIES } from '../components/colours.js';
import type { LegendEntry } from '../components/standalone-svg.js';
import type { CurveView, EquatorView, Point, Series } from '../labs/lab.js';

interface ChartDescription {
  legend: LegendEntry[];
  options: (width: number) => PlotOptions;
}

/** Labels the powers of ten, and no tick between them. */
function powerOfTen(value: number): string {
  const power = Math.log10(value);
  return Math.abs(power - Math.round(power)) < 1e-9 ? value.toExponential(0) : '';
}

function marksOf({ style, points }: Series, colour: string): Markish[] {
  const place = { x: 'x', y: 'y' };
  const curve = style === 'steps' ? 'step-after' : 'linear';
  const withError = points.filter(({ error }) => error);
  const end = (sign: number) => (point: Point) => point.y + sign * point.error!;
  return [
    style === 'dots' ? null : line(points, { ...place, stroke: colour, strokeWidth: 2, curve }),
    ruleX(withError, { x: 'x', y1: end(-1), y2: end(1), stroke: colour }),
    style.endsWith('dots')
      ? dot(points, { ...place, r: 4, fill: colour, stroke: COLOURS.paper, strokeWidth: 1 })
      : null,
  ];
}

export function curvePlot({ axes, series, reference, logarithmic }: CurveView): ChartDescription {
  const scale = logarithmic ? ({ type: 'log', ticks: 4, tickFormat: powerOfTen } as const) : {};
  const xCount = new Set(series.flatMap(({ points }) => points.map(({ x }) => x))).size;
  return {
    legend: [
      ...series.map(({ label }, index) => ({ label, colour: SERIES[index] })),
      ...(reference ? [{ label: `${reference.label} (dashed)`, colour: COLOURS.muted }] : []),
    ],
    options: (width) => ({
      marginLeft: 44,
      x: {
        label: axes[0],
        ticks: Math.min(width / 90, xCount - 1),
        inset: 8,
        labelAnchor: 'center',
        labelArrow: false,
        ...scale,
      },
      y: { label: axes[1], labelArrow: false, nice: true, ticks: 5, ...scale },
      marks: [
        logarithmic ? null : gridY({ ticks: 5 }),
        reference && line(reference.points, { x: 'x', y: 'y', stroke: COLOURS.muted, strokeDasharray: '5 4' }),
        series.map((each, index) => marksOf(each, SERIES[index])),
      ],
    }),
  };
}

export function equatorPlot({ x, y }: EquatorView): ChartDescription {
  const around = (count: number, radius = 1): [number, number][] =>
    Array.from({ length: count + 1 }, (_, i) => (2 * Math.PI * i) / count).map((a) => [
      radius * Math.cos(a),
      radius * Math.sin(a),
    ]);
  const scale = {
    domain: [-1.3, 1.3],
    ticks: [-1, 0, 1],
    tickFormat: 'd',
    labelAnchor: 'center',
    labelArrow: false,
  } as const;
  return {
    legend: [],
    options: (width) => ({
      width: Math.min(width, 320),
      height: Math.min(width, 320),
      marginTop: 4,
      marginRight: 4,
      marginLeft: 40,
      x: { ...scale, label: '⟨X⟩' },
      y: { ...scale, label: '⟨Y⟩' },
      marks: [
        line(around(120), { stroke: COLOURS.faint, strokeWidth: 1 }),
        line(around(4), { stroke: SERIES[0], fill: SERIES[0], fillOpacity: 0.12 }),
        dot(around(4), { fill: SERIES[0] }),
        text(around(4, 1.17).slice(0, 4), { text: ['|+⟩', '|+i⟩', '|−⟩', '|−i⟩'], fontSize: 12 }),
        line([[0, 0], [x, y]], { stroke: SERIES[1], strokeWidth: 2 }), // prettier-ignore
        dot([[x, y]], { r: 5, fill: SERIES[1] }),
      ],
    }),
  };
}
