// Cases whose answers can be worked on paper, on a made-up device whose gates are instant and exact.
import { expect, test } from 'vitest';
import { circuitCost } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { schedule } from '../../src/circuit/schedule.js';
import type { Device, Qubit } from '../../src/devices/device.js';
import { simulate } from '../../src/sim/simulate.js';

const [T1, T2, READOUT, RESET] = [100e-6, 60e-6, 4e-6, 7e-6];
const instant = { error: 0, duration: 0 };

function device(changes: Partial<Qubit> = {}): Device {
  const qubit = {
    ...{ t1: T1, t2: T2, readoutError: 0, probMeas1Prep0: 0, probMeas0Prep1: 0, readoutDuration: READOUT },
    ...{ operational: true, gates: { x: instant, sx: instant, reset: { error: 0, duration: RESET } }, ...changes },
  };
  const couplers = [{ gate: 'cz', qubits: [0, 1], operational: true, ...instant }];
  return {
    name: 'paper',
    processor: '',
    calibratedAt: '',
    dt: 1e-9,
    repetitionDelay: 0,
    qubits: [qubit, qubit],
    couplers,
  };
}

const circuit = (body) => parseQasm(`bit c; bit other; ${body} c = measure $0;`, 'paper');

/** The probability that qubit 0 reads 1 at the end. */
function one(body, model = 'scheduled', changes = {}) {
  const outcomes = simulate(circuit(body), device(changes), model);
  return outcomes['01'] + (outcomes['11'] ?? 0);
}

test("a qubit decays through another's measurement and reset, which aer ignores", () => {
  const body = 'x $0; cz $0, $1; other = measure $1; reset $1; cz $0, $1;';
  expect(one(body)).toBeCloseTo(Math.exp(-(READOUT + RESET) / T1), 12);
  expect(one(body, 'aer')).toBeCloseTo(1, 12);
});

test('a waiting superposition loses coherence with T2, held to 2 T1', () => {
  const ramsey = 'sx $0; barrier $0, $1; delay[30us] $1; barrier $0, $1; sx $0;';
  expect(one(ramsey)).toBeCloseTo((1 + Math.exp(-30e-6 / T2)) / 2, 12);
  for (const t2 of [1, null]) expect(one(ramsey, 'scheduled', { t2 })).toBeCloseTo((1 + Math.exp(-15e-6 / T1)) / 2, 12);
  expect(one(ramsey, 'scheduled', { t1: null, t2: null })).toBeCloseTo(1, 12);
});

test('a gate runs as late as it can, so its qubit waits in |0>', () => {
  const body = 'x $0; delay[30us] $1; cz $0, $1;';
  expect(one(body)).toBeCloseTo(1, 12);
  const { starts, total } = schedule(circuit(body).operations, device());
  [30e-6, 0, 30e-6, 30e-6].forEach((start, i) => expect(starts[i]).toBeCloseTo(start, 15));
  expect(total).toBeCloseTo(30e-6 + READOUT, 15);
});

test('a delay is counted once, and a qubit does not wait during its own measurement', () => {
  expect(one('x $0; delay[30000dt] $0;')).toBeCloseTo(Math.exp(-30e-6 / T1), 12);
  expect(one('x $0; other = measure $0;')).toBeCloseTo(1, 12);
});

test('readout is lopsided under scheduled and even under aer', () => {
  const readout = { readoutError: 0.04, probMeas1Prep0: 0.01, probMeas0Prep1: 0.07 };
  expect(one('', 'scheduled', readout)).toBeCloseTo(0.01, 12);
  expect(one('x $0;', 'scheduled', readout)).toBeCloseTo(0.93, 12);
  expect(one('x $0;', 'aer', readout)).toBeCloseTo(0.96, 12);
  expect(one('x $0;', 'none', readout)).toBeCloseTo(1, 12);
});

test('a barrier lines qubits up without adding depth', () => {
  const { operations } = circuit('x $1; reset $1; barrier $0, $1; x $0; cz $0, $1;');
  expect(circuitCost(operations)).toEqual({ depth: 5, size: 5, twoQubitGates: 1, resets: 1 });
});
