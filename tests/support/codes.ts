// Families of CSS codes, by their stabilizers alone.
const written = (width, letter, qubits) =>
  Array.from({ length: width }, (_, place) => (qubits.includes(width - 1 - place) ? letter : 'I')).join('');

/** [[2^r - 1, 2^r - 1 - 2r, 3]]. With r = 3 it is Steane's. */
export function hammingStabilizers(r: number): string[] {
  const qubits = [...Array(2 ** r - 1).keys()];
  const rows = [...Array(r).keys()].map((bit) => qubits.filter((qubit) => ((qubit + 1) >> bit) & 1));
  return ['X', 'Z'].flatMap((letter) => rows.map((row) => written(qubits.length, letter, row)));
}

/** The rotated surface code, [[d^2, 1, d]]. */
export function surfaceStabilizers(d: number): string[] {
  const stabilizers = [];
  for (let row = -1; row < d; row++) {
    for (let column = -1; column < d; column++) {
      const letter = (row + column) % 2 === 0 ? 'X' : 'Z';
      const corners = [0, 1, 2, 3]
        .map((corner) => [row + (corner >> 1), column + (corner & 1)])
        .filter((at) => at.every((each) => each >= 0 && each < d));
      const isOnItsEdge = corners.length === 2 && (letter === 'X') === (row < 0 || row === d - 1);
      if (corners.length === 4 || isOnItsEdge)
        stabilizers.push(
          written(
            d * d,
            letter,
            corners.map(([r, c]) => r * d + c),
          ),
        );
    }
  }
  return stabilizers;
}

/** The Steane code's |0>, with one check of its logical Z, in Stim. */
export const STEANE_ZERO = 'H 0 1 3\nCX 0 2 3 5 1 6 0 4 3 6 1 5 0 6 1 2 3 4\nCX 2 7 4 7 5 7\nM 7\n';
