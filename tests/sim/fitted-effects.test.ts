// Each fitted effect of `realistic` against its closed form, on a made-up line of qubits that has no other noise.
import { describe, expect, test } from 'vitest';
import { gate } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { DEFAULT_FIGURES, NO_FITTED_EFFECTS, assumptionsOf, withAssumptions } from '../../src/devices/assumptions.js';
import { acceptedState, evolve } from '../../src/sim/fast/evolve.js';
import { noisyChannels } from '../../src/sim/noise.js';
import { simulate } from '../../src/sim/simulate.js';
import { pauliChancesOf } from '../../src/sim/twirl.js';
import { expectOutcomes } from './helpers.js';

const instant = { error: 0, duration: 0 };
const ERROR = 0.006;
/** The chance of a Pauli fault at that average error. */
const FAULTY = (5 / 4) * ERROR;

function line(figures, misreads = [0, 0]) {
  const qubit = {
    ...{ t1: 1e9, t2: 1e9, readoutError: 0, readoutDuration: 0, operational: true, initError: 0 },
    ...{ probMeas1Prep0: misreads[0], probMeas0Prep1: misreads[1], gates: { x: instant, sx: instant, reset: instant } },
  };
  return {
    ...{ name: 'paper', processor: '', calibratedAt: '', dt: 1e-9, repetitionDelay: 0, hasIf: true },
    qubits: [qubit, qubit, qubit, qubit],
    couplers: [0, 1, 2].map((low) => ({ gate: 'cz', qubits: [low, low + 1], operational: true, error: low ? 0 : ERROR, duration: 0 })), // prettier-ignore
    assumed: { assumed_init_share: 0, assumed_zz_khz: 0, assumed_offset_khz: 0, ...NO_FITTED_EFFECTS, ...figures },
  };
}

/** With its steps kept in the order given. */
const circuit = (bits, steps) => parseQasm(`bit[${bits}] c; ${steps.join(' barrier $0, $1, $2, $3; ')}`, 'paper');
const run = (device, bits, ...steps) => simulate(circuit(bits, steps), device, 'realistic');
const read = (...qubits) => qubits.map((qubit, bit) => `c[${bit}] = measure $${qubit};`).join(' ');
const undo = (qubit) => `rz(pi) $${qubit}; sx $${qubit};`;

test('a layered gate has 1 + the excess times its error', () => {
  const each = (1.5 * FAULTY * 4) / 15;
  const expected = { '00': 1 - 3 * each, '01': each, '10': each, '11': each };
  expectOutcomes(run(line({ assumed_layer_excess: 0.5 }), 2, 'cz $0, $1;', read(0, 1)), expected, 1e-14);
});

test('misreads have 1 + the excess times their chance, up to a half', () => {
  const device = line({ assumed_readout_excess: 0.5 }, [0.02, 0.4]);
  expect(run(device, 1, read(0))['1']).toBeCloseTo(0.03, 14);
  expect(run(device, 1, 'x $0;', read(0))['0']).toBeCloseTo(0.5, 14);
});

test('the bias turns faults into phase faults, and neither it nor leakage changes the chance of a fault', () => {
  const device = line({ assumed_z_bias: 0.6 });
  expect(run(device, 2, 'cz $0, $1;', read(0, 1))['11']).toBeCloseTo((0.4 * FAULTY * 4) / 15, 14);
  // Of the three phase faults, two turn |+> to |->.
  const phases = run(device, 1, 'sx $0;', 'cz $0, $1;', undo(0), read(0))['1'];
  expect(phases).toBeCloseTo(FAULTY * ((0.4 * 8) / 15 + (0.6 * 2) / 3), 14);
  const { operations } = circuit(1, ['cz $0, $1;']);
  const channels = noisyChannels(operations, line({ assumed_z_bias: 0.6, assumed_gate_leakage: 1e-3 }), 'realistic');
  const chances = channels.flatMap((channel) => pauliChancesOf(channel).slice(1));
  expect(chances.reduce((a, b) => a + b)).toBeCloseTo(FAULTY, 14);
});

describe('a fault that reaches a neighbour', () => {
  const device = line({ assumed_neighbour_share: 0.5, assumed_layer_excess: -1 });

  test('leaves the pair and that neighbour fully mixed, and no qubit further off', () => {
    const outcomes = run(device, 4, 'x $2; x $3;', 'cz $0, $1;', read(0, 1, 2, 3));
    const mixed = ['000', '001', '010', '011', '100', '101', '110', '111'].map((bits) => [
      `1${bits}`,
      (0.5 * ERROR) / 8,
    ]);
    expectOutcomes(outcomes, { ...Object.fromEntries(mixed), '1100': 1 - (7 * 0.5 * ERROR) / 8 }, 1e-14);
  });

  test('does not depend on the order in which gates that start together are written', () => {
    const couplers = device.couplers.map((each) => ({ ...each, error: ERROR, duration: 1e-7 }));
    const [first, second] = ['cz $0, $1; cz $2, $3;', 'cz $2, $3; cz $0, $1;'].map((layer) =>
      run({ ...device, couplers }, 4, 'x $0; x $1; x $2; sx $3;', layer, undo(3), read(0, 1, 2, 3)),
    );
    expectOutcomes(first, second, 1e-14);
  });

  test('spares one that is not yet in use, or has been read', () => {
    expect(run(device, 3, 'cz $0, $1;', 'x $2;', read(0, 1, 2))['100']).toBeCloseTo(1, 14);
    expect(run(device, 3, 'x $2; c[2] = measure $2;', 'cz $0, $1;', read(0, 1))['100']).toBeCloseTo(1, 14);
  });
});

