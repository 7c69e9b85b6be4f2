// The simulator beside Qiskit Aer, on the reference circuits of five qubits or more.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Circuit, type Operation, type Outcomes, gate, measure } from '../src/circuit/circuit.js';
import { parseQasm } from '../src/circuit/qasm/parse.js';
import { toQasm } from '../src/circuit/qasm/write.js';
import { table } from '../src/cli/output.js';
import { placePreparation } from '../src/client/preparations/evaluate.js';
import { formatFixed, formatNumber } from '../src/common/format.js';
import { geometricMean, median } from '../src/common/statistics.js';
import { loadDevice } from '../src/config/files/devices.js';
import { packagePath } from '../src/config/files/package.js';
import type { Device } from '../src/devices/device.js';
import { evaluateRecipe } from '../src/experiment/evaluate.js';
import { simulateForRanking } from '../src/experiment/measurement/exact-run.js';
import { simulate } from '../src/sim/simulate.js';
import { cpuSeconds } from './cpu-time.js';
import { runPeer } from './python.js';

const AER_RUNS = 5;
const OUR_RUNS = 31;

interface Case {
  name: string;
  qasm: string;
  circuit: Circuit;
  device: Device;
  qubits: number;
  expected: Outcomes;
}

function referenceCases(): Case[] {
  const folder = packagePath('tests/fixtures/circuits');
  const names = readdirSync(folder).flatMap((file) => (file.endsWith('.qasm') ? [file.slice(0, -5)] : []));
  return names.map((name) => {
    const qasm = readFileSync(join(folder, `${name}.qasm`), 'utf8');
    const answer = JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));
    const circuit = parseQasm(qasm, name);
    const active = circuit.operations.filter(({ kind }) => kind !== 'delay' && kind !== 'barrier');
    const qubits = new Set(active.flatMap((operation) => operation.qubits)).size;
    return { name, qasm, circuit, device: loadDevice(answer.device), qubits, expected: answer.probabilities };
  });
}

/** From the parsed circuit to its probabilities: noise, planning and the run, with nothing kept between runs. */
function ourSeconds({ circuit, device }: Case): number {
  const timeOne = (): number => {
    const start = performance.now();
    simulate(circuit, device, 'aer');
    return (performance.now() - start) / 1000;
  };
  return median(Array.from({ length: OUR_RUNS }, timeOne));
}

function largestError({ circuit, device, expected }: Case): number {
  const ours = simulate(circuit, device, 'aer');
  return Math.max(
    ...Object.keys({ ...ours, ...expected }).map((bits) => Math.abs((ours[bits] ?? 0) - (expected[bits] ?? 0))),
  );
}

/** Ten qubits in a line, all entangled at once, four of them measured on the way. */
function tenQubitCircuit(): Circuit {
  const qubits = [...Array(10).keys()];
  const layer: Operation[] = [
    ...qubits.flatMap((qubit) => [gate('rz', [qubit], [0.3 + qubit]), gate('sx', [qubit])]),
    ...qubits.slice(1).map((qubit) => gate('cz', [qubit - 1, qubit])),
  ];
  const layers = (count: number): Operation[] => Array.from({ length: count }, () => layer).flat();
  const early = [1, 3, 6, 8].map((qubit, i) => measure(qubit, 10 + i));
  const operations = [...layers(10), ...early, ...layers(10), ...qubits.map((qubit) => measure(qubit, qubit))];
  return { registers: [{ name: 'c', size: 14 }], operations };
}

/** The most memory that a whole `qratchet simulate` process holds. */
function peakMegabytes(circuit: Circuit): number {
  const folder = mkdtempSync(join(tmpdir(), 'qratchet-bench-'));
  try {
    const file = join(folder, 'circuit.qasm');
    const report = join(folder, 'peak');
    writeFileSync(file, toQasm(circuit));
    const probe = `import { writeFileSync } from 'node:fs';
      process.on('exit', () => writeFileSync(${JSON.stringify(report)}, String(process.resourceUsage().maxRSS)));`;
    const command = [packagePath('bin/qratchet.js'), 'simulate', file, '--device', 'fake_fez'];
    execFileSync(process.execPath, ['--import', `data:text/javascript,${encodeURIComponent(probe)}`, ...command], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    return (Number(readFileSync(report, 'utf8')) * 1024) / 1e6;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The eight-qubit `unitary` design. The peers get `aer` noise, which has fewer channels than `scheduled`. */
function benchEightQubits(): void {
  const path = packagePath('tests/fixtures/placed/boston-unitary.qasm');
  const { protocol, spec, compiled } = placePreparation({ circuit: path, protocol: 'cz_422', device: 'fake_boston' });
  const device = loadDevice('fake_boston');
  const qasm = readFileSync(path, 'utf8');
  const circuit = parseQasm(qasm, path);
  const jobs = [{ device: device.name, qasm, runs: AER_RUNS }];
  const [aer] = runPeer<number[]>('time_aer.py', jobs);
  const [qulacs] = runPeer<({ seconds: number; difference: number } | null)[]>('time_qulacs.py', jobs);
  const [outcomes, ranking, whole] = cpuSeconds([
    () => simulate(circuit, device, 'aer'),
    () => simulateForRanking(protocol, compiled, device, 'scheduled'),
    () => evaluateRecipe(protocol, spec, () => device, { seed: 0, evaluation: 'exact', calibration_drift: 0 }),
  ]);
  const rows = Object.entries({
    'Aer: outcomes, aer noise': aer,
    ...(qulacs && { 'Qulacs: the same': qulacs.seconds }),
    'qratchet: the same': outcomes,
    'qratchet: accepted state, scheduled': ranking,
    'qratchet: whole recipe, scheduled': whole,
  }).map(([name, seconds]) => [name, formatNumber(1000 * seconds, 3), formatNumber(aer / seconds, 3)]);
  console.log(table(['boston-unitary, 8 qubits', 'ms', 'times as fast as Aer'], rows));
  console.log(
    qulacs
      ? `Qulacs differs from Aer by ${qulacs.difference.toExponential(1)}.`
      : 'Qulacs is left out: that Python does not have it.',
  );
}

export function benchSimulator(): void {
  benchEightQubits();
  const cases = referenceCases().filter(({ qubits }) => qubits >= 5);
  const jobs = cases.map(({ device, qasm }) => ({ device: device.name, qasm, runs: AER_RUNS }));
  const aer = runPeer<number[]>('time_aer.py', jobs);
  // Each side warms up first: Aer with one run of each circuit, and ours with one pass for V8 to compile it.
  cases.forEach(ourSeconds);
  const ours = cases.map(ourSeconds);
  const ratios = aer.map((seconds, i) => seconds / ours[i]);
  const rows = cases.map(({ name, qubits }, i) => [
    name,
    qubits,
    ...[1000 * aer[i], 1000 * ours[i], ratios[i]].map((value) => formatNumber(value)),
  ]);
  console.log(table(['circuit', 'qubits', 'Aer, ms', 'qratchet, ms', 'times as fast'], rows));
  console.log(`Geometric mean: ${formatFixed(geometricMean(ratios), 1)} times as fast as Aer.`);
  console.log(`Largest difference in a probability: ${Math.max(...cases.map(largestError)).toExponential(1)}.`);
  console.log(
    `Ten qubits, four measured mid-circuit: ${formatFixed(peakMegabytes(tenQubitCircuit()), 0)} MB at the peak.`,
  );
}
