import { describe, expect, test } from 'vitest';
import { type Gate, circuitCost, gate } from '../../src/circuit/circuit.js';
import { compileCircuit } from '../../src/client/circuits/compile.js';
import { Random } from '../../src/common/random.js';
import { compileForFewestGates } from '../../src/compile/fewest-gates.js';
import { type Instruction, rotationGate } from '../../src/compile/instructions.js';
import { type Rotation, rotationOf } from '../../src/compile/rotation.js';
import { type Angles, fromSteps, gateCount, interaction } from '../../src/compile/synthesis/interaction.js';
import { TwoQubitUnitary } from '../../src/compile/synthesis/kak.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { sameUnitary } from '../support/state-vectors.js';
import { OPTIONS } from './helpers.js';
import { expectSameState, randomGates } from './random-gates.js';

const { PI } = Math;
const FEZ = loadDevice('fake_fez');
const compiled = (body: string, set: string[] = []) =>
  compileCircuit({ qasm: `OPENQASM 3.0; include "stdgates.inc"; ${body}`, source: 'test', device: 'fake_fez', set });

const gatesOf = (instructions: Instruction[]): Gate[] =>
  instructions.flatMap((each) => {
    if (each.kind === 'entangler') return gate(each.name, each.qubits);
    const { first, tilt, last } = (each as { rotation: Rotation }).rotation.euler();
    return [gate('rz', each.qubits, [first]), gate('rx', each.qubits, [tilt]), gate('rz', each.qubits, [last])];
  });

/** exp(i(x XX + y YY + z ZZ)), one term at a time. */
function byDefinition([x, y, z]: Angles): Gate[] {
  const both = (name) => [gate(name, [0]), gate(name, [1])];
  const zz = (angle) => gate('rzz', [0, 1], [-2 * angle]);
  return [...both('h'), zz(x), ...both('h'), ...both('sx'), zz(y), ...both('sxdg'), zz(z)];
}

describe('the KAK decomposition', () => {
  const Q = PI / 4;
  test.each<[Angles, number]>([
    [[0, 0, 0], 0],
    [[2 * Q, 0, -4 * Q], 0],
    [[Q, 0, 0], 1],
    [[2 * Q, -Q, 0], 1],
    [[0, 0.3, 0], 2],
    [[Q, Q, 0], 2],
    [[0.3, 0, 0.3], 2],
    [[1e-7, 0, Q], 2],
    [[Q, Q, Q], 3],
    [[Q, Q, Q - 1e-8], 3],
    [[0.2, 0.2, -0.2], 3],
    [[1e-6, 2e-6, 1e-8], 3],
    [[0.9, -0.4, 2.1], 3],
    // Here the first mix of real and imaginary parts has a false pair of equal eigenvalues.
    [[0.3719 / 2, 0.5, 0.1], 3],
  ])('writes the interaction %j, between any one-qubit gates, in %i gates', (angles, count) => {
    const random = new Random('kak', ...angles);
    for (let trial = 0; trial < 6; trial++) {
      const turn = () => rotationOf('u', [random.normal(), random.normal(), random.normal()]);
      const [before, after] = [0, 1].map(() => [turn(), turn()] as const);
      const unitary = new TwoQubitUnitary();
      unitary.rotate(before);
      unitary.interact(angles);
      unitary.rotate(after);
      const found = unitary.decompose();
      const local = (pair) => gatesOf(pair.map((rotation, qubit) => rotationGate(qubit, rotation)));
      const middle = gatesOf(fromSteps([interaction([0, 1], found.angles)]));
      expect([gateCount(found.angles), circuitCost(middle).twoQubitGates]).toEqual([count, count]);
      const ours = [...local(found.before), ...middle, ...local(found.after)];
      expect(sameUnitary(ours, [...local(before), ...byDefinition(angles), ...local(after)], 2)).toBe(true);
    }
  });
});

describe('compiling for the fewest gates', () => {
  test('keeps the state, read through the final placement', () => {
    for (let seed = 0; seed < 12; seed++) {
      const source = randomGates(new Random('state', seed), 2 + (seed % 5), 40);
      expectSameState(source, compileForFewestGates(source, FEZ, { ...OPTIONS, seed, mayUseSpareQubits: true }));
    }
  });

  test('writes a Clifford circuit in Clifford gates', () => {
    for (let seed = 0; seed < 12; seed++) {
      const source = randomGates(new Random('Clifford', seed), 2 + (seed % 3), 40, true);
      const result = compileForFewestGates(source, FEZ, { ...OPTIONS, seed });
      const angles = result.operations.flatMap((each) => (each.kind === 'gate' ? each.params : []));
      expect(angles.filter((angle) => angle % (PI / 2) !== 0)).toEqual([]);
      expectSameState(source, result);
    }
  });

  test('drops the swaps at the end, and says where the qubits are', () => {
    const { two_qubit_count, layout, final_layout } = compiled(
      'qubit[3] q; ry(0.4) q[0]; ry(0.9) q[1]; ry(1.4) q[2]; swap q[0], q[2]; cx q[0], q[1]; cx q[1], q[0]; cx q[0], q[1];',
    );
    expect(two_qubit_count).toBe(0);
    expect(final_layout).toEqual({ 0: layout[1], 1: layout[2], 2: layout[0] });
  });

  test('merges a long block on one pair into three gates, but none across a barrier', () => {
    const block = 'for int i in [1:200] { ry(0.3 * i) q[0]; u3(i, 1, 2) q[1]; cx q[0], q[1]; }';
    expect(compiled(`qubit[2] q; barrier q; ${block}`).two_qubit_count).toBe(3);
    expect(compiled(`qubit[2] q; barrier q; ${block} barrier q; ${block}`).two_qubit_count).toBe(6);
  });

  test('drops a phase that only measurements follow', () => {
    const start = 'qubit[2] q; bit[2] c; h q; cp(0.4) q[0], q[1]; x q[0];';
    expect(compiled(`${start} c = measure q;`).two_qubit_count).toBe(0);
    expect(compiled(`${start} c[0] = measure q[0];`).two_qubit_count).toBe(1);
  });

  test('keeps the gates of a circuit with checks', () => {
    const body = 'qubit[2] q; bit[1] syndrome; h q[0]; cx q[0], q[1]; t q; cx q[0], q[1]; syndrome[0] = measure q[1];';
    expect(compiled(body).two_qubit_count).toBe(2);
  });
});
