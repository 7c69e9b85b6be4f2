import { describe, expect, it } from 'vitest';
import { type Operation, gate, measure } from '../../src/circuit/circuit.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { simulateForRanking } from '../../src/experiment/measurement/exact-run.js';
import { compileRecipe } from '../../src/experiment/preparation/compile.js';
import { type CompiledPreparation, circuitOf } from '../../src/experiment/preparation/compiled.js';
import type { Recipe } from '../../src/experiment/recipe.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { checksOf } from '../../src/protocols/t-422/preparation.js';
import { simulate, simulateIdeal } from '../../src/sim/simulate.js';
import { linksIn, qubitsIn, recipeWith } from '../compile/helpers.js';
import baseline from '../fixtures/qiskit-baseline.json';
import { expectOutcomes } from '../sim/helpers.js';
import { forEachCircuit } from '../support/t-state.js';
import { metricsByDefinition, recipesAcrossFields } from './evaluation-helpers.js';

function compiledWith(changes: Partial<Recipe>, seed = 0): CompiledPreparation {
  const recipe = recipeWith(changes);
  return compileRecipe(T_422, recipe, loadDevice(recipe.target_backend), seed);
}

/** Acceptance x witness, from the four whole circuits. */
function meritWith(changes: Partial<Recipe>, seed = 0): number {
  const [recipe, compiled] = [recipeWith(changes), compiledWith(changes, seed)];
  const device = loadDevice(recipe.target_backend);
  const outcomes = forEachCircuit((name) => simulate(circuitOf(compiled, name), device, recipe.noise_model));
  const metrics = metricsByDefinition(recipe, outcomes);
  return metrics.acceptance_rate * metrics.logical_magic_witness;
}

/** The syndrome's outcomes with `inserted` run between the encoder and the checks. */
function syndromeAfter({ registers, body, encoder }: CompiledPreparation, inserted: Operation[]) {
  const operations = body.toSpliced(encoder.operations.length, 0, ...inserted);
  return simulateIdeal({ registers: registers.slice(0, 1), operations });
}

const RECIPES = [
  ...recipesAcrossFields(48),
  recipeWith({ target_backend: 'fake_berlin', optimization_level: 3 }),
  recipeWith({ initial_layout: [0, 2, 4, 6, 7, 3], optimization_level: 3 }),
];

describe('a compiled recipe', () => {
  const all = RECIPES.map((recipe, seed) => ({
    recipe,
    compiled: compiledWith(recipe, seed),
    checks: checksOf(recipe),
  }));
  const checked = all.filter(({ checks }) => checks.length > 0);

  it('delivers the magic state itself, and reads it in the right bases', () => {
    for (const { recipe, compiled } of all) {
      const judgement = simulateForRanking(T_422, compiled, loadDevice(recipe.target_backend), 'none');
      for (const figure of ['acceptance_rate', 'state_fidelity', 'logical_magic_witness'] as const) {
        expect(judgement[figure]).toBeCloseTo(1, 9);
      }
      expect(compiled.endings.acceptance.map(({ kind }) => kind)).toEqual(Array(4).fill('measure'));
      expect(compiled.body.slice(0, compiled.encoder.operations.length)).toEqual(compiled.encoder.operations);
    }
  });

  it('declares the syndrome first, and measures ZZZZ before XXXX', () => {
    for (const { compiled, checks } of all) {
      const syndrome = checks.length > 0 ? [{ name: 'syndrome', size: checks.length }] : [];
      expect(compiled.registers).toEqual([...syndrome, { name: 'readout', size: 4 }]);
      expect(compiled.body.flatMap((each) => (each.kind === 'measure' ? each.bit : []))).toEqual([...checks.keys()]);
    }
  });

  it('fires each check on just the single-qubit errors that it should detect', () => {
    for (const { compiled, checks } of checked) {
      for (const qubit of compiled.encoder.dataQubits) {
        for (const error of ['x', 'y', 'z'] as const) {
          const bits = checks.map((check) => (check.toLowerCase() === error ? '0' : '1'));
          expectOutcomes(syndromeAfter(compiled, [gate(error, [qubit])]), { [bits.reverse().join('')]: 1 }, 1e-9);
        }
      }
    }
  });

  it('measures its stabilizers on any state of the data', () => {
    for (const [seed, { compiled, checks }] of checked.entries()) {
      const random = new Random('any state', seed);
      const data = compiled.encoder.dataQubits;
      const scramble = [0, 1, 2, 3, 0, 1, 2, 3].flatMap((index) => [
        gate('u', [data[index]], [random.normal(), random.normal(), random.normal()]),
        gate('cx', [data[index], data[(index + 1) % 4]]),
      ]);
      const textbook = checks.flatMap((check, bit) => {
        const ancilla = 1000 + bit;
        const links = data.map((qubit) => gate(check === 'Z' ? 'cz' : 'cx', [ancilla, qubit]));
        return [gate('h', [ancilla]), ...links, gate('h', [ancilla]), measure(ancilla, bit)];
      });
      const ideal = { ...compiled, body: [...compiled.encoder.operations, ...textbook] };
      expectOutcomes(syndromeAfter(compiled, scramble), syndromeAfter(ideal, scramble), 1e-9);
    }
  });
});

