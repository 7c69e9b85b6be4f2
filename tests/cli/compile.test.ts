import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { evaluated } from '../experiment/evaluation-helpers.js';
import { CIRCUIT_NAMES } from '../support/t-state.js';

const folder = mkdtempSync(join(tmpdir(), 'qratchet-compile-'));
afterAll(() => rmSync(folder, { recursive: true }));

function compile(out: string, ...args: string[]) {
  const command = [packagePath('bin/qratchet.js'), 'compile', '--config', 'rung1', '--out', join(folder, out), ...args];
  return spawnSync(process.execPath, command, { encoding: 'utf8', env: { ...process.env, QRATCHET_HOME: folder } });
}

it('writes the circuits that an evaluation with the same seed runs, and prints their placement and cost', () => {
  const { status, stdout } = compile('new/deep', '--set', 'optimization_level=0', '--seed', '3');
  expect(status).toBe(0);
  const result = JSON.parse(stdout);
  expect(result.spec.optimization_level).toBe(0);
  const { details, metrics } = evaluated(result.spec, { seed: 3 });
  for (const name of CIRCUIT_NAMES) {
    expect(readFileSync(join(folder, 'new/deep', `${name}.qasm`), 'utf8')).toBe(details.circuits[name].qasm);
  }
  const { two_qubit_count, runtime_estimate, depth } = metrics;
  expect(result.cost).toEqual({ two_qubit_count, runtime_estimate, depth });
  expect([result.placement, result.data_qubits]).toEqual([details.placement, details.data_qubits]);
});

it.each([
  ['target_backend=fake_kyoto', /rung1: the starting recipe is infeasible: .*couplers is dead/],
  ['noise_backend=fake_fez', /infeasible: .*has only cz/],
  ['initial_layout=[0,1,2]', /initial_layout/],
  ['target_backend=fake_brisban', /Did you mean "fake_brisbane"/],
])('refuses %s and writes nothing', (set, message) => {
  const { status, stdout, stderr } = compile('refused', '--set', set);
  expect([status, stdout, existsSync(join(folder, 'refused'))]).toEqual([2, '', false]);
  expect(stderr).toMatch(message);
});

it('refuses a file as its folder', () => {
  writeFileSync(join(folder, 'file'), '');
  const { status, stderr } = compile('file');
  expect([status, stderr]).toEqual([2, expect.stringContaining('--out: cannot write to')]);
});
