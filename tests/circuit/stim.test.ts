// Reading Stim files, and judging one with no protocol and no device.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readStim } from '../../src/circuit/stim/read.js';
import { judgeStimFile } from '../../src/client/preparations/stim-file.js';
import { InputError } from '../../src/common/errors.js';
import { packagePath } from '../../src/config/files/package.js';

const FOLDER = packagePath('tests/fixtures/stim');
const judge = (text, options = {}) => judgeStimFile({ circuit: `${text}\n`, ...options });
const OBSERVED = 'OBSERVABLE_INCLUDE(0) rec[-1]';

describe('the reader', () => {
  test('takes tags, comments, any case, loops and shifted coordinates', () => {
    const { steps, detectors, observables, coordinates, warnings } = readStim(`QUBIT_COORDS(1, 2) 5 # here
      repeat[a # tag] 2 { cnot[b] 0 5
        Mpp(.5e-1) !x0 * Z5 Y5*Y5
        DETECTOR(1, 0) rec[-2] rec[-1] rec[-1]
        SHIFT_COORDS(0, 3)
      }
      S[T] 0
      OBSERVABLE_INCLUDE(3) rec[-1] rec[-2]
      OBSERVABLE_INCLUDE(3) rec[-2]`);
    expect(steps.map(({ kind, line }) => `${kind} ${line}`).join()).toBe(
      'gate 2,product 3,pad 3,'.repeat(2) + 'gate 7',
    );
    expect(steps[1].record).toEqual({ bit: 0, misread: 0.05, isInverted: true });
    expect(detectors).toEqual([
      { bits: [0], line: 4, coordinates: [1, 0] },
      { bits: [2], line: 4, coordinates: [1, 3] },
    ]);
    expect(observables).toEqual([{ index: 3, bits: [3], line: 9 }]);
    expect([...coordinates]).toEqual([[5, [1, 2]]]);
    expect(warnings).toEqual([expect.stringContaining('line 7: The tag of S[T] is ignored')]);
  });

  test.each([
    ['CCX 0 1 2', '"CCX" is not supported'],
    ['U3(0.1, 0.2, 0.3) 0', '"U3" is not supported'],
    ['DEPOLARISE1(0.1) 0', 'Did you mean DEPOLARIZE1?'],
    ['CX sweep[0] 1', 'Sweep bits'],
    ['CX 0 1 2', 'takes pairs'],
    ['CX 1 1', 'qubit 1 twice'],
    ['CX 1 rec[-1]', 'A record cannot stand there'],
    ['H !0', 'no result'],
    ['H 0, 1', '"0," is not a target'],
    ['H 99999999', 'past the limit'],
    ['R_X 0', 'takes 1 in brackets'],
    ['R_X(pi) 0', '"pi" is not a number'],
    ['X_ERROR(0,1) 0', 'and has 2'],
    ['X_ERROR(1.5) 0', 'from 0 to 1'],
    ['PAULI_CHANNEL_1(0.5, 0.4, 0.3) 0', 'sum to at most 1'],
    ['ELSE_CORRELATED_ERROR(0.1) X0', 'must directly follow an E'],
    ['MPP X0*Z0', 'not Hermitian'],
    ['DETECTOR rec[-2]', 'There is no rec[-2]'],
    ['OBSERVABLE_INCLUDE(0) X0', 'of a Pauli is not supported'],
    ['REPEAT 2 {', 'no closing'],
    ['REPEAT 0 {\n}', 'a count of 1 or more'],
    ['REPEAT 1000000000000 {\nH 0\n}', 'past the limit'],
    ['}', 'closes no REPEAT'],
  ])('refuses %j by its line', (text, message) => {
    const read = () => readStim(`M 0\n${text}`, 'mine.stim');
    expect(read).toThrow(InputError);
    expect(read).toThrow(/^mine.stim, line 2: /);
    expect(read).toThrow(message);
  });
});

