// The circuit search, held to the exact simulators over many seeds.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { freezeFile, freezeFoundCircuit } from '../../src/experiment/frozen-files.js';
import { sourceDistance } from '../../src/experiment/preparation/keep-distance.js';
import { preparationOf } from '../../src/experiment/preparation/preparation-of.js';
import { qubitCountOf } from '../../src/experiment/protocol.js';
import { logicalErrorOf } from '../../src/optimiser/estimate/estimate.js';
import { planSearch } from '../../src/optimiser/plan.js';
import { whyNotRewritable } from '../../src/optimiser/starts.js';
import { range } from '../support/codes.js';
import { VERIFIED_ZERO, estimateAll, improveCircuit, setUpRecipe, setUpSearch, steaneZero } from '../support/search.js';
import { TELEPORTED_T, WITH_INVERSIONS, WITH_PARITY, Z_422 } from '../support/tracked.js';

const frozen = (qasm, label = 'mine') => freezeFile(label, { qasm });

function searchFrom(name, changes, settings = {}) {
  const { protocol, recipe, device, judge } = setUpRecipe(name, changes);
  const search = { recipe, moves: 1500, minYield: 0.3, key: [0], ...settings };
  const circuit = freezeFoundCircuit(improveCircuit(protocol, search, device));
  return { protocol, recipe, circuit, judge, preparation: preparationOf(protocol, { ...recipe, circuit }) };
}

const SCHEDULED = { noise_model: 'scheduled' };
const REALISTIC = { noise_model: 'realistic', heralded: true, dynamical_decoupling: 'xx' };

describe.each([
  ['t_422', { target_backend: 'fake_brisbane', ...SCHEDULED }, 8],
  ['cz_422', { target_backend: 'fake_fez', circuit: 'adaptive', ...SCHEDULED }, 2],
  ['cz_422', { target_backend: 'fake_miami', circuit: 'recorded', ...REALISTIC }, 2],
  ['examples/protocols/t_513.yaml', { target_backend: 'fake_torino', ...SCHEDULED }, 3],
  ['examples/protocols/h_412.yaml', { target_backend: 'fake_perth', ...REALISTIC }, 3],
  ['t_422', { target_backend: 'heavy_hex', noise_model: 'si1000', circuit: frozen(TELEPORTED_T, 't.stim') }, 3],
])('from %s with %j', (name, changes, keyCount) => {
  test.each(range(keyCount))('the estimate of what key %i finds is near its exact error', (key) => {
    const { circuit, judge } = searchFrom(name, changes, { key: [key], maxQubits: 10, moves: 2500 });
    const { problem, estimator } = setUpSearch(name, { ...changes, circuit });
    const estimate = estimateAll(estimator, problem.start);
    const exact = judge(circuit);
    // Relaxation is no Pauli channel, and the estimate only guesses the pulses.
    expect(Math.abs(Math.log(logicalErrorOf(estimate) / exact.logical_infidelity))).toBeLessThan(Math.log(1.6));
    expect(estimate.yield / exact.yield).toBeCloseTo(1, 0.6);
  });
});

test('the estimate knows the faults that reach a neighbour', () => {
  const [without, withThem] = [0, 2].map((assumed_neighbour_share) => {
    const changes = { target_backend: 'fake_boston', circuit: 'unitary', ...REALISTIC, assumed_neighbour_share };
    const { problem, estimator, exact } = setUpSearch('cz_422', changes);
    return { estimated: logicalErrorOf(estimateAll(estimator, problem.start)), ...exact(problem.start) };
  });
  expect(withThem.logical_infidelity).toBeGreaterThan(2 * without.logical_infidelity);
  for (const each of [without, withThem])
    expect(Math.abs(each.estimated / each.logical_infidelity - 1)).toBeLessThan(0.2);
});

