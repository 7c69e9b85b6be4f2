import type { ReactNode } from 'react';
import type { Circuit } from '../../../src/circuit/circuit.js';
import type { Schedule } from '../../../src/circuit/schedule.js';
import { formatNumber, formatPercent } from '../../../src/common/format.js';
import { clamp } from '../../../src/common/statistics.js';
import { COLOURS, SERIES } from './colours.js';
import { Figure } from './figure.js';
import { qubitRoles, qubitsInOrder } from './qubit-roles.js';
import type { LegendEntry } from './standalone-svg.js';
import { type FaultSite, SPAN_KINDS, type Span, spansOf } from './timeline-layout.js';

interface TimelineProps {
  title: string;
  caption: string;
  circuit: Circuit;
  schedule: Schedule;
  sites: readonly FaultSite[];
  /** This many of the first sites carry their number. */
  numbered: number;
}

const KINDS: Record<Span['kind'], LegendEntry> = {
  pulse: { label: 'One-qubit pulse', colour: SERIES[2] },
  pair: { label: 'Two-qubit gate', colour: SERIES[0] },
  measure: { label: 'Measurement', colour: 'var(--rule)' },
  reset: { label: 'Reset', colour: COLOURS.faint },
  branch: { label: 'if', colour: SERIES[4] },
};
const FAULT = { label: 'Harmful fault', colour: COLOURS.bad };

const ROW = 24;
const GUTTER = 46;
const AXIS = 36;
const MOST_LINES = 6;
/** In pixels, for the shortest two-qubit gate. */
const LEAST_GATE = 14;
const TICK_PIXELS = 64;

/** The least of 1, 2 and 5 times a power of ten that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((digit) => digit * power >= least)!;
}

interface LineProps extends Pick<TimelineProps, 'numbered'> {
  spans: readonly Span[];
  /** Each with its number, from 1. */
  sites: readonly (FaultSite & { number: number })[];
  wires: readonly number[];
  from: number;
  to: number;
  /** Pixels a second. */
  scale: number;
}

function Line({ spans, sites, numbered, wires, from, to, scale }: LineProps): ReactNode {
  const xOf = (time: number): number => GUTTER + (clamp(time, from, to) - from) * scale;
  const yOf = (qubit: number): number => (wires.indexOf(qubit) + 0.5) * ROW;
  const bottom = wires.length * ROW;
  const step = roundStep(TICK_PIXELS / scale);
  const first = Math.ceil(from / step);
  const ticks = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
  return (
    <>
      {ticks.map((time) => (
        <g key={time} className="tick">
          <path d={`M${xOf(time)} 0V${bottom + 3}`} />
          <text x={xOf(time)} y={bottom + 15}>
            {formatNumber(time * 1e6)} µs
          </text>
        </g>
      ))}
      {wires.map((qubit) => (
        <g key={qubit} className="wire" textAnchor="end">
          <path d={`M${GUTTER} ${yOf(qubit)}H${xOf(to)}`} />
          <text x={GUTTER - 11} y={yOf(qubit) + 4}>
            q{qubit}
          </text>
        </g>
      ))}
      {spans.map(({ kind, name, qubits, start, end }, index) => {
        const left = xOf(start);
        const right = xOf(end);
        const middle = (left + right) / 2;
        const height = kind === 'pulse' ? 10 : 16;
        return (
          <g key={index} fill={KINDS[kind].colour}>
            <title>{`${kind === 'measure' ? `measure into ${name}` : name} on ${qubits.join(', ')}: ${formatNumber((end - start) * 1e9, 3)} ns`}</title>
            {kind === 'pair' && <path d={`M${middle} ${qubits.map(yOf).join('V')}`} stroke={KINDS[kind].colour} />}
            {qubits.map((qubit) => (
              <rect
                key={qubit}
                x={left}
                y={yOf(qubit) - height / 2}
                width={Math.max(1, right - left - 0.7)}
                height={height}
              />
            ))}
            {kind === 'measure' && right - left > 24 && (
              <text className="bit" x={middle} y={yOf(qubits[0]) + 3.5}>
                {name}
              </text>
            )}
          </g>
        );
      })}
      {sites.toReversed().map(({ where, qubits, time, share, number }) => (
        <g key={number} className="fault-site">
          <title>{`${where}: ${formatPercent(share, 2)} of the harm`}</title>
          {qubits.map((qubit) => (
            <g key={qubit} transform={`translate(${xOf(time)},${yOf(qubit)})`}>
              <circle r={number <= numbered ? 7.5 : 3} />
              {number <= numbered && <text y={3.5}>{number}</text>}
            </g>
          ))}
        </g>
      ))}
    </>
  );
}

/** A scheduled circuit with widths in proportion to time, folded where its gates would be too thin to see. */
export function CircuitTimeline({ circuit, schedule, sites, numbered, ...text }: TimelineProps): ReactNode {
  const spans = spansOf(circuit, schedule);
  const wires = qubitsInOrder(qubitRoles(circuit));
  const { total } = schedule;
  const shortest = Math.min(total, ...spans.flatMap(({ kind, start, end }) => (kind === 'pair' ? end - start : [])));
  const kinds = SPAN_KINDS.filter((kind) => spans.some((span) => span.kind === kind)).map((kind) => KINDS[kind]);

  function draw(width: number): ReactNode {
    const room = width - GUTTER - 18;
    const count = clamp(Math.round((LEAST_GATE * total) / shortest / room), 1, MOST_LINES);
    const length = total / count;
    const pitch = wires.length * ROW + AXIS;
    const height = count * pitch - AXIS / 2;
    const lineOf = (time: number): number => clamp(Math.floor(time / length), 0, count - 1);
    return (
      <svg className="timeline" width={width} height={height} viewBox={`0 0 ${width} ${height}`} textAnchor="middle">
        {Array.from({ length: count }, (_, line) => (
          <g key={line} transform={`translate(0,${line * pitch})`}>
            <Line
              spans={spans.filter(({ start, end }) => end > line * length && start < (line + 1) * length)}
              sites={sites
                .map((site, index) => ({ ...site, number: index + 1 }))
                .filter(({ time }) => lineOf(time) === line)}
              numbered={numbered}
              wires={wires}
              from={line * length}
              to={(line + 1) * length}
              scale={room / length}
            />
          </g>
        ))}
      </svg>
    );
  }
  return (
    <Figure {...text} legend={sites.length > 0 ? [...kinds, FAULT] : kinds}>
      {draw}
    </Figure>
  );
}
