// Which of a circuit's steps must wait for which, in flat arrays for the SABRE router.
import { type Step, gateCount, isDiagonal, withSwap } from '../synthesis/interaction.js';

/**
 * A node is an interaction or a non-gate. Each qubit is a wire, and one more wire keeps the non-gates in order. A wire's
 * nodes fall into groups, within which they commute. A node is ready once its group is the current one on each wire.
 */
export interface Dependencies {
  /** By node: its index among the steps, its qubits (-1 for a non-gate), and its number of wires. */
  step: Int32Array;
  first: Int32Array;
  second: Int32Array;
  wireCount: Int32Array;
  wires: (readonly number[])[];
  /** By node: how many more two-qubit gates it takes with a swap merged into it. */
  swapCost: Int32Array;
  /** By wire: its first group. Its last is empty, and the next wire's follow. */
  firstGroup: Int32Array;
  /** By group: its first slot. A slot is a node on one of its wires. */
  firstSlot: Int32Array;
  /** By slot: the node; its other qubit, or -1; and the interactions in earlier groups, on this wire and on that one. */
  node: Int32Array;
  partner: Int32Array;
  ahead: Int32Array;
  partnerAhead: Int32Array;
}

/** The order of `steps`, taken as `indices` lists them. A reversed list gives the order of the circuit run backwards. */
export function dependenciesOf(steps: readonly Step[], indices: readonly number[], width: number): Dependencies {
  const groups = Array.from({ length: width + 1 }, (): number[][] => []);
  const isOpen = new Array<boolean>(width + 1).fill(false);
  const seen = new Array<number>(width + 1).fill(0);
  const before = new Array<number>(width + 1).fill(0);
  const nodes: { step: number; wires: readonly number[]; isGate: boolean; swapCost: number; ahead: number[] }[] = [];
  for (const index of indices) {
    const step = steps[index];
    if (step.kind === 'rotation') {
      isOpen[step.qubits[0]] = false;
      continue;
    }
    const isGate = step.kind === 'interaction';
    const commutes = isGate && isDiagonal(step);
    const wires = isGate ? step.qubits : [...step.qubits, width];
    for (const wire of wires) {
      if (!commutes || !isOpen[wire]) {
        groups[wire].push([]);
        before[wire] = seen[wire];
      }
      groups[wire].at(-1)!.push(nodes.length);
      isOpen[wire] = commutes;
      if (isGate) seen[wire]++;
    }
    const swapCost = isGate ? gateCount(withSwap(step.angles)) - gateCount(step.angles) : 0;
    nodes.push({ step: index, wires, isGate, swapCost, ahead: wires.map((wire) => before[wire]) });
  }

  const firstGroup: number[] = [];
  const firstSlot: number[] = [];
  const slots: Record<'node' | 'partner' | 'ahead' | 'partnerAhead', number[]> = {
    node: [],
    partner: [],
    ahead: [],
    partnerAhead: [],
  };
  groups.forEach((own, wire) => {
    firstGroup.push(firstSlot.length);
    for (const group of [...own, []]) {
      firstSlot.push(slots.node.length);
      for (const node of group) {
        const { wires, isGate, ahead } = nodes[node];
        const side = wires[0] === wire ? 0 : 1;
        slots.node.push(node);
        slots.partner.push(isGate ? wires[1 - side] : -1);
        slots.ahead.push(isGate ? ahead[side] : 0);
        slots.partnerAhead.push(isGate ? ahead[1 - side] : 0);
      }
    }
  });
  return {
    step: new Int32Array(nodes.map(({ step }) => step)),
    first: new Int32Array(nodes.map(({ wires, isGate }) => (isGate ? wires[0] : -1))),
    second: new Int32Array(nodes.map(({ wires, isGate }) => (isGate ? wires[1] : -1))),
    wireCount: new Int32Array(nodes.map(({ wires }) => wires.length)),
    wires: nodes.map(({ wires }) => wires),
    swapCost: new Int32Array(nodes.map(({ swapCost }) => swapCost)),
    firstGroup: new Int32Array([...firstGroup, firstSlot.length]),
    firstSlot: new Int32Array([...firstSlot, slots.node.length]),
    node: new Int32Array(slots.node),
    partner: new Int32Array(slots.partner),
    ahead: new Int32Array(slots.ahead),
    partnerAhead: new Int32Array(slots.partnerAhead),
  };
}
