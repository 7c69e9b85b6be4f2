// `compile` beside Qiskit's level 3, on random and common circuits: two-qubit gates, and CPU time once warm.
import { table } from '../src/cli/output.js';
import { compileCircuit } from '../src/client/circuits/compile.js';
import { formatNumber } from '../src/common/format.js';
import { geometricMean, median } from '../src/common/statistics.js';
import { runPeer } from './python.js';

/** Three heavy-hex devices, and a square one. */
const DEVICES = ['fake_fez', 'fake_berlin', 'fake_brisbane', 'fake_torino'];

/** A circuit, with Qiskit's two-qubit gates and CPU seconds. */
export interface GeneralCircuit {
  name: string;
  kind: 'random' | 'common';
  device: string;
  qasm: string;
  gates: number;
  seconds: number;
}

/** So many random circuits, and each common one at each width. */
export function generalCircuits(seed: number, random: number, widths: readonly number[]): GeneralCircuit[] {
  return runPeer('general_circuits.py', { seed, random, widths, devices: DEVICES });
}

/** Our time includes reading and writing OpenQASM, which Qiskit's does not. */
function compileTimed({ name, qasm, device }: GeneralCircuit): { gates: number; seconds: number } {
  const start = process.cpuUsage();
  const gates = compileCircuit({ qasm, source: name, device }).two_qubit_count;
  const { user, system } = process.cpuUsage(start);
  return { gates, seconds: (user + system) / 1e6 };
}

export function benchGeneralCircuits(): void {
  const circuits = generalCircuits(0, 100, [4, 6, 8, 10, 16]);
  // The lesser of two runs, as for Qiskit.
  const firstRuns = circuits.map(compileTimed);
  const results = circuits.map((theirs, index) => {
    const { gates, seconds } = compileTimed(theirs);
    const ratio = gates === theirs.gates ? 1 : gates / theirs.gates;
    return { theirs, gates, ratio, seconds: Math.min(seconds, firstRuns[index].seconds) };
  });
  const rows = ['random', 'common'].map((kind) => {
    const own = results.filter(({ theirs }) => theirs.kind === kind);
    const ratios = own.map(({ ratio }) => ratio);
    const figures = [
      Math.max(...ratios),
      geometricMean(ratios.filter((ratio) => ratio > 0)),
      1000 * median(own.map(({ seconds }) => seconds)),
      1000 * median(own.map(({ theirs }) => theirs.seconds)),
    ];
    const noMore = ratios.filter((ratio) => ratio <= 1).length;
    return [kind, `${noMore} of ${own.length}`, ...figures.map((value) => formatNumber(value))];
  });
  console.log(table(['circuits', 'no more gates', 'worst ratio', 'geometric mean', 'median ms', "Qiskit's"], rows));
  for (const { theirs, gates } of results.filter(({ ratio }) => ratio > 1))
    console.log(`${theirs.name}, on ${theirs.device}: ${gates} two-qubit gates against ${theirs.gates}.`);
}
