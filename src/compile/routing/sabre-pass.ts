// One greedy pass of routing, after SABRE (Li, Ding and Xie, 2019): run what can run, then make the swap that brings the
// coming gates nearest for its price. Gates that commute run in any order, and a swap merges into a gate on its pair.
import { Random } from '../../common/random.js';
import type { Patch } from '../layout/patches.js';
import type { Dependencies } from './dependencies.js';

/** What a move is. A `skipped` one was made again later, with a swap. */
export const MOVE = { run: 0, runAndSwap: 1, swap: 2, skipped: 3 } as const;

export interface Pass {
  /** The two-qubit gates that routing added. */
  cost: number;
  /** By qubit: the site that it starts on, and the one that it ends on. */
  start: Int32Array;
  end: Int32Array;
  /** Three numbers each: a `MOVE`, and then a step's index and 0, or the two qubits of a swap. */
  moves: number[];
}

const SWAP_GATES = 3;
/** A spare qubit is always |0>, which saves a gate. */
const SPARE_SWAP_GATES = 2;
/** How many of a qubit's coming gates are looked at. */
const LOOKAHEAD = 8;
const MAX_RANK = 24;
/** Between swaps that are otherwise equal, this favours the gate that is nearer to running. */
const REMAINING_DISTANCE_WEIGHT = 0.2;

/** Draws in [-0.5, 0.5), read in a ring from a random place, since a fresh one for each score would double the time. */
const NOISE_MASK = 1023;
const noiseSource = new Random('swap noise');
const NOISE = Float64Array.from({ length: NOISE_MASK + 1 }, () => noiseSource.uniform() - 0.5);

/** Routes one circuit in one direction, any number of times. Each site holds a qubit; those from `width` on are spare. */
export class SabreRouter {
  private readonly sites: Int32Array;
  private readonly occupants: Int32Array;
  /** By wire: its current group, how many nodes of that are left, and how many of its interactions have run. */
  private readonly group: Int32Array;
  private readonly left: Int32Array;
  private readonly finished: Int32Array;
  /** By node: on how many wires it waits; -1 once it has run. */
  private readonly waiting: Int32Array;
  /** By site: the first move that can still be put off until now, or -1 if no gate has touched the site. */
  private readonly movableFrom: Int32Array;
  /** By pair of sites: the last move that ran a gate there, and its node. */
  private readonly lastMove: Int32Array;
  private readonly lastNode: Int32Array;
  /** By qubit: the group of its last gate. */
  private readonly lastGroup: Int32Array;
  /** How much a gate counts, by how many others must run first on its qubits. */
  private readonly weights = new Float64Array(MAX_RANK + 1);
  private readonly ready: Int32Array;
  private readyCount = 0;
  private readonly wave: Int32Array;
  private patch!: Patch;
  private start!: Int32Array;
  private moves: number[] = [];
  private cost = 0;
  /** What one two-qubit gate is worth, in couplers of distance. */
  private price = 0;
  /** The range of what chance adds to a swap's score. */
  private noise = 0;
  private draw = 0;
  /** By pair of sites: the last choice of a swap in which it was scored. */
  private readonly scoredIn: Int32Array;
  private choice = 0;

  constructor(
    private readonly order: Dependencies,
    private readonly width: number,
    private readonly size: number,
    private readonly isStartFixed: boolean,
  ) {
    this.sites = new Int32Array(size);
    this.occupants = new Int32Array(size);
    this.group = new Int32Array(order.firstGroup.length - 1);
    this.left = new Int32Array(this.group.length);
    this.finished = new Int32Array(size);
    this.waiting = new Int32Array(order.step.length);
    this.movableFrom = new Int32Array(size);
    this.lastMove = new Int32Array(size * size);
    this.lastNode = new Int32Array(size * size);
    this.scoredIn = new Int32Array(size * size);
    this.lastGroup = new Int32Array(size);
    this.ready = new Int32Array(order.step.length);
    this.wave = new Int32Array(order.step.length);
  }

