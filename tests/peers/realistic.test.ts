import { expect, test } from 'vitest';
import { czState } from '../../bench/noise.js';
import { runPeer } from '../../bench/python.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { toQasm } from '../../src/circuit/qasm/write.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { NO_FITTED_EFFECTS, withAssumptions } from '../../src/devices/assumptions.js';
import { compileFeasible } from '../../src/experiment/preparation/compile.js';
import { circuitOf } from '../../src/experiment/preparation/compiled.js';
import { DEFAULT_RECIPE, protocolOf } from '../../src/protocols/index.js';
import { FRESH, evolve } from '../../src/sim/fast/evolve.js';
import { noisyChannels } from '../../src/sim/noise.js';

test.each([
  ['fake_boston', 'cz', 1000],
  ['fake_brisbane', 'ecr', 4000],
])('wrong starts, ZZ and offsets on %s are those that Aer gives', (name, entangler, dt) => {
  const device = withAssumptions(loadDevice(name), NO_FITTED_EFFECTS);
  const [a, b] = device.couplers.find(({ qubits }) => Math.min(...qubits) === 1)!.qubits;
  const both = (text) => [a, b].map((qubit) => `${text} $${qubit};`).join(' ');
  const wait = (share) => both(`delay[${share * dt}dt]`);
  const steps = [both('sx'), wait(1), both('x'), wait(0.5), both('rz(0.7)'), both('sx'), wait(1)];
  const body = [...steps, `${entangler} $${a}, $${b};`, wait(0.5), `rz(1.1) $${a};`, both('sx')].join(' ');
  const [low, high] = [a, b].sort((x, y) => x - y);
  const qasm = `OPENQASM 3.0; include "stdgates.inc"; bit[2] c; ${body} c[0] = measure $${low}; c[1] = measure $${high};`;
  const circuit = parseQasm(qasm, name);
  const [expected] = runPeer<number[][]>('realistic_oracle.py', [
    { device: name, qasm: toQasm(circuit), offset_hz: 11e3 },
  ]);
  const read = (model) =>
    evolve(
      noisyChannels(circuit.operations, device, model).map((each) =>
        each.kind === 'measure' ? { ...each, flip0: 0, flip1: 0 } : each,
      ),
      [],
      FRESH,
      {},
      'fine',
    ).states;
  const gap = (model) => Math.max(...expected.map((value, i) => Math.abs(value - read(model)[i])));
  expect(gap('realistic')).toBeLessThan(1e-4);
  expect(gap('scheduled')).toBeGreaterThan(1e-2);
});

test('Qiskit loads decoupled circuits, finds them fit for their devices, and has no pulse to move', () => {
  const generated = ['fake_brisbane', 'fake_sherbrooke', 'fake_fez'].flatMap((target_backend) =>
    ['xx', 'xy4'].map((dynamical_decoupling) => ({
      ...DEFAULT_RECIPE,
      ancilla_strategy: 'reused_single',
      target_backend,
      dynamical_decoupling,
    })),
  );
  const jobs = [...generated, czState('adaptive', 'heralded=true', 'dynamical_decoupling=xy4')].map((recipe) => {
    const { compiled } = compileFeasible(protocolOf(recipe), recipe, loadDevice, 0);
    return { device: recipe.target_backend, qasm: toQasm(circuitOf(compiled, 'acceptance')) };
  });
  for (const { qasm } of jobs) expect(qasm).toMatch(/^delay\[\d+dt\]/m);
  const offGrid = { ...jobs[2], qasm: jobs[2].qasm.replace(/delay\[\d+dt/, 'delay[1001dt') };
  const answers = runPeer<object[]>('realistic_oracle.py', [...jobs, offGrid]);
  expect(answers).toEqual([...jobs.map(() => ({ refusal: '', off_grid: false })), { refusal: '', off_grid: true }]);
});
