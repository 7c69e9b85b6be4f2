import type { Aim } from './aim.js';
import type { Level } from './levels.js';
import { Move, Mover, NONE, entry } from './moves.js';
import type { Patch } from './patch.js';
import type { Plan, Stage, Task } from './plan.js';

/** The gates that each coupler of distance between a coming task's qubits is expected to cost. */
const LOOKAHEAD = 1.2;

export interface RouterSettings {
  level: Level;
  aim: Aim;
  /** With `basic`, the gates keep their order and the first qubit of each walks to the second. */
  method: 'sabre' | 'basic';
  /** Decides between routes that look equally good. */
  salt: number;
}

function isReady({ done }: Move, task: Task, index: number): boolean {
  return ((done >> index) & 1) === 0 && (task.needs & ~done) === 0;
}

/**
 * A beam search over routes, one two-qubit gate at a time. Unless the layout is fixed, a qubit gets its site at its
 * first gate, so the search finds the placement along with the route.
 */
class Router {
  private readonly mover: Mover;
  private readonly looksAhead: boolean;
  private readonly fuses: boolean;
  /** The cheapest move to each state that the current round has reached. */
  private reached: Move[] = [];
  /** Where in `reached` each state is, by its key. */
  private readonly slots = new Map<number, number>();

  constructor(
    private readonly plan: Plan,
    private readonly patch: Patch,
    private readonly settings: RouterSettings,
    private readonly fixed: boolean,
  ) {
    this.mover = new Mover(patch, settings.level, settings.aim);
    this.looksAhead = settings.method === 'sabre';
    // A fixed layout that needs no routing is left as it is.
    const fits = fixed && plan.stages.every(({ tasks }) => tasks.every(({ a, b }) => patch.distance(a, b) === 1));
    this.fuses = this.looksAhead && settings.level.fuse && !fits;
  }

  run(width: number): Move[] {
    const { plan } = this;
    const qubits = Array.from({ length: plan.width }, (_, qubit) => qubit);
    const start = new Move(null, 'start', NONE, NONE, NONE);
    let beam = [this.fixed ? this.settle(start, qubits) : start];
    for (const stage of plan.stages) {
      for (let left = stage.tasks.length; left > 0; left--)
        beam = this.round(this.best(beam, stage.tasks, width), stage);
      for (let index = 0; index < beam.length; index++) beam[index] = this.close(beam[index], stage);
    }
    const finished = this.best(beam, [], width).map((move) => this.settle(move, qubits));
    return finished.sort((a, b) => a.cost - b.cost);
  }

  /** Every state that one more task leads to. */
  private round(beam: readonly Move[], stage: Stage): Move[] {
    this.reached = [];
    this.slots.clear();
    for (let index = 0; index < beam.length; index++) this.advance(beam[index], stage.tasks);
    return this.reached;
  }

  /** Gives each of `qubits` that has no site the first unused one. */
  private settle(from: Move, qubits: readonly number[]): Move {
    let move = from;
    for (const qubit of qubits) {
      for (let site = 0; entry(move.sites, qubit) === NONE; site++) {
        if (entry(move.occupants, site) === NONE) move = this.mover.place(move, qubit, site);
      }
    }
    return move;
  }

  private close(from: Move, stage: Stage): Move {
    let move = from;
    for (const { step, fence } of stage.fences) move = this.mover.fence(this.settle(move, fence.qubits), step, fence);
    move.done = 0;
    return move;
  }

  /** Names a state. Two states rarely share a name, and then the search only loses the dearer. */
  private keyOf(move: Move): number {
    const mixed = Math.imul(move.sites ^ this.settings.salt, 0x9e3779b1);
    return Math.imul(mixed ^ (mixed >>> 15) ^ move.done, 0x85ebca6b) >> 2;
  }

  private keep(move: Move): void {
    const key = this.keyOf(move);
    const slot = this.slots.get(key);
    if (slot === undefined) this.slots.set(key, this.reached.push(move) - 1);
    else if (move.cost < this.reached[slot].cost - 1e-12) this.reached[slot] = move;
  }

  /** How many sites lie between a task's qubits, if one with no site takes the nearest. */
  private gap(move: Move, task: Task): number {
    const a = entry(move.sites, task.a);
    const b = entry(move.sites, task.b);
    if (a !== NONE && b !== NONE) return this.patch.distance(a, b) - 1;
    return a === b ? 0 : this.distanceToUnused(move, Math.min(a, b)) - 1;
  }

