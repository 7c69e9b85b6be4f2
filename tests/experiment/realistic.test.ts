import { expect, test } from 'vitest';
import { czState } from '../../bench/noise.js';
import { describeFaultTolerance } from '../../src/campaign/faults.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { mapValues } from '../../src/common/collections.js';
import { sum } from '../../src/common/statistics.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { DEFAULT_FIGURES, NO_FITTED_EFFECTS, withAssumptions } from '../../src/devices/assumptions.js';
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
  expect(gain({ ...FEZ, ...NO_FITTED_EFFECTS })).toBeGreaterThan(1.5);
  expect(gain({ ...czState('adaptive', 'heralded=true'), ...NO_FITTED_EFFECTS })).toBeGreaterThan(10);
  // No echo cures the fitted effects.
  expect(gain(FEZ)).toBeGreaterThan(1.3);
  expect(gain({ ...FEZ, noise_model: 'aer' })).toBeLessThan(1);
});

test('delays keep their length under a noise device with another dt', () => {
  const recipe = { ...FEZ, dynamical_decoupling: 'xx' };
  const other = { ...loadDevice('fake_fez'), dt: 1e-9 };
  expect(errorOf({ ...recipe, noise_backend: 'other' }, (name) => (name === 'other' ? other : loadDevice(name)))).toBe(
    errorOf(recipe),
  );
});

/** An evaluation reads a leaked data qubit at random, where `simulate` reads 1. */
const NO_LEAKS = { assumed_gate_leakage: 0, assumed_readout_leakage: 0 };

test('where data qubits leak, the acceptance is still that of the written circuit, and each outcome is near', () => {
  const { metrics, details } = evaluate(FEZ);
  const { qasm, probabilities } = details.circuits.acceptance;
  const whole = simulate(parseQasm(qasm, 'acceptance'), loadDevice('fake_fez'), 'realistic');
  const accepted = Object.entries(whole).map(([bits, chance]) => (bits.endsWith('00') ? chance : 0));
  expect(metrics.acceptance_rate).toBeCloseTo(sum(accepted), 5);
  expectOutcomes(probabilities, whole, 2e-4);
});

test.each(['none', 'xy4'])(
  'the probabilities are those of the circuits that are written, with decoupling %s',
  (dynamical_decoupling) => {
    for (const [name, { qasm, probabilities }] of Object.entries(
      evaluate({ ...FEZ, ...NO_LEAKS, dynamical_decoupling }).details.circuits,
    ))
      expectOutcomes(
        probabilities,
        simulate(parseQasm(qasm, name), withAssumptions(loadDevice('fake_fez'), NO_LEAKS), 'realistic'),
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
  const { error_budget, assumptions, heralded } = analyse(recipe);
  const { total, ...parts } = error_budget.logical_infidelity;
  const { metrics } = evaluate(recipe);
  expect(total).toBeCloseTo(metrics.logical_infidelity, 10);
  expect(error_budget.witness_loss.total).toBeCloseTo(1 - metrics.logical_magic_witness, 12);
  expect(sum(Object.values(parts))).toBeCloseTo(total, 10);
  for (const source of ['initialisation', 'zz', 'frequency_offsets', 'neighbour_faults', 'leakage'])
    expect(parts[source], source).toBeGreaterThan(0);
  expect(assumptions.zz).toEqual({
    published: [],
    assumed: [
      [86, 87],
      [87, 88],
      [87, 97],
      [88, 89],
    ],
  });
  const doubled = mapValues(DEFAULT_FIGURES, (value) => 2 * value);
  expect(assumptions.sensitivity.doubled).toBeCloseTo(
    errorOf({
      ...recipe,
      assumed_init_share: 1,
      assumed_zz_khz: 8,
      assumed_offset_khz: 22,
      ...doubled,
      assumed_z_bias: 1,
    }),
    10,
  );
  expect(assumptions.sensitivity.by_field.assumed_offset_khz.halved).toBeCloseTo(
    errorOf({ ...recipe, assumed_offset_khz: 5.5 }),
    10,
  );
  const neighbours = assumptions.sensitivity.by_field.assumed_neighbour_share.doubled - total;
  const exactly = errorOf({ ...recipe, assumed_neighbour_share: doubled.assumed_neighbour_share }) - total;
  expect(neighbours / exactly).toBeCloseTo(1, 1);
  expect(heralded.range.low).toBeLessThan(heralded.logical_infidelity);
  expect(heralded.range.high).toBeGreaterThan(2 * heralded.logical_infidelity);
  expect(assumptions.averaging_error).toBeLessThan(0.01 * total);
  const released = analyse({ ...recipe, noise_model: 'scheduled' });
  expect([released.assumptions, released.error_budget.rejection.zz]).toEqual([undefined, undefined]);
});

test('a circuit that tolerates any fault of one operation is not said to tolerate leakage, if a leak that lasts spoils it', () => {
  const { faults, error_budget } = analyse({ ...czState('unitary'), ...NO_FITTED_EFFECTS, assumed_gate_leakage: 2e-5 });
  expect(faults.leakage_infidelity / error_budget.logical_infidelity.leakage).toBeCloseTo(1, 2);
  expect(faults.worst.map(({ source }) => source)).not.toContain('leakage');
  expect(describeFaultTolerance({ faults })).toMatch(/^It tolerates one faulty gate, .* but not .*leakage/);
});
