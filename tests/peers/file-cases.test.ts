// Each small input of ../shared/reference/files, through the command, against the result that Qiskit gives for it.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { summariseDevice } from '../../src/devices/summary.js';

const folder = packagePath('../shared/reference/files');
const cases = Object.entries<Record<string, never>>(JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8')));

const farthest = (ours: number[], theirs: number[]): number =>
  Math.max(...theirs.map((value, i) => Math.abs(ours[i] - value)));
const entries = ({ real, imag }): number[] => [real, imag].flat(2);

test.each(cases)('%s', (_name, right) => {
  const args = [packagePath('bin/qratchet.js'), ...String(right.command).split(' ')];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  expect(status, stderr).toBe(right.exit_code ?? 0);
  if (right.exit_code) {
    expect(stderr).toMatch(/shares.*numbers of shots/);
    return void expect(stderr).not.toContain(right.message_must_not_contain);
  }
  const result = JSON.parse(stdout);
  const tolerance = right.tolerance ?? 1e-9;
  if (right.probabilities) {
    const keys = Object.keys({ ...result.probabilities, ...(right.probabilities as object) });
    const [ours, theirs] = [result, right].map(({ probabilities }) => keys.map((key) => probabilities[key] ?? 0));
    expect(farthest(ours, theirs)).toBeLessThan(tolerance);
  } else {
    expect(farthest(entries(result.state), entries(right.state))).toBeLessThan(tolerance);
  }
  if (right.qubits) expect(result.qubits).toEqual(right.qubits);
  if (right.fidelity) expect(result.fidelity).toBeCloseTo(right.fidelity, 9);
});

test.each([
  'ibm_fez_calibrations_2026-05-05T08_00_06Z.csv',
  'ibm_kingston_calibrations_2026-06-11T06_33_42Z.csv',
  'ibm_marrakesh_calibrations_2026-05-05T04_18_17Z.csv',
])("IBM's own %s has the couplers of its device", (file) => {
  const device = loadDevice(join(folder, '../calibration-csv', file));
  const pairsOf = ({ couplers }): string[] => couplers.map(({ gate, qubits }) => `${gate} ${qubits}`).sort();
  expect(pairsOf(device)).toEqual(pairsOf(loadDevice(device.name.replace('ibm', 'fake'))));
  expect(file).toContain(device.calibratedAt.replaceAll(':', '_'));
  const { median_two_qubit_error, median_t1_seconds } = summariseDevice(device);
  expect([Math.round(Math.log10(median_t1_seconds!)), Math.floor(Math.log10(median_two_qubit_error!))]).toEqual([
    -4, -3,
  ]);
});
