import { type Move, entry } from './moves.js';
import { MAX_SITES } from './patch.js';
import type { Plan } from './plan.js';
import { H, I, type Rotation, rz } from './rotation.js';
import { type Step, link, moved, swapSteps, turn } from './steps.js';

/** A circuit on the sites of a shape, with two-qubit gates only between neighbours. */
export interface Route {
  steps: Step[];
  /** The site that each qubit starts on. */
  start: number[];
}

/** Writes out the gates of a route. One-qubit gates wait until they are needed, so a qubit stays |0> while it can. */
class Replay {
  readonly route: Route = { steps: [], start: [] };
  /** The site where the state now on each site began. */
  private readonly origins = Array.from({ length: MAX_SITES }, (_, site) => site);
  /** For each qubit, the first of the plan's steps that may hold an unwritten one-qubit gate. */
  private readonly cursors: number[];

  constructor(
    private readonly plan: Plan,
    private readonly usesZeros: boolean,
  ) {
    this.cursors = new Array<number>(plan.width).fill(0);
  }

  private write(...steps: Step[]): void {
    this.route.steps.push(...steps);
  }

  /** Takes the unwritten one-qubit gates that come before step `until`. */
  private due(qubit: number, until: number): Rotation[] {
    const rotations: Rotation[] = [];
    for (; this.cursors[qubit] < until; this.cursors[qubit]++) {
      const step = this.plan.steps[this.cursors[qubit]];
      if (step.kind === 'turn' && step.qubits[0] === qubit) rotations.push(step.rotation);
    }
    return rotations;
  }

  catchUp(state: Move, qubit: number, until: number): void {
    for (const rotation of this.due(qubit, until)) this.write(turn(entry(state.sites, qubit), rotation));
  }

  play(move: Move): void {
    const { previous, kind, a, b } = move;
    if (previous === null) return;
    this.play(previous);
    if (kind === 'place') this.route.start[move.subject] = this.origins[a];
    else if (kind === 'swap') this.swap(previous, a, b);
    else if (kind === 'copy') this.copy(previous, move);
    else this.step(previous, move);
    if (kind === 'swap' || kind === 'merged' || kind === 'copy') {
      [this.origins[a], this.origins[b]] = [this.origins[b], this.origins[a]];
    }
  }

  private swap(state: Move, a: number, b: number): void {
    if (!this.usesZeros || (!state.isZero(a) && !state.isZero(b))) this.write(...swapSteps(a, b));
    else if (!state.isZero(a)) this.write(link('cx', a, b), link('cx', b, a));
    else if (!state.isZero(b)) this.write(link('cx', b, a), link('cx', a, b));
  }

  /** A `cz` with |+> is a `cx` onto |0> and then H. Either copy can take the H, and the phase that |+> had. */
  private copy(state: Move, { subject, a, b }: Move): void {
    this.catchUp(state, entry(state.occupants, a), subject);
    const prepared = this.due(entry(state.occupants, b), subject).reduce((all, next) => all.before(next), I);
    this.write(link('cx', a, b), turn(a, H.before(rz(Math.atan2(prepared.blochY, prepared.blochX)))));
  }

  private step(state: Move, { kind, subject, a, b, via }: Move): void {
    const step = this.plan.steps[subject];
    for (const qubit of step.qubits) this.catchUp(state, qubit, subject);
    if (kind === 'merged') {
      this.write(turn(b, H), link('cx', b, a), link('cx', a, b), turn(a, H));
    } else if (kind === 'bridge') {
      this.write(link('cx', a, via), link('cz', via, b), link('cx', a, via));
      if (!state.isZero(via)) this.write(link('cz', via, b));
    } else if (step.kind === 'link') {
      this.write(link(step.name, a, b));
    } else if (step.kind !== 'turn') {
      const sites = this.cursors.map((_, qubit) => entry(state.sites, qubit));
      this.write(moved(step, sites));
    }
  }
}

/** The gates of the route that ends in `last`. With `usesZeros`, a swap with a qubit in |0> takes fewer of them. */
export function replay(plan: Plan, last: Move, usesZeros: boolean): Route {
  const player = new Replay(plan, usesZeros);
  player.play(last);
  for (let qubit = 0; qubit < plan.width; qubit++) player.catchUp(last, qubit, plan.steps.length);
  return player.route;
}
