// Calls the two-qubit kernels in WebAssembly, whose source is scripts/simd-kernels.ts.
import { type StateBuffer, type TwoQubitCall, dropQubit } from './kernels.js';
import { SIMD_CODE } from './simd-code.js';
import { HEADER } from './simd-layout.js';
import { type TransferMatrix, permutationOf } from './transfer.js';

type Kernel = (...bytes: number[]) => void;

/** The part of WebAssembly's interface that is used here. Node's type declarations lack it. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Record<string, Kernel> };
};

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const PAGE_BYTES = 2 ** 16;

/** What cos(pi/2) and its like leave where a transfer should have 0. */
const ROUNDING = 1e-15;

const IN_ORDER = [0, 1, 2, 3];

/** For each row, the one Pauli beside I that it takes from, as after Clifford gates and relaxation. Null if there are more. */
function sparseColumns(transfer: TransferMatrix): number[] | null {
  const columns = [0, 1, 2, 3];
  for (let row = 1; row < 4; row++) {
    let found = 0;
    for (let column = 1; column < 4; column++) {
      if (Math.abs(transfer[4 * row + column]) < ROUNDING) continue;
      if (found++ > 0) return null;
      columns[row] = column;
    }
  }
  return columns;
}

let compiled: object | undefined;

export function simdBuffer(length: number): StateBuffer {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(SIMD_CODE), (character) => character.charCodeAt(0)));
  const memory = new WebAssembly.Memory({ initial: Math.ceil((BYTES * (HEADER.size + length)) / PAGE_BYTES) });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  const kernels = ['pair', 'zz'].map((kind) =>
    ['apart', 'adjacent'].map((lanes) =>
      ['dense_dense', 'dense_sparse', 'sparse_dense', 'sparse_sparse'].map(
        (rows) => exports[`${kind}_${lanes}_${rows}`],
      ),
    ),
  );
  const header = new Float64Array(memory.buffer, 0, HEADER.size);
  const entries = new Float64Array(memory.buffer, BYTES * HEADER.size, length);
  const [from, to] = [HEADER.from, HEADER.to].map((table) => new Int32Array(memory.buffer, BYTES * table, 16));

  function applyTwoQubit(at: number, call: TwoQubitCall): void {
    const [a, b] = call.before;
    const size = BYTES << (2 * call.width);
    const strideA = BYTES << (2 * call.axes[0]);
    const strideB = BYTES << (2 * call.axes[1]);
    const sparseA = sparseColumns(a);
    const sparseB = sparseColumns(b);
    const columnsA = sparseA ?? IN_ORDER;
    const columnsB = sparseB ?? IN_ORDER;
    const gate = call.kind === 'pair' ? permutationOf(call.gate) : null;
    for (let j = 0; j < 16; j++) {
      header[HEADER.a + j] = a[(j & 12) + columnsA[j & 3]];
      header[HEADER.b + j] = b[(j & 12) + columnsB[j & 3]];
      from[j] = columnsA[j & 3] * strideA + columnsB[j >> 2] * strideB;
      const image = gate ? gate.images[j] : j;
      to[j] = (image & 3) * strideA + (image >> 2) * strideB;
      if (call.kind === 'pair')
        header[HEADER.factors + j] =
          gate!.signs[j] * (1 - call.depolarizing) * (call.factors ? call.factors[image] : 1);
    }
    if (call.kind === 'zz') header.set([Math.cos(call.angle), Math.sin(call.angle)], HEADER.cos);
    // The second lane is the next group. A state of two qubits has only one, which both lanes then take.
    const mask = (3 * strideA) | (3 * strideB);
    const lane = ((mask + BYTES) & ~mask) % size;
    kernels[gate ? 0 : 1][lane === BYTES ? 1 : 0][(sparseA ? 2 : 0) + (sparseB ? 1 : 0)](
      BYTES * (HEADER.size + at),
      size,
      mask | lane,
      lane,
    );
  }

  function drop(at: number, target: number, size: number, stride: number, transfer: TransferMatrix): void {
    if (stride === 1) return dropQubit(entries, at, target, size, stride, transfer);
    for (let j = 0; j < 4; j++) header[HEADER.a + j] = transfer[j];
    exports.drop(BYTES * (HEADER.size + at), BYTES * (HEADER.size + target), BYTES * size, BYTES * stride);
  }

  return { entries, applyTwoQubit, drop };
}
