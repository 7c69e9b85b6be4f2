import { expect, test } from 'vitest';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { simulateNoiseless } from '../../src/sim/noiseless.js';
import { simulateIdeal } from '../../src/sim/simulate.js';
import { expectOutcomes, randomDeviceCircuit, withConditions } from './helpers.js';

test('the state vector agrees with the density matrix, through measurements, resets and if', () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random('noiseless', seed);
    const circuit = withConditions(randomDeviceCircuit(loadDevice('fake_perth'), 3, 25, random), random);
    const [ours, theirs] = [simulateNoiseless(circuit), simulateIdeal(circuit)];
    expect(Object.keys(ours)).toEqual(Object.keys(theirs));
    expectOutcomes(ours, theirs, 1e-12);
  }
});

const ghz = (width: number) =>
  parseQasm(`qubit[${width}] q; bit[${width}] c; h q[0]; cx q[0:-2], q[1:]; c = measure q;`, 'ghz');

test('past 16 bits it lists the outcomes that happen, and past 24 qubits it refuses', () => {
  expect(simulateNoiseless(ghz(17))).toEqual({
    ['0'.repeat(17)]: expect.closeTo(0.5, 12),
    ['1'.repeat(17)]: expect.closeTo(0.5, 12),
  });
  expect(() => simulateNoiseless(ghz(25))).toThrow(/may have 24 qubits/);
});
