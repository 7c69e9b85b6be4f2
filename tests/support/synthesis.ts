// States to build from their code alone, and the same states as someone else might write them.
import { gate } from '../../src/circuit/circuit.js';
import { multiplySigned } from '../../src/circuit/pauli.js';
import { Random } from '../../src/common/random.js';
import { distanceOfPrepared } from '../../src/experiment/analysis/distance.js';
import { cssChecksOf, cssLogicals } from '../../src/experiment/code/css.js';
import { NAMED_STATES } from '../../src/experiment/code/named-states.js';
import { finalChecksFor } from '../../src/experiment/preparation/keep-distance.js';
import { readPreparation } from '../../src/experiment/preparation/validity.js';
import { detectorsOf } from '../../src/experiment/preparation/written.js';
import { lettersOf, pauliOf } from '../../src/optimiser/synthesis/letters.js';
import { propagatorOf, stepBack } from '../../src/optimiser/synthesis/propagation.js';
import { defineProtocol } from '../../src/protocols/defined.js';
import { idealChannels } from '../../src/sim/channels.js';
import { hammingStabilizers, surfaceStabilizers } from './codes.js';

const on = (width, letter, qubits) =>
  Array.from({ length: width }, (_, place) => (qubits.includes(width - 1 - place) ? letter : 'I')).join('');
const css = (stabilizers) => ({ stabilizers, ...cssLogicals(cssChecksOf(stabilizers), stabilizers[0].length) });
const selfDual = (width, faces) => ['X', 'Z'].flatMap((letter) => faces.map((face) => on(width, letter, face)));
const whole = (stabilizers) => ({
  stabilizers,
  logical_x: ['X'.repeat(stabilizers[0].length)],
  logical_z: ['Z'.repeat(stabilizers[0].length)],
});
const range = (count) => [...Array(count).keys()];

const RM_ROWS = range(4).map((bit) => range(15).filter((qubit) => ((qubit + 1) >> bit) & 1));
const RM_FACES = RM_ROWS.flatMap((row, at) =>
  RM_ROWS.slice(0, at).map((other) => row.filter((q) => other.includes(q))),
);

// prettier-ignore
export const CODES = {
  422: { stabilizers: ['XXXX', 'ZZZZ'], logical_x: ['IXIX', 'IIXX'], logical_z: ['IIZZ', 'IZIZ'] },
  622: { stabilizers: ['XXXXII', 'IIXXXX', 'ZZZZII', 'IIZZZZ'], logical_x: ['IXIXIX', 'XIXIXI'], logical_z: ['IZIZIZ', 'ZIZIZI'] },
  832: {
    stabilizers: ['XXXXXXXX', 'ZZZZZZZZ', 'IIIIZZZZ', 'IIZZIIZZ', 'IZIZIZIZ'],
    logical_x: ['IXIXIXIX', 'IIXXIIXX', 'IIIIXXXX'],
    logical_z: ['IIIIIIZZ', 'IIIIIZIZ', 'IIIZIIIZ'],
  },
  833: {
    stabilizers: ['XXXXXXXX', 'ZZZZZZZZ', 'IXIXYZYZ', 'IXZYIXZY', 'IYXZXZIY'],
    logical_x: ['XXIIIZIZ', 'XIXZIIZI', 'XIIZXZII'],
    logical_z: ['IZIZIZIZ', 'IIZZIIZZ', 'IIIIZZZZ'],
  },
  five: whole(['XZZXI', 'IXZZX', 'XIXZZ', 'ZXIXZ']),
  steane: whole(hammingStabilizers(3)),
  shor: css([...[0, 1, 3, 4, 6, 7].map((q) => on(9, 'Z', [q, q + 1])), 'XXXXXXIII', 'IIIXXXXXX']),
  surface3: css(surfaceStabilizers(3)),
  surface5: css(surfaceStabilizers(5)),
  hamming: css(hammingStabilizers(4)),
  rm15: whole([...selfDual(15, RM_ROWS), ...RM_FACES.map((face) => on(15, 'Z', face))]),
  colour5: whole(selfDual(17, [[0, 1, 2, 3], [0, 2, 4, 5], [4, 5, 8, 9], [8, 9, 12, 13], [6, 7, 10, 11], [10, 11, 14, 15], [7, 11, 15, 16], [2, 3, 5, 6, 9, 10, 13, 14]])),
  golay: whole(selfDual(23, range(11).map((shift) => [0, 1, 2, 3, 4, 7, 10, 12].map((q) => q + shift)))),
};

