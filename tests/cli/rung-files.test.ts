import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { loadCheckedConfig } from '../../src/config/files/rung-checks.js';
import { SHIPPED_CONFIGS, loadConfig } from '../../src/config/files/rung-files.js';

const folder = mkdtempSync(join(tmpdir(), 'qratchet-rung-files-'));
afterAll(() => rmSync(folder, { recursive: true }));

const qratchet = (...args) =>
  spawnSync(process.execPath, [packagePath('bin/qratchet.js'), ...args], { cwd: folder, encoding: 'utf8' });

function check(content, sets = []) {
  writeFileSync(join(folder, 'checked.yaml'), content);
  return loadCheckedConfig(join(folder, 'checked.yaml'), { set: sets }).warnings;
}

test('init writes a file that validates, and replaces one only with --force', () => {
  expect(qratchet('init').status).toBe(0);
  const results = JSON.parse(qratchet('validate', 'rung.yaml', '--config', ...SHIPPED_CONFIGS).stdout);
  expect(results[0]).toMatchObject({ file: 'rung.yaml', valid: true, space_size: 32 });
  expect(results.map(({ warnings }) => warnings)).toEqual(Array(7).fill([]));
  expect(qratchet('init')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(qratchet('init', '--force', '--from', 'rung3').status).toBe(0);
  expect(loadConfig(join(folder, 'rung.yaml'))).toEqual(loadConfig('rung3'));
});

test("validate exits 2 with each file's fault", () => {
  writeFileSync(join(folder, 'a.yaml'), 'patience: -1');
  writeFileSync(join(folder, 'b.yaml'), 'rung: 1\ntransfer_backends: [fake_fezz]');
  const { status, stdout, stderr } = qratchet('validate', 'a.yaml', 'rung1', 'b.yaml');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/a.yaml, line 1: patience.*\nb.yaml, line 2: transfer_backends: .*"fake_fez"/);
});

test('what can never run is refused, and what will be passed over is a warning', () => {
  const kyoto = 'bootstrap_incumbent: {target_backend: fake_kyoto}\n';
  expect(() => check(kyoto)).toThrow(/nor can any recipe/);
  expect(() => check('rung: 1', ['target_backend=fake_nowhere'])).toThrow(/^--set: .*Unknown device/);
  expect(() => check('bootstrap_incumbent: {initial_layout: [1, 2]}')).toThrow(/names 2 qubits/);
  expect(check(`${kyoto}search_space: {dimensions: {target_backend: [fake_fez]}}`)[0]).toMatch(/give way/);
  expect(check('transfer_backends: [fake_fez, fake_kyoto]')[0]).toMatch(/fake_kyoto will be left out/);
  expect(check('bootstrap_incumbent: {target_backend: ibm_fez}')[0]).toMatch(/live device/);
});

const SCHEMA = JSON.parse(readFileSync(packagePath('configs/rung.schema.json'), 'utf8'));

test('the schema is current (else: npm run schema)', () => {
  const printed = execFileSync(process.execPath, ['--import', 'tsx', 'scripts/rung-schema.ts'], { cwd: packagePath() });
  expect(SCHEMA).toEqual(JSON.parse(String(printed)));
});

test('docs/rung-files.md names every key', () => {
  const page = readFileSync(packagePath('docs/rung-files.md'), 'utf8');
  const keysOf = ({ properties = {} }) => Object.entries(properties).flatMap(([key, inner]) => [key, ...keysOf(inner)]);
  expect(keysOf(SCHEMA).filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});

test('--version names the release', () => {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  expect(qratchet('--version')).toMatchObject({ status: 0, stdout: expect.stringContaining(`${version}+`) });
});