  /** Each pass draws its own discount, price and noise, since no one choice suits every circuit. */
  route(patch: Patch, start: Int32Array, random: Random): Pass {
    this.reset(patch, start);
    const discount = 0.45 + 0.4 * random.uniform();
    for (let rank = 0, weight = 1; rank <= MAX_RANK; rank++, weight *= discount) this.weights[rank] = weight;
    this.price = 0.25 + 0.6 * random.uniform();
    this.noise = 0.05 + 0.4 * random.uniform() ** 2;
    this.draw = random.below(NOISE_MASK + 1);
    for (let idleSwaps = 0; this.readyCount > 0;) {
      if (this.runWave()) idleSwaps = 0;
      else this.swapBest(idleSwaps++ > 2 + this.size / 4);
    }
    return { cost: this.cost, start: this.start, end: this.sites.slice(), moves: this.moves };
  }

  private reset(patch: Patch, start: Int32Array): void {
    this.patch = patch;
    this.start = start.slice();
    this.moves = [];
    this.cost = this.readyCount = 0;
    this.sites.set(start);
    for (let qubit = 0; qubit < this.size; qubit++) this.occupants[start[qubit]] = qubit;
    this.waiting.set(this.order.wireCount);
    this.finished.fill(0);
    this.movableFrom.fill(this.isStartFixed ? 0 : -1);
    this.lastMove.fill(-2);
    this.lastGroup.fill(-1);
    for (let wire = 0; wire < this.group.length; wire++) this.enter(wire, this.order.firstGroup[wire]);
  }

  private enter(wire: number, group: number): void {
    const { firstSlot, node } = this.order;
    this.group[wire] = group;
    this.left[wire] = firstSlot[group + 1] - firstSlot[group];
    for (let slot = firstSlot[group]; slot < firstSlot[group + 1]; slot++) {
      if (--this.waiting[node[slot]] === 0) this.ready[this.readyCount++] = node[slot];
    }
  }

  private distanceOf(node: number): number {
    const { first, second } = this.order;
    return first[node] < 0 ? 1 : this.patch.distances[this.sites[first[node]] * this.size + this.sites[second[node]]];
  }

  /** Runs the ready nodes that need no swap, and merges swaps into them where that pays. False if there is none. */
  private runWave(): boolean {
    const { ready, wave, sites } = this;
    const { first, second } = this.order;
    let count = 0;
    let kept = 0;
    for (let index = 0; index < this.readyCount; index++) {
      if (this.distanceOf(ready[index]) === 1) wave[count++] = ready[index];
      else ready[kept++] = ready[index];
    }
    this.readyCount = kept;
    for (let index = 0; index < count; index++) this.run(wave[index]);
    for (let tries = 0; tries < count; tries++) {
      let best = -1;
      let least = -1e-9;
      for (let index = 0; index < count; index++) {
        const node = wave[index];
        if (first[node] < 0 || !this.canMerge(sites[first[node]], sites[second[node]])) continue;
        const score = this.score(sites[first[node]], sites[second[node]]);
        if (score >= least) continue;
        least = score;
        best = node;
      }
      if (best < 0) break;
      this.swap(sites[first[best]], sites[second[best]]);
    }
    return count > 0;
  }

  private run(node: number): void {
    const { order, moves, size } = this;
    const wires = order.wires[node];
    const isGate = order.first[node] >= 0;
    this.waiting[node] = -1;
    if (isGate) {
      const a = this.sites[wires[0]];
      const b = this.sites[wires[1]];
      this.lastMove[a * size + b] = this.lastMove[b * size + a] = moves.length;
      this.lastNode[a * size + b] = this.lastNode[b * size + a] = node;
    }
    for (let index = 0; index < wires.length; index++) {
      const wire = wires[index];
      if (wire < size && this.lastGroup[wire] !== this.group[wire]) {
        const site = this.sites[wire];
        if (isGate || this.movableFrom[site] >= 0) this.movableFrom[site] = moves.length;
        this.lastGroup[wire] = this.group[wire];
      }
      if (isGate) this.finished[wire]++;
      if (--this.left[wire] === 0) this.enter(wire, this.group[wire] + 1);
    }
    moves.push(MOVE.run, order.step[node], 0);
  }

  /** Whether the last gate between two sites commutes with all that has run on them since. */
  private canMerge(a: number, b: number): boolean {
    const move = this.lastMove[a * this.size + b];
    return move >= this.movableFrom[a] && move >= this.movableFrom[b];
  }

