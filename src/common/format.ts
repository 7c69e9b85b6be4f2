// Numbers for people. Lessons, the terminal, the web app and the benchmarks all write theirs with these.

/** `digits` significant digits with no trailing zeros, or the whole number if that has more. A dash stands for none. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value == null || Number.isNaN(value)) return '-';
  return String(Math.abs(value) >= 10 ** (digits - 1) ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** A column's cells. If any number in it has an exponent, all those below 0.1 get one, so that they can be compared. */
export function inOneNotation(cells: readonly string[]): string[] {
  if (!cells.some((cell) => /^-?[\d.]+e-\d+$/.test(cell))) return [...cells];
  return cells.map((cell) => (/^-?0\.0+[1-9]\d*$/.test(cell) ? Number(cell).toExponential() : cell));
}

/** A share, such as "12.5%". */
export function formatPercent(share: number | null, digits = 3): string {
  return share === null ? '-' : `${formatNumber(100 * share, digits)}%`;
}

/** A set number of decimals, for figures that line up in a column or whose precision is absolute. */
export function formatFixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

/** An angle as a small multiple of a fraction of π where it is one. */
export function formatAngle(radians: number): string {
  const sign = radians < 0 ? '−' : '';
  for (const parts of [1, 2, 3, 4, 8]) {
    const count = (Math.abs(radians) * parts) / Math.PI;
    const whole = Math.round(count);
    if (Math.abs(count - whole) > 1e-6) continue;
    return whole === 0 ? '0' : `${sign}${whole > 1 ? whole : ''}π${parts > 1 ? `/${parts}` : ''}`;
  }
  return sign + formatFixed(Math.abs(radians), 2);
}

/** Such as "1 step" or "3 steps". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as "1, 2 and 5". */
export function listedWithAnd(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** In the first line of a file, it says that a later run may replace that file. */
export const CREDIT = 'Written by qratchet.';
