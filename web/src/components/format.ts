import { formatFixed } from '../../../src/common/format.js';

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

/** A user's text, cut to the room that an axis has. */
export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
