/** Four significant digits with no trailing zeros, or the whole number if that has more. */
export function rounded(value: number): string {
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

/** The size of a share, such as "12.5%". */
export function percent(share: number): string {
  return `${Number((100 * Math.abs(share)).toPrecision(3))}%`;
}

/** Such as "1 step" or "3 steps". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as "Rung 1: Baseline". A rung with no name of its own is not named twice. */
export function rungHeading(rung: number, name: string): string {
  return name === `Rung ${rung}` ? name : `Rung ${rung}: ${name}`;
}
