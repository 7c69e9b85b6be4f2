// Preparations from a code alone, as the oracle judges them. It adds the noise itself.
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStimPeer } from '../../bench/python.js';
import { packagePath } from '../../src/config/files/package.js';
import { freezeFile } from '../../src/experiment/frozen-files.js';
import { evaluateCircuit, saveCircuits } from '../../src/index.js';
import { synthesisePreparations } from '../../src/optimiser/synthesis/index.js';
import { protocolOf } from '../../src/protocols/index.js';
import { definitionFor } from '../support/codes.js';
import { rewritten } from '../support/synthesis.js';

const published = JSON.parse(readFileSync(packagePath('../shared/reference/published/figures.json'), 'utf8'));

function onAllToAll(protocol, qasm, set) {
  const judged = evaluateCircuit(qasm, { protocol, device: 'all_to_all', set });
  const folder = mkdtempSync(join(tmpdir(), 'qratchet-'));
  saveCircuits(judged, folder);
  return { ...judged.analysis.delivered, read: (file) => readFileSync(join(folder, file), 'utf8') };
}

/** `correct` is the oracle's: `css` or `any`, or undefined for detection. */
function askOracle(protocol, qasm, correct, rates) {
  const ours = onAllToAll(protocol, qasm, [
    `final_check=${correct ? 'correct' : 'detect'}`,
    `physical_error=${rates[0]}`,
  ]);
  const text = ours.read('preparation.stim');
  // `zeros` also takes a check that rejects some shots with no noise, as that of the CZ state does.
  const jobs = rates.map((uniform) => ({
    text,
    uniform,
    ...(correct ? { ask: 'oracle', correct } : { ask: 'zeros' }),
  }));
  const answers = runStimPeer('ask_stim.py', jobs);
  expect(ours.logical_infidelity / answers[0].logical_infidelity).toBeCloseTo(1, 3);
  return answers;
}

function build(definition, finalCheck) {
  const protocol = freezeFile('mine', definition);
  return [protocol, synthesisePreparations(protocolOf({ protocol }).state, { finalCheck })[0].qasm] as const;
}

const built = (definition, correct, rates) =>
  askOracle(...build(definition, correct ? 'correct' : 'detect'), correct, rates);

/** The power of p, between two rates of which the second is a tenth of the first. */
const powerOf = ([high, low]) => Math.log10(high.logical_infidelity / low.logical_infidelity);

test.each([
  ['zero steane', 'css', 2],
  ['zero five', 'any', 2],
  ['plus 833', 'any', 2],
  ['cz 422', undefined, 2],
  ['ccz 832', undefined, 2],
  ['H steane', 'css', 2],
  ['cs 422', undefined, 1],
])('the error of %s, with correction %s, falls as p^%i', (name, correct, power) => {
  expect(powerOf(built(rewritten(definitionFor(name), 1), correct, [1e-4, 1e-5]))).toBeCloseTo(power, 1);
});

test('T in [[15,1,3]], which is too wide for the oracle, errs in no shot of Clifft that has one fault', () => {
  const text = onAllToAll(...build(rewritten(definitionFor('T rm15'), 1), 'detect'), []).read('noisy.stim');
  const jobs = [1, 4].map((faults) => ({ ask: 'clifft', text, shots: 500_000, seed: 1, faults }));
  const [one, four] = runStimPeer('ask_stim.py', jobs);
  expect(one.kept).toBeGreaterThan(0);
  expect(one.wrong).toBe(0);
  expect(four.wrong).toBeGreaterThan(0);
});

test.each([
  ['zero steane', 'steane'],
  ['zero surface3', 'rotated_surface_d3'],
  ['zero hamming', 'hamming'],
])("%s starts with less error than MQT's", (name, file) => {
  const [ours] = built(definitionFor(name), 'css', [0.001]);
  const theirs = published[`${file}-zero_ft_opt_opt-layered.stim`]['uniform 0.001, corrected'];
  expect(ours.logical_infidelity).toBeLessThan(theirs.logical_infidelity);
});

test('the shipped cultivation circuit has the figures that the manual gives', () => {
  const [ours] = askOracle('t_colour', protocolOf({ protocol: 't_colour' }).circuits.cultivated, undefined, [0.001]);
  expect([ours.logical_infidelity.toPrecision(3), ours.yield.toFixed(2)]).toEqual(['1.84e-7', '0.85']);
});
