import type { Ends } from './pulses.js';
import { I, type Rotation } from './rotation.js';
import type { Fence, Link, Step } from './steps.js';

/** All the one-qubit gates between two other operations on a qubit, as one. */
export interface Run extends Ends {
  qubit: number;
  rotation: Rotation;
  /** The operation that it leads up to; null at the end of the circuit. */
  until: Link | Fence | null;
  /** The qubit's run after that operation. */
  next: Run | null;
}

/** A circuit as runs, in the order of the operations that they lead up to. Each operation has one on every qubit. */
export function runsOf(steps: readonly Step[]): Run[] {
  const runs: Run[] = [];
  const open = new Map<number, Run>();
  const begin = (qubit: number, freeStart: boolean): Run => {
    const run = { qubit, rotation: I, freeStart, freeEnd: false, until: null, next: null };
    open.set(qubit, run);
    return run;
  };
  for (const step of steps) {
    const collapses = step.kind === 'measure' || step.kind === 'reset';
    for (const qubit of step.qubits) {
      const run = open.get(qubit) ?? begin(qubit, true);
      if (step.kind === 'turn') {
        run.rotation = run.rotation.before(step.rotation);
        continue;
      }
      run.until = step;
      run.freeEnd = collapses;
      run.next = begin(qubit, collapses);
      runs.push(run);
    }
  }
  return [...runs, ...open.values()];
}
