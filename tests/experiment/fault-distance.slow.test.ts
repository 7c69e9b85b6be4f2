import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeFaultDistance, describeFaultTolerance, describeLostDistance } from '../../src/campaign/faults.js';
import { circuitCost, gate } from '../../src/circuit/circuit.js';
import { judgePreparation, placePreparation } from '../../src/client/preparations/evaluate.js';
import { sum } from '../../src/common/statistics.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { driftedDevice } from '../../src/devices/drift.js';
import { sharesOf } from '../../src/experiment/analysis/budget-shares.js';
import { computeErrorBudget } from '../../src/experiment/analysis/budget.js';
import { analyseDistance } from '../../src/experiment/analysis/fault-distance.js';
import { simulateDelivered } from '../../src/experiment/measurement/delivered.js';
import { compileRecipe } from '../../src/experiment/preparation/compile.js';
import { assumedBy } from '../../src/experiment/recipe.js';

const steane = (file: string) => packagePath('tests/fixtures/steane', file);
const request = (name: string, device: string, seed = 0) => ({
  circuit: steane(`steane_zero-${name}.qasm`),
  protocol: steane('steane_zero.yaml'),
  device,
  seed,
  set: ['final_check=correct'],
  ...(device.startsWith('fake') && { noise: 'aer' }),
});

describe.each(['grid', 'heavy_hex', 'fake_boston'])('a verified Steane state on %s', (name) => {
  test.each([0, 1, 2])('keeps its fault distance, so its corrected error goes as p squared (seed %i)', (seed) => {
    const { protocol, spec, compiled } = placePreparation(request('verified', name, seed));
    const device = loadDevice(name);
    const faults = analyseDistance(protocol, compiled, spec, device);
    expect(faults).toMatchObject({
      distance: 2,
      by_final_check: { detect: { distance: 3 }, correct: { distance: 2 } },
    });
    expect(faults.distance_before_compiling).toBeUndefined();
    // By a simulator that shares nothing with the count of faults.
    const [more, less] = [1e-1, 1e-2].map((factor) => {
      const faint = device.lattice
        ? assumedBy({ ...spec, physical_error: factor * 1e-3 }, device)
        : driftedDevice(device, factor);
      return simulateDelivered(protocol, compiled, spec, faint).logical_infidelity;
    });
    expect(Math.log10(more / less)).toBeCloseTo(2, 1);
  });
});

test('an unverified one has distance 1, and the fault that is named spoils it', () => {
  const { protocol, spec, compiled } = placePreparation(request('unverified', 'fake_boston'));
  const device = loadDevice('fake_boston');
  const { distance, distance_faults } = analyseDistance(protocol, compiled, spec, device);
  expect([distance, distance_faults.length]).toEqual([1, 1]);
  const [{ where, pauli }] = distance_faults;
  const written = pauli
    .split(' ')
    .flatMap((one) =>
      ({ X: ['x'], Y: ['x', 'rz'], Z: ['rz'] })[one[0]].map((name) => gate(name, [+one.slice(1)], [Math.PI])),
    );
  const errors = compiled.body.flatMap((operation, index) => {
    if (where !== `after ${operation.name} ${operation.qubits.join(', ')}`) return [];
    const faulty = { ...compiled, body: compiled.body.toSpliced(index + 1, 0, ...written) };
    return simulateDelivered(protocol, faulty, { ...spec, noise_model: 'none' }, device).logical_infidelity;
  });
  expect(Math.max(...errors)).toBeCloseTo(1, 9);
});

test('the result says whether a fault is tolerated, under both final checks', () => {
  const [verified, unverified] = ['verified', 'unverified'].map(
    (name) => judgePreparation(request(name, 'grid')).analysis,
  );
  expect(describeFaultTolerance(verified)).toMatch(/^It tolerates one faulty gate/);
  expect(describeFaultTolerance(unverified)).toMatch(/^It does not tolerate a fault: [1-9]/);
  expect(describeFaultDistance(verified)[0]).toContain('3 under detection and 2 under correction');
  expect(describeLostDistance(verified)).toEqual([]);
});

test('a line with no room for safe swaps loses the distance, and the result says so', () => {
  const { protocol, spec } = placePreparation(request('verified', 'fake_boston'));
  const boston = loadDevice('fake_boston');
  const line = { ...boston, qubits: boston.qubits.map((each, qubit) => ({ ...each, operational: qubit < 8 })) };
  // In this order the data must pass each other after the last check.
  const recipe = { ...spec, initial_layout: [0, 2, 4, 6, 1, 3, 5, 7] };
  const faults = analyseDistance(protocol, compileRecipe(protocol, recipe, line, 0), recipe, line);
  expect(faults).toMatchObject({ distance: 1, distance_before_compiling: 2 });
  expect(describeLostDistance({ faults })).toContainEqual(expect.stringContaining('under correction from 2 to 1'));
});

test('a circuit too wide for the usual router is routed with safe swaps, and delivers its state', () => {
  const source = readFileSync(steane('steane_zero-verified.qasm'), 'utf8');
  const ancillas = [...Array(20).keys()].map((k) => 8 + k);
  const checks = ancillas.map(
    (q, k) => `cx q[2], q[${q}]; cx q[3], q[${q}]; cx q[6], q[${q}]; syndrome[${k + 1}] = measure q[${q}];`,
  );
  const circuit = source
    .replace('bit[1] syndrome', 'bit[21] syndrome')
    .replace('qubit[8]', 'qubit[28]')
    .replace('readout[0] =', `${checks.join('\n')}\nreadout[0] =`);
  const { protocol, spec, compiled } = placePreparation({ ...request('verified', 'grid'), circuit });
  expect(circuitCost(compiled.body).twoQubitGates).toBeGreaterThanOrEqual(72);
  expect(simulateDelivered(protocol, compiled, { ...spec, noise_model: 'none' }, loadDevice('grid'))).toMatchObject({
    logical_infidelity: expect.closeTo(0, 12),
    yield: expect.closeTo(1, 12),
  });
  expect(analyseDistance(protocol, compiled, spec, loadDevice('grid')).distance).toBe(2);
  // Each of its 21 checks is misread at p.
  const { rejection } = computeErrorBudget(protocol, compiled, { ...spec, physical_error: 1e-5 }, loadDevice('grid'));
  expect(rejection.readout / 1e-5).toBeCloseTo(21, 1);
});

test.each([
  ['fake_boston', packagePath('examples/found/cz_422-fake_boston.qasm')],
  ['fake_fez', 'unitary'],
  ['fake_kingston', 'recorded'],
])('on %s no share of an error budget is negative, and they add up to the loss', (device, circuit) => {
  const { protocol, spec, compiled } = placePreparation({
    circuit,
    protocol: 'cz_422',
    device,
    set: ['optimization_level=1'],
  });
  const budget = computeErrorBudget(protocol, compiled, spec, loadDevice(device));
  expect(Math.min(...Object.values(budget.logical_infidelity_shares))).toBeGreaterThanOrEqual(0);
  for (const loss of ['logical_infidelity', 'witness_loss', 'rejection'] as const) {
    const { total, ...shares } = sharesOf(budget, loss);
    expect(shares).not.toHaveProperty('interaction');
    expect(Math.min(...Object.values(shares))).toBeGreaterThanOrEqual(0);
    expect(sum(Object.values(shares)) / total).toBeCloseTo(1, 6);
  }
});
