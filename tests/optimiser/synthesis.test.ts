// Preparations from a code alone. The judge reads each as a user's text, and counts its faults itself.
import { expect, test } from 'vitest';
import { Random } from '../../src/common/random.js';
import { parseRungConfig } from '../../src/config/rung.js';
import { synthesisOf } from '../../src/experiment/frozen-files.js';
import { synthesisePreparations } from '../../src/optimiser/synthesis/index.js';
import { solveModulo } from '../../src/optimiser/synthesis/modular.js';
import { protocolOf } from '../../src/protocols/index.js';
import { definitionFor } from '../support/codes.js';
import { faultDistances, protocolFor, randomDefinition, rewritten } from '../support/synthesis.js';

const LEAST_EFFORT = 0.001;

function build(definition, seed) {
  const protocol = protocolFor(definition);
  const [{ qasm, synthesis }] = synthesisePreparations(protocol.state, { seed, effort: LEAST_EFFORT });
  return { method: synthesis.method, distance: Math.min(...faultDistances(protocol, qasm, 1)) };
}

test.each([
  ['zero steane', 'verified', 8],
  ['plus_i steane', 'verified', 3],
  ['plus surface3', 'verified', 4],
  ['one shor', 'verified', 3],
  ['zero five', 'verified', 8],
  ['plus 833', 'verified', 3],
  ['zero 422', 'verified', 8],
  ['ccz 832', 'transversal_rotation', 4],
  ['T rm15', 'transversal_rotation', 1],
  ['cz 422', 'measured_clifford', 2],
  ['H steane', 'measured_clifford', 1],
])('%s has no harmful single fault, however it is written', (name, method, seeds) => {
  for (let seed = 0; seed < seeds; seed++)
    expect(build(rewritten(definitionFor(name), seed), seed), `seed ${seed}`).toEqual({ method, distance: 2 });
});

test('a state that no gate checks gets an encoder, and is said to be unchecked', () => {
  expect(build(rewritten(definitionFor('cs 422'), 0), 0)).toEqual({ method: 'unchecked', distance: 1 });
});

test('any state of a random code is made', () => {
  for (let seed = 0; seed < 10; seed++) expect(build(randomDefinition(seed, 5), seed).distance).toBeGreaterThan(0);
});

test('equations modulo 8 are solved exactly when trying every value solves them', () => {
  const random = new Random('modular');
  const values = Array.from({ length: 512 }, (_, index) => [index & 7, (index >> 3) & 7, index >> 6]);
  for (let draw = 0; draw < 200; draw++) {
    const rows = Array.from({ length: 1 + random.below(4) }, () =>
      [0, 1, 2, 3].map(() => random.pick([0, 1, 2, 2, 4, -2, 3])),
    );
    const solves = (value) =>
      rows.every((row) => (value.reduce((all, x, at) => all + x * row[at], 0) - row[3]) % 8 === 0);
    const found = solveModulo(rows, 8);
    expect(found !== null && solves(found)).toBe(values.some(solves));
    expect(found === null).toBe(!values.some(solves));
  }
});

test('a rung that searches circuits starts from built ones only if it has no other', () => {
  const { circuits, ...protocol } = definitionFor('zero 422');
  const read = (recipe, strategy = 'circuits') =>
    parseRungConfig({ bootstrap_incumbent: { protocol, ...recipe }, search_space: { strategy } }, 'rung');
  const config = read({});
  const starts = config.search_space.dimensions.circuit;
  expect(starts.map((each) => synthesisOf(each).method)).toEqual(['verified', 'verified', 'verified']);
  expect(config.bootstrap_incumbent.circuit).toBe(starts[0]);
  expect(parseRungConfig(config, 'stored')).toEqual(config);
  expect(read({ circuit: starts[1] }).search_space.dimensions.circuit).toBeUndefined();
  expect(read({}, 'exhaustive').bootstrap_incumbent.circuit).toBeNull();
});

test('the shipped cultivation circuit tolerates two faults under detection, and one under correction', () => {
  const protocol = protocolOf({ protocol: 't_colour' });
  expect(faultDistances(protocol, protocol.circuits.cultivated, 2)).toEqual([3, 2]);
  expect(faultDistances(protocol, protocol.circuits.small, 1)).toEqual([2, 2]);
});
