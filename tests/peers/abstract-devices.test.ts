// Published preparations on abstract devices, against the oracle's figures and Stim's sampling.
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStimPeer } from '../../bench/python.js';
import { packagePath } from '../../src/config/files/package.js';
import { parseRecipe } from '../../src/config/recipe.js';
import { evaluateCircuit, saveCircuits } from '../../src/index.js';
import { hammingStabilizers } from '../support/codes.js';

const published = (file) => packagePath('../shared/reference/published', file);
const figures = JSON.parse(readFileSync(published('figures.json'), 'utf8'));
const zeroOf = (stabilizers) => parseRecipe({ protocol: { stabilizers, state: 'zero' } }, 'test').protocol;
const CORRECT = { device: 'all_to_all', set: ['final_check=correct'] };

function expectFigures(delivered, oracle) {
  expect(delivered.method).toBe('exact');
  for (const key of ['yield', 'logical_infidelity']) expect(delivered[key] / oracle[key]).toBeCloseTo(1, 6);
}

test.each([0.001, 0.0001])('cultivation runs as written on grid, at p = %d', (p) => {
  const protocol = packagePath('../shared/reference/larger-codes/colour_t.yaml');
  const options = { protocol, device: 'grid', set: [`physical_error=${p}`] };
  const { was_compiled, data_qubits, analysis } = evaluateCircuit(published('d3_t_p0.001.stim'), options);
  expect([was_compiled, data_qubits]).toEqual([false, [0, 3, 7, 9, 10, 12, 13]]);
  expectFigures(analysis.delivered, figures['d3_t_p0.001.stim'][`at p = ${p}`] ?? figures['d3_t_p0.001.stim']);
});

const SURFACE = [
  'XX_XX____',
  '__X__X___',
  '___X__X__',
  '____XX_XX',
  'ZZ_______',
  '_ZZ_ZZ___',
  '___ZZ_ZZ_',
  '_______ZZ',
];

test.each([
  ['steane-zero_ft_opt_opt', hammingStabilizers(3)],
  ['steane-zero_non_ft_opt', hammingStabilizers(3)],
  ['rotated_surface_d3-zero_ft_opt_opt', SURFACE],
  ['hamming-zero_ft_opt_opt', hammingStabilizers(4)],
])('%s has the figures of the oracle, in its own layers and in ours', (name, stabilizers) => {
  for (const file of [`${name}-layered.stim`, `${name}.stim`]) {
    const { was_compiled, analysis } = evaluateCircuit(published(file), { protocol: zeroOf(stabilizers), ...CORRECT });
    expect(was_compiled).toBe(!file.includes('layered'));
    expectFigures(analysis.delivered, figures[`${name}-layered.stim`]['uniform 0.001, corrected']);
  }
});

test("the [[17,1,5]] code's |0> under correction agrees with Stim's sampling", () => {
  const faces = [
    '0 6 7 14',
    '1 6 7 11 12 13 15 16',
    '2 6 14 16',
    '3 7 14 16',
    '4 6 7 10 11 12 15 16',
    '5 10 12 13',
    '8 10 13 15',
    '9 10 11 13',
  ];
  const protocol = zeroOf(['X', 'Z'].flatMap((letter) => faces.map((face) => face.replace(/\d+/g, `${letter}$&`))));
  const judged = evaluateCircuit(published('cc_4_8_8-zero_ft_heuristic_opt.stim'), { protocol, ...CORRECT });
  const folder = mkdtempSync(join(tmpdir(), 'qratchet-'));
  saveCircuits(judged, folder);
  const shots = 8_000_000;
  const text = readFileSync(join(folder, 'preparation.stim'), 'utf8');
  const { kept, wrong } = runStimPeer('sample_corrected.py', { text, p: 0.001, errors: 2, shots, seed: 1 });
  const { yield: share, logical_infidelity } = judged.analysis.delivered;
  expect(Math.abs(kept - share * shots)).toBeLessThan(4 * Math.sqrt(shots * share * (1 - share)));
  expect(Math.abs(wrong - logical_infidelity * kept)).toBeLessThan(4 * Math.sqrt(logical_infidelity * kept));
});
