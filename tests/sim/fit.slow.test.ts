// A fit to counts that were drawn from a known device.
import { expect, test } from 'vitest';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { withAssumptions } from '../../src/devices/assumptions.js';
import { totalVariation } from '../../src/sim/compare.js';
import { fitDevice } from '../../src/sim/fit/device.js';
import { sampleCounts } from '../../src/sim/sample.js';
import { simulate } from '../../src/sim/simulate.js';

const DEVICE = loadDevice('fake_kingston');
const LINE = [0, 1, 2, 3, 4];
const h = (qubit) => `rz(pi/2) $${qubit}; sx $${qubit}; rz(pi/2) $${qubit};`;
const chain = LINE.slice(1).map((qubit) => `${h(qubit)} cz $${qubit - 1}, $${qubit}; ${h(qubit)}`);
const reading = LINE.map((qubit) => `c[${qubit}] = measure $${qubit};`).join(' ');
/** A GHZ state, made and unmade. */
const MIRROR = parseQasm(
  `bit[5] c; ${h(0)} ${[...chain, ...chain.toReversed()].join(' ')} ${h(0)} ${reading}`,
  'mirror',
);

function fits(truth, seeds, circuit = MIRROR, model = 'realistic') {
  const probabilities = simulate(circuit, truth, model);
  return Array.from({ length: seeds }, (_, seed) =>
    fitDevice(
      [{ name: 'run', circuit, counts: sampleCounts(probabilities, 200_000, new Random('fit', seed)) }],
      DEVICE,
    ),
  );
}

const withCoupler = (pair, factor) => ({
  ...DEVICE,
  couplers: DEVICE.couplers.map((each) =>
    each.qubits.every((qubit) => pair.includes(qubit)) ? { ...each, error: factor * each.error } : each,
  ),
});

test.each([0, 1, 2, 3])('a coupler five times worse is named, alone, in 18 of 20 seeds: number %d', (low) => {
  const truth = withCoupler([low, low + 1], 5);
  const name = `coupler ${low}-${low + 1}`;
  const all = fits(truth, 20);
  expect(all.filter(({ fit }) => fit.worse_than_calibrated.join() === name).length).toBeGreaterThanOrEqual(18);
  const intervals = all.map(({ fit }) => fit.parts.find(({ part }) => part === name).interval);
  expect(intervals.filter(([least, most]) => least < 5 && 5 < most).length).toBeGreaterThanOrEqual(18);
  // The fitted device also predicts a circuit that it was not fitted to.
  const other = parseQasm(`bit[5] c; ${[...chain, ...chain, ...chain].join(' ')} ${reading}`, 'chains');
  const gapOn = (device) => totalVariation(simulate(other, device, 'realistic'), simulate(other, truth, 'realistic'));
  expect(gapOn(all[0].device)).toBeLessThan(0.5 * gapOn(DEVICE));
});

test('no part is named in 95 of 100 seeds where all are as calibrated, and the counts stray only by shot noise', () => {
  const all = fits(DEVICE, 100).map(({ fit }) => fit);
  expect(all.filter((fit) => fit.worse_than_calibrated.length > 0).length).toBeLessThanOrEqual(5);
  expect(all.reduce((total, { dispersion }) => total + dispersion, 0) / 100).toBeCloseTo(1, 0);
});

test('an excess that all couplers share is put down to none of them', () => {
  const all = fits(withAssumptions(DEVICE, { assumed_layer_excess: 1.8 }), 20).map(({ fit }) => fit);
  expect(all.filter((fit) => fit.worse_than_calibrated.length > 0).length).toBeLessThanOrEqual(1);
  for (const { figures } of all) expect(figures.assumed_layer_excess.value).toBeGreaterThan(1);
});

test('a qubit that misreads is named for that, and leakage is found from rounds of resets', () => {
  const qubits = DEVICE.qubits.with(2, { ...DEVICE.qubits[2], probMeas0Prep1: 0.15 });
  const rounds = [0, 1, 2].map((bit) => `c[${bit}] = measure $1; reset $1;`).join(' ');
  const circuit = parseQasm(
    `bit[6] c; ${rounds} x $2; c[3] = measure $2; c[4] = measure $2; c[5] = measure $2;`,
    'rounds',
  );
  for (const { fit } of fits(withAssumptions({ ...DEVICE, qubits }, { assumed_readout_leakage: 4e-3 }), 10, circuit)) {
    expect(fit.parts.filter(({ is_worse }) => is_worse)).toMatchObject([{ part: 'qubit 2', quantity: 'misread_1' }]);
    const { value, standard_error, is_measured } = fit.figures.assumed_readout_leakage;
    expect([is_measured, Math.abs(value - 4e-3) < 4 * standard_error]).toEqual([true, true]);
    expect(fit.figures.assumed_z_bias.is_measured).toBe(false);
  }
});
