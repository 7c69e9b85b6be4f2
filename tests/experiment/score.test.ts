// `score`: the fidelity from counts, which are drawn here from each whole circuit's own simulation.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { mapValues } from '../../src/common/collections.js';
import { packagePath } from '../../src/config/files/package.js';
import {
  Random,
  evaluateCircuit,
  loadDevice,
  parseQasm,
  sampleCounts,
  saveCircuits,
  score,
  simulate,
} from '../../src/index.js';

const root = mkdtempSync(join(tmpdir(), 'qratchet-score-'));
afterAll(() => rmSync(root, { recursive: true }));

function prepared(circuit, protocol, device) {
  const judged = evaluateCircuit(circuit, { protocol, device, noise: 'scheduled', set: ['optimization_level=1'] });
  const folder = mkdtempSync(join(root, 'out'));
  saveCircuits(judged, folder);
  const exact = mapValues(judged.circuits, ({ qasm }) => simulate(parseQasm(qasm), loadDevice(device), 'scheduled'));
  const draw = (shots, seed = 0) =>
    mapValues(exact, (outcomes, name) => sampleCounts(outcomes, shots, new Random(seed, name)));
  return { ...judged, folder, draw };
}

const seeds = [...Array(200).keys()];
const plain = prepared('plain', 'cz_422', 'fake_brisbane');
const unitary = prepared('unitary', 'cz_422', 'fake_boston');

test.each([
  ['an error that the shots resolve', plain, 1_000_000],
  ['few shots', plain, 300],
])('intervals hold the true values in about 95%% of 200 seeds, with %s', (_, { folder, draw, metrics }, shots) => {
  const held = seeds.filter((seed) => {
    const [low, high] = score(folder, draw(shots, seed)).intervals.logical_infidelity;
    return low <= metrics.logical_infidelity && metrics.logical_infidelity <= high;
  });
  expect(held.length).toBeGreaterThanOrEqual(183);
  expect(held.length).toBeLessThan(200);
});

test("readout error does not pass for the state's", () => {
  const { metrics } = score(plain.folder, plain.draw(1e11));
  expect(metrics.logical_infidelity / plain.metrics.logical_infidelity).toBeCloseTo(1, 1);
  expect(metrics.logical_magic_witness).toBeCloseTo(plain.metrics.logical_magic_witness, 4);
  expect(1 - metrics.logical_magic_witness).toBeGreaterThan(1.05 * (1 - metrics.corrected_fidelity));
});

test('a state too good to resolve gets a bound, and the shots that are named do show its lead', () => {
  const few = score(unitary.folder, unitary.draw(10_000));
  expect(few).toMatchObject({ metrics: { logical_infidelity: null }, beats_bare: null, witness: { clears: true } });
  expect(few.logical_infidelity_bound).toBeGreaterThan(unitary.metrics.logical_infidelity);
  expect(few.shots_to_beat_bare).toBe(unitary.analysis.measurement.shots_to_beat_bare);
  const shotsInAll = few.shots_to_beat_bare * Object.keys(few.shots).length;
  expect(few.qpu_seconds_to_beat_bare).toBe(Math.ceil(shotsInAll * 250e-6));
  const shownWith = (shots) =>
    seeds.slice(0, 30).filter((seed) => score(unitary.folder, unitary.draw(shots, seed)).beats_bare).length;
  expect(shownWith(few.shots_to_beat_bare)).toBeGreaterThanOrEqual(23);
  expect(shownWith(Math.round(few.shots_to_beat_bare / 10))).toBeLessThan(15);
});

test('settings that see few stabilizers say what they cannot discard, and their interval allows for it', () => {
  const { folder, draw, metrics } = prepared('textbook', packagePath('examples/protocols/t_513.yaml'), 'fake_fez');
  const { intervals, undiscarded_error } = score(folder, draw(1e9));
  expect(undiscarded_error).toBeGreaterThan(1e-3);
  expect(Math.abs(intervals.logical_infidelity[0] - metrics.logical_infidelity)).toBeLessThan(1e-4);
});

test('counts are read by file name, with spaces between registers, and in several sets', () => {
  const counts = unitary.draw(1000);
  const spaced = (outcomes) =>
    Object.fromEntries(Object.entries(outcomes).map(([bits, count]) => [bits.replace(/^..../, '$& '), count]));
  const other = {
    'out/acceptance.qasm': spaced(counts.acceptance),
    XXXX: [counts.measure_XXXX, {}],
    measure_yyyy: counts.measure_YYYY,
  };
  expect(score(unitary.folder, other)).toEqual(score(unitary.folder, counts));
  expect(() => score(unitary.folder, { acceptance: counts.acceptance })).toThrow(
    /no shots of measure_XXXX and measure_YYYY/,
  );
  expect(() => score(unitary.folder, { ...counts, acceptance: { '0101': 3 } })).toThrow(/each of the circuit's 8 bits/);
  expect(() => score(root, counts)).toThrow(/acceptance.qasm/);
});

test('figures and intervals stay inside what is possible, and a fidelity that was held to 1 says so', () => {
  const runs = [1, 5, 10_000].flatMap((shots) =>
    seeds.slice(0, 10).map((seed) => score(unitary.folder, unitary.draw(shots, seed))),
  );
  for (const { metrics, intervals, remarks } of runs) {
    for (const [low, high] of Object.values(intervals)) expect(0 <= low && low < high && high <= 1).toBe(true);
    expect(metrics.corrected_fidelity ?? 0).toBeLessThanOrEqual(1);
    expect(remarks.some((text) => text.includes('given as 1'))).toBe(metrics.corrected_fidelity === 1);
  }
  expect(runs.filter(({ metrics }) => metrics.corrected_fidelity === 1).length).toBeGreaterThan(3);
});

test('with no accepted shot there is no witness, and the acceptance has an exact interval', () => {
  const counts = { ...unitary.draw(4000), acceptance: { '00000001': 4000 } };
  expect(score(unitary.folder, counts)).toMatchObject({
    metrics: { acceptance_rate: 0, logical_magic_witness: null, corrected_fidelity: null },
    intervals: { acceptance_rate: [0, expect.closeTo(1 - 0.025 ** (1 / 4000), 9)] },
    witness: { value: null, clears: false },
    beats_bare: null,
    remarks: [expect.stringContaining('acceptance has no accepted shot')],
  });
});

test('a folder keeps what its evaluation assumed', () => {
  const set = ['optimization_level=1', 'assumed_offset_khz=60', 'assumed_init_share=0.9'];
  const judged = evaluateCircuit('plain', { protocol: 'cz_422', device: 'fake_brisbane', set });
  const folder = mkdtempSync(join(root, 'out'));
  saveCircuits(judged, folder);
  expect(score(folder, plain.draw(10)).predicted.logical_infidelity).toBeCloseTo(judged.metrics.logical_infidelity, 9);
});
