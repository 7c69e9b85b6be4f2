import { type ReactNode, useMemo } from 'react';
import type { Circuit } from '../../../src/circuit/circuit.js';
import type { Picture } from '../../../src/picture/layout.js';
import { type Palette, toSvg } from '../../../src/picture/svg.js';
import { COLOURS } from './colours.js';
import { Figure, type FigureText } from './figure.js';

const THEME: Palette = { ...COLOURS, data: COLOURS.accent, magic: 'var(--warn)' };

/** A picture with a key is folded to no fewer pixels than this for each wire. In less room it shrinks. */
const LEAST_WIDTH = 56;

function Drawing({ picture, width }: { picture: Picture; width: number }): ReactNode {
  const room = picture.key ? Math.max(width, LEAST_WIDTH * Math.max(8, picture.wires.length)) : width;
  const svg = useMemo(() => toSvg(picture, room, THEME), [picture, room]);
  // `toSvg` escapes every text.
  return <div dangerouslySetInnerHTML={{ __html: svg }} />;
}

/** A picture, folded to the width that there is. */
export function PictureFigure({ picture, ...text }: FigureText & { picture: Picture }): ReactNode {
  return <Figure {...text}>{(width) => <Drawing picture={picture} width={width} />}</Figure>;
}

interface CircuitProps extends FigureText {
  circuit: Circuit;
  /** Qubits to draw first, in this order; the rest follow by number. */
  order?: readonly number[];
}

/** A circuit gate for gate, on the qubits that it uses. */
export function CircuitDrawing({ circuit, order = [], ...text }: CircuitProps): ReactNode {
  const used = circuit.operations.flatMap(({ qubits }) => qubits).sort((a, b) => a - b);
  return <PictureFigure {...text} picture={{ ...circuit, wires: [...new Set([...order, ...used])] }} />;
}
