import { describe, expect, it } from 'vitest';
import { gate, measure } from '../../src/circuit/circuit.js';
import { loadDevice } from '../../src/config/files/devices.js';
import type { Device } from '../../src/devices/device.js';
import { analysePreparation } from '../../src/experiment/analysis/analyse.js';
import { witnessVerdict } from '../../src/experiment/measurement/magic-test.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { computeErrorBudget } from '../../src/experiment/analysis/budget.js';
import { enumerateSingleFaults, summariseFaults } from '../../src/experiment/analysis/faults.js';
import { evaluateCompiled } from '../../src/experiment/evaluate.js';
import { simulateExactly } from '../../src/experiment/measurement/exact-run.js';
import { compileRecipe } from '../../src/experiment/preparation/compile.js';
import { postselectionMask } from '../../src/experiment/preparation/preparation-of.js';
import type { Recipe } from '../../src/experiment/recipe.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { T_STATE } from '../../src/protocols/t-422/code.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { simulate } from '../../src/sim/simulate.js';
import { EXACT, evaluated, recipesAcrossFields } from './evaluation-helpers.js';

function prepared(changes: Partial<Recipe>) {
  const recipe = { ...DEFAULT_RECIPE, ...changes };
  const device = loadDevice(recipe.target_backend);
  return { recipe, device, compiled: compileRecipe(T_422, recipe, device, 0) };
}

/** The calibration with each kind of error scaled. */
function scaled(device: Device, { two = 0, one = 0, decay = 0, readout = 0 }): Device {
  const rate = Math.max(decay, 1e-20);
  return {
    ...device,
    couplers: device.couplers.map((coupler) => ({ ...coupler, error: coupler.error * two })),
    qubits: device.qubits.map((qubit) => ({
      ...qubit,
      t1: qubit.t1 && qubit.t1 / rate,
      t2: qubit.t2 && qubit.t2 / rate,
      readoutError: qubit.readoutError * readout,
      probMeas0Prep1: qubit.probMeas0Prep1 * readout,
      probMeas1Prep0: qubit.probMeas1Prep0 * readout,
      gates: Object.fromEntries(Object.entries(qubit.gates).map(([name, g]) => [name, { ...g, error: g.error * one }])),
    })),
  };
}

function lossesOn({ compiled, recipe }, device) {
  const result = evaluateCompiled(T_422, compiled, recipe, device, EXACT);
  if (!result.feasible) throw new Error(result.reason);
  const { logical_infidelity, logical_magic_witness, acceptance_rate } = result.metrics;
  return { logical_infidelity, witness_loss: 1 - logical_magic_witness, rejection: 1 - acceptance_rate };
}

describe('the error budget', () => {
  it('gives each source the loss of a calibration in which only it is left', () => {
    const run = prepared({ noise_model: 'scheduled' });
    const budget = computeErrorBudget(
      T_422,
      run.compiled,
      run.recipe,
      scaled(run.device, { two: 1, one: 1, readout: 1 }),
    );
    const alone = { two_qubit_gates: { two: 1 }, one_qubit_gates: { one: 1 }, readout: { readout: 1 } };
    for (const [source, only] of Object.entries(alone)) {
      for (const [loss, value] of Object.entries(lossesOn(run, scaled(run.device, only)))) {
        expect(budget[loss][source]).toBeCloseTo(value, 9);
      }
    }
    expect(budget.witness_loss.one_qubit_gates).toBeGreaterThan(1e-4);
  });

  it('charges waiting with what the scheduled model adds to aer', () => {
    const run = prepared({ noise_model: 'scheduled' });
    const faint = scaled(run.device, { decay: 1e-4 });
    const [idle, busy] = [run.recipe, { ...run.recipe, noise_model: 'aer' }].map((recipe) =>
      lossesOn({ ...run, recipe }, faint),
    );
    const budget = computeErrorBudget(T_422, run.compiled, run.recipe, faint);
    for (const loss of ['witness_loss', 'rejection']) {
      expect(budget[loss].waiting / (idle[loss] - busy[loss])).toBeCloseTo(1, 3);
    }
  });

  it('adds up to the metrics, with an interaction of second order', () => {
    const run = prepared({ noise_model: 'scheduled', target_backend: 'fake_fez' });
    for (const [loss, value] of Object.entries(lossesOn(run, run.device))) {
      const { total, ...parts } = computeErrorBudget(T_422, run.compiled, run.recipe, run.device)[loss];
      expect(total).toBeCloseTo(value, 12);
      expect(Object.values<number>(parts).reduce((a, b) => a + b)).toBeCloseTo(total, 12);
    }
    const [small, smaller] = [1e-2, 1e-3].map((s) => {
      const device = scaled(run.device, { two: s, one: s, decay: s, readout: s });
      return computeErrorBudget(T_422, run.compiled, run.recipe, device).rejection.interaction;
    });
    expect(small / smaller / 100).toBeCloseTo(1, 1);
  });
});

