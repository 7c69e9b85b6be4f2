import { type ReactNode, memo } from 'react';
import { DATA_QUBITS } from '../../../src/protocols/t-422/code.js';
import { type Bar, Bars } from '../components/bars.js';
import { Chart } from '../components/chart.js';
import { CircuitDrawing } from '../components/circuit-drawing.js';
import { SERIES } from '../components/colours.js';
import { DeviceMap } from '../components/device-map.js';
import { OutcomeHistogram } from '../components/histogram.js';
import { Scroller } from '../components/scroller.js';
import { Stats } from '../components/stats.js';
import type { BarsView, View } from '../labs/lab.js';
import { curvePlot, equatorPlot } from './plots.js';
import { formatValue } from './prose.js';

function Table({ title, caption, head, rows }: Extract<View, { kind: 'table' }>): ReactNode {
  const classOf = (column: number): string | undefined =>
    typeof rows[0]?.[column] === 'number' ? 'number wraps' : undefined;
  return (
    <Scroller label={title}>
      <table>
        <caption>
          <div className="figure-title">{title}</div>
          {caption && <div className="small muted">{caption}</div>}
        </caption>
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

function Sections({ title, caption, sections }: Extract<View, { kind: 'sections' }>): ReactNode {
  return (
    <div className="sections small">
      <div className="figure-title">{title}</div>
      {caption && <p className="muted">{caption}</p>}
      {sections.map(({ heading, lines }) => (
        <div key={heading}>
          <strong>{heading}</strong>
          <ul>
            {lines.map((line, index) => (
              <li key={index}>{line}</li>
            ))}
          </ul>
        </div>
      ))}
    </div>
  );
}

function linesOf({ bars }: BarsView): (Bar | string)[] {
  return bars.flatMap(({ label, value, group, series = 0 }, place) => [
    ...(group && group !== bars[place - 1]?.group ? [group] : []),
    { label, value: value ?? 0, note: value === null ? 'cannot run' : undefined, colour: SERIES[series] },
  ]);
}

export const LabView = memo(function LabView({ view }: { view: View }): ReactNode {
  switch (view.kind) {
    case 'stats': {
      const entries = Object.entries(view.stats).map(([name, value]) => [name, formatValue(value)] as const);
      return <Stats entries={Object.fromEntries(entries)} live />;
    }
    case 'table':
      return <Table {...view} />;
    case 'sections':
      return <Sections {...view} />;
    case 'bars':
      return <Bars {...view} lines={linesOf(view)} format={formatValue} />;
    case 'curve':
      return <Chart title={view.title} caption={view.caption} {...curvePlot(view)} />;
    case 'equator':
      return <Chart title={view.title} caption={view.caption} {...equatorPlot(view)} />;
    case 'histogram':
      return <OutcomeHistogram {...view} />;
    case 'circuit':
      return <CircuitDrawing {...view} />;
    case 'device':
      return <DeviceMap {...view} dataQubitCount={DATA_QUBITS.length} />;
  }
});
