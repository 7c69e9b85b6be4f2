// Protocol files and written preparations: what is derived from them, and what is refused.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { buildRequest } from '../../src/campaign/request.js';
import { overlap } from '../../src/circuit/pauli.js';
import { InputError } from '../../src/common/errors.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { readProtocolFile, resolveProtocol } from '../../src/config/files/protocol-files.js';
import { loadCheckedConfig } from '../../src/config/files/rung-checks.js';
import { loadConfig } from '../../src/config/files/rung-files.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { EncodedState } from '../../src/experiment/code/encoded-state.js';
import { StabilizerCode } from '../../src/experiment/code/stabilizer-code.js';
import { whyInfeasible } from '../../src/experiment/preparation/feasibility.js';
import { allSettings } from '../../src/experiment/protocol.js';
import { compileQasm, evaluate, evaluateCircuit } from '../../src/index.js';
import { DEFAULT_PROTOCOL, DEFAULT_RECIPE, fingerprintOf, protocolOf } from '../../src/protocols/index.js';
import { SHIPPED_DEFINITIONS } from '../../src/protocols/shipped.js';
import { fixturesIn } from '../support/preparations.js';

const folder = mkdtempSync(join(tmpdir(), 'qratchet-protocols-'));
afterAll(() => rmSync(folder, { recursive: true }));
const saved = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
const [cz, plain] = ['cz_422.yaml', 'cz_422/plain.qasm'].map((file) =>
  readFileSync(packagePath('protocols', file), 'utf8'),
);
const CZ = protocolOf({ protocol: 'cz_422' });
const placed = (file) => packagePath('tests/fixtures/placed', file);
const judge = (circuit, more = {}) => evaluateCircuit(circuit, { protocol: 'cz_422', device: 'fake_fez', ...more });

test('the shipped protocols are their files', () => {
  expect(SHIPPED_DEFINITIONS).toEqual(
    SHIPPED_DEFINITIONS.map(({ name }) => readProtocolFile(packagePath('protocols', `${name}.yaml`))),
  );
  const { state } = protocolOf({ protocol: resolveProtocol(packagePath('protocols/t_422.yaml')) });
  expect(overlap(state.physical, DEFAULT_PROTOCOL.state.physical)).toBeCloseTo(1, 12);
  expect(Object.keys(CZ.circuits).sort()).toEqual(['adaptive', 'plain', 'recorded', 'unitary']);
});

test('cz_422 has a magic bound of 3/4, and is read in three settings', () => {
  expect(CZ.state.magicBound).toBeCloseTo(0.75, 12);
  expect(allSettings(CZ)).toEqual({ acceptance: 'IIII', measure_XXXX: 'XXXX', measure_YYYY: 'YYYY' });
});

test.each(fixturesIn('placed'))("$file runs as written, to the oracle's figures", ({ file, device, ...expected }) => {
  for (const noise_model of ['aer', 'scheduled']) {
    const { metrics, details } = evaluate({
      protocol: 'cz_422',
      circuit: placed(file),
      target_backend: device,
      noise_model,
    });
    for (const name of ['acceptance_rate', 'state_fidelity', 'codespace_rate', 'logical_infidelity'])
      expect(Math.abs(metrics[name] - expected[noise_model][name]), name).toBeLessThan(1e-7);
    expect(details.circuits.acceptance.probabilities.rejected).toBeCloseTo(1 - metrics.acceptance_rate, 9);
  }
});

test("heralded data wait for the syndrome, to the reference's figure, and beat the best bare pair", () => {
  const { metrics, analysis, was_compiled } = judge(placed('boston-unitary.qasm'), {
    device: 'fake_boston',
    noise: 'scheduled',
    set: ['heralded=true'],
  });
  expect(metrics.logical_infidelity).toBeCloseTo(0.000135108146566143, 9);
  expect([was_compiled, analysis.faults.undetectable.count, analysis.bare_qubit.qubits.length]).toEqual([false, 0, 2]);
  expect(analysis.bare_qubit.infidelity).toBeGreaterThan(0.9 * 0.0010145);
  expect(analysis.bare_qubit.infidelity).toBeLessThan(0.0010145);
});

test.each(['t_513', 'h_412', 'cs_422', 't_713'])(
  '%s works from its files: with no noise its settings give a fidelity of 1',
  (name) => {
    const protocol = packagePath('examples/protocols', `${name}.yaml`);
    const { metrics } = evaluate({
      protocol,
      target_backend: 'fake_boston',
      noise_model: 'none',
      optimization_level: 0,
    });
    for (const key of ['acceptance_rate', 'state_fidelity', 'logical_magic_witness', 'corrected_fidelity'])
      expect(metrics[key], key).toBeCloseTo(1, 9);
  },
);