describe('single faults', () => {
  it('sum to the exact logical infidelity and rejection at small noise', () => {
    const recipes = recipesAcrossFields(12).map((recipe) => ({
      ...recipe,
      ancilla_strategy: 'dedicated_pair' as const,
    }));
    for (const changes of [...recipes, { ancilla_strategy: 'reused_single' as const }]) {
      const run = prepared({ ...changes, approximation_degree: 1 });
      const faint = scaled(run.device, { two: 1e-5, one: 1e-5 });
      const summary = summariseFaults(enumerateSingleFaults(T_422, run.compiled, run.recipe, faint));
      const exact = lossesOn(run, faint);
      expect(summary.first_order_infidelity / exact.logical_infidelity).toBeCloseTo(1, 3);
      expect(summary.rejected.probability * 1e5).toBeCloseTo(exact.rejection * 1e5, 3);
    }
  });

  it('come within a tenth of it with relaxation, which is twirled', () => {
    for (const target_backend of ['fake_brisbane', 'fake_fez']) {
      const run = prepared({ noise_model: 'scheduled', target_backend });
      const faint = scaled(run.device, { two: 1e-4, one: 1e-4, decay: 1e-4 });
      const { first_order_infidelity } = summariseFaults(enumerateSingleFaults(T_422, run.compiled, run.recipe, faint));
      expect(Math.abs(first_order_infidelity / lossesOn(run, faint).logical_infidelity - 1)).toBeLessThan(0.1);
    }
  });

  it('each do what the same Pauli does when it is written into the circuit', () => {
    const { compiled, recipe, device } = prepared({ verification: 'z_only', target_backend: 'fake_fez' });
    const gates = { X: ['x'], Y: ['x', 'rz'], Z: ['rz'] };
    for (const fault of enumerateSingleFaults(T_422, compiled, recipe, device)) {
      const written = fault.pauli
        .split(' ')
        .flatMap((one) => gates[one[0]].map((name) => gate(name, [Number(one.slice(1))], [Math.PI])));
      const body = compiled.body.toSpliced(fault.operation + 1, 0, ...written);
      const { acceptedState: delivered } = simulateExactly(
        { ...compiled, body },
        postselectionMask(T_422, recipe),
        device,
        'none',
      );
      const { codespace_rate, state_fidelity } = T_STATE.qualityOf(delivered);
      expect(fault.accepted).toBeCloseTo(delivered[0], 8);
      expect(fault.harm).toBeCloseTo(delivered[0] * (codespace_rate - state_fidelity), 8);
    }
  });

  it('are those that reasoning finds in cx_chain', () => {
    // The encoder as written, on a made-up device that couples every pair by CX.
    const h = (q) => [gate('rz', [q], [Math.PI / 2]), gate('sx', [q]), gate('rz', [q], [Math.PI / 2])];
    const pairs: [number, number][] = [[0, 2], [1, 0], [3, 0], [3, 1], [3, 2]]; // prettier-ignore
    const [first, second, ...fan] = pairs.map((pair) => gate('cx', pair));
    const body = [...h(0), gate('rz', [0], [Math.PI / 4]), first, second, ...h(3), ...fan];
    const { compiled, recipe, device } = prepared({ verification: 'none' });
    const dataQubits = [0, 1, 2, 3];
    const endings = { ...compiled.endings, acceptance: dataQubits.map((q) => measure(q, q)) };
    const couplers = pairs.map((qubits) => ({
      gate: 'cx' as const,
      qubits,
      error: 0.01,
      duration: 0,
      operational: true,
    }));
    const plain = { ...compiled, body, endings, dataQubits, encoder: { operations: body, dataQubits } };
    const faults = enumerateSingleFaults(T_422, plain, recipe, { ...device, couplers });
    const after = (where, pauli) => faults.find((fault) => fault.where === `after ${where}` && fault.pauli === pauli);
    // Logical X and Y keep half of the magic state; logical Z keeps none.
    expect(after('cx 0, 2', 'X0 X2')).toMatchObject({ harm: 0.5, outside_code: 0 });
    expect(after('cx 0, 2', 'Y0 X2')).toMatchObject({ harm: 0.5 });
    expect(after('cx 0, 2', 'Z0')).toMatchObject({ harm: 1 });
    expect(after('cx 0, 2', 'Z0 Z2')).toMatchObject({ harm: 0, outside_code: 0 });
    // X2 X3 flips the spectator, and one X alone leaves the code.
    expect(after('cx 3, 1', 'X3')).toMatchObject({ harm: 1 });
    expect(after('cx 3, 2', 'X3')).toMatchObject({ harm: 0, outside_code: 1 });
    expect(after('cx 3, 2', 'X3').probability).toBeCloseTo((0.01 * 5) / 4 / 15, 12);
  });
});

