// A circuit's operations as a few long paths and their labels. An element for each shape would take far longer to paint.
import type { Circuit, Operation } from '../../../src/circuit/circuit.js';
import { type DrawnOperation, bitName, boxWidthOf, labelOf } from './circuit-layout.js';

/** Each is a class of figures.css, and is painted over those before it. */
export const LAYERS = ['wire', 'barrier', 'link', 'dot', 'pair', 'single', 'frame', 'meter'] as const;
type Layer = (typeof LAYERS)[number];

export interface Label {
  text: string;
  x: number;
  y: number;
  size: number;
}

export type Glyphs = Record<Layer, { path: string; labels: Label[] }>;

export function noGlyphs(): Glyphs {
  return Object.fromEntries(LAYERS.map((layer) => [layer, { path: '', labels: [] as Label[] }])) as Glyphs;
}

function circle(x: number, y: number, r: number): string {
  return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

/** 24 high, with round corners. */
function box(x: number, y: number, width: number): string {
  const side = width - 6;
  return `M${x - side / 2} ${y - 12}h${side}q3 0 3 3v18q0 3 -3 3h${-side}q-3 0 -3 -3v-18q0 -3 3 -3z`;
}

function addBox(glyphs: Glyphs, operation: Operation, x: number, y: number): void {
  const { name, detail } = labelOf(operation);
  const layer = glyphs[operation.qubits.length > 1 ? 'pair' : name === 'Rz' ? 'frame' : 'single'];
  layer.path += box(x, y, boxWidthOf(operation));
  layer.labels.push({ text: name, x, y: y + (detail ? -1.5 : 4), size: detail || name.length > 2 ? 10 : 11.5 });
  if (detail) layer.labels.push({ text: detail, x, y: y + 8.5, size: 8.5 });
}

/** Draws one operation about `x`. `ys` are the heights of its qubits. */
export function addOperation(
  glyphs: Glyphs,
  circuit: Circuit,
  operation: DrawnOperation,
  x: number,
  ys: number[],
): void {
  const { barrier, link, dot, meter } = glyphs;
  const [a, b] = ys;
  if (operation.condition) {
    // A dashed line under the operation, and its condition in the gap below.
    const bottom = Math.max(...ys);
    barrier.path += `M${x - 11} ${bottom + 13}h22`;
    barrier.labels.push({ text: operation.condition.text, x, y: bottom + 19.5, size: 7.5 });
  }
  if (operation.kind === 'barrier') {
    for (const y of ys) barrier.path += `M${x} ${y - 16}v32`;
  } else if (operation.kind === 'measure') {
    meter.path += `${box(x, a, 22)}M${x - 7} ${a - 1}a7 7 0 0 1 14 0m-7 0l5 -8`;
    meter.labels.push({ text: bitName(circuit, operation.bit), x, y: a + 9, size: 8.5 });
  } else if (operation.kind !== 'gate' || ys.length === 1) {
    addBox(glyphs, operation, x, a);
  } else {
    link.path += `M${x} ${a}V${b}`;
    if (operation.name === 'swap') for (const y of ys) link.path += `M${x - 5} ${y - 5}l10 10m0 -10l-10 10`;
    else dot.path += circle(x, a, 4.25);
    if (operation.name === 'cz') dot.path += circle(x, b, 4.25);
    if (operation.name === 'cx') link.path += `${circle(x, b, 8)}h16M${x} ${b - 8}v16`;
    if (operation.name === 'ecr') addBox(glyphs, operation, x, b);
  }
}
