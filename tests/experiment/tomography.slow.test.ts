import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { gate } from '../../src/circuit/circuit.js';
import { overlap, toPauliVector } from '../../src/circuit/pauli.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { compileRecipe } from '../../src/experiment/preparation/compile.js';
import type { Recipe } from '../../src/experiment/recipe.js';
import { basesFor, tallyByBasis } from '../../src/experiment/tomography/bases.js';
import { toDensityMatrix, toExpectations } from '../../src/experiment/tomography/density.js';
import { type FitRequest, reconstruct } from '../../src/experiment/tomography/reconstruct.js';
import {
  calibratedReadout,
  simulateCounts,
  simulateDeliveredState,
  simulateState,
} from '../../src/experiment/tomography/simulated.js';
import { computeEigenvalues, fidelityTo } from '../../src/experiment/tomography/spectrum.js';
import { deliveredStateCircuit, toStateCircuit } from '../../src/experiment/tomography/state-circuit.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { CODE, T_STATE } from '../../src/protocols/t-422/code.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { evaluated } from './evaluation-helpers.js';

const fixture = (name) => JSON.parse(readFileSync(`tests/fixtures/tomography/${name}.json`, 'utf8'));
const PLAIN = { readout: null, fitter: 'linear', seed: 0, target: null, exact: null, code: null } as const;

function fit(counts, changes: Partial<FitRequest> = {}) {
  return reconstruct({ ...PLAIN, counts, subset: [...Array(Object.keys(counts)[0].length).keys()], ...changes });
}

function distance(a, b) {
  const flat = ({ real, imag }) => [...real.flat(), ...imag.flat()];
  return Math.max(...flat(a).map((value, i) => Math.abs(value - flat(b)[i])));
}

function recipeFits(changes: Partial<Recipe>) {
  const recipe = { ...DEFAULT_RECIPE, ...changes };
  const noise = { device: loadDevice(recipe.target_backend), model: recipe.noise_model };
  const preparation = deliveredStateCircuit(T_422, compileRecipe(T_422, recipe, noise.device, 0), recipe);
  const readout = preparation.qubits.map((qubit) => calibratedReadout(qubit, noise));
  const known = { readout, target: T_STATE.physical, exact: simulateState(preparation, noise), code: CODE };
  return (shots, seed, more: Partial<FitRequest> = {}) =>
    fit(simulateCounts(preparation, noise, basesFor(4, [[0, 1, 2, 3]]), { shots, seed }), { ...known, seed, ...more });
}

const holds = ([low, high], value) => low <= value && value <= high;

describe('the linear fit', () => {
  it.each(['ghz', 'few-shots'])("is Qiskit Experiments' for %s", (name) => {
    expect(distance(fit(fixture(`${name}.counts`)).state, fixture(`${name}.fit`))).toBeLessThan(1e-9);
  });

  it('gives its fidelity, and eigenvalues that were negative only before', () => {
    const target = toPauliVector({
      re: Float64Array.of(Math.SQRT1_2, 0, 0, 0),
      im: Float64Array.of(0, 0, 0, Math.SQRT1_2),
    });
    expect(fit(fixture('ghz.counts'), { target }).fidelity).toBeCloseTo(fixture('ghz.fit').fidelity, 9);
    const { eigenvalues_before, eigenvalues_after, purity } = fit(fixture('few-shots.counts'));
    expect(eigenvalues_before.at(-1)).toBeLessThan(-0.01);
    expect(eigenvalues_after.at(-1)).toBe(0);
    expect(eigenvalues_after.reduce((total, value) => total + value ** 2, 0)).toBeCloseTo(purity, 10);
  });
});

describe('least squares', () => {
  /** By Born's rule on the matrix itself, sharing nothing with the fitter. */
  function chiSquared(counts, { real, imag }) {
    const R = Math.SQRT1_2;
    const ket = (letter, read, bit) =>
      letter === 'Z' ? [Number(read === bit), 0] : bit === 0 ? [R, 0] : letter === 'X' ? [R * (1 - 2 * read), 0] : [0, R * (1 - 2 * read)]; // prettier-ignore
    let total = 0;
    for (const [basis, outcomes] of Object.entries<Record<string, number>>(counts)) {
      const shots = Object.values(outcomes).reduce((a, b) => a + b);
      for (let read = 0; read < real.length; read++) {
        const v = real.map((_, i) =>
          [...basis].reverse().reduce(
            ([a, b], letter, q) => {
              const [c, d] = ket(letter, (read >> q) & 1, (i >> q) & 1);
              return [a * c - b * d, a * d + b * c];
            },
            [1, 0],
          ),
        );
        let chance = 0;
        v.forEach(([a, b], i) => v.forEach(([c, d], k) => (chance += real[i][k] * (a * c + b * d) - imag[i][k] * (a * d - b * c)))); // prettier-ignore
        const count = outcomes[read.toString(2).padStart(basis.length, '0')] ?? 0;
        const hedged = (count + 0.5) / (shots + real.length / 2);
        total += (shots * (chance - count / shots) ** 2) / (hedged * (1 - hedged));
      }
    }
    return total;
  }

  it('finds a state that no other state improves on', () => {
    const counts = fixture('few-shots.counts');
    const best = fit(counts, { fitter: 'lstsq' });
    const state = toExpectations(best.state);
    expect([best.converged, state[0]]).toEqual([true, expect.closeTo(1, 12)]);
    expect(computeEigenvalues(state).at(-1)).toBeGreaterThan(-1e-12);
    const least = chiSquared(counts, best.state);
    expect(least).toBeLessThan(chiSquared(counts, fit(counts).state) - 10);
    const random = new Random('directions');
    for (let i = 0; i < 100; i++) {
      const [re, im] = [0, 1].map(() => new Float64Array(8).map(() => random.normal()));
      const other = toPauliVector({ re, im });
      const moved = state.map((value, k) => 0.998 * value + (0.002 * other[k]) / other[0]);
      expect(chiSquared(counts, toDensityMatrix(moved))).toBeGreaterThan(least - 0.01);
    }
  });
});

