// A circuit as SVG. Its shapes are a few long paths, since an element for each would take far longer to paint.
import { sum } from '../common/statistics.js';
import { CREDIT } from '../common/format.js';
import {
  type Column,
  type Drawn,
  type Picture,
  type Remark,
  bitName,
  boxWidthOf,
  columnsOf,
  fold,
  isMagic,
  labelOf,
} from './layout.js';

export type Palette = Record<'ink' | 'paper' | 'muted' | 'data' | 'magic', string>;

/** No colour carries a meaning of its own: data are also thick, and the magic is also filled. */
const PRINT: Palette = { ink: '#16181c', paper: '#ffffff', muted: '#5c5e63', data: '#1f5fa8', magic: '#a8420b' };

type Layer = 'wire' | 'data' | 'barrier' | 'blank' | 'link' | 'dot' | 'box' | 'flag' | 'magic' | 'dial';

/** Each is painted over those before it. */
function stylesOf({ ink, paper, muted, data, magic }: Palette): Record<Layer, string> {
  return {
    wire: `fill="none" stroke="${muted}" stroke-width="0.8"`,
    data: `fill="none" stroke="${data}" stroke-width="3.2"`,
    barrier: `fill="none" stroke="${muted}" stroke-dasharray="3 3"`,
    blank: `fill="${paper}"`,
    link: `fill="none" stroke="${ink}" stroke-width="1.2"`,
    dot: `fill="${ink}"`,
    box: `fill="${paper}" stroke="${ink}"`,
    flag: `fill="${paper}" stroke="${ink}" stroke-dasharray="3 2"`,
    magic: `fill="${magic}" stroke="${magic}"`,
    dial: `fill="none" stroke="${ink}"`,
  };
}

/** In pixels. */
const ROW = 28;
const MARGIN = 8;
const GUTTER = MARGIN + 34;
const LINE_GAP = 26;
const TEXT_LINE = 18;
/** Generous for a letter of the key. */
const LETTER = 6.5;

const escaped = (text: string): string => text.replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);

class Canvas {
  readonly paths: Partial<Record<Layer, string>> = {};
  readonly texts: string[] = [];

  constructor(readonly palette: Palette) {}

  add(layer: Layer, path: string): void {
    this.paths[layer] = (this.paths[layer] ?? '') + path;
  }

  label(text: string, x: number, y: number, size: number, more = ''): void {
    if (text)
      this.texts.push(`<text x="${x}" y="${y}" font-size="${size}"${more && ` ${more}`}>${escaped(text)}</text>`);
  }

  remark({ name, text }: Remark, x: number, y: number, colour = this.palette.ink): void {
    const bold = name && `<tspan font-weight="bold">${escaped(name)}</tspan>`;
    this.texts.push(`<text x="${x}" y="${y}" text-anchor="start" fill="${colour}">${bold}${escaped(text)}</text>`);
  }
}

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const box = (x: number, y: number, width: number, height: number): string =>
  `M${x - width / 2} ${y - height / 2}h${width}v${height}h${-width}z`;

function addBox(canvas: Canvas, operation: Drawn, x: number, y: number): void {
  const { name, detail } = labelOf(operation);
  const layer = operation.kind === 'reset' ? 'blank' : isMagic(operation) ? 'magic' : 'box';
  const style = layer === 'magic' ? `fill="${canvas.palette.paper}" font-weight="bold"` : '';
  canvas.add(layer, box(x, y, boxWidthOf(operation), detail || layer === 'magic' ? 22 : 17));
  canvas.label(name, x, y + (detail ? -1.5 : 4.5), detail || name.length > 4 ? 10 : 12.5, style);
  canvas.label(detail, x, y + 8.5, 8.5, style);
}

