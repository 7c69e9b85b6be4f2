import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { Random, loadDevice, parseQasm, sampleCounts, simulate } from '../../src/index.js';

const cwd = mkdtempSync(join(tmpdir(), 'qratchet-fit-'));
afterAll(() => rmSync(cwd, { recursive: true }));
const write = (name, text) => writeFileSync(join(cwd, name), text);
const qratchet = (...args) => spawnSync('node', [packagePath('bin/qratchet.js'), ...args], { cwd, encoding: 'utf8' });
const json = (...args) => JSON.parse(qratchet(...args, '--json').stdout);

const H_412 = ['examples/protocols/h_412.qasm', 'examples/protocols/h_412.yaml'].map((path) => packagePath(path));
const evaluate = (circuit, device, ...more) =>
  json('evaluate', circuit, '--protocol', H_412[1], '--device', device, ...more);
const errorOn = (device, ...more) => evaluate('out/acceptance.qasm', device, ...more).metrics.logical_infidelity;
let pair;

beforeAll(() => {
  evaluate(H_412[0], 'fake_fez', '--out', 'out');
  const files = readdirSync(join(cwd, 'out')).filter((file) => file.endsWith('.qasm'));
  const circuits = files.map((file) => parseQasm(readFileSync(join(cwd, 'out', file), 'utf8')));
  pair = circuits[0].operations.find(({ name }) => name === 'cz').qubits.toSorted((a, b) => a - b);
  const calibration = loadDevice('fake_fez');
  const couplers = calibration.couplers.map((each) =>
    each.qubits.every((qubit) => pair.includes(qubit)) ? { ...each, error: 5 * each.error } : each,
  );
  const truth = { ...calibration, couplers };
  write('truth.json', JSON.stringify(truth));
  const counts = circuits.map((circuit, k) => [
    files[k],
    sampleCounts(simulate(circuit, truth, 'realistic'), 50_000, new Random(k)),
  ]);
  write('counts.json', JSON.stringify(Object.fromEntries(counts)));
  write('one.qasm', 'bit[2] c; x $0; c[0] = measure $0;');
  write('one.json', '{"01": 990, "00": 10}');
  write('turned.json', '{"10": 990, "00": 10}');
  write('logical.qasm', 'qubit q; bit c; h q; c = measure q;');
  write('alone.qasm', 'bit c; c = measure $0;');
  mkdirSync(join(cwd, 'pulled'));
  write('pulled/props_x.json', '{}');
}, 120_000);

test('the folder that evaluate wrote is fitted, and the fitted folder serves as a device', () => {
  const fit = json('fit', 'out', '--counts', 'counts.json', '--out', 'mine');
  expect(fit.worse_than_calibrated).toEqual([`coupler ${pair.join('-')}`]);
  const [calibrated, fitted, truth] = ['fake_fez', 'mine', 'truth.json'].map((device) => errorOn(device));
  expect(Math.abs(fitted - truth)).toBeLessThan(0.3 * Math.abs(calibrated - truth));
  const valuesWith = (...flags) =>
    json('simulate', 'one.qasm', '--device', 'mine', '--noise', 'realistic', ...flags).assumptions.values;
  expect(valuesWith().assumed_layer_excess).toBe(fit.figures.assumed_layer_excess.value);
  expect(valuesWith('--assumed-layer-excess', '0').assumed_layer_excess).toBe(0);
  expect(qratchet('fit', 'one.qasm', '--device', 'mine', '--out', 'mine').stderr).toMatch(/the fit starts from/);
});

test('counts may lie beside their circuit, which counts once however often it is named', () => {
  expect(json('fit', 'one.qasm', './one.qasm', '--device', 'fake_fez')).toMatchObject({ shots: 1000, path: null });
});

test.each([
  [['one.qasm'], /Add --device/],
  [['one.qasm', '--device', 'grid'], /abstract/],
  [['logical.qasm', '--device', 'fake_fez'], /as it ran/],
  [['alone.qasm', '--device', 'fake_fez'], /has no counts/],
  [['one.qasm', '--device', 'fake_fez', '--counts', 'turned.json'], /never measures bit 1/],
  [['one.qasm', 'alone.qasm', '--device', 'fake_fez', '--counts', 'one.json'], /the same registers/],
  [['one.qasm', '--device', 'fake_fez', '--out', 'pulled'], /a folder is one device/],
  [['pulled', '--device', 'fake_fez'], /no \.qasm file/],
])('fit %j is refused', (args, message) => {
  expect(qratchet('fit', ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
