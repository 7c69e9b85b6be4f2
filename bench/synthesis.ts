// The first start that is built from each code alone: the CPU time to build the starts, and its figures on all_to_all.
import { table } from '../src/cli/output.js';
import { formatNumber, formatPercent } from '../src/common/format.js';
import { freezeFile } from '../src/experiment/frozen-files.js';
import { yieldOf } from '../src/experiment/metrics.js';
import type { FinalCheck } from '../src/experiment/recipe.js';
import { evaluateCircuit } from '../src/index.js';
import { synthesisePreparations } from '../src/optimiser/synthesis/index.js';
import { protocolOf } from '../src/protocols/index.js';
import { definitionFor } from '../tests/support/codes.js';

const CASES: [name: string, FinalCheck][] = [
  ['zero steane', 'correct'],
  ['zero surface3', 'correct'],
  ['zero hamming', 'correct'],
  ['zero five', 'correct'],
  ['zero colour5', 'correct'],
  ['cz 422', 'detect'],
  ['ccz 832', 'detect'],
  ['H steane', 'detect'],
  ['T rm15', 'detect'],
  ['T five', 'detect'],
];

export function benchSynthesis(): void {
  const rows = CASES.map(([name, finalCheck]) => {
    const protocol = freezeFile('mine', definitionFor(name));
    const start = process.cpuUsage();
    const [{ qasm }] = synthesisePreparations(protocolOf({ protocol }).state, { finalCheck });
    const seconds = process.cpuUsage(start).user / 1e6;
    const set = [`final_check=${finalCheck}`];
    const { placement, metrics, analysis } = evaluateCircuit(qasm, { protocol, device: 'all_to_all', set });
    const figures = [formatNumber(metrics.logical_infidelity!), formatPercent(yieldOf(metrics))];
    return [name, finalCheck, seconds.toFixed(1), `${placement.length}`, `${analysis.faults!.distance}`, ...figures];
  });
  console.log(
    table(['state and code', 'final check', 'seconds', 'qubits', 'fault distance', 'logical error', 'yield'], rows),
  );
}
