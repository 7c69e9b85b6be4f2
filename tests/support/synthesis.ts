// States to build from their code alone, and the same states as someone else might write them.
import { multiplySigned } from '../../src/circuit/pauli.js';
import { Random } from '../../src/common/random.js';
import { cssChecksOf, cssLogicals } from '../../src/experiment/code/css.js';
import { finalChecksFor, sourceDistance } from '../../src/experiment/preparation/keep-distance.js';
import { readPreparation } from '../../src/experiment/preparation/validity.js';
import { defineProtocol } from '../../src/protocols/defined.js';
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

/** Under `detect`, and then under `correct` if the code corrects. It throws unless the circuit is valid. */
export function faultDistances(protocol, qasm: string): number[] {
  const preparation = readPreparation(protocol, qasm, 'built');
  return finalChecksFor(protocol.state).map((check) => sourceDistance(protocol.state, preparation, check));
}
