import { type PlotOptions, gridX, rect, ruleX, ruleY, text } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { Chart } from './chart.js';
import { COLOURS } from './colours.js';
import type { FigureText } from './figure.js';
import { shortened } from './format.js';

export interface Bar {
  label: string;
  value: number;
  error?: number;
  colour: string;
  /** Stands in place of its figure. */
  note?: string;
}

interface BarsProps extends FigureText {
  /** A string heads the bars that follow it. */
  lines: readonly (Bar | string)[];
  axis: string;
  format: (value: number) => string;
  tickFormat?: string;
}

const LINE = 22;

/** Horizontal bars from zero, each with its label at the left and its figure at the right. */
export function Bars({ lines, axis, format, tickFormat, ...figure }: BarsProps): ReactNode {
  const bars = lines.flatMap((line, y) =>
    typeof line === 'string'
      ? []
      : [{ error: 0, ...line, label: shortened(line.label, 20), note: line.note ?? format(line.value), y }],
  );
  const headings = lines.flatMap((label, y) => (typeof label === 'string' ? [{ label, y }] : []));
  const indent = headings.length > 0 ? 10 : 0;
  const marginLeft =
    8 + 7 * Math.max(...bars.map(({ label }) => label.length), ...headings.map(({ label }) => label.length)) + indent;
  const marginRight = 12 + 7 * Math.max(...bars.map(({ note }) => note.length));
  const left = { y: 'y', text: 'label', frameAnchor: 'left', textAnchor: 'start' } as const;

  // With every bar at zero, Plot would centre the axis on it.
  const domain = bars.every(({ value }) => Math.abs(value) < 1e-12) ? [0, 1] : undefined;

  function options(width: number): PlotOptions {
    const ticks = Math.max(2, Math.floor((width - marginLeft - marginRight) / 75));
    return {
      height: lines.length * LINE + 44,
      marginTop: 4,
      marginLeft,
      marginRight,
      x: { label: axis, labelAnchor: 'center', labelArrow: false, nice: true, domain, ticks, tickFormat },
      y: { domain: [lines.length - 0.5, -0.5], axis: null },
      color: { type: 'identity' },
      marks: [
        gridX({ ticks }),
        rect(bars, { x1: 0, x2: 'value', y1: ({ y }) => y - 0.32, y2: ({ y }) => y + 0.32, fill: 'colour' }),
        ruleY(
          bars.filter(({ error }) => error > 0),
          { y: 'y', x1: (bar) => bar.value - bar.error, x2: (bar) => bar.value + bar.error, stroke: COLOURS.ink },
        ),
        ruleX([0]),
        text(headings, { ...left, dx: -marginLeft, fontWeight: 600 }),
        text(bars, { ...left, dx: indent - marginLeft }),
        text(bars, { y: 'y', text: 'note', frameAnchor: 'right', dx: marginRight }),
      ],
    };
  }
  return <Chart {...figure} options={options} />;
}
