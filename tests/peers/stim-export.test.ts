// The Stim files that are written for a preparation, as the oracle, Stim and Clifft judge them.
import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runPeer, runStimPeer } from '../../bench/python.js';
import { toQasm } from '../../src/circuit/qasm/write.js';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { SHIPPED_CONFIGS } from '../../src/config/files/rung-files.js';
import { toStimTexts } from '../../src/experiment/export/stim-files.js';
import { simulateDelivered } from '../../src/experiment/measurement/delivered.js';
import { compileFeasible } from '../../src/experiment/preparation/compile.js';
import { circuitOf } from '../../src/experiment/preparation/compiled.js';
import { restrictNoiseDevice } from '../../src/experiment/preparation/feasibility.js';
import { assumedBy, noiseBackendOf } from '../../src/experiment/recipe.js';
import { evaluateCircuit, loadConfig } from '../../src/index.js';
import { protocolOf } from '../../src/protocols/index.js';
import { CAT, TELEPORTED_T, WITH_FRAME, WITH_INVERSIONS, WITH_PARITY, Z_422 } from '../support/tracked.js';

const shared = (path) => packagePath('../shared/reference', path);
const ask = (...jobs) => runStimPeer('ask_stim.py', jobs);

function exported({ protocol, spec, compiled }) {
  const device = loadDevice(noiseBackendOf(spec));
  const qasm = toQasm(circuitOf(compiled, 'acceptance'));
  const inUse = restrictNoiseDevice(compiled, assumedBy(spec, device));
  const printed = simulateDelivered(protocol, compiled, spec, inUse);
  return { qasm, printed, ...toStimTexts(protocol, spec, qasm, device, loadDevice(spec.target_backend)) };
}

const written = (circuit, protocol, device, noise, ...set) =>
  exported(placePreparation({ circuit, protocol, device, noise, set: ['optimization_level=1', ...set] }));

function expectSame(theirs, ours, tolerance = 1e-6) {
  expect(ours.logical_infidelity).toBeGreaterThan(0);
  for (const key of ['yield', 'logical_infidelity'])
    expect(Math.abs(theirs[key] / ours[key] - 1)).toBeLessThan(tolerance);
}

/** To five standard errors. */
function expectSampled({ kept, wrong }, shots, figures) {
  const isNear = (count, trials, chance) => Math.abs(count - trials * chance) < 5 * Math.sqrt(trials * chance) + 1;
  expect([isNear(kept, shots, figures.yield), isNear(wrong, kept, figures.logical_infidelity)]).toEqual([true, true]);
}

const example = (name) => ['textbook', packagePath(`examples/protocols/${name}.yaml`)];
const SHIPPED = [
  ...['unitary', 'recorded', 'adaptive', 'plain'].map((name) => [name, 'cz_422']),
  ...['checked', 'plain'].map((name) => [name, 'h_622']),
  ...['cs_422', 'h_412', 't_513', 't_713'].map(example),
];
const TRACKED = [
  ...[WITH_FRAME, WITH_PARITY, WITH_INVERSIONS, CAT].map((text) => [text, Z_422]),
  [TELEPORTED_T, 't_422'],
];
const named = (cases) => cases.map(([circuit, protocol], index) => [`${index}, of ${protocol}`, circuit, protocol]);

