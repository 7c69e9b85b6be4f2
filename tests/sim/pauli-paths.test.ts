// The exact simulator of Pauli noise, against density matrices and closed forms.
import { describe, expect, test } from 'vitest';
import { type GateName, conditional, gate, measure, reset } from '../../src/circuit/circuit.js';
import { GATE_SHAPES } from '../../src/circuit/gates.js';
import { PAULI_GATES } from '../../src/circuit/pauli-gates.js';
import { overlap, toPauliVector } from '../../src/circuit/pauli.js';
import { applyGates, basisState } from '../../src/circuit/state-vector.js';
import { readStim } from '../../src/circuit/stim/read.js';
import { Random } from '../../src/common/random.js';
import { type Channel, idealChannels } from '../../src/sim/channels.js';
import { acceptedState } from '../../src/sim/fast/evolve.js';
import { solveDetectors } from '../../src/sim/parities.js';
import { solveConstraints } from '../../src/sim/pauli/constraints.js';
import { contract } from '../../src/sim/pauli/contract.js';
import { simulateDetectorCircuit, simulateObservables } from '../../src/sim/pauli/exact.js';
import { Budget } from '../../src/sim/pauli/forms.js';
import { pathSumOf } from '../../src/sim/pauli/paths.js';
import { planOf } from '../../src/sim/pauli/plan.js';
import { detectorCircuitOf, randomStim, writeDetectorCircuit } from '../support/stim-circuits.js';

const range = (count) => [...Array(count).keys()];
const NAMES = Object.keys(GATE_SHAPES) as GateName[];
const BITS = 5;

function randomCircuit(seed: number) {
  const random = new Random('paths', seed);
  const some = (count) => random.shuffled(range(4)).slice(0, count);
  const unmeasured = random.shuffled(range(BITS));
  const pauli = () => [gate(random.pick(PAULI_GATES), some(1))];
  const channels = range(40).flatMap((): Channel[] => {
    const draw = random.uniform();
    const [qubit] = some(1);
    const flip = 0.1 * random.uniform();
    if (draw < 0.12 && unmeasured.length > 0)
      return [{ kind: 'measure', qubit, bit: unmeasured.pop()!, flip0: flip, flip1: flip }];
    if (draw < 0.15) return idealChannels([reset(qubit)]);
    if (draw < 0.22) return idealChannels([conditional([random.below(BITS)], random.below(2), pauli(), pauli())]);
    const qubits = some(1 + random.below(3));
    const chances = range(4 ** qubits.length).map(() => (flip * random.uniform()) / 4 ** qubits.length);
    if (draw < 0.35) return [{ kind: 'pauli', qubits, chances }];
    const name = random.pick(NAMES);
    const [width, angles] = GATE_SHAPES[name];
    const params = range(angles).map(() => (random.below(2) ? (random.below(8) * Math.PI) / 2 : random.normal()));
    return idealChannels([gate(name, some(width), params)]);
  });
  channels.push(...idealChannels(unmeasured.map((bit) => measure(random.below(4), bit))));
  const parity = () => ({ bits: range(BITS).filter(() => random.below(2)), isInverted: random.below(4) === 0 });
  const turns = [gate('u', [0], [random.normal(), 1, 2]), gate('cx', [0, 1]), gate('rx', [1], [random.normal()])];
  return {
    channels,
    detectors: range(random.below(3)).map(parity),
    observables: range(seed % 4).map(parity),
    output: { qubits: some(2), target: toPauliVector(applyGates(basisState(2), turns)) },
  };
}

const judge = (text) => simulateDetectorCircuit(detectorCircuitOf(readStim(text)))!;

