// `discover` beside Qiskit's median: the logical error of the circuit that it writes, by Aer's density matrix.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { table } from '../src/cli/output.js';
import type { Discovery } from '../src/client/discovery.js';
import { formatFixed, formatNumber } from '../src/common/format.js';
import { geometricMean } from '../src/common/statistics.js';
import { packagePath } from '../src/config/files/package.js';
import { type TStateFields, checksOf } from '../src/protocols/t-422/preparation.js';
import { Home } from '../tests/support/home.js';
import { runPeer } from './python.js';

interface BaselineRow extends Pick<TStateFields, 'verification' | 'ancilla_strategy'> {
  device: string;
  median: { logical_infidelity: number };
}

/** The whole command, with servers down and nothing cached. */
async function discoverRow(row: BaselineRow): Promise<{ found: Discovery; qasm: string; seconds: number }> {
  const pins = [`verification=${row.verification}`, `ancilla_strategy=${row.ancilla_strategy}`, 'noise_model=aer'];
  const home = new Home();
  try {
    const start = performance.now();
    const sets = pins.flatMap((pin) => ['--set', pin]);
    const found: Discovery = await home.json(['discover', '--device', row.device, ...sets, '--out', 'out']);
    const seconds = (performance.now() - start) / 1000;
    return { found, seconds, qasm: readFileSync(resolve(home.folder, found.circuits.acceptance.path), 'utf8') };
  } finally {
    await home.close();
  }
}

export async function benchDiscover(): Promise<void> {
  const baseline: BaselineRow[] = JSON.parse(readFileSync(packagePath('tests/fixtures/qiskit-baseline.json'), 'utf8'));
  const rows = baseline.filter(
    (row) => row.ancilla_strategy === 'dedicated_pair' && ['both', 'none'].includes(row.verification),
  );
  const runs = [];
  for (const row of rows) runs.push({ ...row, ...(await discoverRow(row)) });
  const jobs = runs.map((run) => {
    const rejected = checksOf(run).map((_, bit) => bit);
    return { device: run.device, qasm: run.qasm, state: { syndrome_bits: rejected.length, rejected } };
  });
  const errors = runPeer<{ state_fidelity: number; codespace_rate: number }[]>('ask_oracle.py', jobs).map(
    (judged) => 1 - judged.state_fidelity / judged.codespace_rate,
  );
  const ratios = runs.map((run, i) => run.median.logical_infidelity / errors[i]);
  const lines = runs.map(
    (
      {
        device,
        verification,
        median,
        found: {
          winner: { metrics },
        },
        seconds,
      },
      i,
    ) => [
      device,
      verification,
      ...[median.logical_infidelity, errors[i], ratios[i], metrics.acceptance_rate * metrics.codespace_rate].map(
        (value) => formatNumber(value),
      ),
      formatFixed(seconds, 1),
    ],
  );
  console.log(table(['device', 'checks', 'Qiskit median', 'discover', 'times less', 'yield', 'seconds'], lines));
  const gap = Math.max(...runs.map((run, i) => Math.abs(run.found.winner.metrics.logical_infidelity! - errors[i])));
  console.log(`Geometric mean: ${formatNumber(geometricMean(ratios))} times less logical error.`);
  console.log(`The errors that discover reports are within ${gap.toExponential(1)} of Aer's.`);
}
