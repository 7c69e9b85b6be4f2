import type { ReactNode } from 'react';
import { sum } from '../../../src/common/statistics.js';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { LAYERS, addOperation, noGlyphs } from './circuit-glyphs.js';
import { columnsOf, drawnOperations, fold } from './circuit-layout.js';
import { Figure, type FigureText } from './figure.js';

interface CircuitProps extends FigureText {
  circuit: Circuit;
  /** Qubits to draw first, in this order; the rest follow by number. */
  order?: readonly number[];
}

const ROW = 32;
const GUTTER = 40;
const LINE_GAP = 22;

/** A circuit on the qubits that it uses, folded to the width that there is. */
export function CircuitDrawing({ circuit, order = [], ...text }: CircuitProps): ReactNode {
  const used = circuit.operations.flatMap(({ qubits }) => qubits).sort((a, b) => a - b);
  const wires = [...new Set([...order, ...used])];
  const columns = columnsOf(drawnOperations(circuit), wires);
  // A condition is written below its operation, which may be on the last wire.
  const footer = circuit.operations.some(({ kind }) => kind === 'if') ? 6 : 0;
  const pitch = wires.length * ROW + LINE_GAP;

  function draw(room: number): ReactNode {
    const lines = fold(columns, room - GUTTER - 12);
    const width = lines.length > 1 ? room : GUTTER + 12 + sum(columns.map((column) => column.width));
    const height = Math.max(0, lines.length * pitch - LINE_GAP + footer);
    const glyphs = noGlyphs();
    for (const [index, line] of lines.entries()) {
      const yOf = (qubit: number): number => index * pitch + (wires.indexOf(qubit) + 0.5) * ROW;
      for (const qubit of wires) {
        glyphs.wire.path += `M${GUTTER} ${yOf(qubit)}H${width}`;
        glyphs.wire.labels.push({ text: `q${qubit}`, x: GUTTER - 7, y: yOf(qubit) + 4, size: 11 });
      }
      let left = GUTTER + 6;
      for (const column of line) {
        const x = left + column.width / 2;
        for (const each of column.operations) addOperation(glyphs, circuit, each, x, each.qubits.map(yOf));
        left += column.width;
      }
    }
    return (
      <svg className="circuit" width={width} height={height} viewBox={`0 0 ${width} ${height}`}>
        {LAYERS.filter((layer) => glyphs[layer].path).map((layer) => (
          <g key={layer} className={layer} textAnchor={layer === 'wire' ? 'end' : 'middle'}>
            <path d={glyphs[layer].path} />
            {glyphs[layer].labels.map(({ text, x, y, size }, index) => (
              <text key={index} x={x} y={y} fontSize={size}>
                {text}
              </text>
            ))}
          </g>
        ))}
      </svg>
    );
  }
  return <Figure {...text}>{draw}</Figure>;
}
