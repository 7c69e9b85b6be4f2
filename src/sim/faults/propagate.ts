// What each Pauli fault of a circuit does. It passes a rotation by negating the angle, so a faulty circuit is the
// noiseless one with some rotations negated, some detectors and observables flipped, and a Pauli on its output.
import { AXIS, type Axis, asPauliGates, quarterTurnsOf } from '../../circuit/pauli-gates.js';
import { getOrAdd } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { type Channel, type ConditionalChannel, qubitsOfChannel } from '../channels.js';
import type { DetectorCircuit } from '../detector-circuit.js';
import { SignedPropagator } from './propagator.js';

/** Of detectors, observables and rotations in all. Memory grows as its square. */
const MAX_COLUMNS = 8192;

/** Where each kind of column starts. The rotations come first, in the circuit's order. */
export interface Columns {
  detectors: number;
  observables: number;
  /** Y and X of each output qubit, so that the bits which a Pauli flips are its `pauliIndex`. */
  output: number;
  count: number;
}

export interface PropagatedFaults {
  columns: Columns;
  /** Of the rotations that are not Clifford. */
  angles: number[];
  /** For each rotation, the later columns that anticommute with it. */
  turnedBy: bigint[];
  /** By a channel's position: for each of its qubits, the columns that X and Z flip just after it. */
  after: (readonly [x: bigint, z: bigint])[][];
  /** By a measurement's position: the columns that a misread flips. */
  misreads: Map<number, bigint>;
  /**
   * Every column's operator at the start, with the rotations left out. Its qubits all start in |0>: one for each
   * stretch of a qubit between resets, and one for each record. So Z on each is a stabilizer of the start.
   */
  start: SignedPropagator;
  inputCount: number;
}

function anglesOf(channels: readonly Channel[]): number[] {
  return channels
    .flatMap((channel) => (channel.kind === 'gate' ? asPauliGates(channel.gate) : []))
    .flatMap((step) => (step.kind === 'rotation' && quarterTurnsOf(step.angle) === null ? step.angle : []));
}

/** The Paulis that a branch applies. */
function paulisIn(channel: ConditionalChannel, branch: 'then' | 'else'): { qubit: number; axis: Axis }[] {
  return channel[branch]
    .flatMap((each) => (each.kind === 'gate' ? asPauliGates(each.gate) : []))
    .map((step) => {
      if (channel.bits.length === 1 && step.kind === 'rotation' && quarterTurnsOf(step.angle) === 2) return step;
      throw new RangeError('An "if" here must apply Paulis on one bit. Pass the channels through `twirled` first.');
    });
}

/** Of the channels' noise it takes no notice. */
export function propagateFaults({ channels, detectors, observables, output }: DetectorCircuit): PropagatedFaults {
  const angles = anglesOf(channels);
  const outputQubits = output?.qubits ?? [];
  const parities = [...detectors, ...observables];
  const columns = {
    detectors: angles.length,
    observables: angles.length + detectors.length,
    output: angles.length + parities.length,
    count: angles.length + parities.length + 2 * outputQubits.length,
  };
  if (columns.count > MAX_COLUMNS) {
    throw new InputError(
      `The circuit has ${columns.count} detectors, observables and rotations, and faults can be followed to ${MAX_COLUMNS}.`,
    );
  }
  const bitCount = new Set([
    ...parities.flatMap(({ bits }) => bits),
    ...channels.flatMap((channel) => (channel.kind === 'if' ? channel.bits : [])),
  ]).size;
  const qubitCount = new Set([...outputQubits, ...channels.flatMap(qubitsOfChannel)]).size;
  const collapses = channels.filter(({ kind }) => kind === 'measure' || kind === 'reset').length;
  const start = new SignedPropagator(bitCount + qubitCount + collapses, columns.count);

  let inputCount = 0;
  const ofQubits = new Map<number, number>();
  const ofBits = new Map<number, number>();
  const inputIn = (inputs: Map<number, number>, key: number): number => getOrAdd(inputs, key, () => inputCount++);
  const inputOf = (qubit: number): number => inputIn(ofQubits, qubit);

  parities.forEach(({ bits, isInverted }, index) => {
    for (const bit of bits) start.include(columns.detectors + index, inputIn(ofBits, bit), AXIS.Z);
    if (isInverted) start.negate(columns.detectors + index);
  });
  outputQubits.forEach((qubit, index) => {
    start.include(columns.output + 2 * index, inputOf(qubit), AXIS.Y);
    start.include(columns.output + 2 * index + 1, inputOf(qubit), AXIS.X);
  });

  const turnedBy: bigint[] = [];
  const after = new Array<PropagatedFaults['after'][number]>(channels.length);
  const misreads = new Map<number, bigint>();
  let rotation = angles.length;
  for (let position = channels.length - 1; position >= 0; position--) {
    const channel = channels[position];
    after[position] = (channel.kind === 'pauli' ? channel.qubits : []).map((qubit) => [
      start.flippedBy(inputOf(qubit), AXIS.X),
      start.flippedBy(inputOf(qubit), AXIS.Z),
    ]);
    if (channel.kind === 'reset') {
      ofQubits.delete(channel.qubit);
    } else if (channel.kind === 'measure') {
      const record = inputIn(ofBits, channel.bit);
      ofBits.delete(channel.bit);
      misreads.set(position, start.flippedBy(record, AXIS.X));
      start.controlled(inputOf(channel.qubit), AXIS.Z, record, AXIS.X);
    } else if (channel.kind === 'if') {
      const record = inputIn(ofBits, channel.bits[0]);
      for (const branch of ['then', 'else'] as const) {
        const runsOnZero = (channel.value === 0) === (branch === 'then');
        for (const { qubit, axis } of paulisIn(channel, branch)) {
          start.controlled(record, AXIS.Z, inputOf(qubit), axis);
          if (runsOnZero) start.turn(inputOf(qubit), axis, 2);
        }
      }
    } else if (channel.kind === 'gate') {
      for (const step of asPauliGates(channel.gate).reverse()) {
        if (step.kind === 'controlled') {
          start.controlled(inputOf(step.qubits[0]), step.axes[0], inputOf(step.qubits[1]), step.axes[1]);
          continue;
        }
        const quarters = quarterTurnsOf(step.angle);
        if (quarters !== null) {
          start.turn(inputOf(step.qubit), step.axis, quarters);
          continue;
        }
        turnedBy[--rotation] = start.flippedBy(inputOf(step.qubit), step.axis);
        start.include(rotation, inputOf(step.qubit), step.axis);
      }
    }
  }
  return { columns, angles, turnedBy, after, misreads, start, inputCount };
}
