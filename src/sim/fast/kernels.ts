// The loops that touch the state: `size` Pauli expectations, starting at `state[at]`.
import type { KernelCall } from './sequence.js';
import { type TransferMatrix, isIdentity, permutationOf } from './transfer.js';

export type TwoQubitCall = Extract<KernelCall, { kind: 'pair' | 'zz' }>;

/** The memory that a run works in, with the costliest kernels that act on it. */
export interface StateBuffer {
  entries: Float64Array;
  /** On the state that starts at `entries[at]`. */
  applyTwoQubit(at: number, call: TwoQubitCall): void;
  /** As `dropQubit`. */
  drop(at: number, to: number, size: number, stride: number, transfer: TransferMatrix): void;
}

export function plainBuffer(length: number): StateBuffer {
  const entries = new Float64Array(length);
  return {
    entries,
    drop: (at, to, size, stride, transfer) => dropQubit(entries, at, to, size, stride, transfer),
    applyTwoQubit: (at, call) => (call.kind === 'pair' ? applyPair(entries, at, call) : applyZz(entries, at, call)),
  };
}

/** Writes to `to`, which may be `at`, the state after one outcome of a split. */
export function applySplit(
  buffer: StateBuffer,
  call: KernelCall & { kind: 'split' },
  outcome: number,
  at: number,
  to: number,
): void {
  const size = 1 << (2 * call.width);
  const stride = 1 << (2 * call.axis);
  if (call.drop) buffer.drop(at, to, size, stride, call.transfers[outcome]);
  else applyTransfer(buffer.entries, at, to, size, stride, call.transfers[outcome]);
}

/** In place, with the first outcome of a split. A leak is not for one state alone: see leakage.ts. */
export function applyCall(buffer: StateBuffer, call: KernelCall, at: number): void {
  if (call.kind === 'pair' || call.kind === 'zz') buffer.applyTwoQubit(at, call);
  else if (call.kind === 'split') applySplit(buffer, call, 0, at, at);
  else if (call.kind === 'add') addQubit(buffer.entries, at, 1 << (2 * call.width));
  else if (call.kind === 'pauli') applyFactors(buffer.entries, at, call);
  else if (call.kind === 'depolarize') addMixedPart(buffer.entries, at, call);
}

/**
 * Depolarizing, except that all entries are yet to be multiplied by 1 - `share`. So it touches only those with I on each
 * of its qubits, and the few that `mixed` adds those to.
 */
function addMixedPart(state: Float64Array, at: number, call: KernelCall & { kind: 'depolarize' }): void {
  const { width, axes, mixed, share } = call;
  const offsets = [0];
  const weights = [share / (1 - share)];
  let mask = 0;
  axes.forEach((axis, k) => {
    mask |= 3 << (2 * axis);
    for (let known = offsets.length, pauli = 1; pauli < 4; pauli++) {
      for (let j = 0; j < known && mixed[k][pauli] !== 0; j++) {
        offsets.push(offsets[j] + (pauli << (2 * axis)));
        weights.push(weights[j] * mixed[k][pauli]);
      }
    }
  });
  for (let size = 1 << (2 * width), k = 0; k < size; k = ((k | mask) + 1) & ~mask) {
    const traced = state[at + k];
    for (let j = 0; j < offsets.length; j++) state[at + k + offsets[j]] += weights[j] * traced;
  }
}

/** Adds a qubit in |0>, whose I and Z are 1, as the highest axis. */
function addQubit(state: Float64Array, at: number, size: number): void {
  state.fill(0, at + size, at + 3 * size);
  state.copyWithin(at + 3 * size, at, at + size);
}

/** Writes to `to`, which may be `at`, the state after `t` acts on the qubit with this stride. */
// prettier-ignore
function applyTransfer(state: Float64Array, at: number, to: number, size: number, stride: number, t: TransferMatrix): void {
  for (let block = 0; block < size; block += 4 * stride) {
    for (let k = block; k < block + stride; k++) {
      const i = state[at + k], x = state[at + k + stride], y = state[at + k + 2 * stride], z = state[at + k + 3 * stride];
      state[to + k] = t[0] * i + t[1] * x + t[2] * y + t[3] * z;
      state[to + k + stride] = t[4] * i + t[5] * x + t[6] * y + t[7] * z;
      state[to + k + 2 * stride] = t[8] * i + t[9] * x + t[10] * y + t[11] * z;
      state[to + k + 3 * stride] = t[12] * i + t[13] * x + t[14] * y + t[15] * z;
    }
  }
}

