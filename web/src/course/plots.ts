// Plot's options for the charts that labs ask for.
import { type PlotOptions, axisY, dot, gridX, gridY, line, rect, ruleX, ruleY, text } from '@observablehq/plot';
import { COLOURS, SERIES } from '../components/colours.js';
import { formatNumber } from '../components/format.js';
import type { LegendEntry } from '../components/standalone-svg.js';
import type { BarsView, CurveView, EquatorView, Point } from '../labs/lab.js';

export interface Drawn {
  legend: LegendEntry[];
  options: (width: number) => PlotOptions;
}

export function barsPlot({ bars, axis }: BarsView): Drawn {
  const groups = [...new Set(bars.flatMap(({ group }) => group ?? []))];
  const rows = bars.map(({ label, value, group }, place) => ({
    place,
    label: label === bars[place - 1]?.label ? '' : label,
    value: value ?? 0,
    text: value === null ? 'cannot run' : formatNumber(value, 3),
    colour: SERIES[group ? groups.indexOf(group) : 0],
  }));
  const values = rows.map(({ value }) => value);
  return {
    legend: groups.map((label, index) => ({ label, colour: SERIES[index] })),
    options: (width) => ({
      height: 26 * rows.length + 48,
      marginTop: 4,
      marginLeft: 14 + 6.4 * Math.max(...rows.map(({ label }) => label.length)),
      marginRight: 52,
      x: {
        label: axis,
        ticks: width / 120,
        domain: [Math.min(0, ...values), Math.max(1e-9, ...values)],
        labelAnchor: 'center',
      },
      y: { domain: [rows.length - 0.4, -0.6] },
      color: { type: 'identity' },
      marks: [
        gridX({ ticks: width / 120 }),
        axisY([...rows.keys()], { tickFormat: (place: number) => rows[place].label, tickSize: 0, label: null }),
        rect(rows, {
          x1: 0,
          x2: 'value',
          y1: (row) => row.place - 0.32,
          y2: (row) => row.place + 0.32,
          fill: 'colour',
        }),
        text(rows, { x: (row) => Math.max(0, row.value), y: 'place', text: 'text', textAnchor: 'start', dx: 5 }),
        ruleX([0]),
      ],
    }),
  };
}

export function curvePlot({ axes, line: curve, dots, mark }: CurveView): Drawn {
  const dotColour = SERIES[curve ? 1 : 0];
  const barred = dots.points.filter(({ error }) => error);
  const end = (sign: number) => (point: Point) => point.y + sign * point.error!;
  return {
    legend: [
      ...(curve ? [{ label: curve.label, colour: SERIES[0] }] : []),
      { label: dots.label, colour: dotColour },
      ...(mark ? [{ label: `${mark.label} (dashed)`, colour: COLOURS.muted }] : []),
    ],
    options: (width) => ({
      marginLeft: 44,
      x: { label: axes[0], ticks: width / 90, inset: 8, labelAnchor: 'center' },
      y: { label: axes[1], nice: true, ticks: 5 },
      marks: [
        gridY({ ticks: 5 }),
        mark && ruleY([mark.value], { stroke: COLOURS.muted, strokeDasharray: '5 4' }),
        curve &&
          line(curve.points, {
            x: 'x',
            y: 'y',
            stroke: SERIES[0],
            strokeWidth: 2,
            curve: curve.stepped ? 'step-after' : 'linear',
          }),
        ruleX(barred, { x: 'x', y1: end(-1), y2: end(1), stroke: dotColour }),
        dot(dots.points, { x: 'x', y: 'y', r: 4, fill: dotColour, stroke: COLOURS.paper, strokeWidth: 1 }),
      ],
    }),
  };
}

export function equatorPlot({ x, y }: EquatorView): Drawn {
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
