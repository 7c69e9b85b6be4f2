import { type Operation, conditional, gate, remapQubits } from '../../circuit/circuit.js';
import { type Instruction, entangler, rotationGate, swapGates } from '../instructions.js';
import { H, I, type Rotation, rz } from '../rotation.js';
import type { Move } from './moves.js';
import type { RoutingProblem } from './problem.js';
import type { Region } from './region.js';

/** A circuit on the sites of a shape, with two-qubit gates only between neighbours. */
export interface Route {
  instructions: Instruction[];
  /** The site that each qubit starts on. */
  start: number[];
  /** The one that it ends on. */
  end: number[];
}

/** Writes out the gates of a route. One-qubit gates wait until they are needed, so a qubit stays |0> while it can. */
class RouteEmitter {
  readonly route: Route = { instructions: [], start: [], end: [] };
  /** The site where the state now on each site began. */
  private readonly origins: number[];
  /** For each qubit, the first of the problem's instructions that may hold an unwritten one-qubit gate. */
  private readonly cursors: number[];

  constructor(
    private readonly problem: RoutingProblem,
    private readonly region: Region,
    private readonly usesZeros: boolean,
  ) {
    this.origins = [...region.qubits.keys()];
    this.cursors = new Array<number>(problem.width).fill(0);
  }

  private write(...instructions: Instruction[]): void {
    this.route.instructions.push(...instructions);
  }

  /** Takes the unwritten one-qubit gates that come before instruction `until`. */
  private pending(qubit: number, until: number): Rotation[] {
    const rotations: Rotation[] = [];
    for (; this.cursors[qubit] < until; this.cursors[qubit]++) {
      const instruction = this.problem.instructions[this.cursors[qubit]];
      if (instruction.kind === 'rotation' && instruction.qubits[0] === qubit) rotations.push(instruction.rotation);
    }
    return rotations;
  }

  flush(state: Move, qubit: number, until: number): void {
    for (const rotation of this.pending(qubit, until)) this.write(rotationGate(state.sites[qubit], rotation));
  }

  emit(move: Move): void {
    const { previous, kind, a, b } = move;
    if (previous === null) return;
    if (kind === 'place') this.route.start[move.subject] = this.origins[a];
    else if (kind === 'swap') this.swap(previous, a, b);
    else if (kind === 'copy') this.copy(previous, move);
    else if (kind !== 'meet') this.instruction(previous, move);
    if (kind === 'swap' || kind === 'merged' || kind === 'copy') {
      [this.origins[a], this.origins[b]] = [this.origins[b], this.origins[a]];
    }
  }

  private swap(state: Move, a: number, b: number): void {
    if (!this.usesZeros || (!state.isZero(a) && !state.isZero(b))) this.write(...swapGates(a, b));
    else if (!state.isZero(a)) this.write(entangler('cx', a, b), entangler('cx', b, a));
    else if (!state.isZero(b)) this.write(entangler('cx', b, a), entangler('cx', a, b));
  }

  /** A `cz` with |+> is a `cx` onto |0> and then H. Either copy can take the H, and the phase that |+> had. */
  private copy(state: Move, { subject, a, b }: Move): void {
    this.flush(state, state.occupants[a], subject);
    const prepared = this.pending(state.occupants[b], subject).reduce((all, next) => all.before(next), I);
    this.write(entangler('cx', a, b), rotationGate(a, H.before(rz(Math.atan2(prepared.blochY, prepared.blochX)))));
  }

  private instruction(state: Move, { kind, subject, a, b, via }: Move): void {
    const instruction = this.problem.instructions[subject];
    for (const qubit of instruction.qubits) this.flush(state, qubit, subject);
    if (kind === 'merged') {
      this.write(rotationGate(b, H), entangler('cx', b, a), entangler('cx', a, b), rotationGate(a, H));
    } else if (kind === 'bridge') {
      this.write(entangler('cx', a, via), entangler('cz', via, b), entangler('cx', a, via));
      if (!state.isZero(via)) this.write(entangler('cz', via, b));
    } else if (instruction.kind === 'entangler') {
      this.write(entangler(instruction.name, a, b));
    } else if (instruction.kind !== 'rotation') {
      const moved = remapQubits(instruction, state.sites);
      if (moved.kind !== 'if') this.write(moved);
      else this.write(conditional(moved.bits, moved.value, this.routeBranch(moved.then), this.routeBranch(moved.else)));
    }
  }

  /** Both branches must leave every qubit where it was, so a distant qubit is swapped to its partner and back. */
  private routeBranch(branch: readonly Operation[]): Operation[] {
    return branch.flatMap((operation) => {
      if (operation.kind !== 'gate' || operation.qubits.length < 2) return operation;
      const path = this.region.path(operation.qubits[0], operation.qubits[1]);
      const swaps = path.slice(0, -2).map((site, step) => gate('swap', [site, path[step + 1]]));
      return [...swaps, { ...operation, qubits: path.slice(-2) }, ...swaps.toReversed()];
    });
  }
}

/** The gates of the route that ends in `last`. With `usesZeros`, a swap with a qubit in |0> takes fewer of them. */
export function emitRoute(problem: RoutingProblem, region: Region, last: Move, usesZeros: boolean): Route {
  const emitter = new RouteEmitter(problem, region, usesZeros);
  const moves: Move[] = [];
  for (let move: Move | null = last; move !== null; move = move.previous) moves.push(move);
  for (const move of moves.reverse()) emitter.emit(move);
  for (let qubit = 0; qubit < problem.width; qubit++) emitter.flush(last, qubit, problem.instructions.length);
  return { ...emitter.route, end: [...last.sites].slice(0, problem.width) };
}
