import type { Entangler, Instruction, NonGate } from '../instructions.js';
import { I, type Rotation, TOLERANCE, X, Y, Z, rx, rz } from '../rotation.js';
import { type FreePhases, pulseCost } from './pulses.js';

/** All the one-qubit gates between two other operations on a qubit, as one. */
export interface OneQubitRun extends FreePhases {
  qubit: number;
  rotation: Rotation;
  /** The operation that it leads up to; null at the end of the circuit. */
  until: Entangler | NonGate | null;
  /** The qubit's run after that operation. */
  next: OneQubitRun | null;
}

/**
 * A circuit as runs, in the order of the operations that they lead up to. Each operation has one on every qubit.
 * `isFromZero` says whether the qubits start in |0>.
 */
export function collectRuns(instructions: readonly Instruction[], isFromZero: boolean): OneQubitRun[] {
  const runs: OneQubitRun[] = [];
  const open = new Map<number, OneQubitRun>();
  const begin = (qubit: number, freeStart: boolean): OneQubitRun => {
    const run = { qubit, rotation: I, freeStart, freeEnd: false, until: null, next: null };
    open.set(qubit, run);
    return run;
  };
  for (const instruction of instructions) {
    const collapses = instruction.kind === 'measure' || instruction.kind === 'reset';
    for (const qubit of instruction.qubits) {
      const run = open.get(qubit) ?? begin(qubit, isFromZero);
      if (instruction.kind === 'rotation') {
        run.rotation = run.rotation.before(instruction.rotation);
        continue;
      }
      run.until = instruction;
      run.freeEnd = collapses;
      run.next = begin(qubit, collapses);
      runs.push(run);
    }
  }
  return [...runs, ...open.values()];
}

/** How many ways of sharing out a qubit's rotations are followed at once. */
const CHOICES = 5;
const X_ROTATIONS = [0, 1, 2, 3].map((quarters) => rx((quarters * Math.PI) / 2));

/** Whether the run leads up to the target of a `cx` or `ecr`, which commutes with rotations about X and not about Z. */
function meetsTarget({ until, qubit }: OneQubitRun): boolean {
  return until?.kind === 'entangler' && until.name !== 'cz' && until.qubits[1] === qubit;
}

/** Moves each lone `x` through the gate that it leads up to, until it meets another or joins an `sx`. */
function commuteFlips(runs: readonly OneQubitRun[]): void {
  runs.forEach((run, index) => {
    const { until, next } = run;
    if (until?.kind !== 'entangler' || meetsTarget(run) || !run.rotation.isFlip) return;
    const other = runs[until.qubits[0] === run.qubit ? index + 1 : index - 1].next;
    if (next === null || other === null) return;
    run.rotation = run.rotation.before(X);
    next.rotation = (until.name === 'ecr' ? Y : X).before(next.rotation);
    other.rotation = (until.name === 'cz' ? Z : X).before(other.rotation);
  });
}

/** One way to write a qubit's runs up to some gate. */
interface Choice {
  /** What the latest run becomes, and the rotation that it hands through the gate to the next. */
  kept: Rotation;
  handed: Rotation;
  cost: number;
  earlier: Choice | null;
}

/** The rotations that are worth adding to the end of a run, to be undone after its gate. */
function commutingRotations(run: OneQubitRun, whole: Rotation): Rotation[] {
  if (run.until?.kind !== 'entangler') return [I];
  if (!meetsTarget(run)) return [rz(-whole.euler().last), I];
  if (Math.abs(whole.blochX) > 1 - TOLERANCE) return X_ROTATIONS;
  // These take |0> as near as can be to a pole, where it needs no pulse, or to the equator, where it needs one.
  const upright = rx(Math.atan2(whole.blochY, whole.height));
  return [...X_ROTATIONS.map((quarters) => upright.before(quarters)), I];
}

function isSameRotation(a: Rotation, b: Rotation): boolean {
  return Math.abs(a.w * b.w + a.x * b.x + a.z * b.z) > 1 - TOLERANCE;
}

function extend(choices: readonly Choice[], run: OneQubitRun): Choice[] {
  // An `ecr` flips its control, which reverses a rotation about Z.
  const reverses = run.until?.kind === 'entangler' && run.until.name === 'ecr' && !meetsTarget(run);
  const extended: Choice[] = [];
  for (const earlier of choices) {
    const whole = earlier.handed.before(run.rotation);
    for (const added of commutingRotations(run, whole)) {
      const kept = whole.before(added);
      const choice = {
        kept,
        handed: reverses ? added : added.inverse(),
        cost: earlier.cost + pulseCost(kept, run),
        earlier,
      };
      const same = extended.findIndex((other) => isSameRotation(other.handed, choice.handed));
      if (same < 0) extended.push(choice);
      else if (choice.cost < extended[same].cost) extended[same] = choice;
    }
  }
  return extended.length > CHOICES ? extended.sort((a, b) => a.cost - b.cost).slice(0, CHOICES) : extended;
}

/** Shares out one qubit's rotations among its runs, by dynamic programming over what passes through each gate. */
function distributeRotations(wire: readonly OneQubitRun[]): void {
  let choice: Choice | null = wire.reduce(extend, [{ kept: I, handed: I, cost: 0, earlier: null }])[0];
  for (let index = wire.length - 1; index >= 0 && choice !== null; index--) {
    wire[index].rotation = choice.kept;
    choice = choice.earlier;
  }
}

/** Changes the runs, in place, to need fewer pulses, by moving what commutes through the two-qubit gates. */
export function commuteRotations(runs: readonly OneQubitRun[]): void {
  commuteFlips(runs);
  for (const qubit of new Set(runs.map((run) => run.qubit)))
    distributeRotations(runs.filter((run) => run.qubit === qubit));
}
