import { Random } from '../../common/random.js';
import { type ErrorWeights, bitWeight, readoutErrorsFor } from '../error-weights.js';
import { type NonGate, branchEntanglers } from '../instructions.js';
import type { OptimizationLevel } from '../levels.js';
import type { GateNode } from './problem.js';
import type { Region } from './region.js';

/** The site of a qubit that has none yet, and the qubit of an unused site. It is above every site and distance. */
export const NONE = 31;
/** The cost of what the device cannot do. It is finite so that such a route still ends, and is refused by name. */
export const FORBIDDEN = 1000;

const NO_SITES: readonly number[] = [];

/** At 32 x qubit + site: what that pair adds to a layout's key, by exclusive or. The first eight take four bits each. */
const KEY_TERMS = ((): Int32Array => {
  const random = new Random('layout keys');
  return new Int32Array(32 * 32).map((_, index) => {
    const qubit = index >> 5;
    const site = index & 31;
    if (qubit === NONE || site === NONE) return 0;
    return qubit < 8 && site < 8 ? (site ^ 15) << (4 * qubit) : random.below(2 ** 32);
  });
})();

/**
 * - `place`: qubit `subject` takes the unused site `a`.
 * - `swap`: sites `a` and `b` trade their qubits.
 * - `gate`: instruction `subject` runs on `a` and `b`. `merged` also swaps them, in two gates for both.
 * - `copy`: as `merged` in one gate, where `b` is still |0>: the gate then copies `a`, and the copies are alike.
 * - `bridge`: instruction `subject` runs on `a` and `b` through the site `via`, and nothing moves.
 * - `meet`: sites `a` and `b` are neighbours, ready for a gate in the branch of an `if`. Nothing runs.
 * - `nonGate`: instruction `subject` runs wherever its qubits are.
 */
export type MoveKind = 'start' | 'place' | 'swap' | 'gate' | 'merged' | 'copy' | 'bridge' | 'meet' | 'nonGate';

/** A partial route: its last move, and the state after it. */
export class Move {
  via = NONE;
  /** The site of each qubit, and the qubit on each site. Moves share them until one changes. */
  sites = NO_SITES;
  occupants = NO_SITES;
  /** Names `sites`: exactly for up to eight qubits, and beyond that as a hash. */
  layoutKey = -1;
  /** Masks of the sites that are |0>, and of those whose last operation was a measurement. */
  zero = 2 ** 30 - 1;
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
    this.layoutKey = previous.layoutKey;
    this.zero = previous.zero;
    this.measured = previous.measured;
    this.done = previous.done;
    this.cost = previous.cost;
  }

  isZero(site: number): boolean {
    return ((this.zero >> site) & 1) === 1;
  }

  /** Gives a qubit that has no site an unused one. */
  put(qubit: number, site: number): void {
    const sites = this.sites.slice();
    const occupants = this.occupants.slice();
    sites[qubit] = site;
    occupants[site] = qubit;
    this.sites = sites;
    this.occupants = occupants;
    this.layoutKey ^= KEY_TERMS[32 * qubit + site];
  }

  /** Swaps what sites `a` and `b` hold. */
  exchange(): void {
    const { a, b } = this;
    const sites = this.sites.slice();
    const occupants = this.occupants.slice();
    const fromA = occupants[a];
    const fromB = occupants[b];
    occupants[a] = fromB;
    occupants[b] = fromA;
    if (fromA !== NONE) sites[fromA] = b;
    if (fromB !== NONE) sites[fromB] = a;
    this.sites = sites;
    this.occupants = occupants;
    this.layoutKey ^=
      KEY_TERMS[32 * fromA + a] ^ KEY_TERMS[32 * fromA + b] ^ KEY_TERMS[32 * fromB + a] ^ KEY_TERMS[32 * fromB + b];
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

  /** No qubit has a site yet. */
  start(): Move {
    const move = new Move(null, 'start', NONE, NONE, NONE);
    move.sites = move.occupants = this.region.qubits.map(() => NONE);
    return move;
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

  meet(from: Move, node: GateNode, bit: number, a: number, b: number): Move {
    const move = new Move(from, 'meet', node.instruction, a, b);
    move.done |= bit;
    return move;
  }

  /** Every qubit of the non-gate must have a site. */
  nonGate(from: Move, step: number, operation: NonGate): Move {
    const move = new Move(from, 'nonGate', step, NONE, NONE);
    const { graph, qubits } = this.region;
    if (operation.kind === 'if') {
      // A gate between distant sites takes a swap there and one back for each site between. A branch runs half the time.
      for (const {
        qubits: [a, b],
      } of branchEntanglers(operation)) {
        move.cost += ((6 * this.region.distance(from.sites[a], from.sites[b]) - 5) * this.region.typicalError) / 2;
      }
    }
    for (const qubit of operation.qubits) {
      const site = from.sites[qubit];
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
