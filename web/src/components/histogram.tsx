import { type PlotOptions, axisX, gridY, rect, ruleY } from '@observablehq/plot';
import type { ReactNode } from 'react';
import type { Outcomes } from '../../../src/circuit/circuit.js';
import { formatPercent } from '../../../src/common/format.js';
import { sum } from '../../../src/common/statistics.js';
import { Chart } from './chart.js';
import { SERIES } from './colours.js';
import type { FigureText } from './figure.js';

export interface OutcomeSeries {
  label: string;
  /** Counts or probabilities; each series is drawn as shares of its own total. */
  outcomes: Outcomes;
  colour?: string;
}

interface HistogramProps extends Omit<FigureText, 'legend'> {
  series: readonly OutcomeSeries[];
  /** Names the horizontal axis. */
  axis?: string;
}

/** The pixels that one bit string needs when it stands on end. */
const LEAST_BAND = 12;

/** The shares of bit strings, side by side for each series. Where not all fit, the rarest are pooled as "rest". */
export function OutcomeHistogram({ series, axis = 'Outcome', ...text }: HistogramProps): ReactNode {
  const legend = series.map(({ label, colour }, index) => ({ label, colour: colour ?? SERIES[index % SERIES.length] }));
  const totals = series.map(({ outcomes }) => sum(Object.values(outcomes)) || 1);
  const shareOf = (bits: string, index: number): number => (series[index].outcomes[bits] ?? 0) / totals[index];
  const peakOf = (bits: string): number => Math.max(...series.map((_, index) => shareOf(bits, index)));
  const commonest = [...new Set(series.flatMap(({ outcomes }) => Object.keys(outcomes)))].sort(
    (a, b) => peakOf(b) - peakOf(a),
  );

  function options(width: number): PlotOptions {
    const room = Math.max(2, Math.floor((width - 56) / LEAST_BAND));
    const shown = commonest.slice(0, commonest.length > room ? room - 1 : room).sort();
    const rest = commonest.filter((bits) => !shown.includes(bits));
    const names = rest.length > 0 ? [...shown, 'rest'] : shown;
    const bars = names.flatMap((name, place) =>
      legend.map(({ label, colour }, index) => {
        const share = sum((name === 'rest' ? rest : [name]).map((bits) => shareOf(bits, index)));
        const [x1, x2] = [index, index + 1].map((edge) => place - 0.4 + (0.8 * edge) / series.length);
        return { x1, x2, share, colour, title: `${label}, ${name}: ${formatPercent(share)}` };
      }),
    );
    const textWidth = 7 * Math.max(1, ...names.map((name) => name.length));
    const upright = (width - 56) / names.length < textWidth + 4;
    return {
      height: 240,
      marginLeft: 44,
      marginRight: 12,
      marginBottom: upright ? textWidth + 32 : 40,
      x: { domain: [-0.6, names.length - 0.4] },
      y: { label: 'Share of shots', labelArrow: false, tickFormat: '.0%', ticks: 5, nice: true },
      color: { type: 'identity' },
      marks: [
        gridY({ ticks: 5 }),
        axisX([...names.keys()], {
          tickFormat: (place: number) => names[place],
          tickRotate: upright ? -90 : 0,
          tickSize: 0,
          fontSize: 11,
          label: axis,
          labelAnchor: 'center',
          labelArrow: false,
        }),
        rect(bars, { x1: 'x1', x2: 'x2', y1: 0, y2: 'share', fill: 'colour', title: 'title' }),
        ruleY([0]),
      ],
    };
  }
  return <Chart {...text} legend={series.length > 1 ? legend : []} options={options} />;
}
