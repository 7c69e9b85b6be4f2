// Marks for any number of points. Thousands are drawn as one path, which a browser paints at once.
import { type Markish, type RenderFunction, dot, ruleX } from '@observablehq/plot';

/** An experiment on a chart. */
export interface Point<X = number> {
  id: string;
  x: X;
  y: number;
  error?: number | null;
  title: () => string;
}

const MOST_APART = 400;

type Places = Record<'x' | 'y' | 'y1' | 'y2', number[]>;

function onePath(style: Record<string, string | number>, piece: (at: Places, i: number) => string): RenderFunction {
  return (index, _scales, values) => {
    const path = document.createElementNS('http://www.w3.org/2000/svg', 'path');
    const d = [...new Set(Array.from(index, (i) => piece(values as Places, i)))].join('');
    for (const [name, value] of Object.entries({ ...style, d })) path.setAttribute(name, String(value));
    return path;
  };
}

export function dots(points: readonly Point[], colour: string, radius = 3): Markish {
  if (points.length <= MOST_APART) return dot(points, { x: 'x', y: 'y', r: radius, fill: colour });
  const style = { stroke: colour, 'stroke-width': 2.5, 'stroke-linecap': 'round' };
  const render = onePath(style, ({ x, y }, i) => `M${x[i].toFixed(1)} ${y[i].toFixed(1)}h0`);
  return dot(points, { x: 'x', y: 'y', render });
}

/** One standard error each way, for the points that have one. */
export function errorBars(points: readonly Point[], colour: string): Markish {
  const bars = points.flatMap(({ x, y, error }) => (error ? [{ x, y1: y - error, y2: y + error }] : []));
  const style = { stroke: colour, 'stroke-opacity': bars.length > MOST_APART ? 0.25 : 0.7 };
  const render = onePath(style, ({ x, y1, y2 }, i) => `M${x[i].toFixed(1)} ${y1[i].toFixed(1)}V${y2[i].toFixed(1)}`);
  return ruleX(bars, { x: 'x', y1: 'y1', y2: 'y2', render });
}
