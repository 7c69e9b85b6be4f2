// `evaluate` of a Stim file by itself, and the error against p, through the command.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { evaluateCircuit } from '../../src/index.js';
import { TERMINAL } from '../support/terminal.js';

const SURFACE = packagePath('tests/fixtures/stim/surface.stim');
const folder = mkdtempSync(join(tmpdir(), 'qratchet-stim-'));
afterAll(() => rmSync(folder, { recursive: true }));

function evaluate(args: string[], terminal = {}) {
  const env = { ...process.env, ...terminal, QRATCHET_HOME: folder };
  return spawnSync(process.execPath, [packagePath('bin/qratchet.js'), 'evaluate', ...args], { encoding: 'utf8', env });
}

test('the command and the library give the same for a file by itself', () => {
  const { analysis } = JSON.parse(evaluate([SURFACE]).stdout);
  expect(analysis.delivered.logical_infidelity / 6.178655988e-6).toBeCloseTo(1, 8);
  expect(analysis.faults.distance).toBe(3);
  expect(evaluateCircuit(readFileSync(SURFACE, 'utf8')).analysis).toEqual(analysis);
});

test('a sweep is printed as a table and a plot, and written as both', () => {
  const { stdout } = evaluate([SURFACE, '--sweep', '1e-3,1e-5,1e-4', '--out', folder], TERMINAL);
  expect(stdout.match(/●/g)).toHaveLength(3);
  expect(stdout).toMatch(/│ 0\.0001 .*│ exact .*│ 3 +│/);
  const rows = readFileSync(join(folder, 'sweep.csv'), 'utf8').trim().split('\n');
  const alone = evaluateCircuit(SURFACE, { noise: 'uniform', set: ['physical_error=1e-4'] }).analysis.delivered;
  expect(rows[2]).toBe(`0.0001,${alone.logical_infidelity},,,${alone.yield},exact`);
  expect(readFileSync(join(folder, 'sweep.svg'), 'utf8').match(/<circle/g)).toHaveLength(3);
});

test("a preparation's sweep has what evaluate gives at each p, and needs noise by layer", () => {
  const given = ['plain', '--protocol', 'cz_422', '--device'];
  const { sweep } = JSON.parse(evaluate([...given, 'grid', '--sweep', '0.002']).stdout);
  const { analysis } = JSON.parse(evaluate([...given, 'grid', '--set', 'physical_error=0.002']).stdout);
  expect(sweep).toEqual([{ physical_error: 0.002, ...analysis.delivered }]);
  const refused = evaluate([...given, 'fake_fez', '--sweep']);
  expect([refused.status, refused.stderr]).toEqual([
    2,
    expect.stringContaining('realistic noise has no physical error'),
  ]);
});

test('any other circuit needs a device', () => {
  const { status, stderr } = evaluate([packagePath('protocols/cz_422/plain.qasm')]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--device')]);
});
