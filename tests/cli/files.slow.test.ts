// The commands, on circuits and calibrations that are not in a device's own terms.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { TABLE } from '../config/samples.js';
import { expectOutcomes } from '../sim/helpers.js';
import { Home } from '../support/home.js';

const home = new Home();
afterAll(() => home.close());

function file(name: string, content: string): string {
  writeFileSync(join(home.folder, name), content);
  return name;
}

const example = /```text\n([^`]*)```/.exec(readFileSync(packagePath('docs/files.md'), 'utf8'))![1];

test("the manual's circuit runs with no noise, and on a table is compiled as compile does it", async () => {
  const [circuit, table] = [file('ghz.qasm', example), file('line.csv', TABLE)];
  const ideal = await home.json(['simulate', circuit]);
  expect(ideal).toMatchObject({ device: null, noise_model: 'none', was_compiled: false });
  expectOutcomes(ideal.probabilities, { '000': 0.75, '111': 0.25 }, 1e-12);

  const { stdout, stderr } = await home.run(['simulate', circuit, '--device', table]);
  const noisy = JSON.parse(stdout);
  expect(stderr).toMatch(/^warning: line.csv lacks some figures/);
  expect(noisy).toMatchObject({
    was_compiled: true,
    compilation: { reason: 'line has no ry on qubit 0', two_qubit_count: 2 },
  });
  expect(noisy.probabilities['001']).toBeGreaterThan(0.005);
  await home.json(['compile', circuit, '--device', table, '--out', 'placed.qasm']);
  const placed = await home.json(['simulate', 'placed.qasm', '--device', table]);
  expect(placed.was_compiled).toBe(false);
  expectOutcomes(placed.probabilities, noisy.probabilities, 1e-12);
});

test('physical qubits stay where they are named, unless they are not coupled', async () => {
  const layoutFor = async (other: number) => {
    const circuit = file(
      'placed-bell.qasm',
      `bit[2] c; h $5; cx $5, $${other}; c[0] = measure $5; c[1] = measure $${other};`,
    );
    return (await home.json(['simulate', circuit, '--device', 'fake_fez'])).compilation;
  };
  expect((await layoutFor(6)).layout).toEqual({ 5: 5, 6: 6 });
  expect((await layoutFor(100)).two_qubit_count).toBe(1);
});

test('with no device, a circuit that measures nothing is measured, and its included files are read', async () => {
  file('inner.inc', '// a comment\ngate flip a { x a; }');
  file('outer.inc', 'include "inner.inc";\ngate both a, b {\n  flip a; // and\n  cx a, b;\n}');
  const head = 'OPENQASM 2.0;\ninclude "outer.inc";\n// include "none.inc";\nqreg q[3];\n';
  const { stdout, stderr } = await home.run(['simulate', file('main.qasm', `${head}both q[0], q[1];`)]);
  expect([JSON.parse(stdout).probabilities['011'], stderr]).toEqual([1, expect.stringContaining('measures nothing')]);
  expect((await home.run(['simulate', file('main.qasm', `${head}bth q[0];`)])).stderr).toMatch(
    /line 5, column 1: Unknown gate "bth"/,
  );
});

test('tomography follows the qubits of a circuit that routing moves', async () => {
  const circuit = file(
    'ring.qasm',
    'qubit[4] q; ry(1) q[0]; ry(2) q[1]; ccx q[0], q[1], q[2]; cx q[2], q[0]; ch q[0], q[1];',
  );
  const result = await home.json(['tomography', circuit, '--device', 'fake_brisbane', '--noise', 'none']);
  expect(result).toMatchObject({ qubits: [0, 1, 2, 3], exact_fidelity: expect.closeTo(1, 9) });
  expect(result.compilation.two_qubit_count).toBeGreaterThan(0);
});

test('a delay after a last measurement does not hide its qubit from tomography', async () => {
  const circuit = file(
    'padded.qasm',
    'bit[2] c; x $0; delay[1us] $5; c[0] = measure $0; delay[1us] $0; c[1] = measure $1;',
  );
  expect((await home.json(['tomography', circuit])).qubits).toEqual([0, 1]);
});

test('evaluate reads a preparation with loops and modifiers as it reads the plain one', async () => {
  const protocol = file(
    'pair.yaml',
    'stabilizers: [ZZI, IZZ]\nlogical_x: [XXX]\nlogical_z: [IIZ]\nstate: [0.8660254, 0.5]',
  );
  const plain = 'qubit[3] q; bit[3] readout; ry(pi/3) q[0]; cx q[0], q[1]; cx q[1], q[2]; readout = measure q;';
  const metricsOf = async (text: string) =>
    (
      await home.json([
        'evaluate',
        file('prepare.qasm', text),
        '--protocol',
        protocol,
        '--device',
        file('line.csv', TABLE),
      ])
    ).metrics;
  const [a, b] = [await metricsOf(example.replaceAll(/\bc\b/g, 'readout')), await metricsOf(plain)];
  expect(a.logical_infidelity).toBeGreaterThan(0);
  expect(a.logical_infidelity).toBe(b.logical_infidelity);
});
