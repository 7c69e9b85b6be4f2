import { type ReactNode, memo } from 'react';
import { Chart } from '../components/chart.js';
import { CircuitDrawing } from '../components/circuit-drawing.js';
import { DeviceMap } from '../components/device-map.js';
import { OutcomeHistogram } from '../components/histogram.js';
import { Scroller } from '../components/scroller.js';
import type { View } from '../labs/lab.js';
import { barsPlot, curvePlot, equatorPlot } from './plots.js';
import { formatValue } from './prose.js';

function Table({ title, head, rows }: Extract<View, { kind: 'table' }>): ReactNode {
  const classOf = (column: number): string | undefined =>
    typeof rows[0]?.[column] === 'number' ? 'number wraps' : undefined;
  return (
    <Scroller label={title}>
      <table>
        <caption className="figure-title">{title}</caption>
        <thead>
          <tr>
            {head.map((name, column) => (
              <th key={name} scope="col" className={classOf(column)}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {row.map((cell, column) => (
                <td key={column} className={classOf(column)}>
                  {formatValue(cell)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

export const LabView = memo(function LabView({ view }: { view: View }): ReactNode {
  switch (view.kind) {
    case 'stats':
      return (
        <dl className="stats" aria-live="polite">
          {Object.entries(view.stats).map(([label, value]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{formatValue(value)}</dd>
            </div>
          ))}
        </dl>
      );
    case 'table':
      return <Table {...view} />;
    case 'bars':
      return <Chart title={view.title} caption={view.caption} {...barsPlot(view)} />;
    case 'curve':
      return <Chart title={view.title} caption={view.caption} {...curvePlot(view)} />;
    case 'equator':
      return <Chart title={view.title} caption={view.caption} {...equatorPlot(view)} />;
    case 'histogram':
      return <OutcomeHistogram {...view} />;
    case 'circuit':
      return <CircuitDrawing {...view} />;
    case 'device':
      return <DeviceMap {...view} />;
  }
});
