// The logical error against the physical error, as a table and a plot to keep.
import { join } from 'node:path';
import { writeAtomically } from '../../config/files/write.js';
import { type SweepPoint, decadesOf } from '../../experiment/sweep.js';

const FRAME = { left: 70, right: 620, top: 40, bottom: 370 };

function toCsv(points: readonly SweepPoint[]): string {
  const rows = points.map(({ physical_error, logical_infidelity, interval = ['', ''], method, ...point }) =>
    [physical_error, logical_infidelity, ...interval, point.yield, method].join(','),
  );
  return `${['physical_error,logical_infidelity,low,high,yield,method', ...rows].join('\n')}\n`;
}

/** On logarithmic axes, so an error of 0 has no point. */
function toSvg(points: readonly SweepPoint[], title: string): string {
  const { left, right, top, bottom } = FRAME;
  const across = decadesOf(points.map(({ physical_error }) => physical_error));
  const up = decadesOf(points.flatMap(({ logical_infidelity, interval = [] }) => [logical_infidelity, ...interval]));
  const x = (p: number): number => Math.round(left + (right - left) * across.shareOf(p));
  const y = (error: number): number => Math.round(bottom + (top - bottom) * up.shareOf(error));
  const power = (exponent: number): string => `10<tspan dy="-6" font-size="10">${exponent}</tspan>`;
  const shown = points.filter(({ logical_infidelity }) => logical_infidelity > 0);
  const places = shown.map(({ physical_error, logical_infidelity }) => [x(physical_error), y(logical_infidelity)]);
  const escaped = title.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/\p{Cc}/gu, ' ');
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 650 425" font-family="sans-serif" font-size="13">',
    '<rect width="100%" height="100%" fill="white"/>',
    `<text x="${left}" y="22" font-weight="bold">${escaped}</text>`,
    ...across.exponents.flatMap((exponent) => [
      `<path d="M${x(10 ** exponent)} ${top}V${bottom}" stroke="#ddd"/>`,
      `<text x="${x(10 ** exponent)}" y="${bottom + 22}" text-anchor="middle">${power(exponent)}</text>`,
    ]),
    ...up.exponents.flatMap((exponent) => [
      `<path d="M${left} ${y(10 ** exponent)}H${right}" stroke="#ddd"/>`,
      `<text x="${left - 8}" y="${y(10 ** exponent) + 5}" text-anchor="end">${power(exponent)}</text>`,
    ]),
    `<text x="${(left + right) / 2}" y="${bottom + 44}" text-anchor="middle">Physical error p</text>`,
    `<text transform="translate(18 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">Logical error</text>`,
    '<g stroke="#1f5fbf" fill="#1f5fbf">',
    `<polyline points="${places.join(' ')}" fill="none" stroke-width="2"/>`,
    ...places.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3.5"/>`),
    ...points.flatMap(({ physical_error, interval }) =>
      interval ? `<path d="M${x(physical_error)} ${y(interval[0])}V${y(interval[1])}"/>` : [],
    ),
    '</g>',
    '</svg>\n',
  ].join('\n');
}

/** Writes sweep.csv and sweep.svg, and gives their paths. */
export function writeSweep(points: readonly SweepPoint[], title: string, folder: string): string[] {
  return Object.entries({ 'sweep.csv': toCsv(points), 'sweep.svg': toSvg(points, title) }).map(([name, text]) => {
    writeAtomically(join(folder, name), text);
    return join(folder, name);
  });
}
