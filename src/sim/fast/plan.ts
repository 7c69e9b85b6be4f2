// Chooses how a circuit is run, and refuses one that keeps too many qubits live.
import { TooLargeError } from '../../common/errors.js';
import type { Channel } from '../noise.js';
import { type Boundary, fuse } from './fuse.js';
import { orderByFinishing } from './order.js';
import {
  type KernelCall,
  type KernelSequence,
  MAX_PLANNED_WIDTH,
  sequenceGreedily,
  sequenceInOrder,
} from './sequence.js';

/** Qubits that are between their first two-qubit gate or `if` and their last use, at once. Twelve take 134 MB. */
const MAX_LIVE_QUBITS = 12;
/** Up to this many, a run is too quick for a second order to be worth planning. */
const FEW_LIVE_QUBITS = 8;

export interface Plan extends KernelSequence {
  /** The most qubits in the state at once. */
  width: number;
  /** Entries of the state, summed over all kernel calls and branches. */
  work: number;
  /** Held at once. */
  entries: number;
}

/** The entries of a state, by its width. An operation may add two qubits past the planned width, and a result its own. */
const STATE_SIZES = Array.from({ length: 2 * MAX_PLANNED_WIDTH + 3 }, (_, width) => 4 ** width);

function sizeAfter(call: KernelCall): number {
  const change = call.kind === 'add' ? 1 : call.kind === 'split' && call.drop ? -1 : 0;
  return STATE_SIZES[call.width + change];
}

function withCosts(sequence: KernelSequence | null): Plan | null {
  if (sequence === null) return null;
  let width = 0;
  let at = 0;
  let entries = 1;
  let branches = 1;
  let work = 0;
  for (const call of sequence.calls) {
    if (call.kind === 'split' && call.transfers.length > 1 && !call.value?.equals) {
      at += STATE_SIZES[call.width];
      branches *= 2;
    }
    const size = sizeAfter(call);
    width = Math.max(width, call.width);
    entries = Math.max(entries, at + size);
    work += call.kind === 'depolarize' ? 0 : branches * size;
  }
  return { calls: sequence.calls, keptAxes: sequence.keptAxes, lastValues: sequence.lastValues, width, work, entries };
}

/** The cheaper of two orders. Throws TooLargeError if both keep too many qubits live. */
export function planRun(channels: readonly Channel[], boundary: Boundary): Plan {
  const greedy = withCosts(sequenceGreedily(fuse(channels, boundary)));
  if (greedy && greedy.width <= FEW_LIVE_QUBITS) return greedy;
  const circuit = fuse(channels, boundary);
  const plans = [greedy, withCosts(sequenceInOrder(circuit, orderByFinishing(circuit)))].filter(
    (plan) => plan !== null,
  );
  const fitting = plans.filter(({ width }) => width <= MAX_LIVE_QUBITS);
  if (fitting.length > 0) return fitting.reduce((best, plan) => (plan.work < best.work ? plan : best));
  const width = plans.length > 0 ? Math.min(...plans.map((plan) => plan.width)) : `over ${MAX_PLANNED_WIDTH}`;
  throw new TooLargeError(
    `The circuit entangles ${width} qubits at once, and the limit is ${MAX_LIVE_QUBITS}. Use fewer qubits.`,
  );
}
