import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { REFERENCE_CIRCUITS, expectOutcomes } from '../sim/helpers.js';

const folder = mkdtempSync(join(tmpdir(), 'qratchet-simulate-'));
afterAll(() => rmSync(folder, { recursive: true }));

function qratchet(...args) {
  const env = { ...process.env, QRATCHET_HOME: folder };
  return spawnSync(process.execPath, [packagePath('bin/qratchet.js'), ...args], { encoding: 'utf8', env });
}

test("simulate prints Aer's probabilities and seeded counts, and warns of a dead qubit", () => {
  const { path, probabilities } = REFERENCE_CIRCUITS.find(({ file }) => file === 'kingston-no-t1.qasm')!;
  const [first, other] = ['1', '2'].map((seed) =>
    qratchet('simulate', path, '--device', 'FakeKingston', '--shots', '1000000', '--seed', seed),
  );
  const result = JSON.parse(first.stdout);
  expectOutcomes(result.probabilities, probabilities, 1e-8);
  expect(Object.values(result.counts).reduce((a, b) => a + b)).toBe(1e6);
  expect(JSON.parse(other.stdout).counts).not.toEqual(result.counts);
  expect(first.stderr).toMatch(/warning: .*qubit 146/);
});

test.each([
  ['bit c; h $0; c = measure $0;', [], /bad.qasm: fake_fez has no h/],
  ['x $0;', [], /measures nothing/],
  ['x $0;', ['--noise', 'sheduled'], /Did you mean "scheduled"/],
])('simulate exits 2 on %s %j', (text, flags, message) => {
  writeFileSync(join(folder, 'bad.qasm'), text);
  const run = qratchet('simulate', join(folder, 'bad.qasm'), '--device', 'fake_fez', ...flags);
  expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('devices lists all 15, with their gates and dead parts', () => {
  const list = JSON.parse(qratchet('devices').stdout);
  const named = Object.fromEntries(list.map((device) => [device.name, device]));
  expect(list).toHaveLength(15);
  expect(named.fake_kyoto).toMatchObject({ couplers: 144, median_two_qubit_error: null });
  expect(named.fake_kyoto.dead_couplers).toHaveLength(144);
  expect(named.fake_kingston.dead_qubits).toContain(146);
  expect(named.fake_berlin.gates).toEqual(['cz', 'rz', 'id', 'sx', 'x']);
});
