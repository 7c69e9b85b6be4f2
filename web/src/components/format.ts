/** A number for people: whole numbers in full, others to `digits` significant digits, and a dash for none. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value == null || Number.isNaN(value)) return '–';
  // Rounding leaves exact results a hair from their whole value.
  const whole = Math.abs(value - Math.round(value)) < 1e-12 || Math.abs(value) >= 10 ** digits;
  return (whole ? (Math.round(value) + 0).toLocaleString('en-US') : value.toPrecision(digits)).replace(/^-/, '−');
}

export function formatPercent(share: number, decimals = 1): string {
  return `${(100 * share).toFixed(decimals)}%`;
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
  return sign + Math.abs(radians).toFixed(2);
}

/** A user's text, cut to the room that an axis has. */
export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
