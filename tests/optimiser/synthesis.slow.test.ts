// More codes, more seeds, and pairs of faults.
import { expect, test } from 'vitest';
import { multiplySigned } from '../../src/circuit/pauli.js';
import { synthesisePreparations } from '../../src/optimiser/synthesis/index.js';
import { definitionFor } from '../support/codes.js';
import { faultDistances, protocolFor, randomDefinition, rewritten } from '../support/synthesis.js';

test.each([
  ['zero hamming', 'verified', 2],
  ['plus_i five', 'verified', 2],
  ['plus surface5', 'verified', 3],
  ['zero colour5', 'verified', 3],
  ['zero golay', 'verified', 3],
  ['ccz 832', 'transversal_rotation', 2],
  ['T rm15', 'transversal_rotation', 2],
  ['cz 422', 'measured_clifford', 2],
  ['H 622', 'measured_clifford', 2],
  ['H steane', 'measured_clifford', 2],
  ['T steane', 'measured_clifford', 2],
  ['T five', 'measured_clifford', 2],
])('every circuit for %s is %s, with a fault distance of %i or more', (name, method, distance) => {
  for (let seed = 10; seed < 14; seed++) {
    const protocol = protocolFor(rewritten(definitionFor(name), seed));
    for (const { qasm, synthesis } of synthesisePreparations(protocol.state, { seed, effort: 0.05 })) {
      expect(synthesis.method).toBe(method);
      expect(Math.min(...faultDistances(protocol, qasm, distance - 1)), `seed ${seed}`).toBe(distance);
    }
  }
});

test('a rotation about X is found where X and Z have changed places', () => {
  const { stabilizers, logical_x, logical_z, ...rest } = definitionFor('T rm15');
  const turned = (paulis) => paulis.map((each) => each.replace(/[XZ]/g, (letter) => (letter === 'X' ? 'Z' : 'X')));
  const protocol = protocolFor({
    ...rest,
    stabilizers: turned(stabilizers),
    logical_x: turned(logical_x),
    logical_z: turned(logical_z),
  });
  const [{ qasm }] = synthesisePreparations(protocol.state, { effort: 0.01 });
  expect(qasm.match(/^rx/gm)).toHaveLength(15);
  expect(faultDistances(protocol, qasm, 1)).toEqual([2, 2]);
});

test('every circuit for a random code is valid', () => {
  for (let seed = 100; seed < 180; seed++) {
    const protocol = protocolFor(randomDefinition(seed, 8));
    for (const { qasm } of synthesisePreparations(protocol.state, { seed, effort: 0.005 }))
      expect(Math.min(...faultDistances(protocol, qasm, 1)), `seed ${seed}`).toBeGreaterThan(0);
  }
});

test('a seed decides the circuits', () => {
  const build = (seed) => synthesisePreparations(protocolFor(definitionFor('cz 422')).state, { seed, effort: 0.05 });
  expect(build(1)).toEqual(build(1));
  expect(build(1)).not.toEqual(build(2));
});

test.each([
  ['H steane', [0.924, 0.383], 'measured_clifford'],
  ['T rm15', [1, [0.707, 0.707]], 'transversal_rotation'],
])('the gate of %s is found from amplitudes typed to three digits', (name, state, method) => {
  const protocol = protocolFor({ ...definitionFor(name), state });
  const [{ qasm, synthesis }] = synthesisePreparations(protocol.state, { effort: 0.01 });
  expect([synthesis.method, ...faultDistances(protocol, qasm, 1)]).toEqual([method, 2, 2]);
});

test('logical operators that mix the logical qubits hide no rotation', () => {
  const { logical_x: x, logical_z: z, ...rest } = definitionFor('ccz 832');
  const logical_x = [multiplySigned(x[0], x[1]), x[1], multiplySigned(x[2], z[0])];
  const logical_z = [z[0], multiplySigned(z[0], z[1]), z[2]];
  logical_x[0] = multiplySigned(logical_x[0], z[2]);
  const protocol = protocolFor({ ...rest, logical_x, logical_z });
  const [{ qasm, synthesis }] = synthesisePreparations(protocol.state, { effort: 0.01 });
  expect([synthesis.method, ...faultDistances(protocol, qasm, 1)]).toEqual(['transversal_rotation', 2]);
});
