// What Cirq, pytket, PennyLane and Braket export. bench/tools/export_samples.py wrote the samples.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { compileCircuit } from '../../src/client/circuits/compile.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { simulateNoiseless } from '../../src/sim/noiseless.js';
import { simulate } from '../../src/sim/simulate.js';
import { expectOutcomes } from '../sim/helpers.js';

const samples = JSON.parse(readFileSync(packagePath('tests/fixtures/exported.json'), 'utf8'));

test.each(samples)("$name gives its library's probabilities, and again once compiled", ({ qasm, probabilities }) => {
  expectOutcomes(simulateNoiseless(parseQasm(qasm, 'exported')), probabilities, 1e-9);
  const compiled = compileCircuit({ qasm, source: 'exported', device: 'fake_perth', set: ['optimization_level=1'] });
  expect(compiled.two_qubit_count).toBeGreaterThan(10);
  expectOutcomes(simulate(parseQasm(compiled.qasm, 'compiled'), loadDevice('fake_perth'), 'none'), probabilities, 1e-9);
});