describe('on a calibrated device, noisy.stim gives the twirled figures, and preparation.stim reads back the same', () => {
  function check(circuit, protocol, device, noise, ...set) {
    const { printed, preparation, noisy, twirled } = written(circuit, protocol, device, noise, ...set);
    const [exact, sampled] = ask({ ask: 'zeros', text: noisy }, { ask: 'clifft', text: noisy, shots: 1e5, seed: 1 });
    expectSame(exact, twirled);
    expectSampled(sampled, 1e5, twirled);
    expect(noisy.split('\n')[0]).toContain(`yield ${twirled.yield}, logical error ${twirled.logical_infidelity}`);
    // Layers list simultaneous operations in another order, on which leakage depends a little.
    expectSame(written(preparation, protocol, device, noise).printed, printed, noise === 'realistic' ? 1e-4 : 1e-6);
  }

  test.each(named([...SHIPPED, ...TRACKED]))('circuit %s', (_, circuit, protocol) =>
    check(circuit, protocol, 'fake_boston', 'scheduled'),
  );

  test.each(readdirSync(packagePath('examples/found')).filter((name) => name.endsWith('.qasm')))('%s', (name) => {
    const [, protocol, device] = /^(.*)-(.*)\.qasm$/.exec(name);
    for (const noise of device === 'fake_boston' ? ['scheduled', 'realistic'] : ['scheduled'])
      check(packagePath('examples/found', name), protocol, device, noise);
  });

  test('with ecr, if, a wait and decoupling', () =>
    check('adaptive', 'cz_422', 'fake_sherbrooke', 'scheduled', 'heralded=true', 'dynamical_decoupling=xx'));

  test('with an if that reads a register, and holds more than Paulis', () => {
    const branch = 'if (m == 3) { s q[0]; s q[1]; }';
    check(WITH_PARITY.replace('if (m[0]) z q[0];', branch), Z_422, 'fake_boston', 'aer');
  });

  test.each(SHIPPED_CONFIGS.filter((name) => name.startsWith('rung')))("%s's starting recipe", (name) => {
    const spec = loadConfig(name).bootstrap_incumbent;
    const protocol = protocolOf(spec);
    const { noisy, twirled } = exported({ protocol, spec, ...compileFeasible(protocol, spec, loadDevice, 0) });
    expectSame(ask({ ask: 'zeros', text: noisy })[0], twirled);
  });
});

describe('on an abstract device, both files give the printed figures', () => {
  test.each(named([...SHIPPED, ...TRACKED]))('circuit %s', (_, circuit, protocol) => {
    const { printed, preparation, noisy, twirled } = written(circuit, protocol, 'grid', 'uniform');
    expect(twirled).toBeUndefined();
    const jobs = [
      { ask: 'zeros', text: noisy },
      { ask: 'zeros', text: preparation, uniform: 0.001 },
    ];
    for (const figures of ask(...jobs)) expectSame(figures, printed);
    for (const text of [preparation, noisy]) expectSame(written(text, protocol, 'grid', 'uniform').printed, printed);
  });

  test('under si1000', () => {
    const { printed, noisy } = written('checked', 'h_622', 'heavy_hex', 'si1000', 'physical_error=0.002');
    expectSame(ask({ ask: 'oracle', text: noisy })[0], printed);
  });

  test.each(['steane-zero_ft_opt_opt.qasm', 'steane-zero_ft_opt_opt.stim'])('%s, corrected and sampled', (name) => {
    const set = ['final_check=correct', 'physical_error=0.003'];
    const circuit = [shared(`published/${name}`), shared('larger-codes/steane_zero.yaml'), 'grid', 'uniform'];
    const { printed, preparation, noisy } = written(...circuit, ...set);
    const [ofNoisy, ofClean, sampled] = ask(
      { ask: 'oracle', text: noisy, correct: 'css' },
      { ask: 'oracle', text: preparation, uniform: 0.003, correct: 'css' },
      { ask: 'sample', text: noisy, shots: 1e6, seed: 1 },
    );
    expectSame(ofNoisy, printed);
    expectSame(ofClean, printed);
    expectSampled(sampled, 1e6, written(...circuit, set[1]).printed);
  });

  test('the cultivation circuit, as a preparation, has the figures of its own noise', () => {
    const { printed, noisy } = written(
      shared('published/d3_t_p0.001.stim'),
      shared('larger-codes/colour_t.yaml'),
      'grid',
      'uniform',
    );
    const figures = JSON.parse(readFileSync(shared('published/figures.json'), 'utf8'));
    expectSame(figures['d3_t_p0.001.stim'], printed);
    expectSampled(ask({ ask: 'clifft', text: noisy, shots: 1e5, seed: 1 })[0], 1e5, printed);
  });
});

test('Qiskit loads the OpenQASM of a circuit with a parity and a frame, and its bits obey them', () => {
  const { circuits } = evaluateCircuit(WITH_FRAME, { protocol: Z_422, device: 'fake_miami', noise: 'aer' });
  const [shares] = runPeer('qiskit_reads.py', [circuits.acceptance.qasm]);
  const likely = Object.keys(shares).filter((bits) => shares[bits] > 1e-9);
  expect(likely.sort()).toEqual(['000000', '000011', '111100', '111111']);
});