const STATES = { cz: [1, 1, 1, 0], ccz: [1, 1, 1, 1, 1, 1, 1, -1], cs: [1, 1, 1, [0, 1]] };

/** `name` is a state and a code, such as "H steane". A named state is that of every logical qubit. */
export function definitionFor(name: string) {
  const [state, code] = name.split(' ');
  const operators = CODES[code];
  return { name: 'mine', ...operators, state: STATES[state] ?? operators.logical_x.map(() => state), circuits: [] };
}

/** The qubits in another order, signs as a Pauli would change them, and each operator times some stabilizers. */
export function rewritten(definition, seed: number) {
  const random = new Random(seed, 'rewritten');
  const order = random.shuffled(range(definition.stabilizers[0].length));
  const moved = (pauli) => random.pick(['', '-']) + order.map((place) => pauli[place]).join('');
  const stabilizers = definition.stabilizers.map(moved);
  const mixed = (pauli, others) =>
    others.reduce((all, each) => (random.below(2) ? multiplySigned(all, each) : all), pauli);
  return {
    ...definition,
    stabilizers: stabilizers.map((each, place) => mixed(each, stabilizers.slice(0, place))),
    logical_x: definition.logical_x.map((each) => mixed(moved(each), stabilizers)),
    logical_z: definition.logical_z.map((each) => mixed(moved(each), stabilizers)),
  };
}

export const protocolFor = (definition) => defineProtocol(definition.name, definition);

/** A random code of up to `most` qubits, in a state that is named or has random amplitudes. */
export function randomDefinition(seed: number, most: number) {
  const random = new Random(seed, 'code');
  const width = 1 + random.below(most);
  const count = 1 + random.below(Math.min(3, width));
  const operators = ['X', 'Z'].flatMap((letter) => range(width).map((qubit) => lettersOf(on(width, letter, [qubit]))));
  const propagator = propagatorOf(operators, width, operators.length);
  for (let step = 0; step < 6 * width; step++) {
    const [first, second] = random.shuffled(range(width));
    if (seed % 2) stepBack(propagator, gate(random.pick(['h', 's']), [first]));
    if (width > 1) stepBack(propagator, gate('cx', [first, second]));
  }
  const paulis = operators.map(
    (letters, column) => random.pick(['', '-']) + pauliOf(letters.map((_, qubit) => propagator.axisOf(column, qubit))),
  );
  const amplitude = (index) => (index > 0 && random.below(3) === 0 ? 0 : [random.normal(), random.normal()]);
  return {
    name: 'random',
    stabilizers: paulis.slice(width + count),
    logical_x: paulis.slice(0, count),
    logical_z: paulis.slice(width, width + count),
    state: random.below(3)
      ? range(count).map(() => random.pick(Object.keys(NAMED_STATES)))
      : range(2 ** count).map(amplitude),
    circuits: [],
  };
}

/**
 * Under `detect`, and then under `correct` if the code corrects: `maxOrder` + 1 where no set of up to `maxOrder` faults
 * is harmful. It throws unless the circuit is valid.
 */
export function faultDistances(protocol, qasm: string, maxOrder = 4): number[] {
  const { written } = readPreparation(protocol, qasm, 'built');
  const channels = idealChannels(written.body);
  const prepared = { channels, detectors: detectorsOf(written), dataQubits: written.dataQubits };
  return finalChecksFor(protocol.state).map(
    (check) =>
      distanceOfPrepared(protocol.state, prepared, channels.length, check, { maxOrder }).distance ?? maxOrder + 1,
  );
}
