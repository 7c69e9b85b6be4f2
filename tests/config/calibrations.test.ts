import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { InputError } from '../../src/common/errors.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';
import { type Device, isDeadCoupler, isDeadQubit } from '../../src/devices/device.js';
import { deviceFromIbm } from '../../src/devices/ibm-reader.js';
import { simulate } from '../../src/sim/simulate.js';
import { TABLE, documents } from './samples.js';

const root = mkdtempSync(join(tmpdir(), 'qratchet-calibrations-'));
afterAll(() => rmSync(root, { recursive: true }));

let warnings: string[];
beforeEach(() => {
  warnings = [];
  reportFileWarningsTo((message) => warnings.push(message));
});

/** Saves the files in a new folder, and loads that or the one named. */
function load(files: Record<string, unknown>, named = ''): Device {
  const folder = mkdtempSync(join(root, 'device-'));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return loadDevice(join(folder, named));
}

const loadTable = (text: string, name = 'table.csv'): Device => load({ [name]: text }, name);

const { configuration, properties } = documents();
const RIGHT = deviceFromIbm(configuration, properties);

const figuresOf = ({ qubits, couplers }: Device) => [
  qubits.map((qubit) => ({ ...qubit, gates: { ...qubit.gates, reset: undefined } })),
  Object.fromEntries(couplers.map((coupler) => [coupler.qubits, coupler])),
];

describe('a table', () => {
  test('gives the result that the JSON of the same figures gives, under each noise model', () => {
    const circuit = parseQasm(
      'bit[2] c; sx $1; sx $2; cz $2, $1; sx $1; delay[9us] $2; c[0] = measure $1; c[1] = measure $2;',
      'f',
    );
    for (const model of ['aer', 'scheduled', 'realistic'] as const) {
      expect(simulate(circuit, loadTable(TABLE), model)).toEqual(simulate(circuit, RIGHT, model));
    }
  });

  const bare = TABLE.replaceAll('"', '');
  const [heading, ...rows] = bare.trim().split('\n');
  test.each([
    ['with tabs', bare.replaceAll(',', '\t')],
    ['with semicolons and decimal commas', TABLE.replaceAll('","', '";"').replace(/"(\d+)\.(\d+)"/g, '$1,$2')],
    [
      'sorted, under a title, with empty rows',
      ['sep=,', 'My device', ',,', heading, ...rows.toReversed(), ',,,'].join('\n'),
    ],
    [
      'with thousands, percentages and exponents',
      TABLE.replaceAll('1560', '1,560').replace('0.011', '1.1%').replaceAll('0.0003', '3.00E-04'),
    ],
    [
      'in another code page',
      bare.replace('√', 'âˆš').replace('(us)', '(Âµs)').replace('(us)', '(?s)').replaceAll('Yes', 'WAHR'),
    ],
    [
      'with cells that became times',
      bare.replace(',1:0.003,1:68', ',01:00.0,0.088888889').replace(',1:84', ',2:24:00'),
    ],
    [
      'in the spelling of 2023',
      bare
        .replace('length (ns),Op', 'time (ns),Op')
        .replace(/^(\d),(.*)/gm, (_, q, rest) => `Q${q},${rest.replace(/\d:/g, `${q}_$&`)}`),
    ],
  ])('is read %s', (_form, text) => {
    expect(figuresOf(loadTable(text))).toEqual(figuresOf(RIGHT));
  });

  test('of 2020 gets typical lengths, and says so', () => {
    const device =
      loadTable(`Qubit,T1 (µs),T2 (µs),Frequency (GHz),Readout error,Single-qubit U2 error rate,CNOT error rate,Date
,50,60,5.1,2e-2,4e-4,"cx0_1: 1.1e-2",Tue Mar 03 2020 09:30:00 GMT+0100 (CET)
1,55,65,5.2,3e-2,5e-4,"cx1_0: 1.1e-2 , cx1_2: 2e-2",
2,57,67,5.3,4e-2,6e-4,"cx2_1: 2e-2",`);
    expect(device.calibratedAt).toBe('2020-03-03T08:30:00.000Z');
    expect(device.qubits[0]).toMatchObject({ t1: 50e-6, probMeas0Prep1: 0.02, gates: { x: { error: 4e-4 } } });
    expect(device.couplers[2]).toMatchObject({ gate: 'cx', qubits: [1, 2], error: 0.02, duration: 400e-9 });
    expect(warnings).toEqual([
      expect.stringMatching(/two-qubit gate takes 400 ns.*x has the error of sx.*between shots/),
    ]);
  });

  test('leaves a part with no figure dead, never perfect', () => {
    const device = loadTable(bare.replace('143.5', '').replace('1:0.003', '').replace(';0:0.003', ''));
    expect(device.qubits.map(isDeadQubit)).toEqual([false, false, true]);
    expect(
      device.couplers
        .filter(isDeadCoupler)
        .map(({ qubits }) => qubits.join())
        .sort(),
    ).toEqual(['0,1', '1,0']);
    expect(warnings).toEqual([expect.stringContaining('no T1 or T2 is dead (2)')]);
  });

  test('takes its name and date from its file, and dt from the shipped device of that name and size', () => {
    const more = [3, 4, 5, 6].map((qubit) => rows[2].replace('2', String(qubit)).replace('1:0.005,1:84', ','));
    const name = 'ibm_perth_calibrations_2023-04-05T06_07_08Z.csv';
    expect(loadTable(bare + more.join('\n'), name)).toMatchObject({
      name: 'ibm_perth',
      calibratedAt: '2023-04-05T06:07:08Z',
      dt: loadDevice('fake_perth').dt,
    });
    expect(warnings).toEqual([expect.stringContaining('as on fake_perth')]);
    expect(loadTable(bare, name).dt).toBe(0);
  });

  test.each([
    [bare.replace('T2 (us)', 'Other'), /lacks the column "T2 \(us\)"/],
    [bare.replace('122.5', '1.225.000.1'), /line 3, "T1 \(us\)": "1.225.000.1" is not a number/],
    [bare.replace('122.5', '122,5'), /line 3.*16 cells/],
    [bare.replace('0.011', '1.1'), /line 2.*1.1 is no probability/],
    [bare.replace('CZ', 'ECR').replace('1:0.003', '01:00.0'), /line 2, "ECR error": "01:00.0" names no partner/],
    [bare + rows[1], /line 5.*qubit 1 is on line 3 too/],
    ['a,b\n1,2', /no row of it names the column "Qubit"/],
  ])('is refused as %#', (text, message) => {
    expect(() => loadTable(text)).toThrow(InputError);
    expect(() => loadTable(text)).toThrow(message);
  });
});

