import type { Instruction, NonGate } from '../instructions.js';
import { I, type Rotation } from '../rotation.js';

/** A set of a stage's gates is a bit mask. */
const MAX_STAGE_GATES = 24;

/** A two-qubit gate that the router must bring about. */
export interface GateNode {
  /** Its index among the problem's instructions. */
  instruction: number;
  a: number;
  b: number;
  /** The gates of its stage that must come first. */
  predecessors: number;
  /** Those of its qubits, as a mask, that are in an equal mix of |0> and |1> if this is their first gate. */
  balanced: number;
}

/** Gates that may run in any order their predecessors allow, and then the non-gates. */
export interface Stage {
  gates: GateNode[];
  nonGates: { instruction: number; operation: NonGate }[];
}

/** A circuit as the router sees it. */
export interface RoutingProblem {
  width: number;
  instructions: readonly Instruction[];
  stages: Stage[];
}

/** With `reorder`, gates with no one-qubit gate between them are taken to commute, as `simplify` leaves them. */
export function buildRoutingProblem(
  instructions: readonly Instruction[],
  width: number,
  reorder: boolean,
): RoutingProblem {
  const stages: Stage[] = [{ gates: [], nonGates: [] }];
  const prepared = new Array<Rotation>(width).fill(I);
  /** For each qubit, its gates in this stage, and those of them that a new gate must follow. */
  const seen = new Array<number>(width).fill(0);
  const blocking = new Array<number>(width).fill(0);

  instructions.forEach((instruction, index) => {
    const [a, b] = instruction.qubits;
    let stage = stages[stages.length - 1];
    if (instruction.kind === 'rotation') {
      prepared[a] = prepared[a].before(instruction.rotation);
      blocking[a] = seen[a];
    } else if (instruction.kind === 'entangler') {
      if (stage.nonGates.length > 0 || stage.gates.length === MAX_STAGE_GATES) {
        stages.push((stage = { gates: [], nonGates: [] }));
        seen.fill(0);
        blocking.fill(0);
      }
      const bit = 1 << stage.gates.length;
      const balanced = (Number(prepared[a].isHalfFlip) << a) | (Number(prepared[b].isHalfFlip) << b);
      stage.gates.push({
        instruction: index,
        a,
        b,
        predecessors: reorder ? blocking[a] | blocking[b] : bit - 1,
        balanced,
      });
      seen[a] |= bit;
      seen[b] |= bit;
    } else {
      if (instruction.kind === 'reset') prepared[a] = I;
      stage.nonGates.push({ instruction: index, operation: instruction });
    }
  });
  return { width, instructions, stages };
}

/** For each qubit, a mask of the qubits that it shares a gate with. */
export function interactionGraph({ width, stages }: RoutingProblem): number[] {
  const partners = new Array<number>(width).fill(0);
  for (const { a, b } of stages.flatMap(({ gates }) => gates)) {
    partners[a] |= 1 << b;
    partners[b] |= 1 << a;
  }
  return partners;
}
