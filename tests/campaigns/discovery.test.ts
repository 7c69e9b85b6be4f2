// What `discover` makes of its options, from the command line and as a workflow's input.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readWorkflowInput } from '../../src/campaign/discovery-input.js';
import { discoveryConfig } from '../../src/campaign/discovery.js';
import { buildRequest } from '../../src/campaign/request.js';
import { packagePath } from '../../src/config/files/package.js';
import { protocolOfStim } from '../../src/experiment/preparation/stim-protocol.js';

const example = (name) => packagePath('examples/protocols', name);
const configFor = (input) => buildRequest('rung', readWorkflowInput('discover', input)).configs[0];

/** A state of one qubit, in the code that ZZ fixes. */
const inPair = (gates, check) => `R 0 1\n${gates}\nCX 0 1\nTICK\nMPP Z0*Z1\nDETECTOR rec[-1]\n${check}\n`;
const OBSERVE = 'OBSERVABLE_INCLUDE(0) rec[-1]';

test('with no protocol, a limit on steps is kept', () => {
  const strategyOf = (...set) => discoveryConfig({ device: 'fake_fez', set });
  expect(strategyOf().search_space.strategy).toBe('exhaustive');
  expect(strategyOf('step_budget=2')).toMatchObject({ step_budget: 2, search_space: { strategy: 'auto' } });
});

test('an abstract device brings uniform noise, and the options reach the config', () => {
  const set = { final_check: 'correct', physical_error: 0.002, step_budget: 2 };
  expect(configFor({ protocol: 'cz_422', device: 'grid', set, min_yield: 0.7, max_qubits: 9 })).toMatchObject({
    bootstrap_incumbent: { noise_model: 'uniform', final_check: 'correct', physical_error: 0.002, heralded: false },
    search_space: { strategy: 'circuits', max_qubits: 9 },
    score: { min_yield: 0.7 },
    step_budget: 2,
  });
});

test.each([
  [{ circuit: example('h_412.qasm') }, /No file is read here/],
  [{ protocol: example('h_412.yaml') }, /No file is read here/],
  [{ set: { circuit: example('h_412.qasm') } }, /has no circuit named/],
  [{ set: { 'dimensions.circuit': [example('h_412.qasm')] } }, /has no circuit named/],
  [{ device: packagePath('src/devices/snapshots/fake_fez.json') }, /is not a shipped device/],
  [{ protocol: 'stabilizers: [XX, ZI]\nlogical_x: [XI]\nlogical_z: [ZI]\nstate: zero' }, /protocol, line 1: .*commute/],
  [{ min_yield: 2 }, /input: min_yield/],
  [{ devise: 'grid' }, /Did you mean "device"/],
])('a workflow reads no file, and names the cause: %j', (changes, message) => {
  expect(() => configFor({ protocol: 'cz_422', device: 'fake_fez', ...changes })).toThrow(message);
});

test("any workflow type takes a protocol's text", () => {
  const protocol = readFileSync(example('h_412.yaml'), 'utf8').replace(/^circuits:[^]*/m, '');
  const circuit = readFileSync(example('h_412.qasm'), 'utf8');
  const [config] = buildRequest('experiment', { config: 'rung1', set: { protocol, circuit } }).configs;
  expect(config.bootstrap_incumbent.protocol).toMatch(/^h_412@/);
});

test.each([
  ['H 0', `MPP X0*X1\n${OBSERVE}`],
  ['H 0\nZ 0\nX 1', `MPP X0*X1\n${OBSERVE}`],
  ['H 0\nS 0', `MPP !Y0*X1\n${OBSERVE}`],
  ['H 0\nT 0', `T_DAG 0\nMPP X0*X1\nT 0\n${OBSERVE}`],
  ['H 0\nT_DAG 0\nZ 0\nX 1', `T 0\nMPP X0*X1\nT_DAG 0\n${OBSERVE}`],
])(
  "a Stim file's final check gives the protocol that it is a valid preparation of, signs included: %j",
  (gates, check) => {
    const circuit = inPair(gates, check);
    expect(protocolOfStim(circuit, 'a.stim', 'a').stabilizers).toEqual([gates.includes('X 1') ? '-ZZ' : 'ZZ']);
    expect(configFor({ circuit, device: 'all_to_all' }).bootstrap_incumbent.protocol).toMatch(/^circuit@/);
  },
);

test.each([
  ['H 0\nCX 0 1\n', /does not end in a final check/],
  [inPair('H 0', 'MPP X0*X1\nDETECTOR rec[-1]'), /no OBSERVABLE_INCLUDE/],
  [inPair('H 0', `MPP Z0*Z1\n${OBSERVE}`), /not independent/],
])('or else it says what to give: %j', (circuit, cause) => {
  expect(() => protocolOfStim(circuit, 'a.stim', 'a')).toThrow(cause);
  expect(() => protocolOfStim(circuit, 'a.stim', 'a')).toThrow(/Give a protocol/);
});
