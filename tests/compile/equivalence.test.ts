import { describe, expect, it } from 'vitest';
import { deadPartsIn } from '../../src/circuit/calibration.js';
import { type Gate, type Operation, barrier, gate, measure, reset } from '../../src/circuit/circuit.js';
import { applyGates, basisState, fidelity } from '../../src/circuit/state-vector.js';
import { Random } from '../../src/common/random.js';
import { compile } from '../../src/compile/compile.js';
import { loadDevice } from '../../src/config/files/devices.js';
import type { Device } from '../../src/devices/device.js';
import { simulate, simulateIdeal } from '../../src/sim/simulate.js';
import { expectOutcomes } from '../sim/helpers.js';
import { OPTIONS, line, madeUpDevice, qubitsIn } from './helpers.js';

const DEVICES: Record<string, Device> = {
  'directed ecr': loadDevice('fake_brisbane'),
  'cz, heavy-hex': loadDevice('fake_kingston'),
  'cz, square, no reset': loadDevice('fake_berlin'),
  'cx both ways': loadDevice('fake_perth'),
  'cx and ecr one way, with triangles': madeUpDevice([...line(7), [2, 0], [6, 4], [5, 1]], ['cx', 'ecr']),
};

// Mostly Clifford gates, since those are what cancel, commute and leave qubits in known states.
const FIXED = ['h', 'h', 'h', 'x', 'x', 'y', 'z', 's', 'sdg', 't', 'tdg', 'sx', 'sxdg', 'id'] as const;

function randomGate(width: number, random: Random): Gate {
  const [a, b] = random.shuffled([...Array(width).keys()]);
  const draw = random.uniform();
  if (draw < 0.5 && width > 1) return gate(random.pick(['cx', 'cx', 'cz', 'cz', 'cz', 'ecr', 'swap']), [a, b]);
  if (draw < 0.9) return gate(random.pick(FIXED), [a]);
  if (draw < 0.97) return gate(random.pick(['rx', 'ry', 'rz', 'p']), [a], [3 * random.normal()]);
  return gate('u', [a], [random.normal(), random.normal(), random.normal()]);
}

/** Gates with early measurements, resets, delays and barriers, and then a readout in random bases. */
function randomOperations(width: number, canReset: boolean, random: Random): Operation[] {
  const operations: Operation[] = [];
  for (let left = random.below(40); left > 0; left--) {
    const [qubit, draw] = [random.below(width), random.uniform()];
    if (draw < 0.9) operations.push(randomGate(width, random));
    else if (draw < 0.93) operations.push(measure(qubit, width + random.below(2)));
    else if (draw < 0.96 && canReset) operations.push(reset(qubit));
    else if (draw < 0.98) operations.push(barrier([qubit]));
    else operations.push({ kind: 'delay', qubits: [qubit], duration: 160, unit: 'dt' });
  }
  for (let qubit = 0; qubit < width; qubit++) {
    operations.push(gate('u', [qubit], [random.normal(), 0, 3 * random.normal()]), measure(qubit, qubit));
  }
  return operations;
}

describe.each(Object.entries(DEVICES))('compiling for %s', (kind, device) => {
  it.each([0, 1, 2, 3])("keeps a random circuit's outcomes by every method at level %i", (level) => {
    for (const layout of ['sabre', 'dense', 'trivial'] as const) {
      for (const routing of ['sabre', 'basic'] as const) {
        for (let seed = 0; seed < 4; seed++) {
          const random = new Random(kind, level, layout, routing, seed);
          const width = 1 + random.below(6);
          const operations = randomOperations(width, device.qubits[0].gates.reset !== undefined, random);
          const registers = [{ name: 'bits', size: width + 2 }];
          const expected = simulateIdeal({ registers, operations });
          for (const candidate of compile(operations, device, { ...OPTIONS, level, layout, routing, seed, count: 2 })) {
            // `simulate` refuses any gate or direction that the device lacks.
            expectOutcomes(simulate({ registers, operations: candidate.operations }, device, 'none'), expected, 1e-9);
            expect(deadPartsIn(candidate.operations, device)).toEqual([]);
            expect(new Set(candidate.placement).size).toBe(width);
          }
        }
      }
    }
  });
});

it.each([0, 1, 2, 3])('keeps the whole state at a barrier, through spare qubits too, at level %i', (level) => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random('state', level, seed);
    const device = madeUpDevice(line(8), [random.pick(['cx', 'cz', 'ecr'])]);
    const width = 2 + random.below(7);
    // The longest have more two-qubit gates than the router takes in one stage.
    const gates = Array.from({ length: seed < 3 ? 90 : random.below(20) }, () => randomGate(width, random));
    const layout = random.shuffled([...Array(8).keys()]);
    const source = [...gates, barrier([...Array(width).keys()])];
    const [{ operations, placement }] = compile(source, device, { ...OPTIONS, level, layout });
    const at = operations.findIndex((operation) => operation.kind === 'barrier');
    const ends = operations[at].qubits;
    const expected = gates.map((each) => ({ ...each, qubits: each.qubits.map((qubit) => ends[qubit]) }));
    const actual = operations.filter((operation) => operation.kind === 'gate');
    expect(fidelity(applyGates(basisState(8), actual), applyGates(basisState(8), expected))).toBeCloseTo(1, 9);
    expect(qubitsIn(operations.slice(at + 1)).filter((qubit) => ends.includes(qubit))).toEqual([]);
    expect(placement).toEqual(layout.slice(0, width));
  }
});
