import { expect, test } from 'vitest';
import { type Operation, gate } from '../../src/circuit/circuit.js';
import { applyPauli, toPauliVector } from '../../src/circuit/pauli.js';
import { type StateVector, applyGates, basisState } from '../../src/circuit/state-vector.js';
import { Random } from '../../src/common/random.js';
import { sum } from '../../src/common/statistics.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { computeSensitivities } from '../../src/experiment/analysis/sensitivity.js';
import { simulateForRanking } from '../../src/experiment/measurement/exact-run.js';
import { compileAlternatives, compileRecipe } from '../../src/experiment/preparation/compile.js';
import { penalisedError } from '../../src/experiment/preparation/placement-cost.js';
import { fieldSchemas } from '../../src/experiment/recipe-schema.js';
import type { Recipe } from '../../src/experiment/recipe.js';
import { DEFAULT_RECIPE, fingerprintOf } from '../../src/protocols/index.js';
import { DATA_QUBITS, T_STATE } from '../../src/protocols/t-422/code.js';
import { designSpace } from '../../src/protocols/t-422/design-space.js';
import { GENERATED_ENCODER_NAMES } from '../../src/protocols/t-422/encoders.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { checksOf } from '../../src/protocols/t-422/preparation.js';
import { evolve, stateWhere } from '../../src/sim/fast/evolve.js';
import { idealChannels } from '../../src/sim/noise.js';

const recipeWith = (changes: Partial<Recipe>): Recipe => ({ ...DEFAULT_RECIPE, ...changes });
const BEST = { encoder_style: 'cx_13_10_02', layout_method: 'least_error' } as const;

const CHECKED = [
  { verification: 'both' },
  { verification: 'both', ancilla_strategy: 'reused_single' },
  { verification: 'z_only' },
  { verification: 'x_only' },
] as const;

/** The logical error of a recipe for each unit of depolarizing on its two-qubit gates, in sixteenths. */
function sixteenths(changes: Partial<Recipe>) {
  return 16 * sum(computeSensitivities(T_STATE, T_422.prepare(recipeWith(changes))).map(({ mixed }) => mixed));
}

function projected(state: StateVector, stabilizer: string, bit: number): StateVector {
  const image = applyPauli(state, stabilizer);
  const half = (part: 're' | 'im') => state[part].map((value, i) => (value + (bit ? -1 : 1) * image[part][i]) / 2);
  return { ...state, re: half('re'), im: half('im') };
}

test.each(GENERATED_ENCODER_NAMES)('%s gives the encoded magic state', (encoder_style) => {
  const { encoder } = T_422.prepare(recipeWith({ encoder_style }));
  expect(T_STATE.qualityOf(evolve(idealChannels(encoder), DATA_QUBITS).states).state_fidelity).toBeCloseTo(1, 12);
});

// A random entangled state has weight in every syndrome, and no Clifford circuit but the right one treats it rightly.
test.each(fieldSchemas(T_422).check_style.options)('%s projects any state onto its stabilizers', (check_style) => {
  const random = new Random(check_style);
  const angle = () => random.below(6283) / 1000;
  const scramble = [1, 2, 3].flatMap(() =>
    DATA_QUBITS.flatMap((qubit) => [
      gate('u', [qubit], [angle(), angle(), angle()]),
      gate('cx', [qubit, (qubit + 1) % 4]),
    ]),
  );
  for (const changes of CHECKED) {
    const recipe = recipeWith({ ...changes, check_style });
    const { checks, outputQubits } = T_422.prepare(recipe);
    const run = evolve(idealChannels([...scramble, ...checks]), outputQubits);
    for (let syndrome = 0; syndrome < 2 ** checksOf(recipe).length; syndrome++) {
      const expected = checksOf(recipe).reduce(
        (state, check, bit) => projected(state, check.repeat(4), (syndrome >> bit) & 1),
        applyGates(basisState(4), scramble),
      );
      const [wanted, found] = [toPauliVector(expected), stateWhere(run, (bits) => bits === syndrome)];
      expect(wanted[0]).toBeGreaterThan(0.01);
      expect(Math.max(...found.map((value, i) => Math.abs(value - wanted[i])))).toBeLessThan(1e-12);
    }
  }
});

test('making a Bell pair first halves the faults that pass, and no generated encoder does better', () => {
  const of = (encoder_style: Recipe['encoder_style']) => sixteenths({ encoder_style, verification: 'none' });
  expect(of('line')).toBeCloseTo(6, 9);
  expect(of('cx_13_10_02')).toBeCloseTo(3, 9);
  expect(Math.min(...GENERATED_ENCODER_NAMES.map(of))).toBeCloseTo(3, 9);
});

