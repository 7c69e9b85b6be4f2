// Wide preparations on calibrated devices, where the noise is twirled.
import { expect, test } from 'vitest';
import { judgePreparation } from '../../src/client/preparations/evaluate.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { parseRecipe } from '../../src/config/recipe.js';
import { judgeDelivered, simulateDelivered } from '../../src/experiment/measurement/delivered.js';
import { compileFeasible } from '../../src/experiment/preparation/compile.js';
import { protocolOf } from '../../src/protocols/index.js';
import { STEANE_ZERO, hammingStabilizers } from '../support/codes.js';

test.each(['detect', 'correct'])('the twirl comes within a fifth of the exact figure after %s', (final_check) => {
  const protocol = { stabilizers: hammingStabilizers(3), state: 'zero' };
  const fields = { target_backend: 'fake_boston', noise_model: 'scheduled', optimization_level: 0, final_check };
  const recipe = parseRecipe({ protocol, circuit: STEANE_ZERO, ...fields }, 'test');
  const { compiled, noiseDevice } = compileFeasible(protocolOf(recipe), recipe, loadDevice, 0);
  const [exact, twirled] = [simulateDelivered, judgeDelivered].map((judge) =>
    judge(protocolOf(recipe), compiled, recipe, noiseDevice, 0),
  );
  expect([exact.twirled, twirled.twirled]).toEqual([undefined, true]);
  expect(Math.abs(twirled.logical_infidelity / exact.logical_infidelity - 1)).toBeLessThan(0.2);
  expect(Math.abs(twirled.yield - exact.yield)).toBeLessThan(0.01);
});

test.each(['fake_boston', 'heavy_hex'])('a cat state of 31 qubits is routed and judged on %s', (device) => {
  const others = [...Array(30).keys()].map((qubit) => qubit + 1);
  const { protocol } = parseRecipe(
    { protocol: { stabilizers: others.map((qubit) => `Z0 Z${qubit}`), state: 'plus' } },
    'test',
  );
  // A binary tree, which fits on neither device.
  const circuit = `H 0\nCX ${others.map((qubit) => `${(qubit - 1) >> 1} ${qubit}`).join(' ')}\n`;
  const { metrics, analysis, caveats } = judgePreparation({ circuit, protocol, device, set: ['optimization_level=1'] });
  expect(metrics.two_qubit_count).toBeGreaterThan(30);
  expect(metrics.ideal_encoded_fidelity).toBeCloseTo(1, 9);
  expect(analysis.delivered.logical_infidelity).toBeCloseTo(metrics.logical_infidelity, 12);
  expect(analysis.delivered.twirled).toBe(device === 'fake_boston' || undefined);
  expect([analysis.measurement, analysis.faults.distance]).toEqual([null, 1]);
  expect(caveats.join()).toMatch(/too wide for its readout to be simulated/);
});
