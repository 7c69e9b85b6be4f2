// The search's moves and its estimate, held to the reader's noiseless check and to the exact simulators.
import { describe, expect, test } from 'vitest';
import { freezeFile, freezeFoundCircuit } from '../../src/experiment/frozen-files.js';
import { isRunAsWritten } from '../../src/experiment/preparation/feasibility.js';
import { sourceDistance } from '../../src/experiment/preparation/keep-distance.js';
import { checkValidity } from '../../src/experiment/preparation/noiseless-check.js';
import { preparationOf } from '../../src/experiment/preparation/preparation-of.js';
import { readDraft } from '../../src/experiment/preparation/validity.js';
import { MOVES } from '../../src/optimiser/anneal.js';
import { logicalErrorOf } from '../../src/optimiser/estimate/estimate.js';
import { AnnealingRun } from '../../src/optimiser/run.js';
import { range } from '../support/codes.js';
import { VERIFIED_ZERO, estimateAll, setUpRecipe, setUpSearch, steaneZero } from '../support/search.js';
import { CAT, WITH_FRAME, Z_422 } from '../support/tracked.js';

const H_412 = 'examples/protocols/h_412.yaml';
const STEANE = { circuit: VERIFIED_ZERO, target_backend: 'all_to_all' };

describe('each move', () => {
  const search = setUpSearch(H_412, { target_backend: 'grid' });
  const { protocol, recipe, device, contextFor, textOf, walk } = search;
  const walked = range(6).map((seed) => walk(seed, 150));
  const shapeOf = ({ wires, gates }) => JSON.stringify([wires, gates]);

  test.each(MOVES.map(([move]) => [move.name, move]))('%s changes a circuit, and keeps its state', (name, move) => {
    const changed = walked.flatMap((circuit, seed) => {
      const context = contextFor(name + seed);
      for (let tries = 0; tries < 300; tries++) {
        const next = move(circuit, context.random.below(circuit.gates.length), context);
        if (next && shapeOf(next) !== shapeOf(circuit)) return next;
      }
      return [];
    });
    expect(changed.length).toBeGreaterThan(0);
    for (const circuit of changed.slice(0, 3)) {
      // As it is written, with no frame or sign that the reader might find for it.
      const { written } = readDraft(textOf(circuit), name, 4);
      expect(checkValidity(protocol.state, written).isValid).toBe(true);
      expect(isRunAsWritten(written, recipe, device)).toBe(true);
    }
  });
});

describe('the estimate', () => {
  const keepingDistance = (estimator) => (circuit) => (estimator.start(circuit), estimator.setsBelowDistance() === 0);

  test.each([
    ['single faults', 'singles', H_412, { target_backend: 'grid', physical_error: 1e-5 }],
    ['pairs', 'pairs', steaneZero(), { ...STEANE, final_check: 'correct', physical_error: 1e-5 }],
    ['triples', 'triples', steaneZero(), { ...STEANE, physical_error: 1e-4 }],
    [
      'single faults with a frame',
      'singles',
      Z_422,
      { ...STEANE, circuit: freezeFile('frame', { qasm: WITH_FRAME }), physical_error: 1e-5 },
    ],
  ])('of %s is the exact error to its leading order', (_, order, name, changes) => {
    const { estimator, walk, exact } = setUpSearch(name, changes);
    for (const seed of range(4)) {
      const circuit = walk(seed, 150, keepingDistance(estimator));
      const estimate = estimateAll(estimator, circuit);
      const judged = exact(circuit);
      expect(estimate[order] / logicalErrorOf(estimate)).toBeGreaterThan(0.9);
      expect(Math.abs(logicalErrorOf(estimate) / judged.logical_infidelity - 1)).toBeLessThan(0.02);
      expect(estimate.yield / judged.yield).toBeCloseTo(1, 2);
    }
  });

  test('counts the wait for the syndrome', () => {
    const circuit = freezeFile('cat.stim', { qasm: CAT });
    const [made, heralded] = [false, true].map((isHeralded) => {
      const changes = { target_backend: 'fake_fez', noise_model: 'scheduled', heralded: isHeralded };
      const { problem, estimator, exact } = setUpSearch(Z_422, { ...changes, circuit, dynamical_decoupling: 'xx' });
      return {
        estimated: logicalErrorOf(estimateAll(estimator, problem.start)),
        exact: exact(problem.start).logical_infidelity,
      };
    });
    expect(heralded.exact).toBeGreaterThan(1.3 * made.exact);
    for (const { estimated, exact } of [made, heralded]) expect(Math.abs(estimated / exact - 1)).toBeLessThan(0.12);
  });
});

describe('a run', () => {
  const { protocol, recipe, device, judge } = setUpRecipe(steaneZero(), STEANE);
  const search = { recipe, moves: 500, minYield: 0.4, key: [1] };
  const finish = (run) => {
    while (!run.isDone) run.advance();
    return run.result();
  };

  test('that is resumed from any checkpoint ends with the same circuit', () => {
    const whole = new AnnealingRun(protocol, search, device);
    const checkpoints = [];
    for (; !whole.isDone; whole.advance()) checkpoints.push(JSON.stringify(whole.checkpoint()));
    for (const checkpoint of [checkpoints[1], checkpoints.at(-2)])
      expect(finish(new AnnealingRun(protocol, search, device, JSON.parse(checkpoint)))).toEqual(whole.result());
  });

  test('lowers the error, within its limits on qubits and on the fault distance under each check', () => {
    for (const seed of range(3)) {
      const found = finish(new AnnealingRun(protocol, { ...search, key: [seed], maxQubits: 8 }, device));
      const circuit = freezeFoundCircuit(found);
      const preparation = preparationOf(protocol, { ...recipe, circuit });
      expect(judge(circuit).logical_infidelity).toBeLessThan(judge(recipe.circuit).logical_infidelity);
      expect(new Set(preparation.checks.flatMap(({ qubits }) => qubits)).size).toBeLessThanOrEqual(8);
      expect(sourceDistance(protocol.state, preparation, 'correct')).toBe(2);
      expect(sourceDistance(protocol.state, preparation, 'detect')).toBe(3);
    }
  });
});
