// The analysis of preparations beside t_422. tests/peers/dynamic.test.ts compares it with the oracle fault by fault.
import { describe, expect, it } from 'vitest';
import { conditional, gate } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { sum } from '../../src/common/statistics.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { driftedDevice } from '../../src/devices/drift.js';
import { computeErrorBudget } from '../../src/experiment/analysis/budget.js';
import { enumerateSingleFaults, summariseFaults } from '../../src/experiment/analysis/faults.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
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

const PLACED = fixturesIn('placed');
const FEZ = loadDevice('fake_fez');
const placed = (name) => PLACED.find(({ file }) => file === `${name}.qasm`).circuit;

const inputs = (file, circuit, device, noise_model = 'scheduled') =>
  [protocolFor(file, circuit), asPreparation(circuit), { ...DEFAULT_RECIPE, noise_model }, device] as const;

/** With no relaxation, so that all noise is Pauli faults and misreads, and every error times `factor`. */
function faint(device, factor) {
  return driftedDevice({ ...device, qubits: device.qubits.map((qubit) => ({ ...qubit, t1: 1e9, t2: 1e9 })) }, factor);
}

/** Teleports a T state into a code of one qubit. Its corrections have gates in both branches. */
const BARE = { stabilizers: [], logical_x: ['X'], logical_z: ['Z'], state: T_FIVE.state };
const TELEPORT = parseQasm(
  `bit[1] syndrome; bit[2] m; bit[1] readout; qubit[4] q;
  h q[0]; t q[0]; h q[1]; cx q[1], q[2]; cx q[0], q[1]; h q[0]; m[0] = measure q[0]; m[1] = measure q[1];
  ry(1) q[3]; syndrome[0] = measure q[3];
  if (m[1]) { x q[2]; h q[2]; } else { h q[2]; } if (m[0]) { x q[2]; } h q[2]; readout[0] = measure q[2];`,
  'teleport',
);

describe('single faults', () => {
  it.each(PLACED)('do harm in $file only if the oracle says so', ({ circuit, device, harmful_faults }) => {
    const { undetectable, examined } = summariseFaults(
      enumerateSingleFaults(...inputs(CZ_422, circuit, loadDevice(device))),
    );
    expect(examined).toBeGreaterThan(100);
    expect(undetectable.count > 0).toBe(harmful_faults > 0);
  });

  it.each([
    ['teleportation', BARE, TELEPORT],
    ['the five-qubit code', T_FIVE, checkedEncoder(T_FIVE, FIVE_ENCODER, 3, true)],
    ['the Steane code', T_STEANE, checkedEncoder(T_STEANE, STEANE_ENCODER, 1)],
  ])('sum to the exact logical error of %s at small noise', (_, file, source) => {
    const [circuit] = compilePreparation(source, FEZ, { level: 2 });
    const device = faint(FEZ, 1e-5);
    const { first_order_infidelity } = summariseFaults(enumerateSingleFaults(...inputs(file, circuit, device, 'aer')));
    expect(delivered(targetOf(file), circuit, device, 'none').state_fidelity).toBeCloseTo(1, 9);
    expect(first_order_infidelity / delivered(targetOf(file), circuit, device, 'aer').logical_infidelity).toBeCloseTo(
      1,
      3,
    );
  });

  it.each(['unitary', 'recorded', 'adaptive'])('do no harm in %s once it is compiled with its gates kept', (name) => {
    for (const device of [FEZ, loadDevice('fake_brisbane')]) {
      const [circuit] = compilePreparation(czDesign(name), device, { keepTwoQubitGates: true, mergePairs: true });
      expect(delivered(targetOf(CZ_422), circuit, device, 'none').state_fidelity).toBeCloseTo(1, 9);
      expect(summariseFaults(enumerateSingleFaults(...inputs(CZ_422, circuit, device))).worst).toEqual([]);
    }
  });

  it('include a misread that an if acts on, and faults in its branches', () => {
    const [circuit] = compilePreparation(TELEPORT, FEZ, { level: 2 });
    const faults = enumerateSingleFaults(...inputs(BARE, circuit, FEZ));
    const accepted = Math.cos(0.5) ** 2;
    // From the last: the check of an unrelated qubit; then X, which keeps half of a T state; and Z, which keeps none.
    const harms = faults.filter(({ pauli }) => pauli === 'misread').map(({ harm }) => harm / accepted);
    expect(harms).toEqual([0, expect.closeTo(0.5, 8), expect.closeTo(1, 8)]);
    for (const branch of ['then', 'else']) {
      expect(faults.some(({ where, harm }) => where.endsWith(`in the ${branch} branch`) && harm > 0)).toBe(true);
    }
    expect(faults[0].accepted_without_fault).toBeCloseTo(accepted, 8);
  });

  it('each do in an adaptive circuit what the same Pauli does when it is written in', () => {
    const circuit = placed('fez-adaptive');
    const gates = { X: ['x'], Y: ['x', 'rz'], Z: ['rz'] };
    const faults = enumerateSingleFaults(...inputs(CZ_422, circuit, FEZ, 'aer')).filter(
      ({ pauli }) => pauli !== 'misread',
    );
    for (const fault of faults.filter(({ where }, index) => index % 11 === 0 || where.includes('branch'))) {
      const written = fault.pauli
        .split(' ')
        .flatMap((one) => gates[one[0]].map((name) => gate(name, [Number(one.slice(1))], [Math.PI])));
      const at = circuit.operations[fault.operation];
      const faulty = at.kind === 'if' ? [conditional(at.bits, at.value, [...at.then, ...written])] : [at, ...written];
      const operations = circuit.operations.toSpliced(fault.operation, 1, ...faulty);
      const { acceptance_rate, codespace_rate } = delivered(targetOf(CZ_422), { ...circuit, operations }, FEZ, 'none');
      expect(fault.accepted).toBeCloseTo(acceptance_rate, 8);
      expect(fault.outside_code).toBeCloseTo(acceptance_rate * (1 - codespace_rate), 8);
    }
  });

  it('show a design to be unsafe even where the calibration gives its harmful faults no chance', () => {
    const berlin = faint(loadDevice('fake_berlin'), 0);
    const { undetectable } = summariseFaults(enumerateSingleFaults(...inputs(CZ_422, placed('plain'), berlin, 'aer')));
    expect(undetectable).toEqual({
      count: PLACED.find(({ file }) => file === 'plain.qasm').harmful_faults,
      probability: 0,
    });
  });
});

