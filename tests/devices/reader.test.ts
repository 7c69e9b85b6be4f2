import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { Random } from '../../src/common/random.js';
import { loadDevice, loadShippedDevice } from '../../src/config/files/devices.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';
import { isDeadCoupler, isDeadQubit } from '../../src/devices/device.js';
import { driftFactor, driftedDevice } from '../../src/devices/drift.js';
import { deviceFromIbm } from '../../src/devices/ibm-reader.js';
import { canonicalDeviceName } from '../../src/devices/shipped.js';
import { summariseDevice } from '../../src/devices/summary.js';

reportFileWarningsTo(() => {});

/** A made-up device of two qubits, in IBM's format. */
function documents() {
  const figure = (name, value, unit = '') => ({ name, value, unit });
  const entry = (gate, qubits, error) => ({
    gate,
    qubits,
    parameters: [figure('gate_error', error), figure('gate_length', 40, 'ns')],
  });
  const qubit = () => [
    figure('T1', 200, 'us'),
    figure('T2', 0.1, 'MS'),
    figure('readout_error', 0.02),
    figure('prob_meas1_prep0', 0.01),
  ];
  return {
    conf: {
      ...{ backend_name: 'ibm_pair', n_qubits: 2, dt: 4, basis_gates: ['cz', 'rz', 'sx'] },
      ...{
        supported_instructions: ['measure'],
        gates: [
          {
            name: 'cz',
            coupling_map: [
              [0, 1],
              [1, 0],
            ],
          },
        ],
      },
    },
    props: {
      last_update_date: '2026-01-02T03:04:05Z',
      qubits: [qubit(), qubit()],
      gates: [entry('cz', ['0', '1'], 0.003), entry('sx', [0], 1e-4), entry('sx', [1], 2e-4), entry('x', [0], 1e-4)],
    },
  };
}

