import { expect, test } from 'vitest';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { toQasm } from '../../src/circuit/qasm/write.js';
import { schedule } from '../../src/circuit/schedule.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { findCoupler } from '../../src/devices/device.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import type { Fault } from '../../src/experiment/analysis/faults.js';
import { compileRecipe } from '../../src/experiment/preparation/compile.js';
import { circuitOf } from '../../src/experiment/preparation/compiled.js';
import { defaultRecipe, protocolOf } from '../../src/protocols/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { layOut } from '../../web/src/components/device-layout.js';
import { qubitRoles } from '../../web/src/components/qubit-roles.js';
import { faultSites, spansOf } from '../../web/src/components/timeline-layout.js';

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

/** A recipe's `acceptance` circuit, as a page reads it from the record. */
function recorded(protocol, changes) {
  const recipe = { ...defaultRecipe(protocol), noise_model: 'scheduled', ...changes };
  const device = loadDevice(recipe.target_backend);
  const compiled = compileRecipe(protocol, recipe, device, 0);
  const qasm = toQasm(circuitOf(compiled, 'acceptance'));
  return { recipe, device, compiled, qasm, circuit: parseQasm(qasm, 'acceptance') };
}

test('the map marks qubits where they are measured, and not where they start', () => {
  const { compiled, circuit, qasm } = recorded(T_422, { target_backend: 'fake_fez', optimization_level: 1 });
  const { data, checks } = qubitRoles(circuit);
  expect(data).toEqual(compiled.dataQubits);
  expect(data).not.toEqual(compiled.placement.slice(0, 4));
  const read = [...qasm.matchAll(/syndrome\[\d\] = measure \$(\d+)/g)].map(([, qubit]) => Number(qubit));
  expect(checks).toEqual([...new Set(read)]);
});

test('the time axis has the lengths of the calibration, and each fault at its operation', () => {
  const device = loadDevice('fake_fez');
  const circuit = parseQasm(
    'bit[2] readout; sx $0; rz(1) $0; cz $0, $1; readout[0] = measure $0; readout[1] = measure $1;',
    'a',
  );
  const times = schedule(circuit.operations, device);
  const [pulse, pair] = [device.qubits[0].gates.sx!.duration, findCoupler(device, 'cz', 0, 1)!.duration];
  const near = (seconds) => expect.closeTo(seconds, 14);
  expect(spansOf(circuit, times).slice(0, 3)).toMatchObject([
    { kind: 'pulse', start: near(0), end: near(pulse) },
    { kind: 'pair', start: near(pulse), end: near(pulse + pair) },
    { kind: 'measure', name: 'r0' },
  ]);
  const fault = (operation, where, pauli, probability, harm): Fault => ({
    operation,
    where,
    pauli,
    probability,
    harm,
    source: 'waiting',
    accepted: 1,
    outside_code: 0,
  });
  const faults = [
    fault(0, 'before sx 0', 'X0', 0.2, 1),
    fault(2, 'after cz 0, 1', 'Z1', 0.4, 0.5),
    fault(2, 'after cz 0, 1', 'Y1', 0.4, 1),
    fault(2, 'after cz 0, 1', 'X0', 0.9, 0),
  ];
  expect(faultSites(circuit, times, faults)).toMatchObject([
    { qubits: [1], paulis: ['Y1', 'Z1'], time: near(pulse + pair), share: near(0.75) },
    { qubits: [0], time: near(0), share: near(0.25) },
  ]);
});

// A fault names its operation by its place, which must survive being written and read.
test.for([
  ['t_422', { dynamical_decoupling: 'xy4', heralded: true }],
  ['cz_422', { target_backend: 'fake_kingston', circuit: 'adaptive', optimization_level: 0 }],
] as const)('a recorded circuit of %s keeps the places of its operations', ([protocol, changes]) => {
  const { compiled, circuit } = recorded(protocolOf({ protocol }), changes);
  const outline = ({ operations }) => operations.map(({ kind, qubits }) => [kind, qubits]);
  expect(outline(circuit)).toEqual(outline(circuitOf(compiled, 'acceptance')));
});