describe('tomography of a recipe', () => {
  it.each([
    { noise_model: 'aer', verification: 'z_only' },
    { noise_model: 'scheduled' },
    { noise_model: 'scheduled', ancilla_strategy: 'reused_single', target_backend: 'fake_fez' },
  ] as const)('tends to its exact metrics with many shots: %j', (changes) => {
    const { metrics } = evaluated(changes);
    const result = recipeFits(changes)(1e10, 0);
    expect(result.exact_fidelity).toBeCloseTo(metrics.state_fidelity, 12);
    expect(result.logical.exact_fidelity).toBeCloseTo(1 - metrics.logical_infidelity, 12);
    expect(Math.abs(result.fidelity - metrics.state_fidelity)).toBeLessThan(1e-4);
    expect(Math.abs(result.logical.codespace_rate - metrics.codespace_rate)).toBeLessThan(1e-4);
    expect(result.shots_used / 81e10).toBeCloseTo(metrics.acceptance_rate, 2);
  });

  it('covers the exact fidelity, although the positive fit lies below it', () => {
    const run = recipeFits({ target_backend: 'fake_fez', noise_model: 'scheduled' });
    const results = Array.from({ length: 20 }, (_, seed) => run(2048, seed));
    const count = (test) => results.filter(test).length;
    expect(count((r) => holds(r.raw_fidelity_interval, r.exact_fidelity))).toBeGreaterThanOrEqual(17);
    expect(count((r) => holds(r.logical.raw_fidelity_interval, r.logical.exact_fidelity))).toBeGreaterThanOrEqual(17);
    expect(
      count((r) => holds(r.fidelity_interval, r.exact_fidelity) && holds(r.fidelity_interval, r.fidelity)),
    ).toBeGreaterThanOrEqual(18);
    expect(count((r) => r.fidelity < r.exact_fidelity)).toBeGreaterThanOrEqual(18);
    expect(count((r) => r.raw_fidelity_interval[1] - r.raw_fidelity_interval[0] < 0.015)).toBe(20);
  });

  it('misses it without mitigation, and meets it by least squares', () => {
    const run = recipeFits({ noise_model: 'scheduled' });
    const [plain, best] = [run(2048, 0, { readout: null }), run(2048, 0, { fitter: 'lstsq' })];
    expect(plain.fidelity_interval[1]).toBeLessThan(plain.exact_fidelity - 0.02);
    expect(best.converged).toBe(true);
    expect(Math.abs(best.fidelity - best.exact_fidelity)).toBeLessThan(0.01);
  });

  it('has the magic state and a spectator in |0> as its ideal logical state', () => {
    const magic = toPauliVector({ re: Float64Array.of(Math.SQRT1_2, 0.5, 0, 0), im: Float64Array.of(0, 0.5, 0, 0) });
    expect(distance(toDensityMatrix(CODE.decode(T_STATE.physical)), toDensityMatrix(magic))).toBeLessThan(1e-12);
    const random = new Random('any state');
    const [re, im] = [0, 1].map(() => new Float64Array(16).map(() => random.normal()));
    const projected = CODE.decode(toPauliVector({ re, im }));
    // A projected pure state stays pure only if every logical operator and sign is right.
    expect(computeEigenvalues(projected).map((value) => value / projected[0])).toEqual(
      [1, 0, 0, 0].map((v) => expect.closeTo(v, 10)),
    );
  });

  it('offers the exact delivered matrix', () => {
    const device = loadDevice('fake_brisbane');
    const matrix = simulateDeliveredState(
      T_422,
      compileRecipe(T_422, DEFAULT_RECIPE, device, 0),
      DEFAULT_RECIPE,
      device,
    );
    expect(overlap(toExpectations(matrix), T_STATE.physical)).toBeCloseTo(evaluated({}).metrics.state_fidelity, 12);
  });
});

describe('subsets', () => {
  it('are measured side by side, and keep the order in which they are named', () => {
    const operations = [gate('x', [0]), gate('h', [1]), gate('h', [2]), gate('cx', [2, 3])];
    const bases = basesFor(4, [[1, 0], [2, 3]]); // prettier-ignore
    expect(bases).toHaveLength(9);
    const counts = simulateCounts(toStateCircuit({ registers: [], operations }), null, bases, {
      shots: 1e9,
      seed: 0,
    });
    expect(fit(counts, { subset: [1, 0] }).state.real[2][3]).toBeCloseTo(0.5, 3);
    expect(fit(counts, { subset: [2, 3] }).state.real[0][3]).toBeCloseTo(0.5, 3);
    expect(() => tallyByBasis(counts, [1, 2])).toThrow(/6 of the 9 bases have no shots/);
  });

  it("have Uhlmann's fidelity when the target is mixed", () => {
    // For one qubit it is Tr(ab) + 2 sqrt(det a det b).
    const [a, b] = [Float64Array.of(1, 0.3, -0.4, 0.1), Float64Array.of(1, -0.2, 0.5, 0.6)];
    const determinant = (state) => (1 - overlap(state, state)) / 2;
    expect(fidelityTo(a)(b)).toBeCloseTo(overlap(a, b) + 2 * Math.sqrt(determinant(a) * determinant(b)), 7);
  });
});