describe('the best bare qubit', () => {
  const device = loadDevice('fake_fez');
  const bare = findBestBareQubit(T_STATE, device, 'scheduled');

  it('has about the error of the best pulse', () => {
    const least = Math.min(...device.qubits.map(({ gates }) => gates.sx.error));
    expect(bare.infidelity / least).toBeGreaterThan(0.7);
    expect(bare.infidelity / least).toBeLessThan(2);
  });

  it('has the witness that its X and Y circuits give, read both ways up', () => {
    const q = bare.witness_qubit;
    const meanAt = (turn) => {
      const operations = [gate('sx', [q]), gate('rz', [q], [0.75 * Math.PI + turn]), gate('sx', [q]), measure(q, 0)];
      return 2 * simulate({ registers: [{ name: 'c', size: 1 }], operations }, device, 'scheduled')['0'] - 1;
    };
    const [x, y] = [Math.PI / 2, 0].map((turn) => (meanAt(turn) - meanAt(turn + Math.PI)) / 2);
    expect(bare.witness).toBeCloseTo((1 + (x + y) / Math.SQRT2) / 2, 12);
    expect(bare.witness).toBeGreaterThan(0.99);
  });

  it('gains nothing from a readout that leans to 0', () => {
    expect(findBestBareQubit(T_STATE, loadDevice('fake_brisbane'), 'scheduled').witness).toBeLessThan(1);
  });
});

it('says by how many standard errors the witness clears the bound', () => {
  const { metrics } = evaluated({});
  const verdictAt = (logical_magic_witness) =>
    witnessVerdict(T_422, {
      metrics: { ...metrics, logical_magic_witness },
      standard_errors: { logical_magic_witness: 0.01 },
    });
  expect(verdictAt(0.88355)).toMatchObject({ clears: true, standard_errors_above: expect.closeTo(3, 2) });
  expect(verdictAt(0.84355)).toMatchObject({ clears: false, standard_errors_above: expect.closeTo(-1, 2) });
});

it('keeps the analysis of a long circuit small, and finds no fault without noise', () => {
  const long = prepared({ optimization_level: 0, layout_method: 'trivial', noise_model: 'scheduled' });
  expect(JSON.stringify(analysePreparation(T_422, long.compiled, long.recipe, long.device)).length).toBeLessThan(4000);
  const quiet = analysePreparation(T_422, long.compiled, { ...long.recipe, noise_model: 'none' }, long.device);
  expect(quiet.faults.examined).toBe(0);
  expect(quiet.error_budget.witness_loss.total).toBe(0);
});
