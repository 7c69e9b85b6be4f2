// What `evaluate` and `export` write, as the state oracle judges it after Qiskit has loaded it.
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { runPeer } from '../../bench/python.js';
import { packagePath } from '../../src/config/files/package.js';
import { SHIPPED_CONFIGS } from '../../src/config/files/rung-files.js';
import { evaluateCircuit } from '../../src/index.js';
import { Home } from '../support/home.js';
import { TERMINAL } from '../support/terminal.js';

const home = new Home();
afterAll(() => home.close());

const definitionIn = (path) => parse(readFileSync(packagePath(path), 'utf8'));
const delivered = (qasm, device, path, noise = 'scheduled') =>
  runPeer('ask_state_oracle.py', [{ ask: 'delivered', qasm, device, noise, protocol: definitionIn(path) }])[0];

test.each([
  ['examples/protocols/t_513.yaml', 'textbook', 'fake_torino', []],
  ['examples/protocols/t_713.yaml', 'textbook', 'fake_miami', []],
  ['examples/protocols/h_412.yaml', 'textbook', 'fake_brisbane', ['heralded=true']],
  ['protocols/cz_422.yaml', 'adaptive', 'fake_sherbrooke', []],
  ['protocols/h_622.yaml', packagePath('examples/found/h_622-fake_boston.qasm'), 'fake_boston', []],
])('%s is compiled from files alone, and the oracle agrees', (path, circuit, device, set) => {
  const { metrics, circuits } = evaluateCircuit(circuit, {
    protocol: packagePath(path),
    device,
    set,
    noise: 'scheduled',
  });
  const expected = delivered(circuits.acceptance.qasm, device, path);
  for (const key of ['acceptance_rate', 'state_fidelity', 'codespace_rate', 'logical_infidelity'])
    expect(Math.abs(metrics[key] - expected[key]), key).toBeLessThan(1e-7);
});

test('each exported winner has the logical error that was printed for it', async () => {
  const run = [
    'run-ratchet',
    '--config',
    ...SHIPPED_CONFIGS.slice(0, 5),
    '--set',
    'noise_model=scheduled',
    '--campaign',
    'main',
  ];
  const printed = [...(await home.run(run, TERMINAL)).stdout.matchAll(/^ {2}Logical error ([\d.e-]+\d)/gm)].map(
    ([, error]) => Number(error),
  );
  for (const rung of [1, 2, 3, 4, 5]) {
    const { circuits, device } = await home.json([
      'export',
      'main',
      '--format',
      'qasm',
      '--rung',
      `${rung}`,
      '--out',
      `${home.folder}/${rung}`,
    ]);
    const { logical_infidelity } = delivered(
      readFileSync(circuits.acceptance.path, 'utf8'),
      device,
      'protocols/t_422.yaml',
    );
    expect(Number(logical_infidelity.toPrecision(4)), `rung ${rung}`).toBe(printed[rung - 1]);
  }
});
