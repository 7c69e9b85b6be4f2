// `if`, the fault analysis and compiled preparations against the state oracle, which loads each circuit with Qiskit.
import { expect, test } from 'vitest';
import { runPeer } from '../../bench/python.js';
import { toQasm } from '../../src/circuit/qasm/write.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { enumerateSingleFaults } from '../../src/experiment/analysis/faults.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { simulate } from '../../src/sim/simulate.js';
import { expectOutcomes, randomDeviceCircuit, withConditions } from '../sim/helpers.js';
import {
  CZ_422,
  FIVE_ENCODER,
  STEANE_ENCODER,
  T_FIVE,
  T_STEANE,
  asPreparation,
  checkedEncoder,
  compilePreparation,
  czDesign,
  delivered,
  fixturesIn,
  protocolFor,
  targetOf,
} from '../support/preparations.js';

const ask = (questions) =>
  runPeer(
    'ask_state_oracle.py',
    questions.map(({ circuit, ...rest }) => ({ ...rest, qasm: toQasm(circuit) })),
  );

test("random circuits with if load in Qiskit, and have the oracle's probabilities", () => {
  const questions = Array.from({ length: 24 }, (_, seed) => {
    const random = new Random('peer if', seed);
    const device = random.pick(['fake_fez', 'fake_brisbane', 'fake_perth']);
    const circuit = withConditions(randomDeviceCircuit(loadDevice(device), 2 + random.below(3), 30, random), random);
    return { ask: 'probabilities', circuit, device, noise: seed % 3 === 0 ? 'aer' : 'scheduled' };
  });
  ask(questions).forEach((expected, i) => {
    const { circuit, device, noise } = questions[i];
    expectOutcomes(simulate(circuit, loadDevice(device), noise), expected, 1e-7);
  });
});

/** Placed designs, whole and with some of their checks left out. */
function brokenDesigns() {
  const designs = fixturesIn('placed').filter(({ file }) => /fez|plain/.test(file));
  return designs.flatMap(({ circuit, device }) => {
    const checks = circuit.registers[0].name === 'syndrome' ? circuit.registers[0].size : 0;
    const without = (bits) =>
      circuit.operations.filter((each) => !(each.kind === 'measure' && bits.includes(each.bit)));
    const variants = [[], ...(checks > 0 ? [[0], [1], [checks - 1], [checks - 2], [0, 2, 3]] : [])];
    return variants.map((bits) => ({ device, protocol: CZ_422, circuit: { ...circuit, operations: without(bits) } }));
  });
}

test("each harmful fault is one of the oracle's, with its harm, in designs that are broken on purpose", () => {
  const encoders = [
    { protocol: T_FIVE, source: checkedEncoder(T_FIVE, FIVE_ENCODER, 2, true) },
    { protocol: T_STEANE, source: checkedEncoder(T_STEANE, STEANE_ENCODER, 1) },
  ].map(({ protocol, source }) => ({
    device: 'fake_fez',
    protocol,
    circuit: compilePreparation(source, loadDevice('fake_fez'), {})[0],
  }));
  const cases = [...brokenDesigns(), ...encoders];
  const answers = ask(cases.map((each) => ({ ask: 'harmful_faults', ...each })));
  expect(answers.filter((found) => found.length > 0).length).toBeGreaterThan(8);
  expect(answers.filter((found) => found.length === 0).length).toBeGreaterThan(2);
  cases.forEach(({ protocol, circuit, device }, i) => {
    // With no noise at all, every harmful fault is listed, as the oracle lists them.
    const calibration = loadDevice(device);
    const exact = (figures) => ({ ...figures, error: 0, duration: 0 });
    const qubits = calibration.qubits.map((qubit) => ({
      ...qubit,
      readoutError: 0,
      gates: Object.fromEntries(Object.entries(qubit.gates).map(([name, each]) => [name, exact(each)])),
    }));
    const faultsOn = (on, noise_model) =>
      enumerateSingleFaults(
        protocolFor(protocol, circuit),
        asPreparation(circuit),
        { ...DEFAULT_RECIPE, noise_model },
        on,
      ).filter(({ harm }) => harm > 0);
    const ours = faultsOn({ ...calibration, qubits, couplers: calibration.couplers.map(exact) }, 'aer')
      .filter(({ where }) => !where.includes('branch'))
      .map(({ operation, pauli, harm }) => [`${operation} ${pauli}`, harm]);
    const theirs = answers[i].map(({ after, fault, harm }) => {
      const operation = parseInt(after);
      const letters = circuit.operations[operation].qubits.map((qubit, place) => `${fault.at(-1 - place)}${qubit}`);
      return [
        `${operation} ${fault === 'misread' ? fault : letters.filter((letter) => letter[0] !== 'I').join(' ')}`,
        expect.closeTo(harm, 5),
      ];
    });
    expect(Object.fromEntries(ours)).toEqual(Object.fromEntries(theirs));
    for (const model of ['aer', 'scheduled']) expect(faultsOn(calibration, model).length > 0).toBe(theirs.length > 0);
  });
});

test('the oracle agrees on the state that a compiled preparation delivers', () => {
  const questions = [
    { protocol: CZ_422, source: czDesign('adaptive'), device: 'fake_brisbane' },
    { protocol: T_FIVE, source: checkedEncoder(T_FIVE, FIVE_ENCODER, 4, true), device: 'fake_kingston' },
    { protocol: T_STEANE, source: checkedEncoder(T_STEANE, STEANE_ENCODER, 1), device: 'fake_berlin' },
  ].map(({ source, ...rest }) => {
    const [circuit] = compilePreparation(source, loadDevice(rest.device), { keepTwoQubitGates: true });
    return { ask: 'delivered', noise: 'scheduled', circuit, ...rest };
  });
  ask(questions).forEach((expected, i) => {
    const { protocol, circuit, device } = questions[i];
    for (const [name, value] of Object.entries(
      delivered(targetOf(protocol), circuit, loadDevice(device), 'scheduled'),
    )) {
      expect(value).toBeCloseTo(expected[name], 7);
    }
  });
});
