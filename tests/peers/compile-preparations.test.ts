import { expect, test } from 'vitest';
import { runPeer } from '../../bench/python.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { loadDevice } from '../../src/config/files/devices.js';
import {
  CZ_422,
  FIVE_ENCODER,
  STEANE_ENCODER,
  T_FIVE,
  T_STEANE,
  checkedEncoder,
  compilePreparation,
  czDesign,
  delivered,
  targetOf,
  withStateKept,
  withoutBarriers,
} from '../support/preparations.js';

const FAULT_TOLERANT = { keepTwoQubitGates: true, mergePairs: true, count: 64 };
const DESIGNS = [
  ...['unitary', 'recorded', 'adaptive'].map((name) => ({
    name,
    file: CZ_422,
    circuit: czDesign(name),
    options: FAULT_TOLERANT,
  })),
  ...[
    { name: 'plain', file: CZ_422, circuit: czDesign('plain') },
    { name: 'five-qubit', file: T_FIVE, circuit: checkedEncoder(T_FIVE, FIVE_ENCODER, 4) },
    { name: 'Steane', file: T_STEANE, circuit: checkedEncoder(T_STEANE, STEANE_ENCODER, 3) },
  ].map((design) => ({ ...design, options: { mergePairs: true, count: 16 } })),
];

test("has less logical error than Qiskit's level 3, best of five seeds, on 80% of designs and devices", () => {
  const rows = ['fake_boston', 'fake_kingston', 'fake_marrakesh', 'fake_fez', 'fake_brisbane', 'fake_berlin'].flatMap(
    (name) => {
      const device = loadDevice(name);
      const designs = DESIGNS.filter(
        ({ circuit }) => device.hasIf || circuit.operations.every(({ kind }) => kind !== 'if'),
      );
      const circuits = designs.map(({ circuit }) => withStateKept(circuit));
      const bySeed = runPeer(
        'qiskit_compile.py',
        [0, 1, 2, 3, 4].map((seed) => ({ device: name, level: 3, seed, runs: 1, circuits })),
      );
      return designs.map(({ name: design, file, circuit, options }, i) => {
        const target = targetOf(file);
        const least = (all) =>
          Math.min(...all.map((each) => delivered(target, each, device, 'scheduled').logical_infidelity));
        const theirs = bySeed.map((answer) => withoutBarriers(parseQasm(answer.circuits[i], 'qiskit')));
        return { design, device: name, ratio: least(compilePreparation(circuit, device, options)) / least(theirs) };
      });
    },
  );
  console.table(rows);
  expect(rows).toHaveLength(35);
  expect(rows.filter(({ ratio }) => ratio < 1).length).toBeGreaterThanOrEqual(0.8 * rows.length);
});
