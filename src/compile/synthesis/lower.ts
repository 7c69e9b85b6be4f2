import { type Operation, conditional, gate } from '../../circuit/circuit.js';
import type { CouplingGraph } from '../coupling-graph.js';
import { type Entangler, type Instruction, type NonGate, toInstructions } from '../instructions.js';
import type { OptimizationLevel } from '../levels.js';
import type { Rotation } from '../rotation.js';
import { collectRuns, commuteRotations } from './one-qubit-runs.js';
import { type FreePhases, NO_FREE_PHASES, synthesizePulses } from './pulses.js';
import { translate } from './translate.js';

/** Routed instructions as the device's own operations, with site i on `qubits[i]`. A branch is not `isFromZero`. */
export function lowerToDevice(
  instructions: readonly Instruction[],
  graph: CouplingGraph,
  qubits: readonly number[],
  level: OptimizationLevel,
  approximationDegree: number,
  isFromZero = true,
): Operation[] {
  const lowerBranch = (branch: readonly Operation[]): Operation[] =>
    lowerToDevice(toInstructions(branch), graph, [...graph.device.qubits.keys()], level, approximationDegree, false);
  const operationsOf = (instruction: Entangler | NonGate): Operation[] => {
    if (instruction.kind === 'entangler') return [gate(instruction.name, instruction.qubits)];
    if (instruction.kind !== 'if') return [instruction];
    const lowered = conditional(
      instruction.bits,
      instruction.value,
      lowerBranch(instruction.then),
      lowerBranch(instruction.else),
    );
    return lowered.qubits.length > 0 ? [lowered] : [];
  };
  const pulses = (qubit: number, rotation: Rotation, ends: FreePhases): Operation[] => {
    const allowance = (1 - approximationDegree) * (graph.device.qubits[qubit].gates.sx?.error ?? 0);
    return synthesizePulses(qubit, rotation, ends, allowance);
  };
  const native = translate(instructions, graph, qubits, level.simplify);
  if (!level.simplify) {
    return native.flatMap((instruction) =>
      instruction.kind === 'rotation'
        ? pulses(instruction.qubits[0], instruction.rotation, NO_FREE_PHASES)
        : operationsOf(instruction),
    );
  }
  const runs = collectRuns(native, isFromZero);
  if (level.mergeSwaps) commuteRotations(runs);
  const operations: Operation[] = [];
  for (const run of runs) {
    operations.push(...pulses(run.qubit, run.rotation, run));
    if (run.until?.qubits.at(-1) === run.qubit) operations.push(...operationsOf(run.until));
  }
  return operations;
}