describe('the sum over Pauli paths', () => {
  test('gives the states of a density matrix for every gate, and their error with and without correction', () => {
    for (const seed of range(50)) {
      const circuit = randomCircuit(seed);
      const { channels, detectors, observables, output } = circuit;
      const readings = (value) =>
        observables.map((each, bit) => ({ ...each, isInverted: each.isInverted !== Boolean((value >> bit) & 1) }));
      const states = range(2 ** observables.length).map((value) => {
        const zeros = [...detectors, ...readings(value)];
        return solveDetectors(zeros, range(BITS))
          ? acceptedState(channels, output.qubits, zeros)
          : new Float64Array(16);
      });
      const close = (value) => expect.closeTo(value, 11);
      expect([...simulateObservables(circuit)!], `seed ${seed}`).toEqual(
        states.flatMap((each) => [...each].map(close)),
      );

      const kept = states.reduce((total, state) => total + state[0], 0);
      if (kept < 1e-6) continue;
      const figures = (right) => ({ yield: close(kept), logical_infidelity: close(1 - right / kept), method: 'exact' });
      expect(simulateDetectorCircuit(circuit)).toEqual(figures(overlap(states[0], output.target)));
      // An odd value is wrong, and an even one is mended by Y on the second qubit, which negates X and Z there.
      const mended = output.target.map((mean, pauli) => ((pauli >> 2) % 2 === 1 ? -mean : mean));
      const right = states.reduce((total, state, value) => total + (value % 2 ? 0 : overlap(state, mended)), 0);
      const correct = (value) => (value % 2n ? null : 8);
      expect(simulateDetectorCircuit({ ...circuit, correct })).toEqual(figures(right));
    }
  });

  test('is the same in slices that fit a small memory', () => {
    let sliced = 0;
    for (const seed of range(12)) {
      const budget = new Budget(1e9);
      const sum = solveConstraints(pathSumOf(allPairs(seed), budget), 1, budget);
      const whole = planOf(sum, { work: 1e8, entries: 1e8 }, budget);
      const inParts = planOf(sum, { work: 1e8, entries: whole.entries - 1 }, budget);
      const [a, b] = [whole, inParts].map((plan) => {
        const { values, exponent } = contract(plan, seed % 2 === 0);
        return values[1] * 2 ** exponent;
      });
      expect(b / a).toBeCloseTo(1, 12);
      sliced += inParts.sliced.length;
    }
    expect(sliced).toBeGreaterThanOrEqual(12);
  });

  test.each([1e-2, 1e-3, 1e-5, 1e-7])('keeps eight digits of an error of about %d cubed, past rotations', (p) => {
    const { logical_infidelity } = judge(`R_Y(0.3) 0\nT 0\nCX 0 1 0 2\nX_ERROR(${p}) 0 1 2\nCX 0 1 0 2
      T_DAG 0\nR_Y(-0.3) 0\nM 1 2 0\nDETECTOR rec[-3]\nDETECTOR rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-1]`);
    // Only all three flips pass, as X on the first qubit, whose mean is sin(0.3 pi) cos(pi/4).
    const expected = (p ** 3 / (p ** 3 + (1 - p) ** 3)) * (1 - Math.sin(0.3 * Math.PI) ** 2 / 2);
    expect(logical_infidelity / expected).toBeCloseTo(1, 8);
  });

  test('takes thousands of detectors, one after another or side by side', () => {
    const inTurn = 'REPEAT 2200 {\nX_ERROR(0.01) 0\nMR 0\nDETECTOR rec[-1]\n}';
    const sideBySide = range(2200).map((qubit) => `M(0.01) ${qubit}\nDETECTOR rec[-1]`);
    for (const text of [inTurn, sideBySide.join('\n')]) expect(judge(text).yield / 0.99 ** 2200).toBeCloseTo(1, 10);
  });

  test('gives no error without noise, and no yield where no shot can pass', () => {
    expect(
      judge(
        randomStim(1)
          .replace(/^(.*_ERROR|DEPOL|PAULI).*$/gm, '')
          .replace(/^(M\w*)\(.*?\)/gm, '$1'),
      ),
    ).toEqual({
      yield: expect.closeTo(1, 14),
      logical_infidelity: 0,
      method: 'exact',
    });
    expect(judge('R_X(0.3) 0\nX_ERROR(1) 0\nR_X(-0.3) 0\nM 0\nDETECTOR rec[-1]').yield).toBe(0);
  });

  test('gives null past its limits', () => {
    const circuit = allPairs(0);
    expect(simulateDetectorCircuit(circuit, { workLimit: 100 })).toBeNull();
    const observables = range(30).map((bit) => ({ bits: [bit] }));
    expect(simulateDetectorCircuit({ ...circuit, observables, correct: () => 0 })).toBeNull();
  });

  test('gives the same for a circuit that is written in Stim and read back', () => {
    for (const seed of range(20)) {
      const { channels, detectors, observables } = randomCircuit(seed);
      const stim = readStim(writeDetectorCircuit({ channels, detectors, observables }));
      const signed = (read, own) => read.map(({ bits }, place) => ({ bits, isInverted: own[place].isInverted }));
      const again = simulateObservables({
        channels: detectorCircuitOf({ ...stim, detectors: [], observables: [] }).channels,
        detectors: signed(stim.detectors, detectors),
        observables: signed(stim.observables, observables),
      })!;
      const expected = simulateObservables({ channels, detectors, observables })!;
      expect([...again], `seed ${seed}`).toEqual([...expected].map((chance) => expect.closeTo(chance, 11)));
    }
  });
});

/** Errors on every pair of eleven qubits, so that no order of summing keeps the tables small. */
function allPairs(seed: number) {
  const random = new Random('pairs', seed);
  const errors = range(11).flatMap((a) => range(a).map((b) => `E(${0.05 * random.uniform()}) X${a} X${b}`));
  const readings = range(11).map((qubit) => `M ${qubit}\n${qubit ? 'DETECTOR' : 'OBSERVABLE_INCLUDE(0)'} rec[-1]`);
  return detectorCircuitOf(readStim([...errors, ...readings].join('\n')));
}
