// Parity checks and Pauli frames in the density-matrix simulator, and in counts.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { bitCountOf } from '../../src/circuit/circuit.js';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { mapValues } from '../../src/common/collections.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';
import { freezeFile } from '../../src/experiment/frozen-files.js';
import { simulateExactly } from '../../src/experiment/measurement/exact-run.js';
import { tallyOf } from '../../src/experiment/measurement/shot-metrics.js';
import { circuitsOf } from '../../src/experiment/preparation/compiled.js';
import { readPreparation } from '../../src/experiment/preparation/validity.js';
import { readTomographyCounts, tomographyCircuits } from '../../src/experiment/tomography/on-device.js';
import { simulateCounts, simulateState } from '../../src/experiment/tomography/simulated.js';
import { deliveredStateCircuit } from '../../src/experiment/tomography/state-circuit.js';
import { Random, evaluateCircuit, loadDevice, parseQasm, saveCircuits, score, simulate } from '../../src/index.js';
import { protocolOf } from '../../src/protocols/index.js';
import { acceptedState, evolve, stateWhere } from '../../src/sim/fast/evolve.js';
import { noisyChannels } from '../../src/sim/noise.js';
import { parityValue, solveDetectors } from '../../src/sim/parities.js';
import { randomDeviceCircuit, withConditions } from '../sim/helpers.js';
import { CAT, TELEPORTED_T, WITH_FRAME, WITH_INVERSIONS, Z_422 } from '../support/tracked.js';

const root = mkdtempSync(join(tmpdir(), 'qratchet-tracking-'));
afterAll(() => rmSync(root, { recursive: true }));
const device = loadDevice('fake_fez');
const options = { device: 'fake_fez', noise: 'scheduled', set: ['optimization_level=1'] };

test('postselecting on parities gives what listing every outcome does, in 100 random circuits', () => {
  let kept = 0;
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed, 'parities');
    const circuit = withConditions(randomDeviceCircuit(device, 4, 40, random), random);
    const channels = noisyChannels(circuit.operations, device, 'scheduled');
    const qubits = [circuit.operations[0].qubits[0]];
    const all = evolve(channels, qubits);
    const detectors = [0, 1].map(() => ({
      bits: all.bits.filter(() => random.below(2)),
      isInverted: random.below(2) === 1,
    }));
    if (!solveDetectors(detectors, all.bits)) continue;
    const listed = stateWhere(all, (outcome) =>
      detectors.every((each) => !parityValue(each, (bit) => (outcome >> all.bits.indexOf(bit)) & 1)),
    );
    acceptedState(channels, qubits, detectors).forEach((mean, index) => expect(mean).toBeCloseTo(listed[index], 12));
    kept += Number(listed[0] > 0.01 && detectors.some(({ bits }) => bits.length > 1));
  }
  expect(kept).toBeGreaterThan(20);
});

describe.each([
  ['a parity and a frame', WITH_FRAME, Z_422],
  ['inverted ones', WITH_INVERSIONS, Z_422],
  ['a logical frame', TELEPORTED_T, 't_422'],
])('with %s', (_, circuit, protocol) => {
  const placed = placePreparation({ ...options, circuit, protocol });
  const { compiled } = placed;
  const judged = evaluateCircuit(circuit, { ...options, protocol });
  const SHOTS = 1e12;
  const exactCounts = (whole) => mapValues(simulate(whole, device, 'scheduled'), (share) => Math.round(share * SHOTS));

  test("the predicted tallies are those of each whole circuit's outcomes, read in software", () => {
    const { probabilities } = simulateExactly(compiled, 0, device, 'scheduled');
    for (const [name, whole] of Object.entries(circuitsOf(compiled))) {
      const tally = tallyOf(exactCounts(whole), compiled, name);
      probabilities[name].forEach((share, index) => expect(tally[index] / SHOTS).toBeCloseTo(share, 9));
    }
  });

  test('the metrics, the budget and the heralded state agree', () => {
    const { metrics, analysis } = judged;
    expect(metrics.state_fidelity).toBeGreaterThan(0.85);
    expect(metrics.ideal_encoded_fidelity).toBeCloseTo(1, 9);
    expect(analysis.error_budget.logical_infidelity.total).toBeCloseTo(metrics.logical_infidelity, 10);
    expect(analysis.error_budget.rejection.total).toBeCloseTo(1 - metrics.acceptance_rate, 10);
    expect(analysis.error_budget.witness_loss.total).toBeCloseTo(1 - metrics.logical_magic_witness, 8);
    expect(analysis.heralded.logical_infidelity).toBeLessThan(0.1);
  });

  test('score needs only the folder', () => {
    const folder = mkdtempSync(join(root, 'out'));
    saveCircuits(judged, folder);
    const counts = mapValues(judged.circuits, (_, name) =>
      exactCounts(parseQasm(readFileSync(join(folder, `${name}.qasm`), 'utf8'))),
    );
    const { metrics } = score(folder, counts);
    expect(metrics.acceptance_rate).toBeCloseTo(judged.metrics.acceptance_rate, 8);
    expect(metrics.logical_magic_witness).toBeCloseTo(judged.metrics.logical_magic_witness, 8);
  });

  test("tomography has the delivered state, and a device's counts are read as its simulated ones are", () => {
    const state = deliveredStateCircuit(placed.protocol, compiled, placed.spec);
    const noise = { device, model: 'scheduled' };
    const { state_fidelity } = placed.protocol.state.qualityOf(simulateState(state, noise));
    expect(state_fidelity).toBeCloseTo(judged.metrics.state_fidelity, 10);
    const raw = new Map(tomographyCircuits(state, device, 1).map(({ name, circuit }) => [name, exactCounts(circuit)]));
    const read = readTomographyCounts(state, device, raw).counts;
    const drawn = simulateCounts(state, noise, ['XXXX', 'ZYZX'], { shots: SHOTS, seed: 0 });
    for (const [basis, counts] of Object.entries(drawn))
      for (const [bits, count] of Object.entries(counts))
        expect(read[basis][bits] / SHOTS).toBeCloseTo(count / SHOTS, 5);
  });
});