describe('a file by itself', () => {
  test.each(Object.entries(JSON.parse(readFileSync(`${FOLDER}/figures.json`, 'utf8'))))(
    "has the oracle's figures: %s",
    (name, figures) => {
      const { delivered } = judgeStimFile({ circuit: `${FOLDER}/${name}.stim` }).analysis;
      for (const [key, value] of Object.entries(figures!)) expect(delivered[key] / value).toBeCloseTo(1, 7);
    },
  );

  test('compares each parity with its value without noise, and names the faults that flip it', () => {
    const { analysis } = judge(`H 0\nT 0 0 0 0\nH 0\nX_ERROR(0.1) 0\nM 0\n${OBSERVED}`);
    expect(analysis.delivered.logical_infidelity).toBeCloseTo(0.1, 12);
    expect(analysis.faults).toMatchObject({
      distance: 1,
      distance_faults: [{ pauli: 'X0', where: 'at the X_ERROR of line 4' }],
    });
  });

  test('takes si1000 noise: a wrong reset, a gate, a wait for a measurement, and a misreading', () => {
    const p = 0.01;
    const text = `R 0 1\nTICK\nX 0\nTICK\nM 1\nTICK\nM 0\nTICK\n${OBSERVED}`;
    const depolarized = (chance) => 1 - (4 / 3) * chance;
    const mean = (1 - 4 * p) * depolarized(p / 10) ** 2 * depolarized(2 * p) * (1 - 10 * p);
    const { analysis, sweep } = judge(text, { noise: 'si1000', sweep: [p] });
    expect(sweep![0].logical_infidelity).toBeCloseTo((1 - mean) / 2, 12);
    expect(analysis.delivered.logical_infidelity).toBeLessThan(0.01);
  });

  test('corrects as many errors as the code of its final check can', () => {
    const checks = ['X0*Z1*Z2*X3', 'X1*Z2*Z3*X4', 'X0*X2*Z3*Z4', 'Z0*X1*X3*Z4'];
    const measuring = `MPP ${checks.join(' ')} Z0*Z1*Z2*Z3*Z4`;
    const compared = [1, 2, 3, 4, 5].map(
      (back) => `${back > 1 ? 'DETECTOR' : 'OBSERVABLE_INCLUDE(0)'} rec[-${back}] rec[-${back + 5}]`,
    );
    const text = [measuring, 'Z_ERROR(0.1) 0 1', 'TICK', measuring, ...compared].join('\n');
    const { analysis, corrected_errors } = judge(text, { set: ['final_check=correct'] });
    expect(corrected_errors).toBe(1);
    expect(analysis.delivered).toMatchObject({
      yield: expect.closeTo(1, 12),
      logical_infidelity: expect.closeTo(0.01, 12),
    });
    expect(analysis.faults.distance).toBe(2);
  });

  test.each([
    [`M 0\n${OBSERVED}`, {}, 'has no noise'],
    ['M(0.1) 0\nDETECTOR rec[-1]', {}, 'has no observable'],
    [`X 0\nTICK\nMPP Z0\n${OBSERVED}`, { noise: 'uniform' }, 'A noisy reset was added'],
    [`R 0\nTICK\nM 0\n${OBSERVED}`, { noise: 'uniform' }, 'has no noise, the M of line 3 included'],
  ])('warns of %j', (text, options, caveat) => {
    expect(judge(text, options).caveats).toEqual([expect.stringContaining(caveat)]);
  });

  test.each([
    ['H 0\nM 0\nDETECTOR rec[-1]', {}, 'line 3: This detector is random without noise'],
    [`R_X(0.01) 0\nM 0\n${OBSERVED}`, {}, 'line 3: Observable 0 is random without noise'],
    ['H 0\nM 0', {}, 'no DETECTOR and no OBSERVABLE_INCLUDE'],
    [`M 0\n${OBSERVED}`, { noise: 'uniform' }, 'has no TICK'],
    [`R 0\nM 0\nTICK\n${OBSERVED}`, { noise: 'uniform' }, 'line 2: Qubit 0 is used twice'],
    [`MPP Z0*Z1\nTICK\n${OBSERVED}`, { noise: 'uniform' }, 'line 1: This noise has no rule for MPP'],
    [`M 0\n${OBSERVED}`, { noise: 'realistic' }, '--noise with no device'],
    [`M 0\n${OBSERVED}`, { noise: 'file', set: ['physical_error=0.01'] }, 'needs uniform or si1000'],
    [`M 0\n${OBSERVED}`, { set: ['heralded=true'] }, 'takes only physical_error and final_check'],
    [`M 0\n${OBSERVED}`, { sweep: '0.001,2' }, '--sweep 0.001,2'],
    [`M 0\n${OBSERVED}`, { protocol: 't_422' }, 'device: give one'],
    [`TICK\nMPP Z0*Z1\n${OBSERVED}`, { set: ['final_check=correct'] }, 'fix 1 stabilizer of 2 qubits'],
    [`TICK\nT 0\nM 0\n${OBSERVED}`, { set: ['final_check=correct'] }, 'line 2 has T there'],
  ])('refuses %j with %j', (text, options, message) => {
    expect(() => judge(text, options)).toThrow(InputError);
    expect(() => judge(text, options)).toThrow(message);
  });
});