/** As `applyTransfer`, and then traces the qubit out, which leaves a quarter of the entries. */
// prettier-ignore
export function dropQubit(state: Float64Array, at: number, to: number, size: number, stride: number, t: TransferMatrix): void {
  const i = t[0], x = t[1], y = t[2], z = t[3];
  for (let block = at; block < at + size; block += 4 * stride) {
    for (let k = block; k < block + stride; k++) {
      state[to++] = i * state[k] + x * state[k + stride] + y * state[k + 2 * stride] + z * state[k + 3 * stride];
    }
  }
}

/** A Pauli channel on any number of qubits, after what comes before it on each. */
function applyFactors(state: Float64Array, at: number, call: KernelCall & { kind: 'pauli' }): void {
  const { width, axes, before, factors } = call;
  const size = 1 << (2 * width);
  const offsets = new Int32Array(factors.length);
  let mask = 0;
  axes.forEach((axis, k) => {
    if (!isIdentity(before[k])) applyTransfer(state, at, at, size, 1 << (2 * axis), before[k]);
    for (let j = 0; j < offsets.length; j++) offsets[j] |= ((j >> (2 * k)) & 3) << (2 * axis);
    mask |= 3 << (2 * axis);
  });
  for (let k = 0; k < size; k = ((k | mask) + 1) & ~mask) {
    for (let j = 1; j < offsets.length; j++) state[at + k + offsets[j]] *= factors[j];
  }
}

/** Where, from the start of its group, each of the 16 two-qubit Paulis goes, and by what it is multiplied. */
const OFFSETS = new Int32Array(16);
const FACTORS = new Float64Array(16);

/**
 * In one pass: `a` on the first qubit, `b` on the second, then a Clifford gate and its depolarizing noise. `a` and
 * `b` keep the trace, so their first rows are skipped. That makes 111 products for 16 entries; a dense matrix takes 256.
 * In the names, a letter pair is the Pauli on the second qubit and then on the first.
 */
