import { expect, test } from 'vitest';
import { gate } from '../../src/circuit/circuit.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { columnsOf, drawnOperations } from '../../web/src/components/circuit-layout.js';
import { layOut } from '../../web/src/components/device-layout.js';
import { formatAngle } from '../../web/src/components/format.js';

function spacing(device) {
  const points = layOut(device);
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  return {
    nearest: Math.min(...points.flatMap((a, i) => points.slice(0, i).map((b) => apart(a, b)))),
    longestCoupler: Math.max(...device.couplers.map(({ qubits: [a, b] }) => apart(points[a], points[b]))),
  };
}

test.for(SHIPPED_DEVICES)('%s lies on a grid', (name) => {
  expect(spacing(loadDevice(name))).toEqual({ nearest: 1, longestCoupler: 1 });
});

test('a ring with a stray qubit, which fits no grid, is still spread out', () => {
  const { qubits, couplers } = loadDevice('fake_perth');
  const ring = [0, 1, 2, 3, 4, 5].map((qubit) => ({ ...couplers[0], qubits: [qubit, (qubit + 1) % 6] }));
  const { nearest, longestCoupler } = spacing({ qubits, couplers: ring });
  expect(nearest).toBeGreaterThan(0.6);
  expect(longestCoupler).toBeLessThan(1.6);
});

test('a gate is not drawn on a wire that another crosses', () => {
  const columns = columnsOf([gate('cx', [0, 2]), gate('h', [1]), gate('x', [3])], [0, 1, 2, 3]);
  expect(columns.map(({ operations }) => operations.map(({ name }) => name))).toEqual([['cx', 'x'], ['h']]);
});

test("a branch's gates are drawn with their condition, after the measurement that it reads", () => {
  const circuit = parseQasm('bit[2] m; m[1] = measure $0; if (!m[1]) x $1; if (m == 2) h $2; else z $2;', 'a');
  const columns = columnsOf(drawnOperations(circuit), [0, 1, 2]);
  const conditions = columns.map(({ operations }) => operations.map(({ condition }) => condition?.text));
  expect(conditions).toEqual([[undefined], ['m1=0', 'm=2'], ['m≠2']]);
});

test('angles read as people write them', () => {
  expect([Math.PI, (-3 * Math.PI) / 4, 0, 1].map(formatAngle)).toEqual(['π', '−3π/4', '0', '1.00']);
});
