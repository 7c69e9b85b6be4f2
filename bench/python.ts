import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { hashOf } from '../src/common/hash.js';
import { packagePath } from '../src/config/files/package.js';

/** Keeps the peers' numerical libraries to one thread, as our side is. */
const ONE_THREAD = {
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  RAYON_NUM_THREADS: '1',
  QISKIT_PARALLEL: 'FALSE',
};

/** A Python with Qiskit and Aer: $QRATCHET_BENCH_PYTHON, or else a throw-away environment, made on first use. */
export function pythonWithQiskit(): string {
  if (process.env.QRATCHET_BENCH_PYTHON) return process.env.QRATCHET_BENCH_PYTHON;
  const requirements = packagePath('bench/tools/requirements.txt');
  const version = hashOf(readFileSync(requirements, 'utf8')).slice(0, 12);
  const folder = join(tmpdir(), `qratchet-peers-${userInfo().uid}-${version}`);
  const python = join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  const complete = join(folder, 'complete');
  if (existsSync(complete) && existsSync(python)) return python;
  console.error(`Installing Qiskit and Aer into ${folder}...`);
  rmSync(folder, { recursive: true, force: true });
  execFileSync('python3', ['-m', 'venv', folder], { stdio: ['ignore', 2, 2] });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', requirements], { stdio: ['ignore', 2, 2] });
  writeFileSync(complete, '');
  return python;
}

/** Runs a script of bench/tools/ on one thread. It reads `input` as JSON and prints JSON. */
export function runPeer<T>(script: string, input: unknown): T {
  const output = execFileSync(pythonWithQiskit(), ['-B', packagePath('bench/tools', script)], {
    input: JSON.stringify(input),
    env: { ...process.env, ...ONE_THREAD },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(output) as T;
}