describe('the error budget', () => {
  it.each(PLACED.filter(({ file }) => /fez|plain/.test(file)))('adds up to the figures of $file', (fixture) => {
    const budget = computeErrorBudget(...inputs(CZ_422, fixture.circuit, loadDevice(fixture.device)));
    const { total, ...parts } = budget.logical_infidelity;
    expect(total).toBeCloseTo(fixture.scheduled.logical_infidelity, 9);
    expect(budget.rejection.total).toBeCloseTo(1 - fixture.scheduled.acceptance_rate, 7);
    expect(sum(Object.values(parts))).toBeCloseTo(total, 12);
    const shares = Object.values<number>(budget.logical_infidelity_shares);
    expect(sum(shares)).toBeCloseTo(total, 12);
    expect(Math.min(...shares)).toBeGreaterThanOrEqual(0);
  });

  it('shares the error of a pair of faults equally between their sources', () => {
    // Then a source's share is half of what the total gains, in proportion, as that source alone grows.
    const [circuit, device, step] = [placed('fez-adaptive'), faint(FEZ, 1e-2), 1.01];
    const errorOn = (calibration) => delivered(targetOf(CZ_422), circuit, calibration, 'aer').logical_infidelity;
    const { logical_infidelity_shares: shares, logical_infidelity } = computeErrorBudget(
      ...inputs(CZ_422, circuit, device, 'aer'),
    );
    const couplers = device.couplers.map((coupler) => ({ ...coupler, error: step * coupler.error }));
    const gain = (errorOn({ ...device, couplers }) - errorOn(device)) / (step - 1);
    expect(shares.two_qubit_gates / (gain / 2)).toBeCloseTo(1, 1);
    expect(shares.two_qubit_gates).toBeGreaterThan(1.2 * logical_infidelity.two_qubit_gates);
  });

  it('charges the gates and waits of a branch to their own sources', () => {
    const circuit = parseQasm(
      'bit m; bit[1] readout; if (!m) { x $0; cz $0, $1; delay[5us] $0; } readout[0] = measure $0;',
      'a',
    );
    const line = computeErrorBudget(...inputs({ ...BARE, state: [0, 1] }, circuit, FEZ, 'aer')).logical_infidelity;
    const plain = { ...circuit, operations: [...circuit.operations[0].then, circuit.operations[1]] };
    const expected = computeErrorBudget(...inputs({ ...BARE, state: [0, 1] }, plain, FEZ, 'aer')).logical_infidelity;
    for (const source of ['two_qubit_gates', 'one_qubit_gates', 'waiting']) {
      expect(line[source] / expected[source]).toBeCloseTo(1, 9);
    }
  });
});
