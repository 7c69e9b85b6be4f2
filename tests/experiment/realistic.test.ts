import { expect, test } from 'vitest';
import { czState } from '../../bench/noise.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { sum } from '../../src/common/statistics.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { analysePreparation } from '../../src/experiment/analysis/analyse.js';
import { evaluateRecipe } from '../../src/experiment/evaluate.js';
import { compileFeasible } from '../../src/experiment/preparation/compile.js';
import { DEFAULT_RECIPE, fingerprintOf, protocolOf } from '../../src/protocols/index.js';
import { simulate } from '../../src/sim/simulate.js';
import { expectOutcomes } from '../sim/helpers.js';

const OPTIONS = { seed: 0, evaluation: 'exact', calibration_drift: 0 };
const FEZ = {
  ...DEFAULT_RECIPE,
  target_backend: 'fake_fez',
  noise_model: 'realistic',
  ancilla_strategy: 'reused_single',
};

const evaluate = (recipe, devices = loadDevice) => evaluateRecipe(protocolOf(recipe), recipe, devices, OPTIONS);
const errorOf = (recipe, devices = loadDevice) => evaluate(recipe, devices).metrics.logical_infidelity;
function analyse(recipe) {
  const { compiled } = compileFeasible(protocolOf(recipe), recipe, loadDevice, 0);
  return analysePreparation(protocolOf(recipe), compiled, recipe, loadDevice(recipe.target_backend));
}

test('an unverified T state suffers from wrong starts', () => {
  const recipe = { ...FEZ, encoder_style: 'line', verification: 'none', initial_layout: [87, 88, 86, 89] };
  expect(errorOf(recipe) / errorOf({ ...recipe, noise_model: 'scheduled' })).toBeGreaterThan(1.3);
});

test('decoupling pays under realistic, and only costs under scheduled', () => {
  const gain = (recipe) => errorOf(recipe) / errorOf({ ...recipe, dynamical_decoupling: 'xx' });
  expect(gain(FEZ)).toBeGreaterThan(1.5);
  expect(gain(czState('adaptive', 'heralded=true'))).toBeGreaterThan(10);
  expect(gain({ ...FEZ, noise_model: 'aer' })).toBeLessThan(1);
});

test('delays keep their length under a noise device with another dt', () => {
  const recipe = { ...FEZ, dynamical_decoupling: 'xx' };
  const other = { ...loadDevice('fake_fez'), dt: 1e-9 };
  expect(errorOf({ ...recipe, noise_backend: 'other' }, (name) => (name === 'other' ? other : loadDevice(name)))).toBe(
    errorOf(recipe),
  );
});

test.each(['none', 'xy4'])(
  'the probabilities are those of the circuits that are written, with decoupling %s',
  (dynamical_decoupling) => {
    for (const [name, { qasm, probabilities }] of Object.entries(
      evaluate({ ...FEZ, dynamical_decoupling }).details.circuits,
    ))
      expectOutcomes(
        probabilities,
        simulate(parseQasm(qasm, name), loadDevice('fake_fez'), 'realistic'),
        name === 'acceptance' ? 1e-6 : 5e-5,
      );
  },
);

test("so are the accepted shots of a wide circuit's settings", () => {
  for (const [name, { qasm, probabilities }] of Object.entries(
    evaluate(czState('unitary', 'heralded=true')).details.circuits,
  )) {
    const whole = simulate(parseQasm(qasm, name), loadDevice('fake_boston'), 'realistic');
    const { rejected, ...accepted } = probabilities;
    expectOutcomes(
      accepted,
      Object.fromEntries(Object.keys(accepted).map((bits) => [bits, whole[`${bits}0000`]])),
      2e-4,
    );
  }
});

test('a stored calibration without the new figures has published none', () => {
  const recipe = { ...FEZ, target_backend: 'fake_boston', dynamical_decoupling: 'xx' };
  const { pairs, timing, ...stored } = loadDevice('fake_boston');
  const unpublished = { ...stored, pairs: pairs.map(([low, high]) => [low, high, null]) };
  expect(errorOf(recipe, () => stored)).toBe(errorOf(recipe, () => unpublished));
  expect(errorOf(recipe, () => stored)).not.toBe(errorOf(recipe, () => ({ ...stored, pairs })));
});

test('the new fields change no fingerprint at their defaults, and an assumption makes circuits distinct', () => {
  const defaults = {
    dynamical_decoupling: 'none',
    assumed_init_share: 0.5,
    assumed_zz_khz: null,
    assumed_offset_khz: 11,
  };
  expect(fingerprintOf({ ...FEZ, ...defaults })).toBe(fingerprintOf(FEZ));
  const recipe = czState('recorded');
  expect(evaluate({ ...recipe, assumed_zz_khz: 3 }).circuit_hash).not.toBe(evaluate(recipe).circuit_hash);
});

test('the budget has the new sources, and the sensitivity is what changing the fields gives', () => {
  const recipe = { ...FEZ, initial_layout: [87, 88, 86, 89, 97], optimization_level: 0 };
  const { error_budget, assumptions } = analyse(recipe);
  const { total, ...parts } = error_budget.logical_infidelity;
  expect(total).toBeCloseTo(errorOf(recipe), 10);
  expect(sum(Object.values(parts))).toBeCloseTo(total, 10);
  for (const source of ['initialisation', 'zz', 'frequency_offsets']) expect(parts[source], source).toBeGreaterThan(0);
  expect(assumptions.zz).toEqual({
    published: [],
    assumed: [
      [86, 87],
      [87, 88],
      [87, 97],
      [88, 89],
    ],
  });
  expect(assumptions.sensitivity.doubled).toBeCloseTo(
    errorOf({ ...recipe, assumed_init_share: 1, assumed_zz_khz: 8, assumed_offset_khz: 22 }),
    10,
  );
  expect(assumptions.sensitivity.by_field.assumed_offset_khz.halved).toBeCloseTo(
    errorOf({ ...recipe, assumed_offset_khz: 5.5 }),
    10,
  );
  expect(assumptions.averaging_error).toBeLessThan(0.01 * total);
  const released = analyse({ ...recipe, noise_model: 'scheduled' });
  expect([released.assumptions, released.error_budget.rejection.zz]).toEqual([undefined, undefined]);
});