describe("IBM's documents", () => {
  test('must be of one device', () => {
    const { conf, props } = documents();
    expect(() => deviceFromIbm(conf, { ...props, backend_name: 'ibm_other' })).toThrow(/same device/);
  });

  test('give figures in seconds, and only the gates that the configuration offers', () => {
    const { conf, props } = documents();
    const device = deviceFromIbm(conf, props);
    expect(device).toMatchObject({ name: 'ibm_pair', dt: 4e-9 });
    expect(device.qubits[0]).toMatchObject({ t1: 200e-6, t2: 1e-4, probMeas1Prep0: 0.01, probMeas0Prep1: 0.02 });
    expect(device.qubits[0].gates).toEqual({ sx: { error: 1e-4, duration: 40e-9 } });
  });

  test('give the initial error, the time grid and each ZZ where they are published', () => {
    const { conf, props } = documents();
    const pairsWith = (name, value, unit = 'GHz') =>
      deviceFromIbm(conf, { ...props, general: [{ name, value, unit }] }).pairs;
    expect([
      pairsWith('zz_01', 4e-6),
      pairsWith('zz_10', -4, 'kHz'),
      pairsWith('zz_01', 0),
      pairsWith('jq_01', 1),
    ]).toEqual([4000, -4000, null, null].map((hertz) => [[0, 1, hertz]]));
    expect(() => pairsWith('zz_01', 'small')).toThrow(/zz_01 is "small"/);
    props.qubits[1].push({ name: 'init_error', value: 0.002, unit: '' });
    const device = deviceFromIbm(
      { ...conf, timing_constraints: { granularity: 8, pulse_alignment: 1, acquire_alignment: 16, min_length: 64 } },
      props,
    );
    expect(device.qubits.map(({ initError }) => initError)).toEqual([undefined, 0.002]);
    expect(device.timing).toEqual({ alignment: 16, minLength: 64 });
  });

  test('leave a part dead, never perfect, when its figures are missing or it is marked faulty', () => {
    const spoilers = [
      (list) => list.shift(),
      (list) => list.splice(2),
      (list) => list.push({ name: 'operational', value: 0 }),
    ];
    for (const spoil of spoilers) {
      const { conf, props } = documents();
      spoil(props.qubits[1]);
      const device = deviceFromIbm(conf, props);
      expect(device.qubits.map(isDeadQubit)).toEqual([false, true]);
      expect(device.couplers.map(isDeadCoupler)).toEqual([false, true]);
    }
  });

  test('end in a sound device or an InputError, whatever is done to them', () => {
    const random = new Random('calibration fuzz');
    const values = [undefined, null, -1, 0, 2, 1e308, 0.5, '', '1', 'constructor', true, [], [[]], {}, [7, 7]];
    const places = (node) =>
      Object.keys(node).flatMap((key) => [[node, key], ...(node[key] instanceof Object ? places(node[key]) : [])]);
    let results = 0;
    for (let round = 0; round < 2000; round++) {
      const both = documents();
      const [node, key] = random.pick(places(both));
      node[key] = random.pick(values);
      try {
        const device = deviceFromIbm(both.conf, both.props);
        JSON.stringify([device, summariseDevice(device)], (_, value) => {
          if (typeof value === 'number' && !(value >= 0 && value < Infinity)) throw new Error(`${key} gave ${value}`);
          return value;
        });
        results++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    expect(results).toBeGreaterThan(100);
  });
});

describe('loading', () => {
  const root = mkdtempSync(join(tmpdir(), 'qratchet-devices-'));
  afterAll(() => rmSync(root, { recursive: true }));

  function folderWith({ conf, props }, encode = (text) => text, folder = mkdtempSync(join(root, 'a device '))) {
    writeFileSync(join(folder, 'conf_pair.json'), encode(JSON.stringify(conf, null, 1)));
    writeFileSync(join(folder, 'props_pair.json'), encode(JSON.stringify(props, null, 1)));
    return folder;
  }

  test.each([
    ['FakeBrisbane', 'fake_brisbane'],
    ['FakeBrisbaneV2', 'fake_brisbane'],
    ['FAKE_FEZ', 'fake_fez'],
    ['IBM_Fez', 'ibm_fez'],
    ['./Fake_Fez', './Fake_Fez'],
    ['FakeFolder', 'FakeFolder'],
  ])('%s is %s', (given, name) => expect(canonicalDeviceName(given)).toBe(name));

  test('reads a folder however its files are encoded, and again once they change', () => {
    const both = documents();
    const folder = folderWith(both);
    const utf16 = folderWith(both, (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
    expect(loadDevice(utf16)).toEqual(deviceFromIbm(both.conf, both.props));
    expect(loadDevice(folder)).toBe(loadDevice(folder));
    both.props.qubits[0][0].value = 50;
    expect(loadDevice(folderWith(both, undefined, folder)).qubits[0].t1).toBe(50e-6);
  });

  test('of several properties files, takes the one named like the configuration', () => {
    const folder = folderWith(documents());
    writeFileSync(join(folder, 'props_old.json'), '{}');
    expect(loadDevice(folder).name).toBe('ibm_pair');
  });

  test('names the file, the field and the mend', () => {
    const both = documents();
    both.props.qubits[1][2].value = 2;
    expect(() => loadDevice(folderWith(both))).toThrow(
      /props_pair.json: readout_error of qubit 1 is 2; give a probability/,
    );
    expect(() => loadDevice(folderWith({ ...both, conf: {} }))).toThrow(/conf_pair.json: backend_name/);
    expect(() => loadDevice(folderWith(both, (text) => text.slice(9)))).toThrow(
      /conf_pair.json, line 1: this is not JSON/,
    );
    expect(() => loadDevice(root)).toThrow(/holds no calibration/);
    expect(() => loadDevice('fake_brisban')).toThrow(/Did you mean "fake_brisbane"/);
    expect(() => loadDevice('ibm_fez')).toThrow(/Did you mean "fake_fez"/);
  });

  test('takes no folder where only shipped devices are allowed', () => {
    expect(() => loadShippedDevice(folderWith(documents()))).toThrow(/Unknown device/);
  });
});

describe('drift', () => {
  test('is log-normal with the stated deviation', () => {
    const logs = Array.from({ length: 4000 }, (_, repeat) => Math.log(driftFactor(0.2, 7, repeat)));
    expect(Math.hypot(...logs) / Math.sqrt(logs.length)).toBeCloseTo(0.2, 1);
    expect(driftFactor(0, 7, 0)).toBe(1);
  });

  test('scales every error rate, and neither kills nor revives a part', () => {
    const device = loadDevice('fake_kingston');
    const rates = ({ qubits: [q], couplers }) => [
      1 / q.t1,
      1 / q.t2,
      q.readoutError,
      q.probMeas0Prep1,
      q.probMeas1Prep0,
      q.gates.sx.error,
      couplers[0].error,
    ];
    rates(driftedDevice(device, 2)).forEach((rate, i) => expect(rate / rates(device)[i]).toBeCloseTo(2, 12));
    const dead = ({ qubits, couplers }) => [qubits.map(isDeadQubit), couplers.map(isDeadCoupler)];
    for (const factor of [0.01, 1000]) expect(dead(driftedDevice(device, factor))).toEqual(dead(device));
  });
});

test("a device runs `if` only where if_else is among its configuration's instructions", () => {
  const properties = { last_update_date: '2025-01-01', qubits: [[]], gates: [] };
  const hasIf = (supported_instructions) =>
    deviceFromIbm({ backend_name: 'a', n_qubits: 1, basis_gates: ['x'], supported_instructions }, properties).hasIf;
  expect([['x', 'if_else'], ['x'], undefined].map(hasIf)).toEqual([true, false, false]);
});
