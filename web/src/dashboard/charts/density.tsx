import { type PlotOptions, frame, rect } from '@observablehq/plot';
import type { ReactNode } from 'react';
import { formatNumber } from '../../../../src/common/format.js';
import type { DensityMatrix } from '../../../../src/experiment/tomography/density.js';
import { Chart } from '../../components/chart.js';
import { COLOURS, SERIES } from '../../components/colours.js';

const LEGEND = [
  { label: 'Positive', colour: SERIES[0] },
  { label: 'Negative', colour: SERIES[1] },
];

interface DensityProps {
  matrix: DensityMatrix;
  ideal: DensityMatrix;
  /** The basis state of each row, as bits. */
  kets: string[];
  part: keyof DensityMatrix;
}

/** A square for each entry. One of size `full` nearly fills its cell. */
function squaresOf(rows: number[][], kets: readonly string[], full: number): object[] {
  return rows.flatMap((row, y) =>
    row.flatMap((value, x) => {
      const half = 0.46 * Math.sqrt(Math.abs(value) / full);
      const title = `⟨${kets[y]}|ρ|${kets[x]}⟩: ${formatNumber(value, 3)}`;
      const { colour } = LEGEND[value < 0 ? 1 : 0];
      return half < 0.005 ? [] : [{ x1: x - half, x2: x + half, y1: y - half, y2: y + half, colour, title }];
    }),
  );
}

/** A Hinton diagram of one part of the delivered state, with the ideal state in outline. */
export function DensityPlot({ matrix, ideal, kets, part }: DensityProps): ReactNode {
  const all = 2 ** kets[0].length;
  const shown = kets.length < all ? ` These are the ${kets.length} likeliest of its ${all} basis states.` : '';
  function options(room: number): PlotOptions {
    const full = Math.max(...matrix.real.flat(), ...ideal.real.flat());
    const size = Math.min(room, 420);
    const states = matrix.real.length;
    const axis = {
      ticks: [...matrix.real.keys()],
      tickFormat: (index: number) => kets[index],
      tickSize: 0,
      label: null,
    };
    const margin = 12 + 7 * kets[0].length;
    const corners = { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2' };
    return {
      width: size,
      height: size,
      marginTop: 4,
      marginRight: 4,
      marginLeft: margin,
      marginBottom: margin,
      x: { ...axis, domain: [-0.6, states - 0.4], tickRotate: -90 },
      y: { ...axis, domain: [states - 0.4, -0.6] },
      color: { type: 'identity' },
      marks: [
        frame({ stroke: COLOURS.faint }),
        rect(squaresOf(matrix[part], kets, full), { ...corners, fill: 'colour', title: 'title' }),
        rect(squaresOf(ideal[part], kets, full), { ...corners, stroke: COLOURS.ink }),
      ],
    };
  }
  return (
    <Chart
      title={`Density matrix, ${part === 'real' ? 'real' : 'imaginary'} part`}
      legend={LEGEND}
      caption={`The accepted state before readout, as simulated. Areas are the entries’ sizes and outlines the ideal state; qubit 0 is rightmost.${shown}`}
      options={options}
    />
  );
}
