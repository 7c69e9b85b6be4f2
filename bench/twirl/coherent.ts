// What ZZ and frequency offsets add to a logical error if they stay coherent, beside up to two faults. It uses neither
// simulator. One pass back through the circuit sums over every last fault, and the first of two is drawn.
import type { Random } from '../../src/common/random.js';
import { sum } from '../../src/common/statistics.js';
import type { DetectorCircuit } from '../../src/sim/detector-circuit.js';
import { type Fault, type Pauli, type Rotation, asRotations } from './rotations.js';
import { SparseState } from './sparse-state.js';

const IDENTITY: Pauli = { x: 0, z: 0, phase: 0 };

/** Relative chances that a shot is kept, and that it is kept and wrong. */
interface Weights {
  kept: number;
  wrong: number;
}

/** One estimate for each of `count` draws of the offsets and of a first fault. */
export function addedByCoherentErrors({ channels, output }: DetectorCircuit, count: number, random: Random): number[] {
  const { qubitCount, steps, pauliOn } = asRotations(channels);
  const outputs = output!.qubits;
  const measured = channels.flatMap((channel) => (channel.kind === 'measure' ? [channel.qubit] : []));
  if (measured.length + outputs.length !== qubitCount) throw new Error('Each ancilla must be measured once.');
  const ket = new SparseState(qubitCount);
  const bras = Array.from({ length: 2 ** outputs.length }, () => new SparseState(qubitCount));
  const isRotation = (step: Rotation | Fault[]): step is Rotation => !Array.isArray(step);
  const runIdeal = (state: SparseState): void => {
    state.reset();
    for (const step of steps) if (isRotation(step) && !step.isError) state.rotate(step.pauli, step.angle);
  };
  /** Each bra becomes a basis state of the outputs, with every check passed. They have one norm. */
  const resetBras = (): void =>
    bras.forEach((bra, index) => {
      runIdeal(bra);
      for (const qubit of [...measured, ...outputs]) bra.apply(0.5, 0.5, pauliOn([qubit], 'Z'));
      bra.apply(0, 1, pauliOn(outputs, outputs.map((_, place) => 'IX'[(index >> place) & 1]).join('')));
    });
  resetBras();
  runIdeal(ket);
  const target = bras.map((bra) => ket.overlap(bra, IDENTITY));
  const squaredNorm = (vector: number[][]): number => sum(vector.map(([re, im]) => re * re + im * im));
  const add = (total: Weights, { pauli, odds }: Fault): void => {
    const amplitudes = bras.map((bra) => ket.overlap(bra, pauli));
    const re = sum(amplitudes.map(([a, b], index) => target[index][0] * a + target[index][1] * b));
    const im = sum(amplitudes.map(([a, b], index) => target[index][0] * b - target[index][1] * a));
    total.kept += odds * squaredNorm(amplitudes);
    total.wrong += odds * (squaredNorm(amplitudes) - (re * re + im * im) / squaredNorm(target));
  };

  /** Adds the weights of the circuit with no further fault, and with one, times their `shares`. */
  const addRun = (total: Weights, offsets: number[] | null, shares: [number, number], first?: Fault): void => {
    const angleOf = ({ angle, isError, offsetOf }: Rotation): number =>
      !isError ? angle : !offsets ? 0 : angle * (offsetOf === undefined ? 1 : offsets[offsetOf]);
    const pass = (state: SparseState, step: Rotation | Fault[], direction: number): void => {
      if (isRotation(step)) state.rotate(step.pauli, direction * angleOf(step));
      else if (first && step.includes(first)) state.apply(0, 1, first.pauli);
    };
    resetBras();
    ket.reset();
    for (const step of steps) pass(ket, step, 1);
    add(total, { pauli: IDENTITY, odds: shares[0] });
    for (const step of steps.toReversed()) {
      if (!isRotation(step) && !(first && step.includes(first)))
        for (const { pauli, odds } of step) add(total, { pauli, odds: odds * shares[1] });
      for (const state of [ket, ...bras]) pass(state, step, -1);
    }
  };

  const faults = steps.flatMap((step) => (isRotation(step) ? [] : step));
  const allOdds = sum(faults.map(({ odds }) => odds));
  const runs = Array.from({ length: count }, (_, index) => {
    let left = (allOdds * (index + random.uniform())) / count;
    const first = faults.find(({ odds }) => (left -= odds) < 0);
    return [Array.from({ length: qubitCount }, () => random.normal()), null].map((offsets) => {
      const total = { kept: 0, wrong: 0 };
      addRun(total, offsets, [1, 1]);
      addRun(total, offsets, [0, allOdds / 2], first);
      return total;
    });
  });
  const [keptWith, keptWithout] = [0, 1].map((side) => sum(runs.map((run) => run[side].kept)) / count);
  return runs.map(([withErrors, without]) => withErrors.wrong / keptWith - without.wrong / keptWithout);
}
