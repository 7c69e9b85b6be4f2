// With no noise but a known error, the mirror must give that error exactly.
import { expect, test } from 'vitest';
import { type Operation, gate } from '../../src/circuit/circuit.js';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { Random } from '../../src/common/random.js';
import { sum } from '../../src/common/statistics.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { bareCircuits } from '../../src/experiment/confirmation/bare-sequence.js';
import { chanceOf } from '../../src/experiment/confirmation/design.js';
import { mapMirror } from '../../src/experiment/confirmation/events.js';
import { mirrorCircuits } from '../../src/experiment/confirmation/mirror.js';
import { readForMirror } from '../../src/experiment/confirmation/mirrorable.js';
import { preparedCircuitOf } from '../../src/experiment/preparation/prepared-circuit.js';
import { acceptedState } from '../../src/sim/fast/evolve.js';
import { type Channel, idealChannels } from '../../src/sim/noise.js';

function place(protocol: string, circuit: string, device: string) {
  const path =
    protocol.includes('_') && circuit === 'textbook' ? packagePath(`examples/protocols/${protocol}.yaml`) : protocol;
  return placePreparation({ protocol: path, circuit, device, noise: 'scheduled', set: ['optimization_level=0'] });
}

test.each([
  ['cs_422', 'textbook', 'fake_fez'],
  ['t_513', 'textbook', 'fake_brisbane'],
  ['h_412', 'textbook', 'fake_perth'],
  ['cz_422', 'plain', 'fake_sherbrooke'],
])('the all-zero rates of %s (%s) on %s sum to its logical error', (name, circuit, backend) => {
  const { protocol, compiled, spec } = place(name, circuit, backend);
  const device = loadDevice(backend);
  const { code } = protocol.state;
  const options = { twirls: { wrong: 1, reference: 1 }, withChecks: false, random: new Random(name) };
  const { circuits, events } = mirrorCircuits(code, readForMirror(protocol, compiled, spec, device), device, options);
  const clean = mapMirror(events, (event) => chanceOf(event, circuits, device, 'none'));
  expect(clean.reference).toBeCloseTo(1, 9);
  expect(sum(clean.wrong)).toBeLessThan(1e-12);

  // Large turns of every data qubit give the state a part in each wrong logical state.
  const turns = compiled.dataQubits.map((qubit, index) => gate('u', [qubit], [0.5 + 0.1 * index, 0.7, 0.2 * index]));
  const prepared = preparedCircuitOf(compiled, 0, device, 'none');
  const held = acceptedState([...prepared.channels, ...idealChannels(turns)], compiled.dataQubits, prepared.detectors);
  const { logical_infidelity, codespace_rate } = protocol.state.qualityOf(held);
  const spoilt = mapMirror(events, ({ circuits: [each], bits }) => {
    const operations: readonly Operation[] = circuits[each].operations;
    const middle = operations.findLastIndex(({ kind }) => kind === 'barrier');
    return acceptedState(idealChannels(operations.toSpliced(middle, 0, ...turns)), [], bits)[0];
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

test('a circuit with an "if" is refused by name', () => {
  const { protocol, compiled, spec } = place(
    'cz_422',
    packagePath('tests/fixtures/placed/fez-adaptive.qasm'),
    'fake_fez',
  );
  expect(() => readForMirror(protocol, compiled, spec, loadDevice('fake_fez'))).toThrow(/it has an "if"/);
});