/** Draws one operation about `x`. `ys` are the heights of its qubits. */
function addOperation(canvas: Canvas, picture: Picture, operation: Drawn, x: number, ys: number[]): void {
  const [a, b] = ys;
  if (operation.condition) canvas.label(operation.condition.text, x, Math.max(...ys) + 18, 9);
  if (operation.kind === 'barrier') {
    for (const y of ys) canvas.add('barrier', `M${x} ${y - ROW / 2}v${ROW}`);
  } else if (operation.kind === 'measure') {
    const middle = x - 12;
    canvas.add(operation.isFlag ? 'flag' : 'box', box(middle, a, 22, 22));
    canvas.add('dial', `M${middle - 7} ${a + (operation.axis ? -1 : 4)}a7 7 0 0 1 14 0m-7 0l5 -8`);
    canvas.label(' XYZ'[operation.axis ?? 0].trim(), middle, a + 9, 9.5);
    canvas.add('blank', box(x + 11, a, 22, 6));
    canvas.label(bitName(picture, operation.bit), x + 2, a + 4, 12, 'text-anchor="start" font-weight="bold"');
  } else if (operation.kind !== 'gate' || ys.length === 1) {
    addBox(canvas, operation, x, a);
  } else {
    canvas.add('link', `M${x} ${a}V${b}`);
    if (operation.name === 'swap') for (const y of ys) canvas.add('link', `M${x - 5} ${y - 5}l10 10m0 -10l-10 10`);
    else canvas.add('dot', circle(x, a, 3.8));
    if (operation.name === 'cz') canvas.add('dot', circle(x, b, 3.8));
    else if (operation.name === 'cx') {
      canvas.add('blank', circle(x, b, 6));
      canvas.add('link', `${circle(x, b, 6)}h12M${x} ${b - 6}v12`);
    } else if (operation.name !== 'swap') addBox(canvas, operation, x, b);
  }
}

/** Draws the lines of the circuit from `top` down, and returns where the last one ends. */
function addLines(canvas: Canvas, picture: Picture, lines: Column[][], top: number): { x: number; y: number } {
  const { wires, ends } = picture;
  const dataStyle = `fill="${canvas.palette.data}" font-weight="bold" text-anchor="start"`;
  const drawn = lines.flat().flatMap(({ operations }) => operations);
  /** Whether it is a measurement after which its qubit is reset, or not used again. */
  const isLast = (operation: Drawn): boolean =>
    operation.kind === 'measure' &&
    (drawn.slice(drawn.indexOf(operation) + 1).find(({ qubits }) => qubits.includes(operation.qubits[0]))?.kind ??
      'reset') === 'reset';
  /** By qubit: its latest operation so far. */
  const latest = new Map<number, Drawn>();
  const end = { x: GUTTER, y: top - LINE_GAP };
  for (const line of lines) {
    const lineTop = end.y + LINE_GAP;
    const yOf = (qubit: number): number => lineTop + (wires.indexOf(qubit) + 0.5) * ROW;
    const reached = new Map<number, number>();
    const named = new Map<number, number>();
    /** By qubit: where other qubits' gates cross its wire. */
    const crossings = new Map(wires.map((qubit) => [qubit, [] as number[]]));
    if (line !== lines[0])
      canvas.label('continued', GUTTER, lineTop - 3, 11, `text-anchor="start" fill="${canvas.palette.muted}"`);
    const extend = (qubit: number, x: number): void => {
      const before = latest.get(qubit);
      const data = before?.holds?.[qubit];
      const from = reached.get(qubit) ?? GUTTER;
      reached.set(qubit, x);
      if (ends && (!before || (data === undefined && isLast(before)))) return;
      canvas.add(data === undefined ? 'wire' : 'data', `M${from} ${yOf(qubit)}H${x}`);
      // A data qubit is named once on each line and wire, as soon as there is room.
      if (data === undefined) named.delete(qubit);
      else if (named.get(qubit) !== data) {
        const stops = [from, ...crossings.get(qubit)!.filter((at) => at > from), x];
        const free = stops.find((at, place) => stops[place + 1] - at > 34);
        if (free === undefined) return;
        canvas.label(`d${data}`, free + 13, yOf(qubit) - 5, 10.5, dataStyle);
        named.set(qubit, data);
      }
    };
    end.x = GUTTER;
    for (const { operations, width } of line) {
      const x = end.x + width / 2;
      for (const operation of operations) {
        for (const qubit of operation.qubits) {
          extend(qubit, operation.kind === 'measure' ? x - 12 : x);
          latest.set(qubit, operation);
        }
        const rows = operation.qubits.map((qubit) => wires.indexOf(qubit));
        for (const qubit of wires.slice(Math.min(...rows) + 1, Math.max(...rows))) crossings.get(qubit)!.push(x);
        addOperation(canvas, picture, operation, x, operation.qubits.map(yOf));
      }
      end.x += width;
    }
    for (const qubit of wires) {
      const remark = line === lines.at(-1) && ends?.[qubit];
      const isData = remark && remark.name !== '';
      const right = end.x - (isData && line.at(-1)!.operations.some(({ kind }) => kind === 'measure') ? 25 : 0);
      extend(qubit, right);
      canvas.label(`q${qubit}`, GUTTER - 5, yOf(qubit) + 4, 12, `text-anchor="end" fill="${canvas.palette.muted}"`);
      if (isData) canvas.remark({ ...remark, text: ` ${remark.text}` }, right + 3, yOf(qubit) + 4, canvas.palette.data);
      else if (remark) canvas.remark(remark, right + 2, yOf(qubit) + 4);
    }
    end.y = lineTop + wires.length * ROW;
  }
  return end;
}

