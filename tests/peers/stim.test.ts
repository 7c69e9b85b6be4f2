// Stim files against Stim itself, the exact oracle, and the figures of published circuits.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runStimPeer } from '../../bench/python.js';
import { pauliIndex, toPauliVector } from '../../src/circuit/pauli.js';
import { applyGates, basisState } from '../../src/circuit/state-vector.js';
import { type Gate, gate } from '../../src/circuit/circuit.js';
import { operationsOfSteps } from '../../src/circuit/stim/circuit.js';
import { readStim } from '../../src/circuit/stim/read.js';
import { judgeStimFile } from '../../src/client/preparations/stim-file.js';
import { messageOf } from '../../src/common/errors.js';
import { packagePath } from '../../src/config/files/package.js';
import { withCorrection } from '../../src/experiment/stim-file/correction.js';
import { estimateDelivered } from '../../src/sim/faults/estimate.js';
import { layerRates } from '../../src/sim/layer-rates.js';
import { paritiesOfStim } from '../../src/sim/stim/detector-circuit.js';
import { withLayerNoise } from '../../src/sim/stim/layer-noise.js';
import { detectorCircuitOf, randomStim, writeDetectorCircuit } from '../support/stim-circuits.js';

const PUBLISHED = packagePath('../shared/reference/published');
const published = (file) => readFileSync(`${PUBLISHED}/${file}`, 'utf8');
const range = (count) => [...Array(count).keys()];
const ask = (jobs) => runStimPeer<ReturnType<typeof JSON.parse>[]>('ask_stim.py', jobs);
const evaluate = (circuit, options = {}) => judgeStimFile({ circuit, ...options }).analysis;

/** To 1e-6 of each figure. The oracle's own error has a rounding of 1e-15. */
function expectFigures(ours, theirs, label) {
  expect(ours.method, label).toBe('exact');
  for (const key of ['yield', 'logical_infidelity'])
    expect(Math.abs(ours[key] - theirs[key]), `${key} of ${label}`).toBeLessThan(Math.max(1e-6 * theirs[key], 2e-15));
}

/** Within five standard deviations. */
function expectCounts(ours, { kept, wrong }, shots, label) {
  const near = (count, trials, chance) =>
    expect(Math.abs(count - trials * chance), label).toBeLessThan(5 * Math.sqrt(trials * chance * (1 - chance)) + 2);
  near(kept, shots, ours.yield);
  near(wrong, kept, ours.logical_infidelity);
}

describe("Stim's gates", () => {
  const [gates] = ask([{ ask: 'gates' }]);

  test('are all known, by every alias', () => {
    const refusals = gates.map(({ name }) => {
      try {
        return readStim(name) && '';
      } catch (error) {
        return messageOf(error);
      }
    });
    expect(gates.length).toBeGreaterThan(85);
    expect(refusals.filter((message) => message.includes('not supported'))).toEqual([]);
  });

  test('take X and Z where its tableaus do', () => {
    const unitaries = gates.filter(({ images }) => images);
    expect(unitaries.length).toBeGreaterThan(50);
    for (const { name, images } of unitaries) {
      const qubits = range(images.length / 2);
      const own = operationsOfSteps(readStim(`${name} ${qubits.join(' ')}`).steps) as Gate[];
      // On Bell pairs, the image of P on one half goes with P on the other.
      const pairs = qubits.flatMap((q) => [gate('h', [q]), gate('cx', [q, qubits.length + q])]);
      const means = toPauliVector(applyGates(basisState(2 * qubits.length), [...pairs, ...own]));
      images.forEach((image, place) => {
        const before = pauliIndex('XZ'[place % 2]) * 4 ** (qubits.length + (place >> 1));
        const after = pauliIndex([...image.slice(1).replaceAll('_', 'I')].reverse().join(''));
        expect(means[before + after], `${name} ${image}`).toBeCloseTo(Number(`${image[0]}1`), 12);
      });
    }
  });
});

