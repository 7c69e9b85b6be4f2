import { expect, test } from 'vitest';
import { Random } from '../../src/common/random.js';
import { bitOrdersOf, doubtOfBitOrder, reordered } from '../../src/sim/bit-order.js';
import { totalVariation } from '../../src/sim/compare.js';
import { sampleCounts } from '../../src/sim/sample.js';

const REGISTERS = [
  { name: 'a', size: 2 },
  { name: 'b', size: 3 },
];
const ORDERS = bitOrdersOf(REGISTERS);

test('each order reads its own way of writing a = 01 and b = 011', () => {
  const written = { 'as-written': '01101', reversed: '10110', 'a,b': '01011', 'each-reversed': '11010' };
  expect(ORDERS.map(({ name }) => name)).toEqual(Object.keys(written));
  for (const { name, places } of ORDERS) expect(reordered({ [written[name]]: 1 }, places)).toEqual({ '01101': 1 });
});

/** A few likely outcomes. The device misreads each bit up to `most` times as often as predicted, and decays towards 0. */
function drawn(random: Random, most: number) {
  const ideal = Array(32).fill(0);
  const count = 1 + random.below(6);
  for (let i = 0; i < count; i++) ideal[random.below(32)] += 1 / count;
  const rates = Array.from({ length: 5 }, () => 0.03 * random.uniform());
  const misread = (factor: () => number) => {
    const chances = rates.reduce((before, rate, bit) => {
      const flips = [rate * factor(), 2 * rate * factor()];
      const flipOf = (outcome: number) => flips[(outcome >> bit) & 1];
      return before.map((chance, k) => chance * (1 - flipOf(k)) + before[k ^ (1 << bit)] * flipOf(k ^ (1 << bit)));
    }, ideal);
    return Object.fromEntries(chances.map((chance, k) => [k.toString(2).padStart(5, '0'), chance]));
  };
  return { predicted: misread(() => 1), actual: misread(() => most * random.uniform()) };
}

test('honest counts raise no doubt, with few shots or many, on a device up to eight times worse', () => {
  for (let seed = 0; seed < 1000; seed++) {
    const random = new Random(seed, 'honest');
    const { predicted, actual } = drawn(random, random.pick([1, 3, 8]));
    const counts = sampleCounts(actual, random.pick([1, 10, 30, 100, 1000, 1e6]), random);
    expect(doubtOfBitOrder([{ counts, predicted }], REGISTERS), `seed ${seed}`).toBeNull();
  }
});

test('counts in another order are doubted, wherever that moves three tenths of the prediction', () => {
  let tried = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed, 'turned');
    const { predicted, actual } = drawn(random, 3);
    const { places } = random.pick(ORDERS.slice(1));
    const inverse = places.map((_, place) => places.indexOf(place));
    if (totalVariation(predicted, reordered(predicted, inverse)) < 0.3) continue;
    const counts = reordered(sampleCounts(actual, 1000, random), inverse);
    expect(doubtOfBitOrder([{ counts, predicted }], REGISTERS), `seed ${seed}`).toMatch(/another bit order/);
    tried++;
  }
  expect(tried).toBeGreaterThan(250);
});
