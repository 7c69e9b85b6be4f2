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
  ['bit c; h $200; c = measure $200;', [], /bad.qasm: fake_fez has no qubit 200/],
  ['x $0;', [], /measures nothing/],
  ['x $0;', ['--noise', 'sheduled'], /Did you mean "scheduled"/],
  ['x $0;', ['--assumed-zz-khz', '3'], /Add --noise realistic/],
  ['x $0;', ['--noise', 'realistic', '--assumed-init-share', '2'], /--assumed-init-share: .*0 to 1/],
])('simulate exits 2 on %s %j', (text, flags, message) => {
  writeFileSync(join(folder, 'bad.qasm'), text);
  const run = qratchet('simulate', join(folder, 'bad.qasm'), '--device', 'fake_fez', ...flags);
  expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('--counts finds the model and the assumption that the counts were drawn under', () => {
  const [circuit, counts] = [join(folder, 'ramsey.qasm'), join(folder, 'counts.json')];
  writeFileSync(circuit, 'bit c; sx $3; delay[4us] $3; sx $3; c = measure $3;');
  const run = (...flags) => JSON.parse(qratchet('simulate', circuit, '--device', 'fake_fez', ...flags).stdout);
  const drawn = run('--noise', 'realistic', '--assumed-offset-khz', '22', '--shots', '100000');
  writeFileSync(counts, JSON.stringify(drawn));
  const { models } = run('--counts', counts, '--assumed-offset-khz', '22').comparison;
  expect(models.realistic.distance).toBeLessThan(4 * models.realistic.shot_noise_distance);
  expect(models.scheduled.distance).toBeGreaterThan(40 * models.scheduled.shot_noise_distance);
  const { assumptions, probabilities } = run('--noise', 'realistic');
  expect(assumptions.sensitivity.by_field.assumed_offset_khz.doubled).toBeCloseTo(
    drawn.probabilities[0] - probabilities[0],
    12,
  );
  writeFileSync(counts, '{"00": 5}');
  expect(qratchet('simulate', circuit, '--device', 'fake_fez', '--counts', counts)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/line 1: "00" is not an outcome/),
  });
});

test('with no device, simulate takes any gates and has no noise', () => {
  const file = join(folder, 'any.qasm');
  writeFileSync(file, 'qubit[3] q; bit c; h q[0]; x q[1]; ccx q[0], q[1], q[2]; c = measure q[2];');
  expectOutcomes(JSON.parse(qratchet('simulate', file).stdout).probabilities, { 0: 0.5, 1: 0.5 }, 1e-12);
  expect(qratchet('simulate', file, '--noise', 'aer').stderr).toMatch(/needs a device/);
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
