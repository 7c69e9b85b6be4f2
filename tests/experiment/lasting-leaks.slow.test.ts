// Past a density matrix, leaks that last are counted from the faults that they cause. Here both ways can run.
import { expect, test } from 'vitest';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { exactErrorOfLeaks } from '../../src/experiment/analysis/leaks.js';
import {
  judgeDelivered,
  leakErrorsOf,
  simulateDelivered,
  underPauliNoise,
} from '../../src/experiment/measurement/delivered.js';
import { restrictNoiseDevice } from '../../src/experiment/preparation/feasibility.js';
import { postselectionMask } from '../../src/experiment/preparation/preparation-of.js';
import { preparedCircuitOf } from '../../src/experiment/preparation/prepared-circuit.js';
import { assumedBy } from '../../src/experiment/recipe.js';

function place(path, name, device, set = []) {
  const { protocol, spec, compiled } = placePreparation({
    circuit: packagePath(path),
    protocol: name,
    device,
    noise: 'realistic',
    set,
  });
  return [protocol, compiled, spec, restrictNoiseDevice(compiled, assumedBy(spec, loadDevice(device)))] as const;
}

test.each([
  ['examples/found/cz_422-fake_boston.qasm', 'cz_422', 'fake_boston'],
  ['examples/found/cz_422-fake_miami.qasm', 'cz_422', 'fake_miami'],
  ['examples/found/h_622-fake_boston.qasm', 'h_622', 'fake_boston'],
  ['examples/found/t_422-fake_fez.qasm', 't_422', 'fake_fez'],
  ['tests/fixtures/placed/boston-recorded.qasm', 'cz_422', 'fake_boston'],
])('single leaks in %s give the error that a density matrix gives', (path, name, on) => {
  const [protocol, compiled, spec, device] = place(path, name, on);
  const prepared = preparedCircuitOf(compiled, postselectionMask(protocol, spec), device, 'realistic');
  const exact = exactErrorOfLeaks(protocol, prepared, 'detect');
  const { lasting } = leakErrorsOf(protocol.state, underPauliNoise(protocol, compiled, spec, device), 'detect');
  expect(exact).toBeGreaterThan(1e-6);
  expect(lasting / exact).toBeCloseTo(1, 2);
});

test('where leaks are much of the error, the twirl does not flatter a circuit that tolerates a fault', () => {
  const placed = place('examples/found/cz_422-fake_boston.qasm', 'cz_422', 'fake_boston', [
    'assumed_gate_leakage=0.001',
  ]);
  const ratio = judgeDelivered(...placed, 0).logical_infidelity / simulateDelivered(...placed).logical_infidelity;
  expect(ratio).toBeGreaterThan(0.97);
  expect(ratio).toBeLessThan(1.15);
});
