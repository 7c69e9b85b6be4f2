// Linear equations modulo a power of two.

const lowestBit = (value: number): number => value & -value;

/** Each row has its coefficients and then its right side. Unknowns that are free are 0. Null if there is no solution. */
export function solveModulo(equations: readonly (readonly number[])[], modulus: number): number[] | null {
  const count = equations[0].length - 1;
  let rows = equations.map((row) => Int32Array.from(row, (value) => value & (modulus - 1)));
  const pivots: { row: Int32Array; column: number }[] = [];
  // A pivot with the fewest factors of two divides every coefficient that is left.
  for (let divisor = 1; divisor < modulus; divisor *= 2) {
    for (let column = 0; column < count; column++) {
      const row = rows.find((each) => lowestBit(each[column]) === divisor);
      if (!row) continue;
      let inverse = 1;
      while (((inverse * row[column]) & (modulus - 1)) !== divisor) inverse += 2;
      const scaled = row.map((value) => (value * inverse) & (modulus - 1));
      pivots.push({ row: scaled, column });
      rows = rows
        .map((each) => each.map((value, at) => (value - (each[column] / divisor) * scaled[at]) & (modulus - 1)))
        .filter((each) => each.some(Boolean));
    }
  }
  if (rows.length > 0) return null;
  const solution = new Array<number>(count).fill(0);
  for (const { row, column } of pivots.toReversed()) {
    const rest = solution.reduce((left, value, at) => left - value * row[at], row[count]) & (modulus - 1);
    if (rest % row[column] !== 0) return null;
    solution[column] = rest / row[column];
  }
  return solution;
}
