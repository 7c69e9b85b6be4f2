import { describe, expect, test } from 'vitest';
import { type GateName, bitCountOf, gate, measure } from '../../src/circuit/circuit.js';
import { GATE_SHAPES } from '../../src/circuit/gates.js';
import { toPauliVector } from '../../src/circuit/pauli.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { applyGates, basisState } from '../../src/circuit/state-vector.js';
import { InputError } from '../../src/common/errors.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import { evolve } from '../../src/sim/fast/evolve.js';
import { NOISE_MODELS, idealChannels, noisyChannels } from '../../src/sim/noise.js';
import { simulate, simulateIdeal } from '../../src/sim/simulate.js';
import { referenceOutcomes } from '../support/reference-simulator.js';
import { REFERENCE_CIRCUITS, expectOutcomes, randomDeviceCircuit, withoutOffsets } from './helpers.js';

describe("Aer's probabilities", () => {
  test.each(REFERENCE_CIRCUITS)('are matched for $file', ({ text, file, device, probabilities }) => {
    expectOutcomes(simulate(parseQasm(text, file), loadDevice(device), 'aer'), probabilities, 1e-8);
  });

  test.each(REFERENCE_CIRCUITS.filter(({ file }) => /t1|t2|fez-random-5/.test(file)))(
    'are matched by the reference simulator for $file',
    ({ text, file, device, probabilities }) => {
      const circuit = parseQasm(text, file);
      const channels = noisyChannels(circuit.operations, loadDevice(device), 'aer');
      expectOutcomes(referenceOutcomes(channels, bitCountOf(circuit)), probabilities, 1e-8);
    },
  );
});

describe('the fast simulator', () => {
  test.each(NOISE_MODELS)('agrees with the reference on random circuits under %s', (model) => {
    for (let seed = 0; seed < (model === 'realistic' ? 15 : 45); seed++) {
      const random = new Random('fast', model, seed);
      const device = withoutOffsets(loadDevice(SHIPPED_DEVICES[seed % SHIPPED_DEVICES.length]));
      const circuit = randomDeviceCircuit(device, 2 + random.below(3), 40, random);
      const expected = referenceOutcomes(noisyChannels(circuit.operations, device, model), bitCountOf(circuit));
      expectOutcomes(simulate(circuit, device, model), expected, 1e-12);
    }
  });

  test.each(Object.keys(GATE_SHAPES) as GateName[])('leaves the state that the matrix of %s gives', (name) => {
    const random = new Random('gate', name);
    const angles = (count) => Array.from({ length: count }, () => random.normal());
    const [qubitCount, angleCount] = GATE_SHAPES[name];
    const gates = [0, 1, 2].map((qubit) => gate('u', [qubit], angles(3)));
    gates.push(gate('cx', [1, 2]), gate(name, [2, 0].slice(0, qubitCount), angles(angleCount)));
    const { states } = evolve(idealChannels(gates), [0, 1, 2]);
    toPauliVector(applyGates(basisState(3), gates)).forEach((value, i) => expect(states[i]).toBeCloseTo(value, 12));
  });

  test('holds only the qubits in play, so a chain of 40 is small', () => {
    const chain = Array.from({ length: 39 }, (_, i) => gate('cx', [i, i + 1]));
    const operations = [gate('h', [0]), ...chain, measure(0, 0), measure(39, 1)];
    expectOutcomes(simulateIdeal({ registers: [{ name: 'c', size: 2 }], operations }), { '00': 0.5, '11': 0.5 }, 1e-12);
  });
});

describe('refusals', () => {
  const run = (body, device, model) => () => simulate(parseQasm(`bit[2] c; ${body}`, 'a'), loadDevice(device), model);

  test.each(NOISE_MODELS)('a gate that the device lacks is never free under %s', (model) => {
    expect(run('h $0;', 'fake_fez', model)).toThrow(/no h on qubit 0.*cz, rz/);
    expect(run('cz $0, $5;', 'fake_fez', model)).toThrow(/no cz on qubits 0, 5/);
    expect(run('ecr $0, $1;', 'fake_brisbane', model)).toThrow(/only the other way, on 1, 0/);
    expect(run('reset $0;', 'fake_berlin', model)).toThrow(/no reset/);
    expect(run('rz(1) $7;', 'fake_perth', model)).toThrow(InputError);
  });

  test('too many qubits, bits or branches are refused before any work', () => {
    const range = (count) => [...Array(count).keys()];
    const ideal = (operations) => () => simulateIdeal({ registers: [{ name: 'c', size: 30 }], operations });
    const ring = (count) => range(3 * count).map((i) => gate('cx', [i % count, (i + 1) % count]));
    const reads = (count, first = 0) => range(count).map((qubit) => measure(qubit, first + qubit));
    expect(ideal([...ring(14), ...reads(14)])).toThrow(/14 qubits at once, and the limit is 12/);
    expect(ideal(reads(17))).toThrow(/17 bits, and the limit is 16/);
    expect(ideal([...ring(12), ...reads(12), ...ring(12), ...reads(4, 12)])).toThrow(/past the limit/);
  });
});