describe("IBM's documents", () => {
  const printed = JSON.stringify(properties)
    .replace('"2026-01-15T09:00:00"', 'datetime.datetime(2026, 1, 15, 9, 0, tzinfo=tzoffset(None, -18000))')
    .replaceAll('"', "'");
  test.each<[string, Record<string, unknown>, string?]>([
    ['under any names', { 'a.json': configuration, 'b.json': properties, 'notes.json': { x: 1 } }],
    ['in one file', { 'both.json': { configuration, properties } }, 'both.json'],
    [
      'by one of their files',
      { 'x_configuration.json': configuration, 'x_properties.json': properties },
      'x_properties.json',
    ],
    [
      'with times in seconds',
      { 'conf.json': { ...configuration, dt: 4e-9, default_rep_delay: 250e-6 }, 'props.json': properties },
    ],
    [
      'with an encoded date',
      {
        'conf.json': configuration,
        'props.json': { ...properties, last_update_date: { __type__: 'datetime', __value__: '2026-01-15T09:00:00' } },
      },
    ],
    [
      'as Python prints them',
      { 'conf.json': JSON.stringify(configuration).replace('"line"', "'li'\n  'ne'"), 'props.json': printed },
    ],
  ])('are read %s', (_form, files, named) => {
    expect(load(files, named)).toEqual(RIGHT);
    expect(warnings).toEqual([]);
  });

  test('may be the properties alone, which says what is assumed', () => {
    expect(figuresOf(load({ 'line.json': properties }, 'line.json'))).toEqual(figuresOf(RIGHT));
    expect(warnings).toEqual([expect.stringMatching(/a reset takes as long as.*250 us between shots/)]);
  });

  test("take Python's NaN as a missing figure, and a gate's error over 1 as dead", () => {
    const spoiled = JSON.stringify(properties).replace('122.5', 'NaN').replace('0.005', '1.4');
    const device = load({ 'conf.json': configuration, 'props.json': spoiled });
    expect([device.qubits.map(isDeadQubit), device.couplers[1].error]).toEqual([[false, true, false], 1]);
    expect(warnings).toEqual([expect.stringMatching(/error is over 1 is dead.*no T1 or T2/)]);
  });

  test('are refused without the properties, or with two sets of them', () => {
    expect(() => load({ 'conf.json': configuration })).toThrow(/only a configuration/);
    expect(() => load({ 'a.json': properties, 'b.csv': TABLE })).toThrow(
      /more than one calibration, in a.json and b.csv/,
    );
  });
});
