import { type ErrorWeights, bitWeight, readoutErrorsFor } from '../error-weights.js';
import type { NonGate } from '../instructions.js';
import type { OptimizationLevel } from '../levels.js';
import type { GateNode } from './problem.js';
import type { Region } from './region.js';

/** In a packed list: a qubit with no site yet, or a site with no qubit. */
export const NONE = 15;
/** The cost of what the device cannot do. It is finite so that such a route still ends, and is refused by name. */
export const FORBIDDEN = 1000;

/** Entry `index` of a list of up to eight entries, packed four bits each. */
export function entry(list: number, index: number): number {
  return (list >>> (4 * index)) & 15;
}

function withEntry(list: number, index: number, value: number): number {
  return index === NONE ? list : (list & ~(15 << (4 * index))) | (value << (4 * index));
}

/**
 * - `place`: qubit `subject` takes the unused site `a`.
 * - `swap`: sites `a` and `b` trade their qubits.
 * - `gate`: instruction `subject` runs on `a` and `b`. `merged` also swaps them, in two gates for both.
 * - `copy`: as `merged` in one gate, where `b` is still |0>: the gate then copies `a`, and the copies are alike.
 * - `bridge`: instruction `subject` runs on `a` and `b` through the site `via`, and nothing moves.
 * - `nonGate`: instruction `subject` runs wherever its qubits are.
 */
export type MoveKind = 'start' | 'place' | 'swap' | 'gate' | 'merged' | 'copy' | 'bridge' | 'nonGate';

/** A partial route: its last move, and the state after it. */
export class Move {
  via = NONE;
  /** The site of each qubit, and the qubit on each site, packed. */
  sites = -1;
  occupants = -1;
  /** Masks of the sites that are |0>, and of those whose last operation was a measurement. */
  zero = 0xff;
  measured = 0;
  /** A mask of the stage's finished gates. */
  done = 0;
  /** The estimated error so far. */
  cost = 0;

  constructor(
    readonly previous: Move | null,
    readonly kind: MoveKind,
    readonly subject: number,
    readonly a: number,
    readonly b: number,
  ) {
    if (previous === null) return;
    this.sites = previous.sites;
    this.occupants = previous.occupants;
    this.zero = previous.zero;
    this.measured = previous.measured;
    this.done = previous.done;
    this.cost = previous.cost;
  }

  isZero(site: number): boolean {
    return ((this.zero >> site) & 1) === 1;
  }

  put(qubit: number, site: number): void {
    this.sites = withEntry(this.sites, qubit, site);
    this.occupants = withEntry(this.occupants, site, qubit);
  }

  /** Swaps what sites `a` and `b` hold. */
  exchange(): void {
    const { a, b, occupants } = this;
    this.put(entry(occupants, a), b);
    this.put(entry(occupants, b), a);
    if (this.isZero(a) !== this.isZero(b)) this.zero ^= (1 << a) | (1 << b);
  }
}

/** Makes the moves on one region, and prices them. */
export class MoveGenerator {
  /** The cost, to all the other qubits, of waiting for a measurement. */
  private readonly stall: number;

  constructor(
    private readonly region: Region,
    private readonly level: OptimizationLevel,
    private readonly weights: ErrorWeights,
  ) {
    const { decay, seconds } = region.graph;
    this.stall = weights.scheduled
      ? seconds.measure * region.qubits.reduce((total, qubit) => total + decay[qubit], 0)
      : 0;
  }

  private addCost(move: Move, a: number, b: number, gates: number): void {
    const both = (1 << a) | (1 << b);
    move.cost += gates * this.region.error(a, b) + (move.measured & both ? this.stall : 0);
    move.measured &= ~both;
  }

  place(from: Move, qubit: number, site: number): Move {
    const move = new Move(from, 'place', qubit, site, NONE);
    move.put(qubit, site);
    return move;
  }

  swap(from: Move, a: number, b: number): Move {
    const move = new Move(from, 'swap', NONE, a, b);
    // Two |0> qubits swap in no gates, but at no cost that would make a given layout meaningless.
    this.addCost(move, a, b, this.level.simplify && (from.isZero(a) || from.isZero(b)) ? 2 : 3);
    move.exchange();
    return move;
  }

  private run(from: Move, kind: MoveKind, node: GateNode, bit: number, a: number, b: number): Move {
    const move = new Move(from, kind, node.instruction, a, b);
    move.done |= bit;
    move.zero &= ~((1 << a) | (1 << b));
    return move;
  }

  gate(from: Move, node: GateNode, bit: number, a: number, b: number): Move {
    const move = this.run(from, 'gate', node, bit, a, b);
    this.addCost(move, a, b, 1);
    return move;
  }

  gateAndSwap(from: Move, node: GateNode, bit: number, a: number, b: number): Move {
    const ontoA = from.isZero(a) && ((node.balanced >> node.a) & 1) === 1;
    const ontoB = from.isZero(b) && ((node.balanced >> node.b) & 1) === 1;
    const kind = ontoA || ontoB ? 'copy' : 'merged';
    const move = ontoA ? this.run(from, kind, node, bit, b, a) : this.run(from, kind, node, bit, a, b);
    this.addCost(move, a, b, kind === 'copy' ? 1 : 2);
    move.exchange();
    return move;
  }

  bridge(from: Move, node: GateNode, bit: number, a: number, via: number, b: number): Move {
    const move = this.run(from, 'bridge', node, bit, a, b);
    move.via = via;
    this.addCost(move, a, via, 2);
    this.addCost(move, via, b, from.isZero(via) ? 1 : 2);
    return move;
  }

  /** Every qubit of the non-gate must have a site. */
  nonGate(from: Move, step: number, operation: NonGate): Move {
    const move = new Move(from, 'nonGate', step, NONE, NONE);
    const { graph, qubits } = this.region;
    for (const qubit of operation.qubits) {
      const site = entry(from.sites, qubit);
      move.zero &= ~(1 << site);
      if (operation.kind === 'measure') {
        move.cost +=
          bitWeight(this.weights, operation.bit) * readoutErrorsFor(this.weights, operation.bit, graph)[qubits[site]];
        move.measured |= 1 << site;
      } else if (operation.kind === 'reset') {
        if (!graph.device.qubits[qubits[site]].gates.reset) move.cost += FORBIDDEN;
        move.zero |= 1 << site;
        move.measured &= ~(1 << site);
      }
    }
    return move;
  }
}
