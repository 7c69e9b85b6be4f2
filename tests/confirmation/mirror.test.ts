// With no noise but a known error, the mirror must give that error exactly.
import { expect, test } from 'vitest';
import { type Operation, gate } from '../../src/circuit/circuit.js';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { Random } from '../../src/common/random.js';
import { sum } from '../../src/common/statistics.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { bareCircuits } from '../../src/experiment/confirmation/bare-sequence.js';
import { chanceOf } from '../../src/experiment/confirmation/chances.js';
import { mapMirror } from '../../src/experiment/confirmation/events.js';
import { mirrorCircuits } from '../../src/experiment/confirmation/mirror.js';
import { readForMirror } from '../../src/experiment/confirmation/mirrorable.js';
import { trackingOf } from '../../src/experiment/preparation/compiled.js';
import { preparedCircuitOf } from '../../src/experiment/preparation/prepared-circuit.js';
import { acceptedState } from '../../src/sim/fast/evolve.js';
import { type Channel, idealChannels } from '../../src/sim/noise.js';

function place(protocol: string, circuit: string, device: string) {
  const path = protocol === 'cz_422' ? protocol : packagePath(`examples/protocols/${protocol}.yaml`);
  return placePreparation({ protocol: path, circuit, device, noise: 'scheduled', set: ['optimization_level=0'] });
}

/** The CS state's encoder, then `rest`, with qubits 4 and 5 as ancillas. The last data qubit ends on `last`. */
const csThen = (rest: string, last = 3) => `OPENQASM 3.0; include "stdgates.inc";
  bit[1] syndrome; bit[2] m; bit[4] readout; qubit[6] q;
  h q[1]; h q[2]; cp(pi/2) q[1], q[2]; cx q[2], q[0]; cx q[1], q[0]; h q[3]; cx q[3], q[0]; cx q[3], q[1]; cx q[3], q[2];
  ${rest}
  readout[0] = measure q[0]; readout[1] = measure q[1]; readout[2] = measure q[2]; readout[3] = measure q[${last}];`;
const CHECK = 'for int d in [0:3] { cx q[d], q[4]; }';
const TELEPORT = 'cx q[3], q[5]; h q[3]; cx q[3], q[4]; m[0] = measure q[3]; m[1] = measure q[4];';
const CIRCUITS = {
  'a frame, and a parity that is 1': csThen(`x q[4]; ${TELEPORT} syndrome[0] = m[0] ^ m[1] ^ 1;`, 5),
  'a random result in the middle': csThen(
    'cx q[3], q[5]; h q[3]; m[0] = measure q[3]; reset q[3]; cx q[5], q[3]; h q[5]; m[1] = measure q[5];',
  ),
  'a check that passes with 1, on a qubit that is used again': csThen(
    `x q[4]; ${CHECK} m[0] = measure q[4]; syndrome[0] = m[0] ^ 1; ${CHECK} m[1] = measure q[4];`,
  ),
  'qubits that are discarded in other states than 0': csThen(
    `ry(0.7) q[4]; t q[4]; ${CHECK} reset q[4]; ${CHECK} syndrome[0] = measure q[4]; reset q[4]; h q[5]; s q[5];`,
  ),
};

test.each([
  ['cs_422', 'textbook', 'fake_fez', 1],
  ['t_513', 'textbook', 'fake_brisbane', 1],
  ['h_412', 'textbook', 'fake_perth', 1],
  ['cz_422', 'plain', 'fake_sherbrooke', 1],
  ['cs_422', 'a frame, and a parity that is 1', 'fake_perth', 1 / 4],
  ['cs_422', 'a random result in the middle', 'fake_perth', 1 / 16],
  ['cs_422', 'a check that passes with 1, on a qubit that is used again', 'fake_perth', 1],
  ['cs_422', 'qubits that are discarded in other states than 0', 'fake_perth', 1],
])('the all-zero rates of %s (%s) on %s sum to its logical error', (name, circuit, backend, share) => {
  const { protocol, compiled, spec } = place(name, CIRCUITS[circuit] ?? circuit, backend);
  const device = loadDevice(backend);
  const { code } = protocol.state;
  const options = { twirls: { wrong: 1, reference: 1 }, withChecks: false, random: new Random(name) };
  const { circuits, events } = mirrorCircuits(code, readForMirror(protocol, compiled, spec, device), device, options);
  const clean = mapMirror(events, (event) => chanceOf(event, circuits, device, 'none'));
  expect(clean.reference).toBeCloseTo(share, 9);
  expect(sum(clean.wrong)).toBeLessThan(1e-12);

  // Large turns of every data qubit give the state a part in each wrong logical state. They come before any frame.
  const turns = compiled.dataQubits.map((qubit, index) => gate('u', [qubit], [0.5 + 0.1 * index, 0.7, 0.2 * index]));
  const { channels, traced, detectors } = preparedCircuitOf(compiled, 0, device, 'none');
  const held = acceptedState(channels.toSpliced(traced.length, 0, ...idealChannels(turns)), compiled.dataQubits, [
    ...detectors,
    ...trackingOf(compiled, 0).frame.flatMap(({ bits }) => bits),
  ]);
  const { logical_infidelity, codespace_rate } = protocol.state.qualityOf(held);
  const spoilt = mapMirror(events, ({ circuits: [each], bits }) => {
    const operations: readonly Operation[] = circuits[each].operations;
    const middle = operations.findLastIndex(({ kind }) => kind === 'barrier');
    return acceptedState(idealChannels(operations.toSpliced(middle, 0, ...turns)), [], bits)[0] / share;
  });
  expect(logical_infidelity).toBeGreaterThan(1e-4);
  expect(sum(spoilt.wrong) / 2 ** (code.logicalQubitCount - 1)).toBeCloseTo(logical_infidelity * codespace_rate, 9);
  expect(spoilt.reference).toBeCloseTo((1 - logical_infidelity) * codespace_rate, 9);
});

test('coherent errors do not build up in the bare sequence', () => {
  const device = loadDevice('fake_perth');
  const { circuits, placements } = bareCircuits(
    place('cz_422', 'plain', 'fake_perth').protocol.state,
    device,
    'scheduled',
  )!;
  const angle = 0.03;
  const channels = idealChannels(circuits.bare.operations).flatMap((each): Channel[] =>
    each.kind === 'gate' && each.gate.qubits.length === 2
      ? [each, { kind: 'zz', qubits: [each.gate.qubits[0], each.gate.qubits[1]], angle }]
      : [each],
  );
  // One preparation loses about a fifth of the angle squared.
  expect(1 - acceptedState(channels, [], [0, 1])[0]).toBeLessThan((0.1 * placements[0].passes * angle ** 2) / 5);
});

test.each([
  [/it has an "if"/, csThen(`${TELEPORT} if (m[0]) z q[5];`, 5)],
  [/fixed with no noise/, csThen(`${CHECK} m[0] = measure q[4]; m[1] = measure q[4]; syndrome[0] = m[0] ^ m[1];`)],
  [/entangled/, csThen('h q[4]; cx q[4], q[5];')],
  [/neither fixed nor evenly random/, csThen('ry(1) q[4]; m[0] = measure q[4];')],
])('a refusal says that %s, and names a command', (reason, circuit) => {
  const { protocol, compiled, spec } = place('cs_422', circuit, 'fake_fez');
  const read = () => readForMirror(protocol, compiled, spec, loadDevice('fake_fez'));
  expect(read).toThrow(reason);
  expect(read).toThrow(/"qratchet (evaluate|discover) /);
});
