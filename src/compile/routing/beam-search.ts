import type { ErrorWeights } from '../error-weights.js';
import type { OptimizationLevel } from '../levels.js';
import { type Move, MoveGenerator, NONE } from './moves.js';
import type { GateNode, RoutingProblem, Stage } from './problem.js';
import type { Region } from './region.js';

/** The gates that each coupler of distance between a coming gate's qubits is expected to cost. */
const LOOKAHEAD = 1.2;
/** In a general search, each coming gate counts for this much of the one before it. */
const DISCOUNT = 0.9;

export interface RouterSettings {
  level: OptimizationLevel;
  weights: ErrorWeights;
  /** With `basic`, the gates keep their order and the first qubit of each walks to the second. */
  method: 'sabre' | 'basic';
  /**
   * Whether the search looks past the end of a stage, and waiting at a barrier is priced. It is off for the small
   * circuits with no `if` whose compilations are released, and so must not change.
   */
  isGeneral: boolean;
  /** Decides between routes that look equally good. */
  tieBreaker: number;
}

const NO_GATES: Stage = { gates: [], nonGates: [], upcoming: [] };

function isReady({ done }: Move, node: GateNode, index: number): boolean {
  return ((done >> index) & 1) === 0 && (node.predecessors & ~done) === 0;
}

/**
 * A beam search over routes, one two-qubit gate at a time. Unless the layout is fixed, a qubit gets its site at its
 * first gate, so the search finds the placement along with the route.
 */
class Router {
  private readonly moves: MoveGenerator;
  private readonly looksAhead: boolean;
  private readonly mergesSwaps: boolean;
  /** The cheapest move to each state that the current round has reached. */
  private reached: Move[] = [];
  /** Where in `reached` each state is, by its key. */
  private readonly slots = new Map<number, number>();

  constructor(
    private readonly problem: RoutingProblem,
    private readonly region: Region,
    private readonly settings: RouterSettings,
    private readonly start: readonly number[] | null,
  ) {
    this.moves = new MoveGenerator(region, settings.level, settings.weights);
    this.looksAhead = settings.method === 'sabre';
    // A fixed layout that needs no routing is left as it is.
    const fits =
      start &&
      problem.stages.every(({ gates }) => gates.every(({ a, b }) => region.distance(start[a], start[b]) === 1));
    this.mergesSwaps = this.looksAhead && settings.level.mergeSwaps && !fits;
  }

  run(width: number): Move[] {
    const { problem } = this;
    const qubits = Array.from({ length: problem.width }, (_, qubit) => qubit);
    let beam = [
      (this.start ?? []).reduce((move, site, qubit) => this.moves.place(move, qubit, site), this.moves.start()),
    ];
    for (const stage of problem.stages) {
      for (let left = stage.gates.length; left > 0; left--) beam = this.round(this.best(beam, stage, width), stage);
      for (let index = 0; index < beam.length; index++) beam[index] = this.close(beam[index], stage);
    }
    const finished = this.best(beam, NO_GATES, width).map((move) => this.placeRemaining(move, qubits));
    return finished.sort((a, b) => a.cost - b.cost);
  }

  /** Every state that one more gate leads to. */
  private round(beam: readonly Move[], stage: Stage): Move[] {
    this.reached = [];
    this.slots.clear();
    for (let index = 0; index < beam.length; index++) this.advance(beam[index], stage.gates);
    return this.reached;
  }

  /** Gives each of `qubits` that has no site the first unused one. */
  private placeRemaining(from: Move, qubits: readonly number[]): Move {
    let move = from;
    for (const qubit of qubits) {
      for (let site = 0; move.sites[qubit] === NONE; site++) {
        if (move.occupants[site] === NONE) move = this.moves.place(move, qubit, site);
      }
    }
    return move;
  }

  private close(from: Move, stage: Stage): Move {
    let move = from;
    for (const { instruction, operation } of stage.nonGates)
      move = this.moves.nonGate(this.placeRemaining(move, operation.qubits), instruction, operation);
    move.done = 0;
    return move;
  }

  /** Names a state. Two states rarely share a name, and then the search only loses the dearer. */
  private keyOf(move: Move): number {
    const mixed = Math.imul(move.layoutKey ^ this.settings.tieBreaker, 0x9e3779b1);
    return Math.imul(mixed ^ (mixed >>> 15) ^ move.done, 0x85ebca6b) >> 2;
  }

  private keep(move: Move): void {
    const key = this.keyOf(move);
    const slot = this.slots.get(key);
    if (slot === undefined) this.slots.set(key, this.reached.push(move) - 1);
    else if (move.cost < this.reached[slot].cost - 1e-12) this.reached[slot] = move;
  }

  /** How many sites lie between a gate's qubits, if one with no site takes the nearest. */
  private gap(move: Move, node: GateNode): number {
    const a = move.sites[node.a];
    const b = move.sites[node.b];
    if (a !== NONE && b !== NONE) return this.region.distance(a, b) - 1;
    return a === b ? 0 : this.distanceToUnused(move, Math.min(a, b)) - 1;
  }

