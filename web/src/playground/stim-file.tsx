// The playground with no protocol: a Stim file, judged by its own detectors and observables.
import { type PlotOptions, dot, line, ruleX } from '@observablehq/plot';
import { type ReactNode, useCallback } from 'react';
import { formatError } from '../../../src/campaign/method.js';
import { describeStim, describeStimNoise } from '../../../src/campaign/stim-file.js';
import { formatNumber, formatPercent, inOneNotation } from '../../../src/common/format.js';
import type { JudgedStim } from '../../../src/experiment/stim-file/judge.js';
import { type SweepPoint, decadesOf, slopesOf } from '../../../src/experiment/sweep.js';
import { Chart } from '../components/chart.js';
import { SERIES } from '../components/colours.js';
import { Scroller } from '../components/scroller.js';
import { SourceInput } from '../components/source-input.js';
import { simulator } from '../simulator/client.js';
import { useAnswer } from '../simulator/use-answer.js';
import { Field } from './controls.js';
import { type Control, PROTOCOL_CONTROL, type Texts } from './form.js';
import { type StimQuestion, readStimForm, stimControls } from './stim-form.js';

const ask = (question: StimQuestion): Promise<JudgedStim> => simulator().judgeStim(question);

function logAxis(label: string, values: readonly number[]): PlotOptions['x'] {
  const ticks = decadesOf(values).exponents.map((exponent) => 10 ** exponent);
  const tickFormat = (value: number): string => value.toExponential(0);
  return { type: 'log', label, ticks, tickFormat, domain: [ticks[0], ticks.at(-1)], grid: true };
}

function Sweep({ points }: { points: SweepPoint[] }): ReactNode {
  const options = useCallback((): PlotOptions => {
    const shown = points.filter(({ logical_infidelity }) => logical_infidelity > 0);
    const sampled = shown.filter(({ interval }) => interval && interval[0] > 0);
    const place = { x: 'physical_error', y: 'logical_infidelity' };
    const ends = { y1: ({ interval }: SweepPoint) => interval![0], y2: ({ interval }: SweepPoint) => interval![1] };
    return {
      x: logAxis(
        'Physical error p',
        points.map(({ physical_error }) => physical_error),
      ),
      y: logAxis(
        'Logical error',
        shown.flatMap(({ logical_infidelity, interval = [] }) => [logical_infidelity, ...interval]),
      ),
      marks: [
        line(shown, { ...place, stroke: SERIES[0] }),
        dot(shown, { ...place, fill: SERIES[0] }),
        ruleX(sampled, { x: place.x, ...ends, stroke: SERIES[0] }),
      ],
    };
  }, [points]);
  const slopes = slopesOf(points);
  const errors = inOneNotation(points.map(formatError));
  return (
    <>
      <Chart title="Logical error against p" options={options} />
      <Scroller label="Logical error against p, as a table">
        <table>
          <thead>
            <tr>
              {['p', 'Logical error', 'Yield', 'Power of p'].map((heading) => (
                <th key={heading} scope="col" className="number">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {points.map((point, place) => (
              <tr key={point.physical_error}>
                <td className="number">{point.physical_error}</td>
                <td className="number">{errors[place]}</td>
                <td className="number">{formatPercent(point.yield)}</td>
                <td className="number">{formatNumber(slopes[place], 3)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </>
  );
}

interface StimFileProps {
  texts: Texts;
  onChange: (control: Pick<Control, 'name' | 'initial'>, text: string) => void;
}

export function StimFile({ texts, onChange }: StimFileProps): ReactNode {
  const { question, faults } = readStimForm(texts);
  const { value, problem, busy } = useAnswer(question, ask);
  const judged = question && value;
  const reason = Object.values(faults)[0] ?? (question && problem);
  const [figures, ...details] = judged ? describeStim(judged) : [];
  const shared = { texts, faults, onChange };
  return (
    <div className="playground" aria-busy={busy}>
      <div className="headed-controls">
        <section className="card headline" aria-label="Result" role="status">
          {judged && <strong>{figures}</strong>}
          {reason && <p className="notice warn">{reason}</p>}
          {(busy || (!judged && !reason)) && <p className="muted">{question ? 'Simulating…' : 'Give a Stim file.'}</p>}
        </section>
        <section className="controls no-print" aria-label="File and noise">
          <Field control={PROTOCOL_CONTROL} {...shared} />
          <SourceInput
            label="A Stim file with detectors and observables. It may hold T gates."
            text={texts.qasm ?? ''}
            onChange={(text) => onChange({ name: 'qasm', initial: '' }, text)}
            rows={12}
          />
          <div className="control-group">
            {stimControls(texts).map((control) => (
              <Field key={control.name} control={control} {...shared} />
            ))}
          </div>
        </section>
      </div>
      {judged && (
        <div className="stack results">
          <p>
            That is with {describeStimNoise(judged)}. {details.join(' ')}
          </p>
          {judged.caveats.map((text) => (
            <p key={text} className="notice warn">
              {text}
            </p>
          ))}
          {judged.sweep && <Sweep points={judged.sweep} />}
        </div>
      )}
    </div>
  );
}
