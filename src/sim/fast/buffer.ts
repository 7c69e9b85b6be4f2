// Gives a run its memory, and chooses between the plain kernels and those in WebAssembly.
import { type StateBuffer, applyPair, applyTransfer, applyZz, dropQubit } from './kernels.js';
import { simdBuffer } from './simd.js';
import { permutationOf } from './transfer.js';

export function plainBuffer(length: number): StateBuffer {
  const entries = new Float64Array(length);
  return {
    entries,
    drop: (at, to, size, stride, transfer) => dropQubit(entries, at, to, size, stride, transfer),
    applyTwoQubit(at, call) {
      const size = 1 << (2 * call.width);
      const strideA = 1 << (2 * call.axes[0]);
      const strideB = 1 << (2 * call.axes[1]);
      const [a, b] = call.before;
      if (call.kind === 'pair')
        return applyPair(
          entries,
          at,
          size,
          strideA,
          strideB,
          a,
          b,
          permutationOf(call.gate),
          call.depolarizing,
          call.factors,
        );
      applyTransfer(entries, at, at, size, strideA, a);
      applyTransfer(entries, at, at, size, strideB, b);
      applyZz(entries, at, size, strideA, strideB, call.angle);
    },
  };
}

/** The dashboard's content security policy lets a page compile no code, so a browser runs the plain loops. */
const newBuffer = 'process' in globalThis && 'WebAssembly' in globalThis ? simdBuffer : plainBuffer;

/** Small runs share one buffer: a new one would cost more than they do. */
const SHARED_LENGTH = 2 ** 19;
let shared: StateBuffer | undefined;

/** With at least this many entries, of any value. */
export function bufferFor(length: number): StateBuffer {
  return length <= SHARED_LENGTH ? (shared ??= newBuffer(SHARED_LENGTH)) : newBuffer(length);
}