/** A paragraph in lines of at most `length` letters. The name's words are bold. */
function wrapped({ name, text }: Remark, length: number): Remark[] {
  const lines = (name ? `${name}: ${text}.` : text).match(new RegExp(`\\S.{0,${length - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  let bold = name ? name.length + 1 : 0;
  return lines.map((line) => {
    const remark = { name: line.slice(0, bold), text: line.slice(bold) };
    bold = Math.max(0, bold - line.length - 1);
    return remark;
  });
}

/** A file that needs nothing else, folded to at most `room` pixels. A tall circuit may be wider. */
export function toSvg(picture: Picture, room = Math.max(1150, 75 * picture.wires.length), palette = PRINT): string {
  const { title, ends = {}, key = [] } = picture;
  const canvas = new Canvas(palette);
  const spare = Math.ceil(
    Math.max(0, ...Object.values(ends).map(({ name, text }) => LETTER * (name + text).length + 8)),
  );
  const lines = fold(columnsOf(picture), room - GUTTER - MARGIN, spare);
  const lengths = lines.map((line) => sum(line.map(({ width }) => width)) + (line === lines.at(-1) ? spare : 0));
  const width = Math.ceil(Math.max(GUTTER + Math.max(...lengths) + MARGIN, key.length > 0 ? Math.min(room, 620) : 0));
  if (title) canvas.label(title, MARGIN, MARGIN + 13, 14, 'text-anchor="start" font-weight="bold"');
  let { y } = addLines(canvas, picture, lines, MARGIN + (title ? 24 : 0));
  if (key.length > 0) y += MARGIN;
  for (const remark of key)
    for (const [place, line] of wrapped(remark, Math.floor((width - 4 * MARGIN) / LETTER)).entries())
      canvas.remark(line, MARGIN + (place > 0 && remark.name ? 14 : 0), (y += TEXT_LINE));
  const height = y + MARGIN + 2;
  const paths = Object.entries(stylesOf(palette)).flatMap(([layer, style]) => {
    const path = canvas.paths[layer as Layer];
    return path ? `<path ${style} d="${path}"/>` : [];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"><!-- ${CREDIT} -->`,
    `<rect width="${width}" height="${height}" fill="${palette.paper}"/>`,
    ...paths,
    `<g font-family="Helvetica, Arial, sans-serif" font-size="13" text-anchor="middle" fill="${palette.ink}">`,
    ...canvas.texts,
    '</g>\n</svg>\n',
  ].join('\n');
}
