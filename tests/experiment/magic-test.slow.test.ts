// A claim of magic from counts, on every path that makes one. The counts come from closed forms, not from the simulator.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { mapValues } from '../../src/common/collections.js';
import { packagePath } from '../../src/config/files/package.js';
import { evaluateCompiled } from '../../src/experiment/evaluate.js';
import { readoutModelOf } from '../../src/experiment/measurement/fidelity.js';
import { magicPValue, witnessVerdict } from '../../src/experiment/measurement/magic-test.js';
import { evaluateCounts } from '../../src/experiment/measurement/shot-metrics.js';
import { compileRecipe } from '../../src/experiment/preparation/compile.js';
import { allSettings } from '../../src/experiment/protocol.js';
import { reconstruct } from '../../src/experiment/tomography/reconstruct.js';
import { Random, evaluateCircuit, loadDevice, sampleCounts, saveCircuits, score } from '../../src/index.js';
import { defineProtocol } from '../../src/protocols/defined.js';
import { DEFAULT_RECIPE, protocolOf } from '../../src/protocols/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';

const root = mkdtempSync(join(tmpdir(), 'qratchet-magic-'));
afterAll(() => rmSync(root, { recursive: true }));

const SHOTS = [1, 3, 10, 100, 10_000, 10_000_000];
const timesIn400 = (claims) => Array.from({ length: 400 }, (_, seed) => claims(seed)).filter(Boolean).length;
const PERFECT = () => ({ flip0: 0, flip1: 0 });
const bits = (outcome, width) => outcome.toString(2).padStart(width, '0');

/** The outcomes of reading `bases` in the state that `generators` fix, with flips by qubit and basis. */
function outcomesOf(generators, bases, flipsOf) {
  const width = bases.length;
  const letter = (pauli, qubit) => pauli.at(-1 - qubit);
  // Every state here is CSS, so the generators that the bases read generate all that they read.
  const qubits = [...Array(width).keys()];
  const seen = generators.filter((each) => qubits.every((q) => ['I', letter(bases, q)].includes(letter(each, q))));
  const isEven = (pauli, outcome) =>
    (qubits.filter((q) => letter(pauli, q) !== 'I' && (outcome >> q) & 1).length + Number(pauli[0] === '-')) % 2 === 0;
  let chances = Array.from({ length: 2 ** width }, (_, outcome) => Number(seen.every((each) => isEven(each, outcome))));
  for (const qubit of qubits) {
    const { flip0, flip1 } = flipsOf(qubit, letter(bases, qubit));
    chances = chances.map((own, outcome, all) => {
      const [lost, gained] = (outcome >> qubit) & 1 ? [flip1, flip0] : [flip0, flip1];
      return own * (1 - lost) + all[outcome ^ (1 << qubit)] * gained;
    });
  }
  const total = chances.reduce((a, b) => a + b);
  return chances.map((chance) => chance / total);
}

const basesOf = (protocol) => mapValues(allSettings(protocol), (pauli) => pauli.replace('-', '').replaceAll('I', 'Z'));

/** Counts for each circuit, in which every check passes. */
function drawing(protocol, generators, flipsOf, syndrome = '') {
  const exact = mapValues(basesOf(protocol), (bases) =>
    Object.fromEntries(outcomesOf(generators, bases, flipsOf).map((p, i) => [bits(i, bases.length) + syndrome, p])),
  );
  return (shots, seed) => mapValues(exact, (outcomes, name) => sampleCounts(outcomes, shots, new Random(seed, name)));
}

