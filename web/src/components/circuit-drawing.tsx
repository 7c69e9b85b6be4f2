import type { ReactNode } from 'react';
import { sum } from '../../../src/common/statistics.js';
import type { Circuit, Operation } from '../../../src/sim/circuit.js';
import { boxWidthOf, columnsOf, fold, labelOf } from './circuit-layout.js';
import { Figure, type FigureText } from './figure.js';

interface CircuitProps extends FigureText {
  circuit: Circuit;
  /** Qubits to draw first, in this order; the rest follow by number. */
  order?: readonly number[];
}

const ROW = 32;
const GUTTER = 40;
const LINE_GAP = 22;

/** Bit 1 of the register `syndrome` is "s1". */
function bitName({ registers }: Circuit, bit: number): string {
  let index = bit;
  for (const { name, size } of registers) {
    if (index < size) return `${name[0]}${index}`;
    index -= size;
  }
  return String(bit);
}

function Box({ operation, y }: { operation: Operation; y: number }): ReactNode {
  const { name, detail } = labelOf(operation);
  const width = boxWidthOf(operation);
  const look = operation.qubits.length > 1 ? 'pair' : name === 'Rz' ? 'frame' : 'single';
  return (
    <g className={look} transform={`translate(0,${y})`}>
      <rect x={-width / 2} y={-12} width={width} height={24} rx={3} />
      <text y={detail ? -1.5 : 4} fontSize={detail || name.length > 2 ? 10 : 11.5}>
        {name}
      </text>
      {detail && (
        <text y={8.5} fontSize={8.5}>
          {detail}
        </text>
      )}
    </g>
  );
}

/** One operation about x = 0. `ys` are the heights of its qubits. */
function Glyph({ operation, ys, circuit }: { operation: Operation; ys: number[]; circuit: Circuit }): ReactNode {
  const [a, b] = ys;
  if (operation.kind === 'barrier') return <path className="barrier" d={ys.map((y) => `M0 ${y - 16}v32`).join('')} />;
  if (operation.kind === 'measure') {
    return (
      <g className="meter" transform={`translate(0,${a})`}>
        <rect x={-11} y={-12} width={22} height={24} rx={3} />
        <path d="M-7 -1a7 7 0 0 1 14 0M0 -1l5 -8" />
        <text y={9} fontSize={8.5}>
          {bitName(circuit, operation.bit)}
        </text>
      </g>
    );
  }
  if (operation.kind !== 'gate' || ys.length === 1) return <Box operation={operation} y={a} />;
  return (
    <g className="link">
      <path d={`M0 ${a}V${b}`} />
      {operation.name === 'swap' ? (
        <path d={ys.map((y) => `M-5 ${y - 5}l10 10m0 -10l-10 10`).join('')} />
      ) : (
        <circle cy={a} r={3.5} />
      )}
      {operation.name === 'cz' && <circle cy={b} r={3.5} />}
      {operation.name === 'cx' && <path d={`M-8 ${b}a8 8 0 1 0 16 0a8 8 0 1 0 -16 0h16M0 ${b - 8}v16`} />}
      {operation.name === 'ecr' && <Box operation={operation} y={b} />}
    </g>
  );
}

/** A circuit on the qubits that it uses, folded to the width that there is. */
export function CircuitDrawing({ circuit, order = [], ...text }: CircuitProps): ReactNode {
  const used = circuit.operations.flatMap(({ qubits }) => qubits).sort((a, b) => a - b);
  const wires = [...new Set([...order, ...used])];
  const columns = columnsOf(circuit.operations, wires);
  const yOf = (qubit: number): number => (wires.indexOf(qubit) + 0.5) * ROW;
  const pitch = wires.length * ROW + LINE_GAP;

  function draw(room: number): ReactNode {
    const lines = fold(columns, room - GUTTER - 12);
    const width = lines.length > 1 ? room : GUTTER + 12 + sum(columns.map((column) => column.width));
    const height = Math.max(0, lines.length * pitch - LINE_GAP);
    return (
      <svg className="circuit" width={width} height={height} viewBox={`0 0 ${width} ${height}`} textAnchor="middle">
        {lines.map((line, lineIndex) => (
          <g key={lineIndex} transform={`translate(0,${lineIndex * pitch})`}>
            {wires.map((qubit) => (
              <g key={qubit} className="wire">
                <text x={GUTTER - 7} y={yOf(qubit) + 4} textAnchor="end" fontSize={11}>{`q${qubit}`}</text>
                <path d={`M${GUTTER} ${yOf(qubit)}H${width}`} />
              </g>
            ))}
            {line.map((column, place) => {
              const x = GUTTER + 6 + sum(line.slice(0, place).map((each) => each.width)) + column.width / 2;
              return (
                <g key={place} transform={`translate(${x},0)`}>
                  {column.operations.map((operation, index) => (
                    <Glyph key={index} operation={operation} ys={operation.qubits.map(yOf)} circuit={circuit} />
                  ))}
                </g>
              );
            })}
          </g>
        ))}
      </svg>
    );
  }
  return <Figure {...text}>{draw}</Figure>;
}