  /** The cost so far, and a guess at what the distances of the unfinished tasks will add. */
  private outlook(move: Move, tasks: readonly Task[]): number {
    let gaps = 0;
    for (let index = 0; index < tasks.length; index++) {
      if (((move.done >> index) & 1) === 0) gaps += this.gap(move, tasks[index]);
    }
    // The key, which the seed stirs, breaks ties.
    return move.cost + LOOKAHEAD * this.patch.typicalError * gaps + 1e-19 * this.keyOf(move);
  }

  private best(moves: Move[], tasks: readonly Task[], width: number): Move[] {
    if (moves.length <= width) return moves;
    const outlooks = new Float64Array(moves.length);
    for (let index = 0; index < moves.length; index++) outlooks[index] = this.outlook(moves[index], tasks);
    const worst = outlooks.slice().sort()[width - 1];
    const kept: Move[] = [];
    for (let index = 0; index < moves.length; index++) if (outlooks[index] <= worst) kept.push(moves[index]);
    return kept;
  }

  private distanceToUnused(move: Move, from: number): number {
    let nearest = NONE;
    for (let site = 0; site < this.patch.size; site++) {
      if (entry(move.occupants, site) === NONE) nearest = Math.min(nearest, this.patch.distance(from, site));
    }
    return nearest;
  }

  /** Tries the tasks that are ready and whose qubits are nearest. */
  private advance(move: Move, tasks: readonly Task[]): void {
    let least = NONE;
    for (let index = 0; index < tasks.length; index++) {
      if (isReady(move, tasks[index], index)) least = Math.min(least, this.gap(move, tasks[index]));
    }
    // A swap merged into the nearer gate is the cheaper way to a further one. Without those, a detour can pay.
    const widest = this.fuses ? least : least + 1;
    for (let index = 0; index < tasks.length; index++) {
      const task = tasks[index];
      if (isReady(move, task, index) && this.gap(move, task) <= widest) this.place(move, task, 1 << index);
    }
  }

  /** Tries each unused site for a task's first new qubit, and each nearest one for a qubit that joins another. */
  private place(move: Move, task: Task, bit: number): void {
    const a = entry(move.sites, task.a);
    const b = entry(move.sites, task.b);
    if (a !== NONE && b !== NONE) return this.connect(move, task, bit, a, b);
    const partner = Math.min(a, b);
    const nearest = partner === NONE ? NONE : this.distanceToUnused(move, partner);
    for (let site = 0; site < this.patch.size; site++) {
      if (entry(move.occupants, site) !== NONE) continue;
      if (partner !== NONE && this.patch.distance(partner, site) > nearest) continue;
      this.place(this.mover.place(move, a === NONE ? task.a : task.b, site), task, bit);
    }
  }

  private connect(move: Move, task: Task, bit: number, a: number, b: number): void {
    const { patch, mover } = this;
    if (this.fuses && patch.distance(a, b) === 2) {
      for (const via of patch.neighbours[a]) {
        if (patch.distance(via, b) !== 1) continue;
        this.keep(mover.bridge(move, task, bit, a, via, b));
        if (move.isZero(via)) this.keep(mover.bridge(move, task, bit, b, via, a));
      }
    }
    this.walk(move, task, bit, a, b, true);
  }

  /** Brings the qubits together along each shortest path, meeting at each point of it: `a` walks first, then `b`. */
  private walk(move: Move, task: Task, bit: number, a: number, b: number, aMayWalk: boolean): void {
    const { patch, mover } = this;
    const distance = patch.distance(a, b);
    if (distance === 1) return this.meet(move, task, bit, a, b);
    for (const next of patch.neighbours[a]) {
      if (!aMayWalk || patch.distance(next, b) >= distance) continue;
      this.walk(mover.swap(move, a, next), task, bit, next, b, true);
      if (!this.looksAhead) return;
    }
    for (const next of patch.neighbours[b]) {
      if (patch.distance(a, next) < distance) this.walk(mover.swap(move, b, next), task, bit, a, next, false);
    }
  }

  private meet(move: Move, task: Task, bit: number, a: number, b: number): void {
    this.keep(this.mover.gate(move, task, bit, a, b));
    // Where the layout is free, two new qubits have already been tried both ways round.
    const isRepeat = !this.fixed && move.isZero(a) && move.isZero(b);
    if (this.fuses && !isRepeat) this.keep(this.mover.gateAndSwap(move, task, bit, a, b));
  }
}

/** The last moves of up to `width` routes, the cheapest first. With `fixed`, qubit i starts on site i. */
export function route(plan: Plan, patch: Patch, settings: RouterSettings, width: number, fixed: boolean): Move[] {
  return new Router(plan, patch, settings, fixed).run(width);
}
