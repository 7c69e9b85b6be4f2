import { type Operation, gate } from '../sim/circuit.js';
import type { Graph } from './graph.js';
import type { Level } from './levels.js';
import { EXACT_ENDS, type Ends, pulsesOf } from './pulses.js';
import type { Rotation } from './rotation.js';
import { runsOf } from './runs.js';
import { slide } from './slide.js';
import type { Fence, Link, Step } from './steps.js';
import { translate } from './translate.js';

function operationOf(step: Link | Fence): Operation {
  return step.kind === 'link' ? gate(step.name, step.qubits) : step;
}

/** Routed steps as the device's own operations, with site i on `qubits[i]`. */
export function lower(
  steps: readonly Step[],
  graph: Graph,
  qubits: readonly number[],
  level: Level,
  approximationDegree: number,
): Operation[] {
  const pulses = (qubit: number, rotation: Rotation, ends: Ends): Operation[] => {
    const allowance = (1 - approximationDegree) * (graph.device.qubits[qubit].gates.sx?.error ?? 0);
    return pulsesOf(qubit, rotation, ends, allowance);
  };
  const native = translate(steps, graph, qubits, level.simplify);
  if (!level.simplify) {
    return native.flatMap((step) =>
      step.kind === 'turn' ? pulses(step.qubits[0], step.rotation, EXACT_ENDS) : operationOf(step),
    );
  }
  const runs = runsOf(native);
  if (level.fuse) slide(runs);
  const operations: Operation[] = [];
  for (const run of runs) {
    operations.push(...pulses(run.qubit, run.rotation, run));
    if (run.until?.qubits.at(-1) === run.qubit) operations.push(operationOf(run.until));
  }
  return operations;
}
