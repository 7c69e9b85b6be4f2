import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { whyNotNative } from '../../src/circuit/calibration.js';
import { type Operation, barrier, conditional, gate, measure, reset } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { compileCircuit } from '../../src/client/circuits/compile.js';
import { Random } from '../../src/common/random.js';
import { type CompileOptions, compile, compileWithSafeSwaps } from '../../src/compile/compile.js';
import { compileForFewestGates } from '../../src/compile/fewest-gates.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { simulateNoiseless } from '../../src/sim/noiseless.js';
import { expectOutcomes } from '../sim/helpers.js';
import { OPTIONS, linksIn, qubitsIn } from './helpers.js';
import { expectSameState, randomGates } from './random-gates.js';

const DEVICES = ['fake_fez', 'fake_berlin', 'fake_brisbane', 'grid', 'heavy_hex', 'all_to_all'];
const FEZ = loadDevice('fake_fez');

test.each(DEVICES)('random circuits keep their state on %s, in its own gates', (name) => {
  const device = loadDevice(name);
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(name, seed);
    const source = randomGates(random, 2 + (seed % 7), random.below(120), seed % 5 === 0);
    const layout = device.lattice ? 'sabre' : random.pick(['sabre', 'sabre', 'trivial', 'dense'] as const);
    const result = compileForFewestGates(source, device, { ...OPTIONS, seed, layout, mayUseSpareQubits: true });
    expect(whyNotNative(result.operations, device)).toBeNull();
    expectSameState(source, result);
  }
});

test('a given layout is kept, and the qubits between its parts end in |0>', () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random('layout', seed);
    const layout = random.shuffled([0, 1, 2, 3, 4, 5, 6]).slice(0, 4);
    const source = randomGates(random, 4, 50);
    const result = compileForFewestGates(source, FEZ, { ...OPTIONS, seed, layout });
    expect(result.placement).toEqual(layout);
    expectSameState(source, result);
  }
});

test('a ring of ten goes round a ring of twelve, if it may use spare qubits', () => {
  const layer = [...Array(10).keys()].flatMap((q) => [gate('ry', [q], [q + 0.5]), gate('cx', [q, (q + 1) % 10])]);
  const source = [...layer, ...layer, ...layer];
  const [wide, narrow] = [true, false].map((mayUseSpareQubits) =>
    compileForFewestGates(source, FEZ, { ...OPTIONS, mayUseSpareQubits }),
  );
  expect([wide, narrow].map(({ operations }) => qubitsIn(operations).length)).toEqual([12, 10]);
  expect(linksIn(wide.operations).length).toBeLessThanOrEqual(48);
  expectSameState(source, wide);
});

test('measurements, resets, barriers and conditions keep their outcomes', () => {
  const registers = [{ name: 'c', size: 5 }];
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random('dynamic', seed);
    const width = 2 + (seed % 4);
    const qubit = () => random.below(width);
    const extras = [
      () => measure(qubit(), random.below(5)),
      () => reset(qubit()),
      () => barrier([...new Set([qubit(), qubit(), qubit()])]),
      () => conditional([random.below(5)], 1, [gate('h', [qubit()])]),
    ];
    const operations: Operation[] = [
      ...randomGates(random, width, 40).flatMap((each) => (random.below(7) ? each : [each, random.pick(extras)()])),
      ...Array.from({ length: width }, (_, each) => measure(each, each)),
    ];
    const result = compileForFewestGates(operations, FEZ, { ...OPTIONS, seed });
    expect(whyNotNative(result.operations, FEZ)).toBeNull();
    const [ours, theirs] = [result.operations, operations].map((each) =>
      simulateNoiseless({ registers, operations: each }),
    );
    expectOutcomes(ours, theirs, 1e-9);
  }
});

test('the other routers give the final placement too', () => {
  const ways: Partial<CompileOptions>[] = [
    { level: 0 },
    { level: 2 },
    { routing: 'basic' },
    { keepTwoQubitGates: true },
  ];
  for (let seed = 0; seed < 12; seed++) {
    const source = randomGates(new Random('others', seed), 4, 16);
    expectSameState(source, compile(source, FEZ, { ...OPTIONS, ...ways[seed % 4], seed })[0]);
    expectSameState(source, compileWithSafeSwaps(source, FEZ, () => true, { ...OPTIONS, seed, count: 1 })[0]);
  }
});

test("a preparation's data end where they are read", () => {
  const qasm = readFileSync(packagePath('tests/fixtures/cz-designs/plain.qasm'), 'utf8');
  const readFrom = (text: string) =>
    parseQasm(text, 'plain')
      .operations.flatMap((each) => (each.kind === 'measure' ? each : []))
      .sort((a, b) => a.bit - b.bit)
      .map(({ qubits }) => qubits[0])
      .slice(-4);
  const result = compileCircuit({ qasm, source: 'plain', device: 'fake_perth', set: ['optimization_level=0'] });
  expect(result.protocol).toBe('cz_422');
  expect(result.final_layout).not.toEqual(result.layout);
  expect(readFrom(qasm).map((qubit) => result.final_layout[qubit])).toEqual(readFrom(result.qasm));
});