test('t_422 takes a written circuit too, and its own circuit comes back with its own metrics', () => {
  const fields = { target_backend: 'fake_fez', noise_model: 'scheduled' };
  const own = evaluate(fields);
  const again = evaluate({ ...fields, circuit: own.details.circuits.acceptance.qasm });
  for (const key of ['acceptance_rate', 'logical_x', 'logical_magic_witness', 'logical_infidelity', 'depth'])
    expect(again.metrics[key], key).toBeCloseTo(own.metrics[key], 10);
  expect(evaluate({ ...fields, heralded: true }).metrics.logical_infidelity).toBeGreaterThan(
    own.metrics.logical_infidelity,
  );
  expect(fingerprintOf({ ...DEFAULT_RECIPE, heralded: false, circuit: null })).toBe(fingerprintOf(DEFAULT_RECIPE));
});

test('the order of the registers changes no figure, and compile keeps it', () => {
  const text = CZ.circuits.adaptive;
  const moved = text.replace('bit[8] syndrome;\n', '').replace('qubit[7]', 'bit[8] syndrome;\nqubit[7]');
  const [a, b] = [text, moved].map((circuit) =>
    evaluate({ protocol: 'cz_422', circuit, target_backend: 'fake_fez', optimization_level: 0 }),
  );
  expect(b.metrics).toEqual(a.metrics);
  const { qasm, protocol } = compileQasm(moved, { device: 'fake_fez', set: ['optimization_level=0'] });
  expect(protocol).toBe('cz_422');
  expect(qasm).toMatch(/parity;\s+bit\[4\] readout;\s+bit\[8\] syndrome;/);
  expect(judge(qasm, { noise: 'scheduled' }).metrics.acceptance_rate).toBeGreaterThan(0.3);
});

test('a device with no if makes the recipe infeasible, with that reason', () => {
  expect(evaluate({ protocol: 'cz_422', circuit: 'adaptive', target_backend: 'fake_berlin' })).toEqual({
    feasible: false,
    reason: expect.stringMatching(/fake_berlin cannot run "if"/),
  });
});

describe('a protocol file is refused, with the line, for', () => {
  const file = cz.replace(/circuits:.*/s, '');
  test.each([
    [
      'stabilizers that do not commute',
      'XXXX, ZZZZ',
      'XXXX, ZZZI',
      /line 3: stabilizers\[1\]: XXXX and ZZZI must commute/,
    ],
    ['dependent stabilizers', 'XXXX, ZZZZ', 'XXXX, ZZZZ, -YYYY', /line 3: stabilizers\[2\]: -YYYY is dependent/],
    ['too few stabilizers', 'XXXX, ZZZZ', 'XXXX', /line 3: stabilizers: 4 data qubits need 4/],
    ['a wrong letter', 'IXIX', 'IXIA', /line 4: logical_x\[0\]: IXIA: expected 4 of I, X, Y and Z/],
    [
      'logical operators that do not pair',
      'IIZZ, IZIZ',
      'IZIZ, IIZZ',
      /line 5: logical_z\[0\]: IXIX and IZIZ must anticommute/,
    ],
    ['a missing logical operator', 'IIZZ, IZIZ', 'IIZZ', /line 5: logical_z: the logical operators do not pair/],
    ['too few amplitudes', '1, 1, 1, 0', '1, 1, 1', /line 6: state: it needs 4 amplitudes for 2 logical qubits, not 3/],
    ['amplitudes that are all 0', '1, 1, 1, 0', '0, 0, [0, 0], 0', /line 6: state: its amplitudes are all 0/],
    [
      'an amplitude that is no number',
      '1, 1, 1, 0',
      '1, 1, 1k, 0',
      /line 6: state\[2\]: expected a number or \[re, im\]/,
    ],
    [
      'a missing circuit',
      '1, 0]',
      '1, 0]\ncircuits: { a: gone.qasm }',
      /line 7: circuits.a: there is no file gone.qasm/,
    ],
  ])('%s', (_, from, to, message) => {
    const read = () => readProtocolFile(saved('bad.yaml', file.replace(from, to)));
    expect(read).toThrow(InputError);
    expect(read).toThrow(message);
  });
});

