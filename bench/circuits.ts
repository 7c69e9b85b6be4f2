// `discover --protocol` under `scheduled`, beside the best given design and beside Qiskit. The state oracle judges what it writes.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from 'yaml';
import { table } from '../src/cli/output.js';
import type { Discovery } from '../src/client/discovery.js';
import { formatFixed, formatNumber } from '../src/common/format.js';
import { geometricMean } from '../src/common/statistics.js';
import { packagePath } from '../src/config/files/package.js';
import { evaluateCircuit } from '../src/index.js';
import { Home } from '../tests/support/home.js';
import { runPeer } from './python.js';

interface Delivered {
  acceptance_rate: number;
  codespace_rate: number;
  logical_infidelity: number;
}

const textOf = (path: string): string => readFileSync(packagePath(path), 'utf8');

function askOracle(qasm: string, device: string, protocolFile: string): Delivered {
  const question = { ask: 'delivered', qasm, device, noise: 'scheduled', protocol: parse(textOf(protocolFile)) };
  return runPeer<Delivered[]>('ask_state_oracle.py', [question])[0];
}

/** The whole command, with servers down and nothing cached: the oracle's error, and the cells of `FIGURES`. */
async function discover(protocolFile: string, device: string): Promise<{ error: number; cells: string[] }> {
  const home = new Home();
  try {
    const start = performance.now();
    const search = [
      '--protocol',
      packagePath(protocolFile),
      '--device',
      device,
      '--noise',
      'scheduled',
      '--set',
      'heralded=false',
    ];
    const { winner, circuits }: Discovery = await home.json(['discover', ...search, '--out', 'out']);
    const seconds = (performance.now() - start) / 1000;
    const judged = askOracle(
      readFileSync(resolve(home.folder, circuits.acceptance.path), 'utf8'),
      device,
      protocolFile,
    );
    const error = judged.logical_infidelity;
    const gap = Math.abs(error - winner.metrics.logical_infidelity!).toExponential(0);
    const cells = [
      formatNumber(error, 3),
      formatFixed(judged.acceptance_rate * judged.codespace_rate, 3),
      gap,
      formatFixed(seconds, 0),
    ];
    console.error([protocolFile, device, ...cells].join(' '));
    return { error, cells };
  } finally {
    await home.close();
  }
}

const FIGURES = ['discover', 'yield', 'off the oracle by', 'seconds'];

export async function benchGivenDesigns(): Promise<void> {
  const baseline: { device: string; unitary: number; bare: number }[] = JSON.parse(
    textOf('tests/fixtures/cz-baseline.json'),
  );
  const rows: { cells: string[]; ratios: number[] }[] = [];
  for (const { device, unitary, bare } of baseline) {
    const { error, cells } = await discover('protocols/cz_422.yaml', device);
    rows.push({ cells: [device, formatNumber(unitary, 3), ...cells], ratios: [unitary / error, bare / error] });
  }
  const lines = rows.map(({ cells, ratios }) => [...cells, ...ratios.map((each) => formatFixed(each, 1))]);
  console.log(table(['device', 'unitary', ...FIGURES, 'times less', 'than bare'], lines));
  const [given, bare] = [0, 1].map((place) => formatFixed(geometricMean(rows.map(({ ratios }) => ratios[place])), 1));
  console.log(
    `Geometric means: ${given} times less than the best given design, and ${bare} times less than the bare pair.`,
  );
}

const TEXTBOOK = { t_513: 'fake_fez', t_713: 'fake_kingston', h_412: 'fake_marrakesh', cs_422: 'fake_boston' };

/** The least logical error of five seeds. */
function qiskitError(name: string, device: string): number {
  const protocol = `examples/protocols/${name}.yaml`;
  // Without a barrier before the readout, Qiskit would drop phases that are part of the state.
  const text = textOf(`examples/protocols/${name}.qasm`).replace(/^readout/m, 'barrier q;\nreadout');
  const jobs = [0, 1, 2, 3, 4].map((seed) => ({ device, level: 3, seed, runs: 1, circuits: [text] }));
  const errors = runPeer<{ circuits: string[] }[]>('qiskit_compile.py', jobs).map(({ circuits: [compiled] }) => {
    const qasm = compiled.replace(/^barrier .*\n/gm, '');
    return evaluateCircuit(qasm, { protocol: packagePath(protocol), device, noise: 'scheduled' }).metrics
      .logical_infidelity!;
  });
  return Math.min(...errors);
}

export async function benchTextbookCircuits(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, device] of Object.entries(TEXTBOOK)) {
    const theirs = qiskitError(name, device);
    const { error, cells } = await discover(`examples/protocols/${name}.yaml`, device);
    rows.push([name, device, formatNumber(theirs, 3), ...cells, formatFixed(theirs / error, 1)]);
  }
  console.log(table(['protocol', 'device', 'Qiskit', ...FIGURES, 'times less'], rows));
}
