import { type Operation, gate } from '../../circuit/circuit.js';
import type { CouplingGraph } from '../coupling-graph.js';
import type { Entangler, Instruction, NonGate } from '../instructions.js';
import type { OptimizationLevel } from '../levels.js';
import type { Rotation } from '../rotation.js';
import { collectRuns, commuteRotations } from './one-qubit-runs.js';
import { type FreePhases, NO_FREE_PHASES, synthesizePulses } from './pulses.js';
import { translate } from './translate.js';

function operationOf(instruction: Entangler | NonGate): Operation {
  return instruction.kind === 'entangler' ? gate(instruction.name, instruction.qubits) : instruction;
}

/** Routed instructions as the device's own operations, with site i on `qubits[i]`. */
export function lowerToDevice(
  instructions: readonly Instruction[],
  graph: CouplingGraph,
  qubits: readonly number[],
  level: OptimizationLevel,
  approximationDegree: number,
): Operation[] {
  const pulses = (qubit: number, rotation: Rotation, ends: FreePhases): Operation[] => {
    const allowance = (1 - approximationDegree) * (graph.device.qubits[qubit].gates.sx?.error ?? 0);
    return synthesizePulses(qubit, rotation, ends, allowance);
  };
  const native = translate(instructions, graph, qubits, level.simplify);
  if (!level.simplify) {
    return native.flatMap((instruction) =>
      instruction.kind === 'rotation'
        ? pulses(instruction.qubits[0], instruction.rotation, NO_FREE_PHASES)
        : operationOf(instruction),
    );
  }
  const runs = collectRuns(native);
  if (level.mergeSwaps) commuteRotations(runs);
  const operations: Operation[] = [];
  for (const run of runs) {
    operations.push(...pulses(run.qubit, run.rotation, run));
    if (run.until?.qubits.at(-1) === run.qubit) operations.push(operationOf(run.until));
  }
  return operations;
}
