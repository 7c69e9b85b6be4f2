// The circuit search, held to the exact simulator, which shares no code with its moves or its estimate.
import { describe, expect, test } from 'vitest';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { resolveProtocol } from '../../src/config/files/protocol-files.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { freezeFoundCircuit } from '../../src/experiment/frozen-files.js';
import { yieldOf } from '../../src/experiment/metrics.js';
import { preparationOf } from '../../src/experiment/preparation/preparation-of.js';
import { evaluate } from '../../src/index.js';
import { Estimator } from '../../src/optimiser/estimate.js';
import { improveCircuit, resumedStart } from '../../src/optimiser/improve.js';
import { pauliNoiseOf } from '../../src/optimiser/pauli-noise.js';
import { poseProblem } from '../../src/optimiser/problem.js';
import { whyNotRewritable } from '../../src/optimiser/starts.js';
import { defaultRecipe, protocolOf } from '../../src/protocols/index.js';

function setUp(name, changes) {
  const file = name.includes('/') ? packagePath(name) : name;
  const protocol = protocolOf({ protocol: resolveProtocol(file) });
  const recipe = {
    ...defaultRecipe(protocol),
    noise_model: 'scheduled',
    optimization_level: 1,
    repeats: 1,
    ...changes,
  };
  const device = loadDevice(recipe.target_backend);
  const search = (moves, key = 0, from = recipe) => {
    const found = improveCircuit(protocol, { recipe: from, moves, minYield: 0.4, key: [key] }, device);
    return { ...recipe, circuit: freezeFoundCircuit(found) };
  };
  return { protocol, recipe, device, search };
}

describe.each([
  ['t_422', { target_backend: 'fake_brisbane' }],
  ['cz_422', { target_backend: 'fake_fez', circuit: 'adaptive' }],
  ['cz_422', { target_backend: 'fake_miami', circuit: 'recorded', noise_model: 'realistic' }],
  ['examples/protocols/t_513.yaml', { target_backend: 'fake_torino' }],
  ['examples/protocols/h_412.yaml', { target_backend: 'fake_perth', heralded: true }],
])('from %s with %j', (name, changes) => {
  test('a found circuit makes the target with no noise, and the estimate is near its exact error', () => {
    const { protocol, recipe, device, search } = setUp(name, changes);
    const found = search(1200);
    expect(evaluate({ ...found, noise_model: 'none' }).metrics.state_fidelity).toBeCloseTo(1, 9);
    const { metrics } = evaluate(found);
    const noise = pauliNoiseOf(device, recipe);
    const problem = poseProblem(resumedStart(found, protocol, noise), protocol.state);
    const estimate = new Estimator(problem, noise).estimate(problem.start);
    // Relaxation is no Pauli channel, which matters most over the long wait of a heralded state.
    expect(Math.abs(Math.log(estimate.logicalError / metrics.logical_infidelity))).toBeLessThan(
      Math.log(recipe.heralded ? 2 : 1.6),
    );
    expect(estimate.yield / yieldOf(metrics)).toBeCloseTo(1, 0.6);
  });
});

test('a search halves the error of a textbook circuit, and its key decides it', () => {
  const { recipe, search } = setUp('examples/protocols/h_412.yaml', { target_backend: 'fake_fez' });
  const found = search(2500);
  expect(evaluate(found).metrics.logical_infidelity).toBeLessThan(evaluate(recipe).metrics.logical_infidelity / 2);
  expect(search(300, 1, found)).toEqual(search(300, 1, found));
});

test('a circuit that cannot be rewritten is told why', () => {
  const { protocol, recipe } = setUp('cz_422', { target_backend: 'fake_fez', circuit: 'adaptive' });
  const preparation = preparationOf(protocol, recipe);
  expect(whyNotRewritable(preparation)).toBeNull();
  const withWideIf = (operations) =>
    operations.map((each) => (each.kind === 'if' ? { ...each, bits: [...each.bits, 0] } : each));
  expect(whyNotRewritable({ ...preparation, checks: withWideIf(preparation.checks) })).toMatch(
    /"if" reads more than one bit/,
  );
});

test('the bare pair is the best of all couplers, initial errors included', () => {
  const { protocol, device } = setUp('cz_422', { target_backend: 'fake_kingston' });
  const errorOn = (each) => findBestBareQubit(protocol.state, each, 'realistic');
  const best = errorOn(device);
  // The compiler's estimate, which knows no initial errors, prefers this pair.
  const only = (pair) => ({
    ...device,
    couplers: device.couplers.filter(({ qubits }) => qubits.every((qubit) => pair.includes(qubit))),
  });
  expect(best.infidelity).toBeLessThan(errorOn(only([55, 59])).infidelity / 2);
  expect(errorOn(only(best.qubits)).infidelity).toBeCloseTo(best.infidelity, 12);
});
