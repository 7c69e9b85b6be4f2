import { type Matrix, gateMatrix } from '../../src/circuit/gates.js';
import type { TransferMatrix } from '../../src/sim/fast/transfer.js';

const PAULIS = (['id', 'x', 'y', 'z'] as const).map((name) => gateMatrix(name));

/** Below this, what is left of a Choi matrix is rounding error. */
const NEGLIGIBLE = 1e-12;

/** Row 2o + i and column 2p + j hold entry (o, p) of what the channel makes of |i><j|. */
function choiMatrix(transfer: TransferMatrix): Matrix {
  const re = new Array<number>(16).fill(0);
  const im = new Array<number>(16).fill(0);
  for (let term = 0; term < 16; term++) {
    if (Math.abs(transfer[term]) < 1e-15) continue;
    const a = PAULIS[term >> 2];
    const b = PAULIS[term & 3];
    const weight = transfer[term] / 2;
    for (let entry = 0; entry < 16; entry++) {
      const row = entry >> 2;
      const column = entry & 3;
      const ofA = (row & 2) + (column >> 1);
      const ofB = 2 * (column & 1) + (row & 1);
      re[entry] += weight * (a.re[ofA] * b.re[ofB] - a.im[ofA] * b.im[ofB]);
      im[entry] += weight * (a.re[ofA] * b.im[ofB] + a.im[ofA] * b.re[ofB]);
    }
  }
  return { size: 4, re, im };
}

/** The fewest Kraus operators that make up a channel: the columns of its Choi matrix's pivoted Cholesky factor. */
export function krausOperators(transfer: TransferMatrix): Matrix[] {
  const { re, im } = choiMatrix(transfer);
  const operators: Matrix[] = [];
  for (;;) {
    const pivot = [1, 2, 3].reduce((best, row) => (re[5 * row] > re[5 * best] ? row : best), 0);
    if (re[5 * pivot] < NEGLIGIBLE) return operators;
    const norm = Math.sqrt(re[5 * pivot]);
    const [x, y] = [re, im].map((part) => [0, 1, 2, 3].map((row) => part[4 * row + pivot] / norm));
    operators.push({ size: 2, re: x, im: y });
    for (let entry = 0; entry < 16; entry++) {
      const row = entry >> 2;
      const column = entry & 3;
      re[entry] -= x[row] * x[column] + y[row] * y[column];
      im[entry] -= y[row] * x[column] - x[row] * y[column];
    }
  }
}