describe('a leaked qubit', () => {
  const LEAK = 0.01;
  const device = line({ assumed_readout_leakage: LEAK, assumed_layer_excess: -1 });
  const round = (bit) => `c[${bit}] = measure $1; reset $1;`;

  test('reads 1, and outlasts a reset', () => {
    const expected = { '111': LEAK, '110': (1 - LEAK) * LEAK, '000': (1 - LEAK) ** 2 };
    expectOutcomes(run(device, 3, round(0), round(1), 'c[2] = measure $1;'), expected, 1e-14);
  });

  test('gives each later partner a phase flip of its own, half the time', () => {
    const outcomes = run(
      device,
      3,
      round(2),
      'sx $0; sx $2;',
      'cz $0, $1;',
      'cz $1, $2;',
      undo(0) + undo(2),
      read(0, 2),
    );
    const expected = { '000': 1 - LEAK, '100': LEAK / 4, '101': LEAK / 4, '110': LEAK / 4, '111': LEAK / 4 };
    expectOutcomes(outcomes, expected, 1e-14);
  });

  test('is taken out of the published misreads', () => {
    const misreading = line({ assumed_readout_leakage: LEAK }, [0.03, 0.05]);
    expect(run(misreading, 1, round(0))['1']).toBeCloseTo(0.03, 14);
    expect(run(misreading, 1, 'x $1;', round(0))['0']).toBeCloseTo(0.05, 14);
  });

  test('comes from a gate too, on either of its qubits', () => {
    // All of the gate's error is leakage here.
    const leakage = FAULTY / 0.75;
    const outcomes = run(line({ assumed_gate_leakage: 0.1 }), 2, 'cz $0, $1;', 'reset $0; reset $1;', read(0, 1));
    expect(outcomes['01'] + outcomes['11']).toBeCloseTo(leakage / 2, 14);
    // Both at once is what the simulator leaves out.
    expect(outcomes['10']).toBeCloseTo((leakage / 2) * (1 - leakage / 2), 14);
  });

  test('is fully mixed where it is kept, also after a reset; and fails a check that it reads', () => {
    const channels = noisyChannels(circuit(2, [round(0)]).operations, device, 'realistic');
    expect([...acceptedState(channels, [1], [])]).toEqual([1, 0, 0, 1 - LEAK].map((part) => expect.closeTo(part, 14)));
    expect(acceptedState(channels, [1], [0])[0]).toBeCloseTo(1 - LEAK, 14);
    const twice = noisyChannels(circuit(2, [round(0), 'c[1] = measure $1;']).operations, device, 'realistic');
    expect(evolve(twice, [], undefined, { postselected: [{ bits: [0, 1] }], summed: [0] }).states[0]).toBeCloseTo(
      1,
      14,
    );
  });
});

test("a figure is the recipe's, or else that fitted to the device, or else the default", () => {
  const device = { ...line({}), assumed: undefined, fitted: { assumed_z_bias: 0.1, assumed_layer_excess: 0.2 } };
  expect(assumptionsOf(withAssumptions(device, { assumed_z_bias: 0, assumed_layer_excess: null }))).toMatchObject({
    ...DEFAULT_FIGURES,
    assumed_z_bias: 0,
    assumed_layer_excess: 0.2,
  });
});

test('a qubit may leak after a reset, though its earlier life could run beside the later one', () => {
  const exact = (name, qubits) => ({ kind: 'gate', gate: gate(name, qubits), depolarizing: 0 });
  const reading = (qubit, bit) => ({ kind: 'measure', qubit, bit, flip0: 0, flip1: 0 });
  const { states } = evolve([
    ...[exact('x', [0]), exact('cx', [0, 1]), exact('cx', [2, 3]), exact('cx', [0, 2]), reading(0, 0)],
    ...[{ kind: 'reset', qubit: 0 }, { kind: 'leak', qubit: 0, probability: 0.25 }, reading(0, 1)],
    ...[exact('cx', [1, 3]), reading(2, 2), reading(3, 3)],
  ]); // prettier-ignore
  expectOutcomes({ ...states }, { [0b1101]: 0.75, [0b1111]: 0.25 }, 1e-14);
});
