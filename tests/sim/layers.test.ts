// Abstract devices: layers, their noise against closed forms, and compiling for them.
import { describe, expect, test } from 'vitest';
import { barrier, conditional, gate, measure, reset } from '../../src/circuit/circuit.js';
import { inLayers, layersAsWritten, layersOf } from '../../src/circuit/layers.js';
import { Random } from '../../src/common/random.js';
import { compile } from '../../src/compile/compile.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { withPhysicalError } from '../../src/devices/abstract.js';
import { couplingGraph } from '../../src/compile/coupling-graph.js';
import { simulate, simulateIdeal } from '../../src/sim/simulate.js';

const [h, x] = ['h', 'x'].map((name) => (qubit) => gate(name, [qubit]));
const cx = (a, b) => gate('cx', [a, b]);
const shown = (layers) =>
  layers.map((layer) =>
    layer
      .map(({ kind, basis = '', qubits }) => `${kind}${basis} ${qubits}`)
      .sort()
      .join('; '),
  );
const circuitOf = (operations, size) => ({ registers: [{ name: 'c', size }], operations });

test('a reset is as late and a measurement as early as can be, each with its change of basis', () => {
  const operations = [
    h(0),
    h(3),
    cx(0, 1),
    cx(3, 1),
    cx(1, 2),
    gate('t', [2]),
    gate('s', [2]),
    cx(2, 0),
    h(3),
    measure(3, 0),
  ];
  const layers = layersOf(operations, [0, 1, 2, 4]);
  expect(shown(layers)).toEqual([
    'resetX 0; resetZ 1',
    'pair 0,1; resetX 3',
    'pair 3,1; resetZ 2',
    'measureX 3; pair 1,2',
    'gate 2',
    'pair 2,0; resetZ 4',
  ]);
  expect(shown(layersOf(inLayers(operations, [0, 1, 2, 4])))).toEqual(shown(layers));
});

test('written layers are kept, even if empty; a frame takes none; a qubit does one thing in each', () => {
  const lists = [[reset(0), reset(1)], [], [h(0), measure(0, 0), reset(0)], [conditional([0], 1, [x(1)]), cx(0, 1)]];
  expect(shown(layersAsWritten(lists))).toEqual(['resetZ 0; resetZ 1', 'wait 0', 'frame 1; measureX 0', 'pair 0,1']);
  expect(
    layersAsWritten([
      [reset(0), reset(1)],
      [x(0), cx(0, 1)],
    ]),
  ).toBeNull();
});

describe.each([
  ['uniform', { reset: 1, idle: 1, waiting: 0, misread: 1 }],
  ['si1000', { reset: 2, idle: 0.1, waiting: 2, misread: 5 }],
])('%s noise', (model, times) => {
  const p = 0.01;
  const device = withPhysicalError(loadDevice('grid'), p);
  const chanceOfOne = (operations) => simulate(circuitOf(operations, 1), device, model)['1'];
  const oddOf = (...flips) => (1 - flips.reduce((mean, flip) => mean * (1 - 2 * flip * p), 1)) / 2;
  const all = barrier([0, 1]);

  test('resets and measures in either basis alike', () => {
    expect(chanceOfOne([measure(0, 0)])).toBeCloseTo(oddOf(times.reset, times.misread), 14);
    expect(chanceOfOne([h(0), h(0), measure(0, 0)])).toBeCloseTo(oddOf(times.reset, times.misread), 14);
  });

  test('depolarizes after gates and measurements, and on qubits that idle or wait', () => {
    const ends = [times.reset, times.misread];
    const idle = (2 / 3) * times.idle;
    expect(chanceOfOne([gate('t', [0]), measure(0, 0)])).toBeCloseTo(oddOf(...ends, idle), 14);
    expect(chanceOfOne([gate('cz', [0, 1]), measure(0, 0)])).toBeCloseTo(oddOf(...ends, 8 / 15), 14);
    expect(chanceOfOne([measure(0, 0), measure(0, 0)])).toBeCloseTo(oddOf(...ends, 2 / 3), 14);
    const waiting = [reset(0), reset(1), all, x(1), all, reset(1), all, measure(0, 0)];
    expect(chanceOfOne(waiting)).toBeCloseTo(oddOf(...ends, idle, idle, (2 / 3) * times.waiting), 14);
  });
});

test('an abstract device refuses a calibrated model, and a gate on qubits apart', () => {
  expect(() => simulate(circuitOf([measure(0, 0)], 1), loadDevice('Heavy-Hex'), 'aer')).toThrow(
    /heavy_hex has no calibration/,
  );
  expect(() => simulate(circuitOf([cx(0, 2)], 1), loadDevice('grid'), 'uniform')).toThrow(/no cx on qubits 0, 2/);
});

test('heavy_hex joins qubits of three neighbours by qubits of two', () => {
  const { neighbours, components } = couplingGraph(loadDevice('heavy_hex'));
  const forks = neighbours.filter((list) => list.length > 2);
  expect([components.length, new Set(forks.map((list) => list.length))]).toEqual([1, new Set([3])]);
  expect(new Set(forks.flat().map((qubit) => Math.max(2, neighbours[qubit].length)))).toEqual(new Set([2]));
});

test.each(['grid', 'heavy_hex', 'all_to_all'])(
  'random circuits keep their outcomes when compiled and layered for %s',
  (name) => {
    const device = loadDevice(name);
    for (let seed = 0; seed < 8; seed++) {
      const random = new Random(seed, name);
      const operations = Array.from({ length: 30 }, (_, place) => {
        const a = random.below(4);
        const kind = random.pick(['h', 'h', 'h', 'x', 's', 't', 'sx', 'cx', 'cz', 'measure', 'reset', 'if']);
        if (kind === 'measure') return measure(a, 4 + (place % 2));
        if (kind === 'if') return conditional([4], 1, [gate(random.pick(['x', 's']), [a])]);
        if (kind === 'reset') return reset(a);
        return gate(kind, kind[0] === 'c' ? [a, (a + 1 + random.below(3)) % 4] : [a]);
      }).concat([0, 1, 2, 3].map((qubit) => measure(qubit, qubit)));
      const options = { level: seed % 2, layout: 'sabre', routing: 'sabre', approximationDegree: 1, seed };
      const [compiled] = compile(operations, device, { ...options, weights: { scheduled: false, bits: [] } });
      const outcomes = simulate(circuitOf(inLayers(compiled.operations), 6), withPhysicalError(device, 0), 'uniform');
      for (const [bits, chance] of Object.entries(simulateIdeal(circuitOf(operations, 6))))
        expect(outcomes[bits] ?? 0).toBeCloseTo(chance, 10);
    }
  },
);
