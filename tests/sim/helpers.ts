import { readFileSync, readdirSync } from 'node:fs';
import { expect } from 'vitest';
import {
  type Circuit,
  type Operation,
  type Outcomes,
  barrier,
  conditional,
  gate,
  measure,
  reset,
} from '../../src/circuit/circuit.js';
import type { Random } from '../../src/common/random.js';
import { packagePath } from '../../src/config/files/package.js';
import { withAssumptions } from '../../src/devices/assumptions.js';
import type { Device } from '../../src/devices/device.js';

const FOLDER = packagePath('tests/fixtures/circuits');

/** Circuits that Qiskit compiled, with the probabilities that Aer gave. */
export const REFERENCE_CIRCUITS = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.qasm'))
  .map((file) => ({
    file,
    path: `${FOLDER}/${file}`,
    text: readFileSync(`${FOLDER}/${file}`, 'utf8'),
    ...(JSON.parse(readFileSync(`${FOLDER}/${file.replace('.qasm', '.json')}`, 'utf8')) as {
      device: string;
      probabilities: Outcomes;
    }),
  }));

/** The plain simulator takes no mean over offsets, and has no third level. offsets.test.ts and leakage.test.ts check those. */
export const withoutOffsets = (device: Device) =>
  withAssumptions(device, { assumed_offset_khz: 0, assumed_gate_leakage: 0, assumed_readout_leakage: 0 });

export function expectOutcomes(actual: Outcomes, expected: Outcomes, tolerance: number) {
  const gaps = Object.keys({ ...actual, ...expected }).map((bits) =>
    Math.abs((actual[bits] ?? 0) - (expected[bits] ?? 0)),
  );
  expect(gaps.length).toBeGreaterThan(0);
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}

/**
 * The circuit with stretches of its gates, delays and barriers put under `if`, on single bits and on the register `low`.
 * More measurements write those bits, so that some are read before they are written and some are written twice.
 */
export function withConditions({ registers, operations }: Circuit, random: Random): Circuit {
  const left = [...operations];
  const fitsBranch = () => left.length > 0 && left[0].kind !== 'measure' && left[0].kind !== 'reset';
  const branch = (most: number) => {
    const taken: Operation[] = [];
    while (taken.length < most && fitsBranch()) taken.push(left.shift()!);
    return taken;
  };
  const result: Operation[] = [];
  for (let added = 0; left.length > 0;) {
    const draw = random.uniform();
    if (draw < 0.15 && fitsBranch()) {
      const bits = random.pick([[0], [1], [0, 1]]);
      result.push(
        conditional(bits, random.below(2 ** bits.length), branch(random.below(5)), branch(1 + random.below(3))),
      );
      if (fitsBranch() && draw < 0.07) result.push(conditional([random.below(2)], 1, branch(2)));
    } else if (draw > 0.85 && added++ < 4) {
      result.push(measure(left[0].qubits[0], random.below(2)));
    } else {
      result.push(left.shift()!);
    }
  }
  return { registers, operations: result };
}

/** A circuit in the device's gates on `width` connected qubits, with delays, barriers, resets and early measurements. */
export function randomDeviceCircuit(device: Device, width: number, length: number, random: Random): Circuit {
  const qubits = [...random.pick(device.couplers).qubits];
  const inside = (ends: number[]) => ends.filter((qubit) => qubits.includes(qubit)).length;
  while (qubits.length < width) {
    const edge = random.pick(device.couplers.filter((coupler) => inside(coupler.qubits) === 1));
    qubits.push(edge.qubits.find((qubit) => !qubits.includes(qubit))!);
  }
  const couplers = device.couplers.filter((coupler) => inside(coupler.qubits) === 2);
  const operations: Operation[] = [];
  let earlyMeasurements = 0;
  for (let i = 0; i < length; i++) {
    const [qubit, coupler, draw] = [random.pick(qubits), random.pick(couplers), random.uniform()];
    if (draw < 0.3) operations.push(gate(coupler.gate, coupler.qubits));
    else if (draw < 0.7) operations.push(gate('rz', [qubit], [random.normal() * 2]), gate('sx', [qubit]));
    else if (draw < 0.77) operations.push(gate('x', [qubit]));
    else if (draw < 0.84)
      operations.push({ kind: 'delay', qubits: [qubit], duration: 16 * random.below(900), unit: 'dt' });
    else if (draw < 0.88) operations.push(barrier(random.shuffled(qubits).slice(random.below(width))));
    else if (draw < 0.93 && device.qubits[qubit].gates.reset) operations.push(reset(qubit));
    else if (earlyMeasurements++ < 2) operations.push(measure(qubit, random.below(width + 2)));
  }
  const bits = random.shuffled([...Array(width + 2).keys()]);
  const read = qubits.filter((_, i) => i === 0 || random.uniform() < 0.85);
  operations.push(...read.map((qubit, i) => measure(qubit, bits[i])));
  return {
    registers: [
      { name: 'low', size: 2 },
      { name: 'high', size: width },
    ],
    operations,
  };
}
