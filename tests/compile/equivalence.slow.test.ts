import { describe, expect, it } from 'vitest';
import { deadPartsIn } from '../../src/circuit/calibration.js';
import { type Gate, type Operation, barrier, gate, measure, reset } from '../../src/circuit/circuit.js';
import { pauliAt, pauliIndex, toPauliVector } from '../../src/circuit/pauli.js';
import { schedule } from '../../src/circuit/schedule.js';
import { applyGates, basisState, fidelity } from '../../src/circuit/state-vector.js';
import { Random } from '../../src/common/random.js';
import { sumVectors } from '../../src/common/statistics.js';
import { compile } from '../../src/compile/compile.js';
import { loadDevice } from '../../src/config/files/devices.js';
import type { Device } from '../../src/devices/device.js';
import { evolve } from '../../src/sim/fast/evolve.js';
import { acceptedVectors } from '../support/state-vectors.js';
import { idealChannels } from '../../src/sim/noise.js';
import { simulate, simulateIdeal } from '../../src/sim/simulate.js';
import { expectOutcomes, withConditions } from '../sim/helpers.js';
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

describe.each(['fake_brisbane', 'fake_kingston', 'fake_berlin'])('compiling any circuit for %s', (name) => {
  // Nighthawk has no `if`, but its lattice routes branches as no other does.
  const device = { ...loadDevice(name), hasIf: true };
  const methods = ['sabre', 'dense', 'trivial'].flatMap((layout) =>
    ['sabre', 'basic'].map((routing) => ({ layout, routing })),
  );

  /** The accepted state of a few qubits, by state vectors, which are quick at 12 qubits. */
  function expectSameState(source: Operation[], width: number, options: object, random: Random) {
    const kept = random.shuffled([...Array(width).keys()]).slice(0, 3);
    const stateOf = (operations, qubits) => {
      const vectors = acceptedVectors(idealChannels(operations), qubits, [1]).map(toPauliVector);
      return { ...sumVectors([new Float64Array(4 ** kept.length), ...vectors]) };
    };
    const marked = [...source, gate('id', [width - 1]), barrier(kept)];
    for (const { operations, placement } of compile(marked, device, { ...OPTIONS, count: 2, ...options })) {
      // This refuses any gate or direction that the device lacks.
      schedule(operations, device);
      const last = operations.findLastIndex(({ kind }) => kind === 'barrier');
      expectOutcomes(stateOf(operations, operations[last].qubits), stateOf(source, kept), 1e-9);
      expect(deadPartsIn(operations, device)).toEqual([]);
      expect(new Set(placement).size).toBe(width);
    }
  }

  function randomSource(width: number, length: number, random: Random): Operation[] {
    const idle = width > 2 && random.uniform() < 0.3 ? random.below(width) : -1;
    const operations = Array.from({ length }, (): Operation => {
      const [qubit, draw] = [random.below(width), random.uniform()];
      if (draw < 0.94) return randomGate(width, random);
      if (draw < 0.96 && device.qubits[0].gates.reset) return reset(qubit);
      return draw < 0.98 ? barrier([qubit]) : { kind: 'delay', qubits: [qubit], duration: 160, unit: 'dt' };
    });
    const turns = [...Array(width).keys()].map((qubit) => gate('ry', [qubit], [random.pick([0, Math.PI / 2, 1])]));
    const busy = [...turns, ...operations].filter(({ qubits }) => !qubits.includes(idle));
    return [...withConditions({ registers: [], operations: busy }, random).operations];
  }

  it.each([0, 1, 2, 3])('keeps the state of a random circuit with if, of up to 12 qubits, at level %i', (level) => {
    for (const method of methods) {
      for (const [seed, keepTwoQubitGates] of [false, true].entries()) {
        const random = new Random(name, level, method.layout, method.routing, seed);
        const width = random.pick([2, 3, 4, 5, 7, 9, 12]);
        expectSameState(
          randomSource(width, 40, random),
          width,
          { level, ...method, seed, keepTwoQubitGates, mergePairs: random.uniform() < 0.5 },
          random,
        );
      }
    }
  });

  it.each([14, 24])('keeps what a reversible circuit on %i qubits computes', (width) => {
    for (const [level, method] of [...methods.entries()].map(([index, each]) => [(index + 1) % 4, each] as const)) {
      const random = new Random(name, width, method.layout, method.routing);
      const qubits = [...Array(width).keys()];
      const pairs = Array.from({ length: 16 }, () => random.shuffled(qubits).slice(0, 2));
      // The barriers hide the input from the compiler, and mark where the qubits start and end.
      const source = [barrier(qubits), ...pairs.map((pair) => gate('cx', pair)), barrier(qubits)];
      const [{ operations }] = compile(source, device, { ...OPTIONS, level, ...method });
      schedule(operations, device);
      const [first, last] = operations.filter(({ kind }) => kind === 'barrier').map((each) => each.qubits);
      const gates = operations.filter(({ kind }) => kind === 'gate');
      for (const letter of 'XZ') {
        for (const qubit of qubits) {
          const expected = conjugated(new Map([[qubit, letter]]), source.slice(1, -1));
          const actual = conjugated(new Map([[first[qubit], letter]]), gates);
          expect(last.map((end) => actual.letters.get(end) ?? 'I')).toEqual(
            qubits.map((q) => expected.letters.get(q) ?? 'I'),
          );
          expect(actual.sign).toBe(expected.sign);
        }
      }
    }
  });
});

const transfers = new Map();

/** What Clifford gates turn a Pauli into. */
function conjugated(letters: Map<number, string>, gates: Gate[]) {
  let sign = 1;
  for (const { name, qubits, params } of gates) {
    const pauli = pauliIndex(
      qubits
        .map((qubit) => letters.get(qubit) ?? 'I')
        .reverse()
        .join(''),
    );
    const key = `${name} ${params} ${pauli}`;
    if (!transfers.has(key)) {
      const own = [...qubits.keys()];
      const states = new Float64Array(4 ** own.length).fill(1, 0, 1).fill(1, pauli, pauli + 1);
      const after = evolve(idealChannels([gate(name, own, params)]), own, { bits: [], qubits: own, states }).states;
      const image = after.findLastIndex((mean) => Math.abs(mean) > 1 - 1e-9);
      expect(image > 0).toBe(pauli > 0);
      transfers.set(key, [pauliAt(image, own.length), Math.sign(after[image])]);
    }
    const [image, factor] = transfers.get(key);
    qubits.forEach((qubit, place) => letters.set(qubit, image.at(-1 - place)));
    sign *= factor;
  }
  return { letters, sign };
}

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
