// Preparations on abstract devices, under correction, and past the width of a density matrix.
import { expect, test } from 'vitest';
import { loadDevice } from '../../src/config/files/devices.js';
import { parseRecipe, parseSets } from '../../src/config/recipe.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { evaluateRecipe } from '../../src/experiment/evaluate.js';
import { judgeDelivered } from '../../src/experiment/measurement/delivered.js';
import { yieldOf } from '../../src/experiment/metrics.js';
import { compileFeasible } from '../../src/experiment/preparation/compile.js';
import { DEFAULT_PROTOCOL, DEFAULT_RECIPE, fingerprintOf, protocolOf } from '../../src/protocols/index.js';
import { STEANE_ZERO } from '../support/codes.js';
import { CZ_422, T_STEANE, targetOf } from '../support/preparations.js';

const EXACT = { seed: 0, calibration_drift: 0, evaluation: 'exact' };
const steane = { stabilizers: T_STEANE.stabilizers, state: 'zero' };

function evaluated(fields, options = EXACT) {
  const recipe = parseRecipe({ optimization_level: 0, ...fields }, 'test');
  const protocol = protocolOf(recipe);
  return { recipe, protocol, ...evaluateRecipe(protocol, recipe, loadDevice, options) };
}

test.each(['detect', 'correct'])('the density matrix and the detectors agree after %s', (final_check) => {
  const fields = { protocol: steane, circuit: STEANE_ZERO, target_backend: 'all_to_all', noise_model: 'si1000' };
  const { protocol, recipe, metrics } = evaluated({ ...fields, physical_error: 0.01, final_check });
  const { compiled, noiseDevice } = compileFeasible(protocol, recipe, loadDevice, 0);
  const delivered = judgeDelivered(protocol, compiled, recipe, noiseDevice, 0);
  expect([delivered.method, metrics.readout_simulated]).toEqual(['exact', undefined]);
  expect(delivered.logical_infidelity / metrics.logical_infidelity).toBeCloseTo(1, 8);
  expect(delivered.yield).toBeCloseTo(yieldOf(metrics), 12);
  expect(delivered.yield > metrics.acceptance_rate - 1e-12).toBe(final_check === 'correct');
});

// A repetition code in |0>: every qubit is reset and nothing else, so its figures have closed forms.
const WIDTH = 30;
const repetition = {
  protocol: { stabilizers: Array.from({ length: WIDTH - 1 }, (_, qubit) => `Z${qubit} Z${qubit + 1}`), state: 'zero' },
  circuit: `R ${[...Array(WIDTH).keys()].join(' ')}\nTICK\n`,
  target_backend: 'grid',
};

test('a wide preparation has its metrics, and says that its readout was not simulated', () => {
  const { metrics, details } = evaluated({ ...repetition, physical_error: 0.02 });
  expect(metrics).toMatchObject({ readout_simulated: 0, corrected_fidelity: null, preparation_seconds: 1e-6 });
  expect(yieldOf(metrics)).toBeCloseTo(0.98 ** WIDTH, 12);
  expect(details.circuits.acceptance).toMatchObject({ probabilities: null, counts: [] });
  // Its 2^30 outcomes are too many to follow exactly, so faults are counted and sampled.
  const corrected = evaluated({ ...repetition, physical_error: 0.02, final_check: 'correct' });
  const error = corrected.standard_errors.logical_infidelity;
  expect(yieldOf(corrected.metrics)).toBeCloseTo(1, 12);
  expect(error).toBeLessThan(1e-3);
  expect(Math.abs(corrected.metrics.logical_infidelity - (1 - 0.98 ** WIDTH))).toBeLessThan(2 * error);
  expect(evaluated(repetition, { ...EXACT, calibration_drift: 0.3 }).metrics.codespace_rate).not.toBeCloseTo(
    0.999 ** WIDTH,
    4,
  );
});

test.each([
  ['|+>, with a reset alone', ['plus', 'zero'], 0],
  ['T, with one gate', ['T', 'zero'], 2 / 3],
  // Depolarizing on one qubit of a pair whose Bloch vector has length r costs 1 - r^2/3; here r^2 is 5/9.
  ['the CZ state, by its Schmidt form', [1, 1, 1, 0], 2 / 3 + 4 / 5 + 2 * (1 - 5 / 27)],
  ['the same with phases', [[0, 1], 1, [0.6, -0.8], 0], 2 / 3 + 4 / 5 + 2 * (1 - 5 / 27)],
])('checked bare qubits on grid make %s', (_, state, times) => {
  const bare = findBestBareQubit(targetOf({ ...CZ_422, state }), loadDevice('grid'), 'uniform');
  expect(bare.checked_infidelity / 0.001).toBeCloseTo(times, 1);
});

test('the new fields leave old recipes their ids, and an abstract device brings uniform noise', () => {
  const idOf = (changes) => fingerprintOf({ ...DEFAULT_RECIPE, ...changes });
  expect(idOf({ physical_error: 0.001, final_check: 'detect' })).toBe(idOf({}));
  expect(idOf({ final_check: 'correct' })).not.toBe(idOf({}));
  expect(parseSets(DEFAULT_PROTOCOL, ['target_backend=Grid']).noise_model).toBe('uniform');
  expect(parseSets(DEFAULT_PROTOCOL, ['noise_model=si1000', 'target_backend=grid']).noise_model).toBe('si1000');
});

test.each([
  [{ target_backend: 'grid', noise_model: 'realistic' }, /grid has no calibration/],
  [{ noise_backend: 'grid' }, /must both be grid/],
  [{ target_backend: 'grid', dynamical_decoupling: 'xx' }, /grid has no timing/],
])('%j is infeasible', (fields, reason) => expect(evaluated(fields).reason).toMatch(reason));
