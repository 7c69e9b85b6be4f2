import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { renderTomography } from '../../src/cli/commands/tomography/render.js';
import { InputError } from '../../src/common/errors.js';
import { loadCounts } from '../../src/config/files/counts/read.js';
import { loadTargetState } from '../../src/config/files/target-state.js';
import { evaluated } from '../experiment/evaluation-helpers.js';
import { Home } from '../support/home.js';

const home = new Home();
afterAll(() => home.close());

const GHZ = resolve('tests/fixtures/tomography/ghz.counts.json');

function file(name: string, content: string | Buffer): string {
  writeFileSync(join(home.folder, name), content);
  return join(home.folder, name);
}

describe('the command', () => {
  it('reconstructs a recipe with no server, and saves counts that give the same state', async () => {
    const result = await home.json(['tomography', '--config', 'rung1', '--set', 'encoder_style=line']);
    const { state_fidelity } = evaluated(result.spec).metrics;
    expect(result).toMatchObject({ simulated: true, readout_mitigation: true, qubits: [0, 1, 2, 3] });
    expect(result.fidelity_interval[0]).toBeLessThan(state_fidelity);
    expect(result.fidelity_interval[1]).toBeGreaterThan(state_fidelity);
    expect(renderTomography(result)).toMatch(/is mitigated[^]*Projected onto the code/);
    expect(existsSync(home.state)).toBe(false);

    const plain = await home.json(['tomography', '--config', 'rung1', '--no-mitigate', '--save-counts', 'saved.json']);
    expect((await home.json(['tomography', '--counts', 'saved.json'])).state).toEqual(plain.state);
  });

  it("pools a rung's drifting repeats, as its state_fidelity does", async () => {
    const result = await home.json([
      'tomography',
      '--config',
      'rung2',
      '--set',
      'ancilla_strategy=dedicated_pair',
      '--seed',
      '4',
    ]);
    const { state_fidelity } = evaluated(result.spec, { seed: 4, calibration_drift: 0.3 }).metrics;
    expect(result.exact_fidelity).toBeCloseTo(state_fidelity, 12);
    expect(Math.abs(result.raw_fidelity - state_fidelity)).toBeLessThan(0.01);
  });

  it('reconstructs several subsets of a circuit file, by their physical numbers', async () => {
    const path = file(
      'pair.qasm',
      'OPENQASM 3.0;\ninclude "stdgates.inc";\nbit[2] c;\nx $5;\nsx $9;\nc[0] = measure $9;\nc[1] = measure $5;\n',
    );
    const { subsets } = await home.json([
      'tomography',
      path,
      '--device',
      'fake_fez',
      '--qubits',
      '5',
      '--qubits',
      '9,5',
      '--fitter',
      'lstsq',
    ]);
    expect(subsets.map(({ qubits }) => qubits)).toEqual([[5], [9, 5]]);
    expect(subsets[0].state.real[1][1]).toBeGreaterThan(0.98);
    expect(subsets[1].state.imag[2][3]).toBeCloseTo(0.5, 1);
    expect(subsets[1].fidelity).toBeGreaterThan(0.98);
  });

  it("counts a circuit's idle qubits, and traces a larger target down by the circuit's own order", async () => {
    const path = file('idle.qasm', 'OPENQASM 3.0;\nqubit[3] q;\nx q[1];\nch q[1], q[2];\n');
    const args = ['tomography', path, '--target', path, '--qubits', '2', '--qubits', '0', '--qubits', '1'];
    const { subsets } = await home.json(args);
    expect(subsets.map(({ state }) => state.real[1][1])).toEqual([0.5, 0, 1].map((p) => expect.closeTo(p, 1)));
    for (const { exact_fidelity } of subsets) expect(exact_fidelity).toBeCloseTo(1, 9);
  });

  it('lets a starting recipe give way, as compile does, also when only its circuits show that it must', async () => {
    const start =
      '{ target_backend: fake_fez, noise_backend: fake_berlin, initial_layout: [140, 141, 142, 143], verification: none }';
    const rung = file(
      'way.yaml',
      `bootstrap_incumbent: ${start}\nsearch_space: { dimensions: { noise_backend: [fake_kingston] } }`,
    );
    const { stdout, stderr } = await home.run(['tomography', '--config', rung, '--qubits', '0']);
    expect([JSON.parse(stdout).device, stderr]).toEqual([
      'fake_kingston',
      expect.stringMatching(/has no qubit 14.*gives way/),
    ]);
  });

  it('compares counts with a target, and mitigates the readout error that it is told', async () => {
    const args = ['tomography', '--counts', GHZ, '--target', file('t.json', '{"real":[1,0,0,0],"imag":[0,0,0,1]}')];
    const [plain, mitigated] = [await home.json(args), await home.json([...args, '--readout-error', '0.02'])];
    expect(plain.fidelity).toBeCloseTo(0.90576171875, 9);
    // This target's fidelity is (1 + three two-qubit means)/4, and each mean grows by 1/0.96^2.
    expect(mitigated.raw_fidelity).toBeCloseTo(0.25 + (plain.raw_fidelity - 0.25) / 0.96 ** 2, 9);
  });

  it.each([
    [['--counts', GHZ, '--config', 'rung1'], /Give one of/],
    [['--counts', GHZ, '--shots', '5'], /--shots does not go with --counts/],
    [['--counts', GHZ, '--qubits', '2'], /has no qubit 2/],
    [['--counts', GHZ, '--mitigate'], /Add --readout-error/],
    [['--counts', GHZ, '--readout-error', '0.5'], /cannot be mitigated/],
    [['--config', 'rung1', '--fitter', 'lstq'], /Did you mean "lstsq"/],
  ])('refuses %j', async (args, message) => {
    expect(await home.run(['tomography', ...args])).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

describe('a file of counts', () => {
  it('may be UTF-16, a Python dict, or in the forms that Qiskit gives', () => {
    const text = readFileSync(GHZ, 'utf8');
    expect(loadCounts(file('wide.json', Buffer.from(`\ufeff${text}`, 'utf16le'))).counts).toEqual(JSON.parse(text));
    expect(loadCounts(file('dict.json', "{'xz': {'0 1': 3.0, '0x2': 4,},}"))).toEqual({
      counts: { XZ: { '01': 3, '10': 4 } },
      width: 2,
    });
  });

  it.each([
    ['', /holds no bases/],
    ['{"00": 5}', /one X, Y or Z for each qubit/],
    ['{"X": {"0": 1},\n"XY": {"00": 1}}', /line 2: "XY": the first basis has 1 letters/],
    ['{"X": {"00": 1}}', /"00" is not an outcome/],
    ['{"X": {"0": 0.5}}', /not shares/],
    ['{"X": {"0": -1}}', /not a whole number/],
    ['{"X": {"0": "1.000"}}', /Write 1000/],
    ['{"X": {"0": 1, "0": 2}}', /given twice/],
    ['{"X": {"0": 1}, "x": {"0": 2}}', /given twice/],
    ['{"X": {"0": 1}', /line 1: this is not JSON/],
  ])('is refused as %j', (text, message) => {
    const load = () => loadCounts(file('bad.json', text));
    expect(load).toThrow(InputError);
    expect(load).toThrow(message);
  });
});

it('reads one target from a circuit, amplitudes or a matrix, and refuses what is no state', () => {
  const forms = {
    'y.qasm': 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[1] q;\nh q[0];\ns q[0];\n',
    'amplitudes.json': '{"real": [1, 0], "imag": [0, 1]}',
    'result.json': '{"state": {"real": [[0.5, 0], [0, 0.5]], "imag": [[0, -0.5], [0.5, 0]]}}',
  };
  for (const [name, text] of Object.entries(forms)) {
    expect([...loadTargetState(file(name, text))]).toEqual([1, 0, 1, 0].map((value) => expect.closeTo(value, 10)));
  }
  for (const text of ['{"real": [1, 0, 0]}', '{"real": [0, 0]}', '{"real": [[2, 0], [0, -1]]}', '{"real": [1, "a"]}']) {
    expect(() => loadTargetState(file('bad.json', text))).toThrow(InputError);
  }
});

it("tomography's raw fidelity lies inside its own interval, also above 1", async () => {
  const raws = [];
  for (const seed of ['0', '1', '2', '3']) {
    const fit = await home.json([
      'tomography',
      '--config',
      'rung5',
      '--set',
      'target_backend=fake_boston',
      '--noise',
      'scheduled',
      '--seed',
      seed,
    ]);
    for (const { raw_fidelity, raw_fidelity_interval } of [fit, fit.logical]) {
      expect(raw_fidelity).toBeGreaterThan(raw_fidelity_interval[0]);
      expect(raw_fidelity).toBeLessThan(raw_fidelity_interval[1]);
      raws.push(raw_fidelity);
    }
  }
  expect(Math.max(...raws)).toBeGreaterThan(1);
});