test('a search halves the error of a textbook circuit, and its key decides it', () => {
  const changes = { target_backend: 'fake_fez', ...SCHEDULED };
  const { recipe, circuit, judge } = searchFrom('examples/protocols/h_412.yaml', changes, { moves: 4000 });
  expect(judge(circuit).logical_infidelity).toBeLessThan(judge(recipe.circuit).logical_infidelity / 2);
  const again = () => searchFrom('examples/protocols/h_412.yaml', { ...changes, circuit }, { moves: 300 }).circuit;
  expect(again()).toBe(again());
});

test.each([
  ['a parity', WITH_PARITY],
  ['results that read 1', WITH_INVERSIONS],
])('a start with %s loses no shots to its random results', (_, qasm) => {
  for (const changes of [{ target_backend: 'grid' }, { target_backend: 'fake_fez', ...SCHEDULED }]) {
    const { circuit, judge } = searchFrom(Z_422, { ...changes, circuit: frozen(qasm) }, { moves: 50 });
    expect(judge(circuit).yield).toBeGreaterThan(0.7);
  }
});

test('a start of over 30 qubits comes down to a limit by reusing ancillas, and keeps its distance', () => {
  const checks = range(24).map((round) => `CX 2 ${7 + round} 3 ${7 + round} 6 ${7 + round}\nM ${7 + round}\n`);
  const circuit = frozen(`H 0 1 3\nCX 0 2 3 5 1 6 0 4 3 6 1 5 0 6 1 2 3 4\n${checks.join('')}`, 'wide.stim');
  const changes = { target_backend: 'all_to_all', final_check: 'correct', circuit };
  for (const maxQubits of [34, 9]) {
    const found = searchFrom(steaneZero(), changes, { maxQubits });
    expect(qubitCountOf(found.preparation)).toBeLessThanOrEqual(maxQubits);
    expect(sourceDistance(found.protocol.state, found.preparation, 'correct')).toBe(2);
    expect(found.judge(found.circuit).logical_infidelity).toBeLessThan(found.judge(circuit).logical_infidelity);
  }
});

test('a search that cannot keep its limits finds nothing', () => {
  const { protocol, recipe, device } = setUpRecipe(steaneZero(), { target_backend: 'grid', circuit: VERIFIED_ZERO });
  const search = { recipe, moves: 300, minYield: 0, key: [0], leastDistance: { detect: 3, correct: 3 } };
  expect(improveCircuit(protocol, search, device)).toBeNull();
});

test('a circuit that release 0.2.0 found is a start where it lies', () => {
  const qasm = readFileSync(packagePath('protocols/cz_422/plain.qasm'), 'utf8');
  const { protocol, recipe, device } = setUpRecipe('cz_422', { target_backend: 'fake_fez', ...SCHEDULED });
  const { origin, qasm: placed } = improveCircuit(
    protocol,
    { recipe: { ...recipe, circuit: frozen(qasm) }, moves: 200, minYield: 0, key: [0] },
    device,
  );
  const former = freezeFoundCircuit({ qasm: placed, origin: { parent: null, change: '', clifford_rz: placed } });
  const plan = planSearch(protocol, { recipe: { ...recipe, circuit: former }, minYield: 0, key: [1] }, device);
  const qubitsOf = ({ wires }) => wires.map(({ qubit }) => qubit).sort();
  expect(plan.starts.map(({ circuit }) => qubitsOf(circuit))).toEqual([qubitsOf(origin.searched.circuit)]);
});

test('a circuit with too many rotations is told why it cannot be rewritten', () => {
  const { protocol, recipe } = setUpRecipe(Z_422, { target_backend: 'grid' });
  const whyNot = (count) => {
    const qasm = `RX 0\nR 1 2 3\nCX 0 1 1 2 2 3\n${'T 0\nCZ 0 1\nT_DAG 1\nCZ 0 1\n'.repeat(count / 2)}`;
    return whyNotRewritable(preparationOf(protocol, { ...recipe, circuit: frozen(qasm, 'long.stim') }));
  };
  expect(whyNot(28)).toBeNull();
  expect(whyNot(30)).toMatch(/4 data qubits and 30 rotations .* more than 32/);
});