test('a walk adds far fewer such faults than a fold, and every check adds some', () => {
  const added = (check_style: Recipe['check_style']) => sixteenths({ ...BEST, check_style }) - 3;
  expect(added('folded')).toBeCloseTo(14, 9);
  expect(added('walk_2_3')).toBeCloseTo(2, 9);
  expect(Math.min(...fieldSchemas(T_422).check_style.options.map(added))).toBeCloseTo(1, 9);
});

test('sensitivity is the slope of the simulated logical error', () => {
  const { encoder, checks, outputQubits } = T_422.prepare(recipeWith({ ...BEST, check_style: 'walk_0_3' }));
  const channels = idealChannels([...encoder, ...checks]).map((channel) =>
    channel.kind === 'gate' && channel.gate.qubits.length === 2 ? { ...channel, depolarizing: 1e-6 } : channel,
  );
  const { logical_infidelity } = T_STATE.qualityOf(stateWhere(evolve(channels, outputQubits), (bits) => bits === 0));
  expect(16e6 * logical_infidelity).toBeCloseTo(sixteenths({ ...BEST, check_style: 'walk_0_3' }), 2);
});

test.each(['fake_brisbane', 'fake_fez', 'fake_perth'])('designs compile for %s to the ideal state', (name) => {
  const device = loadDevice(name);
  const styles = ['direct', 'folded', 'walk_0_3', 'walk_x_2', 'walk_1_1'] as const;
  const methods = ['least_error', 'sabre'] as const;
  styles.forEach((check_style, i) => {
    for (const layout_method of methods) {
      const encoder_style = GENERATED_ENCODER_NAMES[i];
      const recipe = recipeWith({
        ...CHECKED[i % 4],
        encoder_style,
        check_style,
        layout_method,
        optimization_level: i % 4,
      });
      const judged = simulateForRanking(T_422, compileRecipe(T_422, recipe, device, 0), device, 'none');
      for (const value of [judged.state_fidelity, judged.acceptance_rate, judged.logical_magic_witness])
        expect(value).toBeCloseTo(1, 9);
    }
  });
});

test('a compiled walk still rejects an error on any data qubit', () => {
  const device = loadDevice('fake_fez');
  const recipe = recipeWith({ ...BEST, check_style: 'walk_0_3' });
  const { body, encoder } = compileRecipe(T_422, recipe, device, 0);
  for (const qubit of encoder.dataQubits) {
    for (const [error, syndrome] of [
      ['x', 1],
      ['z', 2],
      ['y', 3],
    ] as const) {
      const faulty: Operation[] = body.toSpliced(encoder.operations.length, 0, gate(error, [qubit]));
      expect(stateWhere(evolve(idealChannels(faulty)), (bits) => bits === syndrome)[0]).toBeCloseTo(1, 9);
    }
  }
});

test.each(['fake_sherbrooke', 'fake_fez'])(
  'least_error is within 2 percent of simulating every placement on %s',
  (name) => {
    const device = loadDevice(name);
    const recipe = recipeWith({ ...BEST, verification: 'none' });
    const errorAt = (initial_layout: number[] | null) =>
      penalisedError(
        simulateForRanking(T_422, compileRecipe(T_422, { ...recipe, initial_layout }, device, 0), device, 'aer'),
      );
    const all = compileAlternatives(T_422, { ...recipe, optimization_level: 0 }, device, 0, 1e6).map(
      ({ placement }) => placement,
    );
    expect(all.length).toBeGreaterThan(300);
    expect(errorAt(null)).toBeLessThan(1.02 * Math.min(...all.map(errorAt)));
  },
);

test('a pinned field is not searched, and one ancilla has four walks', () => {
  expect(Object.keys(designSpace({ verification: 'both', layout_method: 'dense' }))).toEqual([
    'encoder_style',
    'check_style',
  ]);
  expect(designSpace({ verification: 'x_only' }).check_style).toHaveLength(2 + 4);
});

test('a recipe stored without check_style keeps its identity', () => {
  const { check_style, ...stored } = DEFAULT_RECIPE;
  expect(fingerprintOf(stored as Recipe)).toBe(fingerprintOf(DEFAULT_RECIPE));
  expect(fingerprintOf(recipeWith({ check_style: 'folded' }))).not.toBe(fingerprintOf(DEFAULT_RECIPE));
});
