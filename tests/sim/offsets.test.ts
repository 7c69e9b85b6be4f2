import { expect, test } from 'vitest';
import { plainAverage } from '../../bench/plain-average.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { withAssumptions } from '../../src/devices/assumptions.js';
import { totalVariation } from '../../src/sim/compare.js';
import { FRESH, evolve } from '../../src/sim/fast/evolve.js';
import { jointNodes, signPatterns } from '../../src/sim/fast/quadrature.js';
import { noisyChannels } from '../../src/sim/noise.js';
import { randomDeviceCircuit, withConditions } from './helpers.js';

test('the mean over offsets is that of a full grid on random circuits, to a small share of what the offsets do', () => {
  let [error, independentError] = [0, 0];
  for (let seed = 0; seed < 24; seed++) {
    const random = new Random('offsets', seed);
    const device = withAssumptions(loadDevice(seed % 2 ? 'fake_boston' : 'fake_brisbane'), {
      assumed_offset_khz: seed % 2 ? 1 : 8,
    });
    const plain = randomDeviceCircuit(device, 3, 40, random);
    const circuit = seed % 4 === 1 ? withConditions(plain, random) : plain;
    const channels = noisyChannels(circuit.operations, device, 'realistic');
    const expected = plainAverage(channels, (each) => evolve(each).states);
    const distance = (on, averaging) =>
      totalVariation(
        { ...evolve(noisyChannels(circuit.operations, on, 'realistic'), [], FRESH, {}, averaging).states },
        { ...expected },
      );
    const effect = distance(withAssumptions(device, { assumed_offset_khz: 0 }), 'standard');
    expect(distance(device, 'standard')).toBeLessThan(0.1 * effect + 1e-10);
    error += distance(device, 'standard');
    independentError += distance(device, 'independent');
  }
  expect(error).toBeLessThan(0.05 * independentError);
});

test.each([4, 5, 8, 12])('any four of %d columns of signs are independent', (columns) => {
  const rows = signPatterns(columns);
  for (let mask = 1; mask < 2 ** columns; mask++) {
    const chosen = [...Array(columns).keys()].filter((k) => (mask >> k) & 1);
    if (chosen.length <= 4)
      expect(rows.reduce((total, row) => total + chosen.reduce((sign, k) => sign * row[k], 1), 0)).toBe(0);
  }
});

test('the points for many qubits at once give a Gaussian decay in any direction', () => {
  const [points, random] = [jointNodes(6, 256), new Random('directions')];
  for (let trial = 0; trial < 20; trial++) {
    const direction = points[0].map(() => 0.3 * random.normal());
    const mean =
      points.reduce((total, point) => total + Math.cos(point.reduce((angle, x, k) => angle + x * direction[k], 0)), 0) /
      256;
    expect(Math.abs(mean - Math.exp(-(Math.hypot(...direction) ** 2) / 2))).toBeLessThan(0.02);
  }
});
