import { distinct } from '../../common/collections.js';
import { type Instruction, type NonGate, branchEntanglers } from '../instructions.js';
import { I, type Rotation } from '../rotation.js';

/** A set of a stage's gates is a bit mask. */
const MAX_STAGE_GATES = 24;
/** How many gates past the end of a stage the router may look. */
const UPCOMING_GATES = 16;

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
  /** Whether it is in a branch of the `if` at `instruction`. Then its qubits are only brought together. */
  isInBranch: boolean;
}

/** Gates that may run in any order their predecessors allow, and then the non-gates. */
export interface Stage {
  gates: GateNode[];
  nonGates: { instruction: number; operation: NonGate }[];
  /** The first gates of the stages that follow. */
  upcoming: GateNode[];
}

/** A circuit as the router sees it. */
export interface RoutingProblem {
  width: number;
  instructions: readonly Instruction[];
  stages: Stage[];
}

/**
 * Which two-qubit gates keep their order: all; those that share a qubit; or only those with a one-qubit gate between
 * them, which suits a circuit as `simplify` leaves it.
 */
export type GateOrder = 'as written' | 'by qubit' | 'commuting';

export function buildRoutingProblem(
  instructions: readonly Instruction[],
  width: number,
  order: GateOrder,
): RoutingProblem {
  const stages: Stage[] = [{ gates: [], nonGates: [], upcoming: [] }];
  const prepared = new Array<Rotation>(width).fill(I);
  /** For each qubit, its gates in this stage, and those of them that a gate which commutes must still follow. */
  const seen = new Array<number>(width).fill(0);
  const blocking = new Array<number>(width).fill(0);

  const addGate = (instruction: number, [a, b]: readonly number[], isInBranch: boolean): void => {
    let stage = stages[stages.length - 1];
    if (stage.nonGates.length > 0 || stage.gates.length === MAX_STAGE_GATES) {
      stages.push((stage = { gates: [], nonGates: [], upcoming: [] }));
      seen.fill(0);
      blocking.fill(0);
    }
    const bit = 1 << stage.gates.length;
    const balanced = (Number(prepared[a].isHalfFlip) << a) | (Number(prepared[b].isHalfFlip) << b);
    const earlier = order === 'commuting' ? blocking : seen;
    const predecessors = order === 'as written' || isInBranch ? bit - 1 : earlier[a] | earlier[b];
    stage.gates.push({ instruction, a, b, predecessors, balanced, isInBranch });
    seen[a] |= bit;
    seen[b] |= bit;
  };

  instructions.forEach((instruction, index) => {
    const [a] = instruction.qubits;
    if (instruction.kind === 'rotation') {
      prepared[a] = prepared[a].before(instruction.rotation);
      blocking[a] = seen[a];
    } else if (instruction.kind === 'entangler') {
      addGate(index, instruction.qubits, false);
    } else {
      if (instruction.kind === 'reset') prepared[a] = I;
      const pairs = branchEntanglers(instruction).map(({ qubits }) => qubits.toSorted((x, y) => x - y));
      for (const pair of distinct(pairs)) addGate(index, pair, true);
      stages[stages.length - 1].nonGates.push({ instruction: index, operation: instruction });
    }
  });
  for (let index = stages.length - 1; index > 0; index--) {
    stages[index - 1].upcoming = [...stages[index].gates, ...stages[index].upcoming].slice(0, UPCOMING_GATES);
  }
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
