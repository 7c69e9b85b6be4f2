// Merges the gates on one pair of qubits into one interaction, and drops those that do nothing. It may lower a fault
// distance, so it is not for a circuit with checks.
import { remapQubits } from '../../circuit/circuit.js';
import { type NonGate, rotationGate } from '../instructions.js';
import { I, Rotation, TOLERANCE, rz } from '../rotation.js';
import {
  type Angles,
  type Interaction,
  type Step,
  gateCount,
  interaction,
  isDiagonal,
  standardForm,
  withSwap,
} from './interaction.js';
import { type LocalGates, TwoQubitUnitary } from './kak.js';

/** A pass's output so far, and each qubit's one-qubit gates that are not yet written, as one. */
class StepWriter {
  readonly out: (Step | null)[] = [];
  readonly held: Rotation[];

  constructor(width: number) {
    this.held = new Array<Rotation>(width).fill(I);
  }

  hold(qubit: number, rotation: Rotation): void {
    this.held[qubit] = this.held[qubit].before(rotation);
  }

  release(qubit: number): void {
    const held = this.held[qubit];
    if (!held.isDiagonal || Math.abs(held.z) > TOLERANCE) this.out.push(rotationGate(qubit, held));
    this.held[qubit] = I;
  }

  write(step: Interaction | NonGate): void {
    for (const qubit of step.qubits) this.release(qubit);
    this.out.push(step);
  }

  /** In standard form. */
  interact(qubits: readonly number[], given: Angles): void {
    const { before, angles, after } = standardForm(given);
    for (const qubit of qubits) this.hold(qubit, before);
    if (angles[2] !== 0) this.write(interaction(qubits, angles));
    for (const qubit of qubits) this.hold(qubit, after);
  }

  finish(): Step[] {
    this.held.forEach((_, qubit) => this.release(qubit));
    return this.out.filter((step) => step !== null);
  }
}

/** Interactions in a row on one pair: the first, and each later one with the one-qubit gates that lead up to it. */
interface Block {
  kind: 'block';
  qubits: readonly number[];
  before: LocalGates;
  angles: Angles;
  later: { before: LocalGates; angles: Angles }[];
}

/** Rounding errors add up along a block. Past this many parts a new one starts, and the next pass joins the two. */
const MAX_BLOCK_PARTS = 64;

function collectBlocks(steps: readonly Step[], width: number): (Block | Exclude<Step, Interaction>)[] {
  const out: (Block | Exclude<Step, Interaction>)[] = [];
  const held = new Array<Rotation>(width).fill(I);
  const open = new Array<Block | null>(width).fill(null);
  const take = (qubit: number): Rotation => {
    const { w, x, y, z } = held[qubit];
    const length = Math.sqrt(w * w + x * x + y * y + z * z);
    held[qubit] = I;
    return new Rotation(w / length, x / length, y / length, z / length);
  };
  for (const step of steps) {
    const { qubits } = step;
    if (step.kind === 'rotation') {
      held[qubits[0]] = held[qubits[0]].before(step.rotation);
    } else if (step.kind === 'interaction') {
      const { angles } = step;
      const block = open[qubits[0]];
      if (block && block === open[qubits[1]] && block.later.length < MAX_BLOCK_PARTS) {
        block.later.push({ before: [take(block.qubits[0]), take(block.qubits[1])], angles });
        continue;
      }
      const begun: Block = { kind: 'block', qubits, before: [take(qubits[0]), take(qubits[1])], angles, later: [] };
      out.push((open[qubits[0]] = open[qubits[1]] = begun));
    } else {
      for (const qubit of qubits) {
        out.push(rotationGate(qubit, take(qubit)));
        open[qubit] = null;
      }
      out.push(step);
    }
  }
  return [...out, ...held.map((rotation, qubit) => rotationGate(qubit, rotation))];
}

