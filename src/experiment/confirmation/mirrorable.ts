// A preparation as the two halves of a mirror circuit need it: with one result required of each measurement, and with
// a way back through each reset.
import { type Gate, type Operation, gate, measure, reset } from '../../circuit/circuit.js';
import { durationOf } from '../../circuit/schedule.js';
import { InfeasibleError } from '../../common/errors.js';
import { rotationOf } from '../../compile/rotation.js';
import { synthesizePulses } from '../../compile/synthesis/pulses.js';
import type { Device } from '../../devices/device.js';
import { idealChannels } from '../../sim/channels.js';
import type { Parity } from '../../sim/detector-circuit.js';
import { FaultSimulator } from '../../sim/faults/fault-simulator.js';
import { twirled } from '../../sim/faults/twirled.js';
import { solveDetectors } from '../../sim/parities.js';
import { qubitsUsedBy } from '../measurement/delivered.js';
import { type CompiledPreparation, trackingOf } from '../preparation/compiled.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import { type Tracking, bitsMeasuredIn } from '../preparation/tracking.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, finalCheckOf } from '../recipe.js';
import { MIRRORED_GATES } from './twirl.js';

/** They take 2^(k-1) (2^k - 1) Paulis, which is 120 here. */
const MOST_LOGICAL_QUBITS = 4;
const ROUNDING = 1e-7;

const SEARCH = 'To search for a circuit with no such part, run "qratchet discover --protocol P --device D --out DIR"';

export interface Mirrorable {
  /** The preparation pulse for pulse, so that its coherent errors count in full. Each measurement passes with 0. */
  forward: Operation[];
  /** What the way back undoes: the same gates, with a measurement for each reset and for each check before a qubit's last. */
  reversible: Operation[];
  qubits: number[];
  dataQubits: readonly number[];
  /**
   * With the result that passes. One that may fail with no noise `isRead` in the middle. For the others the qubit waits
   * as long, and the way back shows whether they fired.
   */
  finalChecks: { qubit: number; value: 0 | 1; isRead: boolean }[];
}

function refuse(reason: string, remedy = SEARCH): never {
  throw new InfeasibleError(`its wrong states cannot be counted by running it backwards, as ${reason}. ${remedy}`);
}

/** Throws InfeasibleError for what can be seen with no simulation. */
export function checkOutline({ state }: Protocol, compiled: CompiledPreparation, recipe: Recipe, device: Device): void {
  if (device.lattice) refuse(`${device.name} is abstract`, 'Name a real device, such as fake_fez');
  if (finalCheckOf(recipe) === 'correct')
    refuse(
      'the way back detects errors, and its final_check corrects them',
      'To measure it under detection, confirm the folder that "qratchet export CAMPAIGN --out DIR" writes',
    );
  if (state.code.logicalQubitCount > MOST_LOGICAL_QUBITS)
    refuse(
      `it has ${state.code.logicalQubitCount} logical qubits, and the limit is ${MOST_LOGICAL_QUBITS}`,
      'Write a protocol in which the logical qubits with no magic are stabilizers, and give it to "qratchet evaluate FILE --protocol P --device D --out DIR"',
    );
  for (const operation of compiled.body) {
    if (operation.kind === 'if')
      refuse(
        'it has an "if"',
        `If that only applies a Pauli to the data, delete it and run "qratchet evaluate FILE --protocol P --device D --out DIR", which finds the Pauli frame. ${SEARCH}`,
      );
    if (operation.kind === 'gate' && !MIRRORED_GATES.includes(operation.name))
      refuse(`its gate ${operation.name} is none of ${MIRRORED_GATES.join(', ')}`);
  }
}

/** The means of I, X, Y and Z on `qubit`, summed over the noiseless shots in which each of `detectors` is 0. */
function noiselessMeans(operations: readonly Operation[], detectors: readonly Parity[], qubit = 0): ArrayLike<number> {
  const output = { qubits: [qubit], target: new Float64Array(4) };
  const channels = twirled(idealChannels(operations));
  return new FaultSimulator({ channels, detectors, observables: [], output }).keptShots().at(0)?.state ?? [0, 0, 0, 0];
}

/** With no noise, and where each of `given` is 0. */
function chanceOfPassing(body: readonly Operation[], given: readonly Parity[], parity: Parity): number {
  return noiselessMeans(body, [...given, parity])[0] / noiselessMeans(body, given)[0];
}

/**
 * The result that the mirror requires of each measurement, by its bit, which is its place in `body`. A random result
 * must be 0, which fixes every parity and the Pauli frame. A fixed result that the circuit does not check is left
 * free, since to require it would add a check.
 */
function requiredResults(body: readonly Operation[], { detectors, frame }: Tracking): Map<number, Parity> {
  const measured = bitsMeasuredIn(body);
  const solved = solveDetectors(detectors, measured)!;
  const required = new Map([...solved].map(([bit, { isInverted }]) => [bit, { bits: [bit], isInverted } as Parity]));
  const isUsed = (bit: number): boolean => [...solved.values(), ...frame].some(({ bits }) => bits.includes(bit));
  const free = measured.filter((bit) => !solved.has(bit)).sort((a, b) => Number(isUsed(b)) - Number(isUsed(a)));
  const given = [...detectors];
  for (const bit of free) {
    const zero = { bits: [bit] };
    const bias = Math.abs(2 * chanceOfPassing(body, given, zero) - 1);
    const result = `a result of qubit ${body[bit].qubits[0]}`;
    if (bias < ROUNDING) {
      given.push(zero);
      required.set(bit, zero);
    } else if (bias < 1 - ROUNDING) refuse(`${result} is unchecked, and is neither fixed nor evenly random`);
    else if (isUsed(bit))
      refuse(
        `a parity or the frame reads ${result} that is fixed with no noise, and is not checked itself`,
        'Make that result a check, and run "qratchet evaluate FILE --protocol P --device D --out DIR" again',
      );
  }
  return required;
}

