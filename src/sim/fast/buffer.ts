// Gives a run its memory, and chooses between the plain kernels and those in WebAssembly.
import { type StateBuffer, plainBuffer } from './kernels.js';
import { simdBuffer } from './simd.js';

/** The dashboard's content security policy lets a page compile no code, so a browser runs the plain loops. */
const newBuffer = 'process' in globalThis && 'WebAssembly' in globalThis ? simdBuffer : plainBuffer;

/** Small runs share one buffer: a new one would cost more than they do. */
const SHARED_LENGTH = 2 ** 19;
let shared: StateBuffer | undefined;

/** With at least this many entries, of any value. */
export function bufferFor(length: number): StateBuffer {
  return length <= SHARED_LENGTH ? (shared ??= newBuffer(SHARED_LENGTH)) : newBuffer(length);
}