describe("the compiler's fields", () => {
  it('each change the circuit', () => {
    const changes: Partial<Recipe>[] = [
      ...[0, 1, 2, 3].map((optimization_level) => ({ optimization_level })),
      { layout_method: 'dense' },
      { layout_method: 'trivial' },
      { routing_method: 'basic' },
      { encoder_style: 'line' },
      { ancilla_strategy: 'reused_single' },
      { encoder_style: 'cz_compiled', optimization_level: 0 },
      { seed_style: 'u_magic', optimization_level: 0 },
    ];
    const bodies = changes.map((each) =>
      JSON.stringify(
        ['fake_brisbane', 'fake_fez'].map((target_backend) => compiledWith({ ...each, target_backend }).body),
      ),
    );
    expect(new Set(bodies).size).toBe(changes.length);
  });

  it.each([1, 2, 3])('give the same gates for each way of writing one circuit, at level %i', (optimization_level) => {
    const spellings: Partial<Recipe>[] = [
      { seed_style: 'ry_rz' },
      { seed_style: 'u_magic' },
      { encoder_style: 'cz_compiled' },
    ];
    for (const target_backend of ['fake_brisbane', 'fake_fez', 'fake_perth']) {
      const plain = { optimization_level, target_backend };
      for (const each of spellings) expect(compiledWith({ ...plain, ...each })).toEqual(compiledWith(plain));
    }
  });

  it('are all that matter, with the seed', () => {
    const others = { shots: 7, repeats: 9, notes: 'other', postselection: 'none', noise_model: 'none' } as const;
    expect(compiledWith({ optimization_level: 3, ...others }, 5)).toEqual(compiledWith({ optimization_level: 3 }, 5));
    const seeded = [0, 1, 2, 3, 4, 5, 6, 7].map((seed) =>
      compiledWith({ optimization_level: 0 }, seed).placement.join(),
    );
    expect(new Set(seeded).size).toBeGreaterThan(1);
  });

  it.each(['fake_sherbrooke', 'fake_marrakesh', 'fake_perth'])('do better at each level on %s', (target_backend) => {
    for (const noise_model of ['aer', 'scheduled'] as const) {
      const merits = [0, 1, 2, 3].map((level) => meritWith({ target_backend, noise_model, optimization_level: level }));
      expect(merits).toEqual(merits.toSorted((a, b) => a - b));
      expect(merits[3] - merits[0]).toBeGreaterThan(0.03);
    }
  });

  it.each([0, 1, 2, 3])('leave a layout that needs no routing alone at level %i', (optimization_level) => {
    const initial_layout = [2, 1, 3, 0];
    const compiled = compiledWith({ initial_layout, optimization_level, encoder_style: 'line', verification: 'none' });
    expect([compiled.placement, compiled.dataQubits]).toEqual([initial_layout, initial_layout]);
    expect([qubitsIn(compiled.body), linksIn(compiled.body).length]).toEqual([[0, 1, 2, 3], 3]);
  });
});

it.each(baseline)("level 3 beats Qiskit's best of five: $device, $verification, $ancilla_strategy", (row) => {
  const { device: target_backend, verification, ancilla_strategy } = row;
  const changes = { target_backend, verification, ancilla_strategy, optimization_level: 3 } as Partial<Recipe>;
  for (const seed of [0, 1]) expect(meritWith(changes, seed)).toBeGreaterThan(row.best_merit);
});