/** The pulses that take a qubit to |0> from the state in which it is discarded, just before `body[place]`. */
function pulsesToZero(body: readonly Operation[], required: readonly Parity[], qubit: number, place: number): Gate[] {
  const spare = 1 + Math.max(...body.flatMap(({ qubits }) => qubits));
  const moved = body.toSpliced(place, 0, gate('cx', [qubit, spare]), gate('cx', [spare, qubit]));
  const [, x, y, z] = Array.from(noiselessMeans(moved, required, spare)).map((mean, _, [weight]) => mean / weight);
  if (Math.hypot(x, y, z) < 1 - ROUNDING) refuse(`it discards qubit ${qubit} while that is entangled with another`);
  const rotation = rotationOf('u', [-Math.atan2(Math.hypot(x, y), z), 0, -Math.atan2(y, x)]);
  return synthesizePulses(qubit, rotation, { freeStart: false, freeEnd: true }, ROUNDING);
}

/** As long as the operation, on the device's grid of time. */
function waitInPlaceOf(operation: Operation, device: Device): Operation {
  const seconds = durationOf(operation, device);
  const qubits = [operation.qubits[0]] as const;
  if (device.dt === 0) return { kind: 'delay', qubits, duration: seconds, unit: 's' };
  const step = device.timing?.alignment ?? 16;
  return { kind: 'delay', qubits, duration: step * Math.ceil(seconds / device.dt / step - 1e-6), unit: 'dt' };
}

/** Throws InfeasibleError, with the reason, for a preparation that has no mirror circuits. */
export function readForMirror(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
): Mirrorable {
  checkOutline(protocol, compiled, recipe, device);
  const { dataQubits } = compiled;
  const qubits = qubitsUsedBy(compiled);
  const body = compiled.body.map((each, place) => (each.kind === 'measure' ? { ...each, bit: place } : each));
  const byPlace = <Kind extends Parity>(parity: Kind): Kind => ({
    ...parity,
    bits: parity.bits
      .map((bit) => compiled.body.findLastIndex((each) => each.kind === 'measure' && each.bit === bit))
      .filter((place) => place >= 0),
  });
  const { detectors, frame } = trackingOf(compiled, postselectionMask(protocol, recipe));
  const required = requiredResults(body, { detectors: detectors.map(byPlace), frame: frame.map(byPlace) });
  const lastOn = (qubit: number, counts: (operation: Operation) => boolean): number =>
    body.findLastIndex((each) => each.qubits.includes(qubit) && counts(each));
  const acts = ({ kind }: Operation): boolean => kind !== 'barrier' && kind !== 'delay';

  // Once one check is read, others may be certain. So the best readouts come first.
  const ancillas = qubits
    .filter((qubit) => !dataQubits.includes(qubit))
    .sort((a, b) => device.qubits[a].probMeas0Prep1 - device.qubits[b].probMeas0Prep1)
    .map((qubit) => ({
      qubit,
      last: lastOn(qubit, (each) => each.kind === 'measure' || (each.kind === 'gate' && each.qubits.length > 1)),
    }));
  const checked = ancillas.filter(({ last }) => required.has(last));
  const read = new Map([...required].filter(([place]) => !checked.some(({ last }) => last === place)));
  const finalChecks = checked.map(({ qubit, last }): Mirrorable['finalChecks'][number] => {
    const check = required.get(last)!;
    if (chanceOfPassing(body, [...read.values()], check) < 1 - ROUNDING) read.set(last, check);
    return { qubit, value: check.isInverted ? 1 : 0, isRead: read.has(last) };
  });

  const forward: Operation[] = [];
  const reversible: Operation[] = [];
  const toZero = (qubit: number, place: number): Gate[] => pulsesToZero(body, [...required.values()], qubit, place);
  body.forEach((operation, place) => {
    const [qubit] = operation.qubits;
    const finalAt = checked.find((each) => each.qubit === qubit)?.last ?? Infinity;
    const isAwaited = lastOn(qubit, () => true) > place;
    const wait = (): Operation[] => (isAwaited ? [waitInPlaceOf(operation, device)] : []);
    if (acts(operation) && place > finalAt) {
      if (operation.kind === 'reset') forward.push(...wait());
    } else if (operation.kind === 'measure') {
      const flip = required.get(place)?.isInverted ? [gate('x', [qubit])] : [];
      const again = read.has(place) && place < finalAt ? [operation, ...flip] : [];
      forward.push(...flip, ...(again.length > 0 ? again : read.has(place) ? [operation] : wait()));
      reversible.push(...flip, ...again);
    } else {
      forward.push(operation);
      reversible.push(...(operation.kind === 'reset' ? [...toZero(qubit, place), measure(qubit, place)] : [operation]));
    }
    // Nothing checks a spare qubit, so the way back must not do so either.
    for (const spare of operation.qubits) {
      const isSpare = !dataQubits.includes(spare) && !checked.some((each) => each.qubit === spare);
      if (!isSpare || operation.kind === 'reset' || lastOn(spare, acts) !== place) continue;
      if (!device.qubits[spare].gates.reset)
        refuse(
          `it leaves qubit ${spare} unchecked, and ${device.name} has no reset for it`,
          'Measure that qubit into syndrome, and run "qratchet evaluate FILE --protocol P --device D --out DIR" on the placed circuit',
        );
      forward.push(reset(spare));
      reversible.push(...toZero(spare, place + 1));
    }
  });
  return { forward, reversible, qubits, dataQubits, finalChecks };
}
