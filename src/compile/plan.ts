import { I, type Rotation } from './rotation.js';
import type { Fence, Step } from './steps.js';

/** A set of a stage's tasks is a bit mask. */
const MAX_TASKS = 24;

/** A two-qubit gate that the router must bring about. */
export interface Task {
  /** Its index among the plan's steps. */
  step: number;
  a: number;
  b: number;
  /** The tasks of its stage that must come first. */
  needs: number;
  /** Those of its qubits, as a mask, that are in an equal mix of |0> and |1> if this is their first task. */
  balanced: number;
}

/** Tasks that may run in any order their needs allow, and then fences. */
export interface Stage {
  tasks: Task[];
  fences: { step: number; fence: Fence }[];
}

/** A circuit as the router sees it. */
export interface Plan {
  width: number;
  steps: readonly Step[];
  stages: Stage[];
}

/** With `reorder`, gates with no one-qubit gate between them are taken to commute, as `simplify` leaves them. */
export function planOf(steps: readonly Step[], width: number, reorder: boolean): Plan {
  const stages: Stage[] = [{ tasks: [], fences: [] }];
  const prepared = new Array<Rotation>(width).fill(I);
  /** For each qubit, its tasks in this stage, and those of them that a new task must follow. */
  const seen = new Array<number>(width).fill(0);
  const blocking = new Array<number>(width).fill(0);

  steps.forEach((step, index) => {
    const [a, b] = step.qubits;
    let stage = stages[stages.length - 1];
    if (step.kind === 'turn') {
      prepared[a] = prepared[a].before(step.rotation);
      blocking[a] = seen[a];
    } else if (step.kind === 'link') {
      if (stage.fences.length > 0 || stage.tasks.length === MAX_TASKS) {
        stages.push((stage = { tasks: [], fences: [] }));
        seen.fill(0);
        blocking.fill(0);
      }
      const bit = 1 << stage.tasks.length;
      const balanced = (Number(prepared[a].isHalfFlip) << a) | (Number(prepared[b].isHalfFlip) << b);
      stage.tasks.push({ step: index, a, b, needs: reorder ? blocking[a] | blocking[b] : bit - 1, balanced });
      seen[a] |= bit;
      seen[b] |= bit;
    } else {
      if (step.kind === 'reset') prepared[a] = I;
      stage.fences.push({ step: index, fence: step });
    }
  });
  return { width, steps, stages };
}
