// Families of CSS codes by their stabilizers alone, and protocols of well-known codes with no circuits.
import { cssChecksOf, cssLogicals } from '../../src/experiment/code/css.js';
import type { Amplitude } from '../../src/experiment/code/encoded-state.js';
import type { StateName } from '../../src/experiment/code/named-states.js';
import type { CodeOperators } from '../../src/experiment/code/stabilizer-code.js';
import type { ProtocolDefinition } from '../../src/experiment/frozen-files.js';

export const written = (width: number, letter: string, qubits: number[]): string =>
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

const css = (stabilizers: string[]): CodeOperators => ({
  stabilizers,
  ...cssLogicals(cssChecksOf(stabilizers)!, stabilizers[0].length),
});
const selfDual = (width: number, faces: number[][]): string[] =>
  ['X', 'Z'].flatMap((letter) => faces.map((face) => written(width, letter, face)));
const whole = (stabilizers: string[]): CodeOperators => ({
  stabilizers,
  logical_x: ['X'.repeat(stabilizers[0].length)],
  logical_z: ['Z'.repeat(stabilizers[0].length)],
});
export const range = (count: number): number[] => [...Array(count).keys()];

const RM_ROWS = range(4).map((bit) => range(15).filter((qubit) => ((qubit + 1) >> bit) & 1));
const RM_FACES = RM_ROWS.flatMap((row, at) =>
  RM_ROWS.slice(0, at).map((other) => row.filter((q) => other.includes(q))),
);

// prettier-ignore
const CODES: Record<string, CodeOperators> = {
  422: { stabilizers: ['XXXX', 'ZZZZ'], logical_x: ['IXIX', 'IIXX'], logical_z: ['IIZZ', 'IZIZ'] },
  622: { stabilizers: ['XXXXII', 'IIXXXX', 'ZZZZII', 'IIZZZZ'], logical_x: ['IXIXIX', 'XIXIXI'], logical_z: ['IZIZIZ', 'ZIZIZI'] },
  832: {
    stabilizers: ['XXXXXXXX', 'ZZZZZZZZ', 'IIIIZZZZ', 'IIZZIIZZ', 'IZIZIZIZ'],
    logical_x: ['IXIXIXIX', 'IIXXIIXX', 'IIIIXXXX'],
    logical_z: ['IIIIIIZZ', 'IIIIIZIZ', 'IIIZIIIZ'],
  },
  833: {
    stabilizers: ['XXXXXXXX', 'ZZZZZZZZ', 'IXIXYZYZ', 'IXZYIXZY', 'IYXZXZIY'],
    logical_x: ['XXIIIZIZ', 'XIXZIIZI', 'XIIZXZII'],
    logical_z: ['IZIZIZIZ', 'IIZZIIZZ', 'IIIIZZZZ'],
  },
  five: whole(['XZZXI', 'IXZZX', 'XIXZZ', 'ZXIXZ']),
  steane: whole(hammingStabilizers(3)),
  shor: css([...[0, 1, 3, 4, 6, 7].map((q) => written(9, 'Z', [q, q + 1])), 'XXXXXXIII', 'IIIXXXXXX']),
  surface3: css(surfaceStabilizers(3)),
  surface5: css(surfaceStabilizers(5)),
  hamming: css(hammingStabilizers(4)),
  rm15: whole([...selfDual(15, RM_ROWS), ...RM_FACES.map((face) => written(15, 'Z', face))]),
  colour5: whole(selfDual(17, [[0, 1, 2, 3], [0, 2, 4, 5], [4, 5, 8, 9], [8, 9, 12, 13], [6, 7, 10, 11], [10, 11, 14, 15], [7, 11, 15, 16], [2, 3, 5, 6, 9, 10, 13, 14]])),
  golay: whole(selfDual(23, range(11).map((shift) => [0, 1, 2, 3, 4, 7, 10, 12].map((q) => q + shift)))),
};

const STATES: Partial<Record<string, Amplitude[]>> = {
  cz: [1, 1, 1, 0],
  ccz: [1, 1, 1, 1, 1, 1, 1, -1],
  cs: [1, 1, 1, [0, 1]],
};

/** `name` is a state and a code, such as "H steane". A named state is that of every logical qubit. */
export function definitionFor(name: string): ProtocolDefinition {
  const [state, code] = name.split(' ');
  const operators = CODES[code];
  return {
    name: 'mine',
    ...operators,
    state: STATES[state] ?? operators.logical_x.map(() => state as StateName),
    circuits: [],
  };
}
