// A protocol as someone else might write it, random protocols, and the judge's count of a circuit's faults.
import { gate } from '../../src/circuit/circuit.js';
import { multiplySigned, pauliOf } from '../../src/circuit/pauli.js';
import { Random } from '../../src/common/random.js';
import { distanceOfPrepared } from '../../src/experiment/analysis/distance.js';
import { NAMED_STATES } from '../../src/experiment/code/named-states.js';
import { finalChecksFor } from '../../src/experiment/preparation/keep-distance.js';
import { readPreparation } from '../../src/experiment/preparation/validity.js';
import { detectorsOf } from '../../src/experiment/preparation/written.js';
import { defineProtocol } from '../../src/protocols/defined.js';
import { idealChannels } from '../../src/sim/channels.js';
import { SignedPropagator } from '../../src/sim/faults/propagator.js';
import { range, written as on } from './codes.js';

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
  const operators = ['X', 'Z'].flatMap((letter) => range(width).map((qubit) => on(width, letter, [qubit])));
  const propagator = SignedPropagator.of(operators, width);
  for (let step = 0; step < 6 * width; step++) {
    const [first, second] = random.shuffled(range(width));
    if (seed % 2) propagator.stepBack([gate(random.pick(['h', 's']), [first])]);
    if (width > 1) propagator.stepBack([gate('cx', [first, second])]);
  }
  const paulis = operators.map(
    (_, column) => random.pick(['', '-']) + pauliOf(range(width).map((qubit) => propagator.axisOf(column, qubit))),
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
