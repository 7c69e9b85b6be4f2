import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir, userInfo } from 'node:os';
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

/** A throw-away environment with the packages that a file of bench/tools/ lists. It is made on first use. */
function environment(requirementsFile: string, packages: string, findPython: () => string): string {
  const requirements = packagePath('bench/tools', requirementsFile);
  const version = hashOf(readFileSync(requirements, 'utf8')).slice(0, 12);
  const folder = join(tmpdir(), `qratchet-peers-${userInfo().uid}-${version}`);
  const python = join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  const complete = join(folder, 'complete');
  if (existsSync(complete) && existsSync(python)) return python;
  const base = findPython();
  console.error(`Installing ${packages} into ${folder}...`);
  rmSync(folder, { recursive: true, force: true });
  execFileSync(base, ['-m', 'venv', folder], { stdio: ['ignore', 2, 2] });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', requirements], { stdio: ['ignore', 2, 2] });
  writeFileSync(complete, '');
  return python;
}

/** A Python with Qiskit and Aer: $QRATCHET_BENCH_PYTHON, or else a throw-away environment. */
export function pythonWithQiskit(): string {
  return process.env.QRATCHET_BENCH_PYTHON || environment('requirements.txt', 'Qiskit and Aer', () => 'python3');
}

/** The first Python of 3.12 or later on PATH, or else among pyenv's. */
function recentPython(): string {
  const pyenv = join(process.env.PYENV_ROOT ?? join(homedir(), '.pyenv'), 'versions');
  const installed = existsSync(pyenv) ? readdirSync(pyenv).map((version) => join(pyenv, version, 'bin/python')) : [];
  const isRecent = (python: string): boolean =>
    spawnSync(python, ['-c', 'import ensurepip, sys; sys.exit(sys.version_info < (3, 12))']).status === 0;
  const found = ['python3.12', 'python3.13', 'python3', ...installed].find(isRecent);
  if (found) return found;
  throw new Error(
    'Clifft needs Python 3.12 or later, with venv, and there is none on PATH or in pyenv. Install one, or set ' +
      'QRATCHET_STIM_PYTHON to a Python that has the packages of bench/tools/requirements-stim.txt.',
  );
}

/** A Python with Stim and Clifft: $QRATCHET_STIM_PYTHON, or else a throw-away environment. */
export function pythonWithStim(): string {
  return process.env.QRATCHET_STIM_PYTHON || environment('requirements-stim.txt', 'Stim and Clifft', recentPython);
}

/** Runs a script of bench/tools/ on one thread. It reads `input` as JSON and prints JSON. */
export function runPeer<T>(script: string, input: unknown, python = pythonWithQiskit()): T {
  const output = execFileSync(python, ['-B', packagePath('bench/tools', script)], {
    input: JSON.stringify(input),
    env: { ...process.env, ...ONE_THREAD },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(output) as T;
}

/** The same for a script that needs Stim or Clifft. */
export function runStimPeer<T>(script: string, input: unknown): T {
  return runPeer(script, input, pythonWithStim());
}