describe('a circuit is refused', () => {
  const withCheck = (gates) => plain.replace('qubit[4] q;', `qubit[5] q;\nbit[1] syndrome;\n${gates}`);
  test.each([
    [
      'with no readout',
      plain.replaceAll('readout', 'c'),
      /bad.qasm, line \d+: the circuit has no register named readout/,
    ],
    [
      'with a bit of readout left out',
      plain.replace(/readout\[2\] = .*/, ''),
      /line \d+: nothing is measured into readout\[2\]/,
    ],
    ['with a gate after its readout', `${plain}x q[0];\n`, /line 19: this comes after a data qubit is measured/],
    [
      'that fails a stabilizer',
      plain.replace('readout[0] =', 'z q[0];\nreadout[0] ='),
      /fidelity is 0, and the stabilizer XXXX has mean -1/,
    ],
    [
      'that makes another state',
      plain.replace('readout[0] =', 'z q[0];\nz q[1];\nreadout[0] ='),
      /fidelity is 0.111111, and every stabilizer holds/,
    ],
    [
      'that makes the target only sometimes',
      withCheck('h q[4];\ncx q[4], q[0];'),
      /fidelity is 0.5, and the stabilizer ZZZZ has mean 0/,
    ],
    ['that is never accepted', withCheck('x q[4];\nsyndrome[0] = measure q[4];'), /never accepted/],
  ])('%s', (_, text, message) => {
    expect(() => judge(saved('bad.qasm', text))).toThrow(InputError);
    expect(() => judge(saved('bad.qasm', text))).toThrow(message);
  });

  test('as a start, and as a challenger it is infeasible', () => {
    saved('wrong.qasm', plain.replace('h q[3];', ''));
    const rung = (start) =>
      saved(
        'rung.yaml',
        `bootstrap_incumbent: { protocol: cz_422, circuit: ${start} }\nsearch_space: { dimensions: { circuit: [plain, wrong.qasm] } }`,
      );
    expect(() => loadConfig(rung('wrong.qasm'))).toThrow(/does not make the target/);
    expect(() => loadConfig(rung('plane'))).toThrow(/line 1: .*Did you mean "plain"/);
    const { config, warnings } = loadCheckedConfig(rung('plain'), {});
    expect(warnings).toEqual([expect.stringMatching(/wrong.qasm.* can never win/)]);
    const recipe = { ...config.bootstrap_incumbent, circuit: config.search_space.dimensions.circuit[1] };
    expect(whyInfeasible(CZ, recipe, loadDevice)).toMatch(/does not make the target/);
  });
});

test('--set protocol drops what only the old protocol had', () => {
  const config = loadConfig('rung1', ['circuit=recorded', 'protocol=cz_422']);
  expect(config.bootstrap_incumbent).toMatchObject({ protocol: 'cz_422', circuit: 'recorded', heralded: false });
  expect(JSON.stringify(config)).not.toMatch(/seed_style|spectator/);
});

test("a workflow's input names no file, and may hold a protocol in place", () => {
  const requestFor = (recipe) => buildRequest('rung', { configs: [{ bootstrap_incumbent: recipe }] });
  expect(() => requestFor({ protocol: packagePath('protocols/cz_422.yaml') })).toThrow(/No file is read here/);
  expect(() => requestFor({ protocol: 'cz_422', circuit: placed('plain.qasm') })).toThrow(/has no circuit named/);
  const { circuits, ...definition } = SHIPPED_DEFINITIONS.find(({ name }) => name === 'cz_422');
  expect(() => requestFor({ protocol: { ...definition, circuits: { a: placed('plain.qasm') } } })).toThrow(
    /no file is read here/,
  );
  expect(requestFor({ protocol: definition, circuit: plain }).configs[0].bootstrap_incumbent).toMatchObject({
    protocol: expect.stringMatching(/^cz_422@\w{16}$/),
    circuit: expect.stringMatching(/^circuit@\w{16}$/),
  });
});

describe('states of many logical qubits', () => {
  const stateOf = (amplitudes) => {
    const width = Math.log2(amplitudes.length);
    const on = (letter) =>
      [...Array(width).keys()].map((qubit) => letter.padStart(width - qubit, 'I').padEnd(width, 'I'));
    return new EncodedState(
      new StabilizerCode({ stabilizers: [], logical_x: on('X'), logical_z: on('Z') }),
      amplitudes,
    );
  };
  const product = (...parts) => parts.reduce((all, part) => part.flatMap((high) => all.map((low) => high * low)));
  const [H, CCZ] = [
    [Math.cos(Math.PI / 8), Math.sin(Math.PI / 8)],
    [1, 1, 1, 1, 1, 1, 1, -1],
  ];

  test('have the magic bound of their parts', () => {
    expect(stateOf(CCZ).magicBound).toBeCloseTo(9 / 16, 12);
    expect(stateOf(product(H, CCZ, [1, 0, 0, 1])).magicBound).toBeCloseTo((9 / 16) * H[0] ** 2, 12);
    expect(stateOf([...product(CCZ, [1, 1, 1, 1]).slice(1), 3]).magicBound).toBeLessThan(1);
  });

  test('have a bare baseline on as many qubits as hold magic', () => {
    const bare = (amplitudes, model) => findBestBareQubit(stateOf(amplitudes), loadDevice('fake_fez'), model);
    expect(new Set(bare(product(H, CCZ, [1, 0], H), 'scheduled').qubits).size).toBe(5);
    expect(bare(product(H, CCZ), 'none').infidelity).toBeLessThan(1e-7);
    expect(bare(product(H, H), 'aer').infidelity).toBeGreaterThan(2 * bare(H, 'aer').infidelity * 0.999);
  });
});