describe('evaluate, with no protocol and no device', () => {
  test('agrees with the oracle on 200 random circuits with rotations, frames and detectors', () => {
    const texts = range(200).map((seed) => randomStim(seed));
    const answers = ask(texts.map((text) => ({ ask: 'oracle', text })));
    texts.forEach((text, seed) => expectFigures(evaluate(text).delivered, answers[seed], `seed ${seed}`));
    expect(answers.filter((each) => each.logical_infidelity > 1e-6 && each.yield < 1).length).toBeGreaterThan(150);
  });

  test('replaces their noise as the oracle does', () => {
    const texts = range(60).map((seed) => randomStim(200 + seed));
    const answers = ask(texts.map((text) => ({ ask: 'oracle', text, uniform: 0.002 })));
    const options = { noise: 'uniform', set: ['physical_error=0.002'] };
    texts.forEach((text, seed) => expectFigures(evaluate(text, options).delivered, answers[seed], `seed ${seed}`));
  });

  test("agrees with Stim's sampling where the oracle lacks an instruction, and on what is written back", () => {
    const shots = 400_000;
    const texts = range(40).map((seed) => randomStim(seed, true));
    const written = texts.map((text) => writeDetectorCircuit(detectorCircuitOf(readStim(text))));
    const counts = ask([...texts, ...written].map((text, seed) => ({ ask: 'sample', text, shots, seed })));
    texts.forEach((text, seed) => {
      const { delivered } = evaluate(text);
      expectCounts(delivered, counts[seed], shots, `seed ${seed}`);
      expectCounts(delivered, counts[texts.length + seed], shots, `seed ${seed}, written`);
    });
  });

  test.each(Object.entries(JSON.parse(published('figures.json'))))('gives the figures of %s', (file, figures) => {
    const { 'at p = 0.0001': weaker, 'uniform 0.001, corrected': corrected } = figures as Record<string, object>;
    const options = corrected ? { noise: 'uniform', set: ['final_check=correct'] } : {};
    const { delivered, faults } = evaluate(`${PUBLISHED}/${file}`, options);
    expectFigures(delivered, corrected ?? figures, file);
    expect(faults.distance).toBe(file.startsWith('d3_s') ? 3 : file.includes('non_ft') ? 1 : 2);
    if (weaker) expectFigures(evaluate(published(file), { set: ['physical_error=1e-4'] }).delivered, weaker, file);
  });

  test("judges distance-5 cultivation as its samplers' published counts allow", () => {
    const { delivered, faults } = evaluate(published('d5_t_p0.001.stim'));
    // Li et al. (SOFT) discard 85.60% of shots, and find 49 wrong among 10.6 billion, which at 99.7% puts the mean at 30 to 74.
    expect(delivered.yield).toBeCloseTo(0.144, 4);
    expect(delivered.logical_infidelity * 10.6e9).toBeGreaterThan(30);
    expect(delivered.logical_infidelity * 10.6e9).toBeLessThan(74);
    const { interval, yield_interval } = estimateDelivered(
      detectorCircuitOf(readStim(published('d5_t_p0.001.stim'))),
      0,
    );
    expect([interval![0], delivered.logical_infidelity, interval![1]]).toSatisfy(isRising);
    expect([yield_interval![0], delivered.yield, yield_interval![1]]).toSatisfy(isRising);
    expect(faults.distance).toBeGreaterThanOrEqual(3);
    expect(process.resourceUsage().maxRSS).toBeLessThan(4 * 2 ** 20);
  });

  test("agrees with Stim's sampling of MQT's [[17,1,5]] circuit under correction", () => {
    const text = layeredColourCode();
    const p = 0.004;
    const shots = 4e6;
    const judged = judgeStimFile({ circuit: text, set: [`physical_error=${p}`, 'final_check=correct'] });
    const job = { text, p, errors: 2, shots, seed: 1 };
    const counts = runStimPeer<{ kept: number; wrong: number }>('sample_corrected.py', job);
    expect(judged.corrected_errors).toBe(2);
    expect(counts.wrong).toBeGreaterThan(5000);
    expectCounts(judged.analysis.delivered, counts, shots, 'exact');

    const stim = readStim(text);
    const channels = withLayerNoise(stim, layerRates('uniform', p)).channels.map(({ channel }) => channel);
    const { interval } = estimateDelivered({ channels, ...withCorrection(stim, paritiesOfStim(stim)) }, 0, 1e9);
    expect([interval![0], counts.wrong / counts.kept, interval![1]]).toSatisfy(isRising);
  });
});

function isRising([a, b, c]) {
  return a <= b && b <= c;
}

/** MQT's preparation, each gate as early as can be, with its checks as detectors and a final check of the code. */
function layeredColourCode() {
  const { steps, qubits } = readStim(published('cc_4_8_8-zero_ft_heuristic_opt.stim'));
  const layers = [[`R ${qubits.join(' ')}`]];
  const depths = new Map();
  for (const step of steps) {
    const depth = 1 + Math.max(...step.qubits.map((qubit) => depths.get(qubit) ?? 0));
    for (const qubit of step.qubits) depths.set(qubit, depth);
    (layers[depth] ??= []).push(`${step.name} ${step.qubits.join(' ')}`, ...(step.record ? ['DETECTOR rec[-1]'] : []));
  }
  // Each H of the encoder starts an X stabilizer, and the code has the same of Z.
  const encoder = steps.filter((step) => step.qubits.every((qubit) => qubit < 17));
  const supports = encoder
    .filter(({ name }) => name === 'H')
    .map((start) => {
      const support = new Set(start.qubits);
      for (const {
        name,
        qubits: [control, target],
      } of encoder)
        if (name === 'CX' && support.has(control) && !support.delete(target)) support.add(target);
      return [...support];
    });
  const measuring = (letter, support) => `MPP ${support.map((qubit) => letter + qubit).join('*')}`;
  return [
    ...layers.flatMap((layer) => [...layer, 'TICK']),
    ...['X', 'Z'].flatMap((letter) => supports.flatMap((support) => [measuring(letter, support), 'DETECTOR rec[-1]'])),
    measuring('Z', range(17)),
    'OBSERVABLE_INCLUDE(0) rec[-1]',
  ].join('\n');
}