  /** The cost so far, and a guess at what the distances of the unfinished gates will add. */
  private heuristicCost(move: Move, { gates, upcoming }: Stage): number {
    const { isGeneral } = this.settings;
    let gaps = 0;
    let weight = 1;
    for (let index = 0; index < gates.length; index++) {
      if (((move.done >> index) & 1) === 1) continue;
      gaps += weight * this.gap(move, gates[index]);
      if (isGeneral) weight *= DISCOUNT;
    }
    for (let index = 0; isGeneral && index < upcoming.length; index++, weight *= DISCOUNT) {
      gaps += weight * this.gap(move, upcoming[index]);
    }
    // The key, which the seed stirs, breaks ties.
    return move.cost + LOOKAHEAD * this.region.typicalError * gaps + 1e-19 * this.keyOf(move);
  }

  private best(moves: Move[], stage: Stage, width: number): Move[] {
    if (moves.length <= width) return moves;
    const heuristicCosts = new Float64Array(moves.length);
    for (let index = 0; index < moves.length; index++) heuristicCosts[index] = this.heuristicCost(moves[index], stage);
    const worst = heuristicCosts.slice().sort()[width - 1];
    const kept: Move[] = [];
    for (let index = 0; index < moves.length; index++) if (heuristicCosts[index] <= worst) kept.push(moves[index]);
    return kept;
  }

  private distanceToUnused(move: Move, from: number): number {
    let nearest = NONE;
    for (let site = 0; site < this.region.size; site++) {
      if (move.occupants[site] === NONE) nearest = Math.min(nearest, this.region.distance(from, site));
    }
    return nearest;
  }

  /** Tries the gates that are ready and whose qubits are nearest. */
  private advance(move: Move, gates: readonly GateNode[]): void {
    let least = NONE;
    for (let index = 0; index < gates.length; index++) {
      if (isReady(move, gates[index], index)) least = Math.min(least, this.gap(move, gates[index]));
    }
    // A swap merged into the nearer gate is the cheaper way to a further one. Without those, a detour can pay.
    const widest = this.mergesSwaps ? least : least + 1;
    for (let index = 0; index < gates.length; index++) {
      const node = gates[index];
      if (isReady(move, node, index) && this.gap(move, node) <= widest) this.place(move, node, 1 << index);
    }
  }

  /** Tries each unused site for a gate's first new qubit, and each nearest one for a qubit that joins another. */
  private place(move: Move, node: GateNode, bit: number): void {
    const a = move.sites[node.a];
    const b = move.sites[node.b];
    if (a !== NONE && b !== NONE) return this.connect(move, node, bit, a, b);
    const partner = Math.min(a, b);
    const nearest = partner === NONE ? NONE : this.distanceToUnused(move, partner);
    for (let site = 0; site < this.region.size; site++) {
      if (move.occupants[site] !== NONE) continue;
      if (partner !== NONE && this.region.distance(partner, site) > nearest) continue;
      this.place(this.moves.place(move, a === NONE ? node.a : node.b, site), node, bit);
    }
  }

  private connect(move: Move, node: GateNode, bit: number, a: number, b: number): void {
    const { region, moves } = this;
    if (this.mergesSwaps && !node.isInBranch && region.distance(a, b) === 2) {
      for (const via of region.neighbours[a]) {
        if (region.distance(via, b) !== 1) continue;
        this.keep(moves.bridge(move, node, bit, a, via, b));
        if (move.isZero(via)) this.keep(moves.bridge(move, node, bit, b, via, a));
      }
    }
    this.walk(move, node, bit, a, b, true);
  }

  /** Brings the qubits together along each shortest path, meeting at each point of it: `a` walks first, then `b`. */
  private walk(move: Move, node: GateNode, bit: number, a: number, b: number, aMayWalk: boolean): void {
    const { region, moves } = this;
    const distance = region.distance(a, b);
    if (distance === 1) return this.applyGate(move, node, bit, a, b);
    for (const next of region.neighbours[a]) {
      if (!aMayWalk || region.distance(next, b) >= distance) continue;
      this.walk(moves.swap(move, a, next), node, bit, next, b, true);
      if (!this.looksAhead) return;
    }
    for (const next of region.neighbours[b]) {
      if (region.distance(a, next) < distance) this.walk(moves.swap(move, b, next), node, bit, a, next, false);
    }
  }

  private applyGate(move: Move, node: GateNode, bit: number, a: number, b: number): void {
    if (node.isInBranch) return this.keep(this.moves.meet(move, node, bit, a, b));
    this.keep(this.moves.gate(move, node, bit, a, b));
    // Where the layout is free, two new qubits have already been tried both ways round.
    const isRepeat = !this.start && move.isZero(a) && move.isZero(b);
    if (this.mergesSwaps && !isRepeat) this.keep(this.moves.gateAndSwap(move, node, bit, a, b));
  }
}

/** The last moves of up to `width` routes, the cheapest first. `start`, if given, has each qubit's first site. */
export function route(
  problem: RoutingProblem,
  region: Region,
  settings: RouterSettings,
  width: number,
  start: readonly number[] | null,
): Move[] {
  return new Router(problem, region, settings, start).run(width);
}