describe('a stabilizer state on the bound shows magic in at most 5% of 400 runs', () => {
  const device = loadDevice('fake_brisbane');
  const options = {
    protocol: packagePath('examples/protocols/h_412.yaml'),
    device: 'fake_brisbane',
    noise: 'scheduled',
  };
  const judged = evaluateCircuit('textbook', options);
  saveCircuits(judged, root);
  const protocol = protocolOf(judged.spec);
  const checks = '0'.repeat(Number(/bit\[(\d+)\] syndrome/.exec(judged.circuits.acceptance.qasm)?.[1] ?? 0));
  const ZERO = ['XXXX', '-IIZZ', 'ZZII', 'IZIZ'];

  test.for([1, 10, 10_000])('by `score`, with and without readout error, at %i shots', (shots) => {
    for (const flips of [PERFECT, readoutModelOf(judged.data_qubits, device, 'scheduled')]) {
      const draw = drawing(protocol, ZERO, flips, checks);
      expect(timesIn400((seed) => score(root, draw(shots, seed)).witness.clears)).toBeLessThanOrEqual(20);
    }
    // Or the test above could not fail.
    const { witness } = score(root, drawing(protocol, ZERO, PERFECT, checks)(1e9, 0));
    expect(witness.value).toBeCloseTo(witness.threshold, 4);
  });

  const recipe = { ...DEFAULT_RECIPE, verification: 'none', repeats: 1 };
  const compiled = compileRecipe(T_422, recipe, device, 0);
  const PLUS = ['ZZZZ', 'XXXX', 'IXIX', 'ZIZI', 'XIXI', 'IZIZ'];

  test.for(SHOTS)('on hardware, at %i shots', (shots) => {
    for (const flips of [PERFECT, readoutModelOf(compiled.dataQubits, device, 'scheduled')]) {
      const draw = drawing(T_422, PLUS, flips);
      const claims = timesIn400((seed) => {
        const counts = mapValues(draw(shots, seed), (outcomes) => [outcomes]);
        return witnessVerdict(T_422, evaluateCounts(T_422, compiled, { ...recipe, shots }, counts, device)).clears;
      });
      expect(claims).toBeLessThanOrEqual(20);
    }
  });

  test.for(SHOTS)('in a sampled evaluation, at %i shots', (shots) => {
    // The T state's circuit, with its one rotation by an eighth of a turn rounded to a Clifford.
    const quarter = Math.PI / 2;
    const rounded = (operations) =>
      operations.map((each) =>
        each.name === 'rz' ? { ...each, params: [Math.round(each.params[0] / quarter + 0.01) * quarter] } : each,
      );
    const clifford = { ...compiled, body: rounded(compiled.body) };
    const run = (noise_model, evaluation, seed) =>
      evaluateCompiled(T_422, clifford, { ...recipe, shots, noise_model }, device, {
        seed,
        evaluation,
        calibration_drift: 0,
      });
    const exact = witnessVerdict(T_422, run('none', 'exact', 0));
    expect(exact).toMatchObject({ value: expect.closeTo(exact.threshold, 9), clears: false });
    for (const model of ['none', 'aer'])
      expect(timesIn400((seed) => witnessVerdict(T_422, run(model, 'sampled', seed)).clears)).toBeLessThanOrEqual(20);
  });

  test.for([1, 2, 3, 4, 5, 10, 30, 1000])("by the foot of tomography's interval, at %i shots", (shots) => {
    const target = Float64Array.of(1, Math.SQRT1_2, 0, Math.SQRT1_2);
    for (const flips of [PERFECT(), { flip0: 0.01, flip1: 0.08 }]) {
      const claims = timesIn400((seed) => {
        const counts = mapValues({ X: 0, Y: 0, Z: 0 }, (_, basis) =>
          sampleCounts({ ...outcomesOf(['Z'], basis, () => flips) }, shots, new Random(seed, basis)),
        );
        const request = {
          counts,
          subset: [0],
          readout: [flips],
          fitter: 'linear',
          seed,
          target,
          exact: null,
          code: null,
        };
        const [low, high] = reconstruct(request).fidelity_interval;
        expect(0 <= low && low < high && high <= 1).toBe(true);
        return low > (1 + Math.SQRT1_2) / 2;
      });
      expect(claims).toBeLessThanOrEqual(20);
    }
  });

  test('where each setting discards the half of a mixture that would count against it', () => {
    const zeros = drawing(protocol, ['IIIZ', '-IIZI', 'IZII', 'ZIII'], PERFECT, checks)(10_000, 0);
    const pluses = drawing(protocol, ['IIIX', 'IIXI', 'IXII', 'XIII'], PERFECT, checks)(10_000, 1);
    const { witness } = score(
      root,
      mapValues(zeros, (counts, name) => [counts, pluses[name]]),
    );
    expect(witness.value).toBeGreaterThan(0.95);
    expect(witness.clears).toBe(false);
  });
});

test('a readout that favours 0 does not pass for magic', () => {
  // In this code both logical operators are read on qubit 0 alone, so that its lean adds to X in full.
  const state = [Math.cos(Math.PI / 8), Math.sin(Math.PI / 8)];
  const protocol = defineProtocol('lean', {
    stabilizers: ['ZI'],
    logical_x: ['IX'],
    logical_z: ['IZ'],
    state,
    circuits: [],
  });
  const flips = (qubit) => ({ flip0: 0, flip1: qubit === 0 ? 0.1 : 0 });
  const accepted = (name) => outcomesOf(['ZI', 'IZ'], basesOf(protocol)[name], flips).map((chance) => 1e5 * chance);
  expect(magicPValue(protocol, accepted, [])).toBeLessThan(1e-9);
  expect(magicPValue(protocol, accepted, [flips])).toBeGreaterThan(0.99);
});

test('a good magic state shows its magic in 300 shots a circuit', () => {
  const device = loadDevice('fake_boston');
  const recipe = {
    ...DEFAULT_RECIPE,
    target_backend: 'fake_boston',
    encoder_style: 'line',
    verification: 'z_only',
    shots: 300,
    repeats: 1,
  };
  const compiled = compileRecipe(T_422, recipe, device, 0);
  const run = (seed) =>
    evaluateCompiled(T_422, compiled, recipe, device, { seed, evaluation: 'sampled', calibration_drift: 0 });
  expect(timesIn400((seed) => witnessVerdict(T_422, run(seed)).clears)).toBeGreaterThan(360);
});