test('every one of 60 checks counts, in simulation, tomography and counts', () => {
  const circuit = `${CAT}REPEAT 59 {\nR 4\nCX 0 4 3 4\nM 4\nDETECTOR rec[-1]\n}\n`;
  const request = { ...options, noise: 'aer', protocol: Z_422, set: ['optimization_level=0'] };
  const { protocol, spec, compiled } = placePreparation({ ...request, circuit });
  expect(bitCountOf(compiled)).toBe(64);
  const held = simulateExactly(compiled, 0, device, 'aer').acceptedState;
  expect(held[0]).toBeLessThan(0.7);
  const state = simulateState(deliveredStateCircuit(protocol, compiled, spec), { device, model: 'aer' });
  expect(protocol.state.qualityOf(state).state_fidelity).toBeCloseTo(protocol.state.qualityOf(held).state_fidelity, 10);
  const shot = (fired) => `1111${Array.from({ length: 60 }, (_, bit) => Number(bit === fired)).join('')}`;
  const tally = tallyOf({ [shot(-1)]: 5, [shot(0)]: 1, [shot(59)]: 1 }, compiled, 'acceptance');
  expect([tally[1], tally[30]]).toEqual([2, 5]);
});

test('checks and frames are found with 50 data qubits, a rotation and random results', () => {
  const width = 50;
  const pairs = [...Array(width - 1).keys()];
  const stabilizers = pairs.map((low) => 'ZZ'.padEnd(low + 2, 'I').padStart(width, 'I'));
  const code = { stabilizers, logical_x: ['X'.repeat(width)], logical_z: ['Z'.padStart(width, 'I')] };
  const protocol = freezeFile('line', { name: 'line', ...code, state: ['T'], circuits: [] });
  const round = pairs.map((low) => `R 99\nCX ${low} 99 ${low + 1} 99\nM 99\n`).join('');
  const text = `RX ${[...pairs, width - 1].join(' ')}\nT 0\n${round}${round}`;
  const read = (each) => readPreparation(protocolOf({ protocol }), each, 'line');
  const { detectors, frame } = read(text).written;
  expect([detectors.length, frame.length]).toEqual([49, 49]);
  expect(() => read(text.replace('T 0', 'T_DAG 0\nZ 0'))).toThrow(
    /every stabilizer holds, so the logical state is wrong/,
  );
});

test("a user's own file of the same name is left as it is", () => {
  const folder = mkdtempSync(join(root, 'out'));
  const warnings = [];
  reportFileWarningsTo((text) => warnings.push(text));
  writeFileSync(join(folder, 'noisy.stim'), CAT);
  saveCircuits(evaluateCircuit(CAT, { ...options, protocol: Z_422 }), folder);
  expect([readFileSync(join(folder, 'noisy.stim'), 'utf8'), existsSync(join(folder, 'preparation.stim'))]).toEqual([
    CAT,
    true,
  ]);
  expect(warnings).toEqual([expect.stringContaining('noisy.stim holds something else')]);
});