/** Writes each block as one interaction. With `places`, a swap only trades two of its entries: where each qubit is. */
function mergeBlocks(steps: readonly Step[], width: number, places: number[] | null): Step[] {
  const writer = new StepWriter(width);
  const placeOf = [...Array(width).keys()];
  for (const item of collectBlocks(steps, width)) {
    if (item.kind === 'rotation') {
      writer.hold(placeOf[item.qubits[0]], item.rotation);
      continue;
    }
    if (item.kind !== 'block') {
      writer.write(remapQubits(item, placeOf));
      continue;
    }
    const [a, b] = item.qubits;
    const holdBoth = (gates: LocalGates): void => {
      writer.hold(placeOf[a], gates[0]);
      writer.hold(placeOf[b], gates[1]);
    };
    let whole = null;
    if (item.later.length > 0) {
      const unitary = new TwoQubitUnitary();
      unitary.interact(item.angles);
      for (const { before, angles } of item.later) {
        unitary.rotate(before);
        unitary.interact(angles);
      }
      whole = unitary.decompose();
    }
    const { angles } = whole ?? item;
    holdBoth(item.before);
    if (whole) holdBoth(whole.before);
    const isSwap = places !== null && gateCount(withSwap(angles)) === 0;
    writer.interact([placeOf[a], placeOf[b]], isSwap ? withSwap(angles) : angles);
    if (isSwap) [placeOf[a], placeOf[b]] = [placeOf[b], placeOf[a]];
    if (whole) holdBoth(whole.after);
  }
  places?.forEach((place, qubit) => (places[qubit] = placeOf[place]));
  return writer.finish();
}

/**
 * Adds up the diagonal interactions on a pair wherever only gates that commute with them lie between. Drops one that
 * acts on a known |0> or |1>, or that only changes a phase before both its qubits are measured.
 */
function mergeCommuting(steps: readonly Step[], width: number): Step[] {
  const writer = new StepWriter(width);
  const { out, held } = writer;
  /** Whether nothing has been written on a qubit since the start or a reset. */
  const fresh = new Array<boolean>(width).fill(true);
  /** For each qubit, by partner: the index in the output of a diagonal interaction that could still move to its end. */
  const open = Array.from({ length: width }, () => new Map<number, number>());
  const measuredOnce = new Set<number>();
  const keepsZ = (qubit: number): boolean => held[qubit].isDiagonal || held[qubit].isFlip;
  const signOf = (qubit: number): number => (held[qubit].isFlip ? -1 : 1);
  const close = (qubit: number): void => {
    writer.release(qubit);
    if (open[qubit].size > 0) open[qubit] = new Map();
    fresh[qubit] = false;
  };
  const addDiagonal = (qubits: readonly number[], angle: number): void => {
    const [a, b] = qubits;
    const known = qubits.find((qubit) => fresh[qubit] && keepsZ(qubit));
    if (known !== undefined) return writer.hold(a + b - known, rz(-2 * angle * signOf(known)));
    for (const qubit of qubits) if (!keepsZ(qubit)) close(qubit);
    // It goes in ahead of the held gates, each flip of which reverses it.
    let total = angle * signOf(a) * signOf(b);
    const index = open[a].get(b);
    const earlier = index !== undefined && index === open[b].get(a) ? out[index] : null;
    if (earlier?.kind === 'interaction') {
      total += earlier.angles[2];
      out[index!] = null;
    }
    const { angles, after } = standardForm([0, 0, total]);
    for (const qubit of qubits) held[qubit] = after.before(held[qubit]);
    if (angles[2] === 0) return;
    open[a].set(b, out.length);
    open[b].set(a, out.length);
    out.push(interaction(qubits, angles));
  };

  for (const step of steps) {
    const [first] = step.qubits;
    if (step.kind === 'rotation') {
      writer.hold(first, step.rotation);
    } else if (step.kind === 'interaction' && isDiagonal(step)) {
      addDiagonal(step.qubits, step.angles[2]);
    } else {
      for (const index of step.kind === 'measure' && keepsZ(first) ? open[first].values() : []) {
        if (measuredOnce.has(index)) out[index] = null;
        measuredOnce.add(index);
      }
      step.qubits.forEach(close);
      out.push(step);
      if (step.kind === 'reset') fresh[first] = true;
    }
  }
  return writer.finish();
}

/**
 * The same circuit from |0...0>, with no two interactions in a row on a pair, and each in standard form. Diagonal ones
 * that commute on a qubit have nothing between them. With `places`, swaps are dropped and it follows the qubits.
 */
export function mergeInteractions(steps: readonly Step[], width: number, places: number[] | null): Step[] {
  const countOf = (list: readonly Step[]): number => list.filter(({ kind }) => kind === 'interaction').length;
  let merged = mergeCommuting(steps, width);
  for (let count = Infinity; countOf(merged) < count;) {
    count = countOf(merged);
    merged = mergeCommuting(mergeBlocks(merged, width, places), width);
  }
  return merged;
}