// prettier-ignore
function applyPair(state: Float64Array, at: number, call: KernelCall & { kind: 'pair' }): void {
  const { before: [a, b], depolarizing, factors } = call;
  const size = 1 << (2 * call.width), strideA = 1 << (2 * call.axes[0]), strideB = 1 << (2 * call.axes[1]);
  const gate = permutationOf(call.gate);
  const to = OFFSETS, by = FACTORS;
  for (let j = 1; j < 16; j++) {
    to[j] = (gate.images[j] & 3) * strideA + (gate.images[j] >> 2) * strideB;
    by[j] = gate.signs[j] * (1 - depolarizing) * (factors ? factors[gate.images[j]] : 1);
  }
  const a4 = a[4], a5 = a[5], a6 = a[6], a7 = a[7], a8 = a[8], a9 = a[9];
  const a10 = a[10], a11 = a[11], a12 = a[12], a13 = a[13], a14 = a[14], a15 = a[15];
  const b4 = b[4], b5 = b[5], b6 = b[6], b7 = b[7], b8 = b[8], b9 = b[9];
  const b10 = b[10], b11 = b[11], b12 = b[12], b13 = b[13], b14 = b[14], b15 = b[15];
  const s1 = strideA, s2 = 2 * strideA, s3 = 3 * strideA;
  const mask = s3 | (3 * strideB);
  // Counts through the indices whose digits for the two qubits are 0.
  for (let k = 0; k < size; k = ((k | mask) + 1) & ~mask) {
    const base = at + k;
    let row = base, x, y, z;
    const ii = state[row];
    x = state[row + s1]; y = state[row + s2]; z = state[row + s3];
    const ix = a4 * ii + a5 * x + a6 * y + a7 * z;
    const iy = a8 * ii + a9 * x + a10 * y + a11 * z;
    const iz = a12 * ii + a13 * x + a14 * y + a15 * z;
    row += strideB;
    const xi = state[row];
    x = state[row + s1]; y = state[row + s2]; z = state[row + s3];
    const xx = a4 * xi + a5 * x + a6 * y + a7 * z;
    const xy = a8 * xi + a9 * x + a10 * y + a11 * z;
    const xz = a12 * xi + a13 * x + a14 * y + a15 * z;
    row += strideB;
    const yi = state[row];
    x = state[row + s1]; y = state[row + s2]; z = state[row + s3];
    const yx = a4 * yi + a5 * x + a6 * y + a7 * z;
    const yy = a8 * yi + a9 * x + a10 * y + a11 * z;
    const yz = a12 * yi + a13 * x + a14 * y + a15 * z;
    row += strideB;
    const zi = state[row];
    x = state[row + s1]; y = state[row + s2]; z = state[row + s3];
    const zx = a4 * zi + a5 * x + a6 * y + a7 * z;
    const zy = a8 * zi + a9 * x + a10 * y + a11 * z;
    const zz = a12 * zi + a13 * x + a14 * y + a15 * z;

    state[base + to[1]] = by[1] * ix;
    state[base + to[2]] = by[2] * iy;
    state[base + to[3]] = by[3] * iz;
    state[base + to[4]] = by[4] * (b4 * ii + b5 * xi + b6 * yi + b7 * zi);
    state[base + to[5]] = by[5] * (b4 * ix + b5 * xx + b6 * yx + b7 * zx);
    state[base + to[6]] = by[6] * (b4 * iy + b5 * xy + b6 * yy + b7 * zy);
    state[base + to[7]] = by[7] * (b4 * iz + b5 * xz + b6 * yz + b7 * zz);
    state[base + to[8]] = by[8] * (b8 * ii + b9 * xi + b10 * yi + b11 * zi);
    state[base + to[9]] = by[9] * (b8 * ix + b9 * xx + b10 * yx + b11 * zx);
    state[base + to[10]] = by[10] * (b8 * iy + b9 * xy + b10 * yy + b11 * zy);
    state[base + to[11]] = by[11] * (b8 * iz + b9 * xz + b10 * yz + b11 * zz);
    state[base + to[12]] = by[12] * (b12 * ii + b13 * xi + b14 * yi + b15 * zi);
    state[base + to[13]] = by[13] * (b12 * ix + b13 * xx + b14 * yx + b15 * zx);
    state[base + to[14]] = by[14] * (b12 * iy + b13 * xy + b14 * yy + b15 * zy);
    state[base + to[15]] = by[15] * (b12 * iz + b13 * xz + b14 * yz + b15 * zz);
  }
}

/** Turns two qubits by `angle` about ZZ. That mixes only the Paulis with X or Y on one of them, and I or Z on the other. */
// prettier-ignore
function applyZz(state: Float64Array, at: number, { width, axes, before, angle }: KernelCall & { kind: 'zz' }): void {
  const size = 1 << (2 * width), strideA = 1 << (2 * axes[0]), strideB = 1 << (2 * axes[1]);
  applyTransfer(state, at, at, size, strideA, before[0]);
  applyTransfer(state, at, at, size, strideB, before[1]);
  const cos = Math.cos(angle), sin = Math.sin(angle);
  const mask = (3 * strideA) | (3 * strideB);
  for (let side = 0; side < 2; side++) {
    const s = side ? strideB : strideA, z = 3 * (side ? strideA : strideB);
    for (let k = 0; k < size; k = ((k | mask) + 1) & ~mask) {
      const x = at + k + s, y = x + s;
      const xi = state[x], yi = state[y], xz = state[x + z], yz = state[y + z];
      state[x] = cos * xi - sin * yz;
      state[y] = cos * yi + sin * xz;
      state[x + z] = cos * xz - sin * yi;
      state[y + z] = cos * yz + sin * xi;
    }
  }
}