  /** Two qubits that no gate has touched can trade their starting places for nothing. */
  private isFree(a: number, b: number): boolean {
    return this.movableFrom[a] < 0 && this.movableFrom[b] < 0;
  }

  private swapCost(a: number, b: number): number {
    if (this.isFree(a, b)) return 0;
    if (Math.max(this.occupants[a], this.occupants[b]) >= this.width) return SPARE_SWAP_GATES;
    return this.canMerge(a, b) ? this.order.swapCost[this.lastNode[a * this.size + b]] : SWAP_GATES;
  }

  /** The change in the weighted distance to its coming partners, if the qubit on `from` trades places with that on `to`. */
  private change(from: number, to: number): number {
    const { sites, finished, waiting, weights, size } = this;
    const { firstGroup, firstSlot, node, partner, ahead, partnerAhead } = this.order;
    const { distances } = this.patch;
    const qubit = this.occupants[from];
    const end = firstSlot[firstGroup[qubit + 1]];
    let total = 0;
    for (let slot = firstSlot[this.group[qubit]], seen = 0; slot < end && seen < LOOKAHEAD; slot++) {
      const other = partner[slot];
      if (other < 0 || waiting[node[slot]] < 0) continue;
      const own = Math.max(0, ahead[slot] - finished[qubit]);
      if (own > 0) seen++;
      const site = sites[other];
      if (site === to) continue;
      const rank = Math.min(MAX_RANK, own + Math.max(0, partnerAhead[slot] - finished[other]));
      total += weights[rank] * (distances[to * size + site] - distances[from * size + site]);
    }
    return total;
  }

  private score(a: number, b: number): number {
    this.draw = (this.draw + 1) & NOISE_MASK;
    const chance = this.noise * NOISE[this.draw];
    return this.price * this.swapCost(a, b) + this.change(a, b) + this.change(b, a) + chance;
  }

  /** The best swap that brings a ready gate nearer. When `isStuck` only the nearest gate counts, so that one runs soon. */
  private swapBest(isStuck: boolean): void {
    const { ready, sites, size } = this;
    const { distances, neighbours } = this.patch;
    this.choice++;
    let nearest = ready[0];
    for (let index = 1; isStuck && index < this.readyCount; index++) {
      if (this.distanceOf(ready[index]) < this.distanceOf(nearest)) nearest = ready[index];
    }
    let least = Infinity;
    let bestFrom = -1;
    let bestTo = -1;
    for (let index = 0; index < this.readyCount; index++) {
      if (isStuck && ready[index] !== nearest) continue;
      const wires = this.order.wires[ready[index]];
      for (let side = 0; side < 2; side++) {
        const from = sites[wires[side]];
        const goal = sites[wires[1 - side]] * size;
        const around = neighbours[from];
        for (let k = 0; k < around.length; k++) {
          const to = around[k];
          if (distances[goal + to] >= distances[goal + from]) continue;
          const pair = Math.min(from, to) * size + Math.max(from, to);
          if (this.scoredIn[pair] === this.choice) continue;
          this.scoredIn[pair] = this.choice;
          const score = this.score(from, to) + REMAINING_DISTANCE_WEIGHT * distances[goal + to];
          if (score >= least) continue;
          least = score;
          bestFrom = from;
          bestTo = to;
        }
      }
    }
    this.swap(bestFrom, bestTo);
  }

  private swap(a: number, b: number): void {
    const { occupants, moves } = this;
    const first = occupants[a];
    const second = occupants[b];
    this.cost += this.swapCost(a, b);
    if (this.isFree(a, b)) {
      this.start[first] = b;
      this.start[second] = a;
    } else {
      if (this.canMerge(a, b)) {
        const move = this.lastMove[a * this.size + b];
        moves[move] = MOVE.skipped;
        moves.push(MOVE.runAndSwap, moves[move + 1], 0);
      } else {
        moves.push(MOVE.swap, first, second);
      }
      this.movableFrom[a] = this.movableFrom[b] = moves.length;
    }
    occupants[a] = second;
    occupants[b] = first;
    this.sites[first] = b;
    this.sites[second] = a;
  }
}
