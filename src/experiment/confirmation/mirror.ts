// Mirror circuits, which count a preparation's wrong states: run it, apply a logical Pauli, and run it backwards.
//
// For any state s of k logical qubits, the Paulis P with an odd number of Ys take s to states that are orthogonal to its
// complex conjugate, and their projectors sum to 2^(k-1) times the projector on all of those. So the way back is the
// transposed circuit, which undoes the conjugate state, and all zeros then means a logical error.
import { type Circuit, type Operation, barrier, gate, measure, reset } from '../../circuit/circuit.js';
import { decouple, withoutDecoupling } from '../../circuit/decoupling.js';
import { type Pauli, commutes, letterOn, multiplyPaulis, pauliAt, splitSign } from '../../circuit/pauli.js';
import { durationOf } from '../../circuit/schedule.js';
import type { Random } from '../../common/random.js';
import type { Device } from '../../devices/device.js';
import type { StabilizerCode } from '../code/stabilizer-code.js';
import type { Measurement, OfMirror, ShotEvent } from './events.js';
import { type Mirrorable, TIMES_MEASURED } from './mirrorable.js';
import { type PauliBits, type Step, inverseOf, pauliStep, transposeOf, writeSteps } from './twirl.js';

/** A check that fires is undone on the way back about this often, by relaxation and by faults. */
const POOR_READOUT = 0.01;

const hasOddYs = (pauli: string): boolean => pauli.replace(/[^Y]/g, '').length % 2 === 1;

/** The logical Paulis with an odd number of Ys, such as "IY" and "YZ". */
export function antisymmetricPaulis(logicalQubitCount: number): Pauli[] {
  return Array.from({ length: 4 ** logicalQubitCount }, (_, index) => pauliAt(index, logicalQubitCount)).filter(
    hasOddYs,
  );
}

/** Conjugation negates an operator with an odd number of Ys. This Pauli gives each of the code's its sign again. */
function conjugationPauli({ operators, dataQubits }: StabilizerCode): Pauli {
  const identity = 'I'.repeat(dataQubits.length);
  let free = dataQubits.flatMap((qubit) => [1, 3].map((digit) => pauliAt(digit * 4 ** qubit, identity.length)));
  let found = identity;
  for (const operator of [...operators.stabilizers, ...operators.logical_x, ...operators.logical_z]) {
    const { pauli } = splitSign(operator);
    const pivot = free.find((each) => !commutes(each, pauli))!;
    if (commutes(found, pauli) === hasOddYs(pauli)) found = multiplyPaulis(found, pivot).pauli;
    free = free.map((each) => (commutes(each, pauli) ? each : multiplyPaulis(each, pivot).pauli));
  }
  return found;
}

/** As long as a measurement, on the device's grid of time. */
function waitInPlaceOf(operation: Operation, device: Device): Operation {
  const seconds = durationOf(operation, device);
  const qubits = [operation.qubits[0]] as const;
  if (device.dt === 0) return { kind: 'delay', qubits, duration: seconds, unit: 's' };
  const step = device.timing?.alignment ?? 16;
  return { kind: 'delay', qubits, duration: step * Math.ceil(seconds / device.dt / step - 1e-6), unit: 'dt' };
}

/** The preparation as it is, pulse for pulse, so that its coherent errors count in full. */
function forwardHalf({ body, roles, spareQubits }: Mirrorable, device: Device): Operation[] {
  return body.flatMap((operation, index): Operation[] => {
    const later = body.slice(index + 1).filter(({ qubits }) => qubits.includes(operation.qubits[0]));
    const isLeftOut = operation.kind === 'measure' && TIMES_MEASURED[roles.get(operation.bit)!] === 0;
    const kept = isLeftOut ? (later.length > 0 ? [waitInPlaceOf(operation, device)] : []) : [operation];
    // Nothing checks a spare qubit, so the way back must not do so either.
    const done = spareQubits.filter(({ lastUse }) => lastUse === index);
    return [...kept, ...done.map(({ qubit }) => reset(qubit))];
  });
}

/** The preparation's operations in reverse order, with the gaps decoupled anew, and then a measurement of each qubit. */
function backwardHalf({ body, roles, qubits, dataQubits }: Mirrorable, device: Device): Operation[] {
  const plain = withoutDecoupling(body, device);
  const acting = plain.filter(
    (each) =>
      each.kind === 'gate' || each.kind === 'reset' || (each.kind === 'measure' && roles.get(each.bit) === 'repeated'),
  );
  const reversed = acting
    .flatMap((operation, index): Operation[] => {
      const isOwn = (other: Operation): boolean => other.qubits.includes(operation.qubits[0]);
      const before = acting.slice(0, index).findLast(isOwn);
      if (operation.kind === 'reset') return before === undefined || before.kind === 'measure' ? [] : [operation];
      const isReset = operation.kind === 'measure' && acting.slice(index + 1).find(isOwn)?.kind === 'reset';
      return isReset ? [reset(operation.qubits[0]), operation] : [operation];
    })
    .reverse();
  const readout = qubits.map((qubit, bit) => measure(qubit, body.length + bit));
  if (plain === body) return [...reversed, ...readout];
  // These tell `decouple` that the data hold a state from the start.
  const opening = [...dataQubits.map((qubit) => gate('sx', [qubit])), barrier(qubits)];
  const filled = decouple([...opening, ...reversed], readout, device, 'xx');
  return [...filled.slice(filled.indexOf(opening.at(-1)!) + 1), ...readout];
}

/** Each measurement gets a bit of its own, in order. */
function numbered(operations: readonly Operation[]): Circuit {
  let size = 0;
  const renumbered = operations.map((each) => (each.kind === 'measure' ? { ...each, bit: size++ } : each));
  return { registers: [{ name: 'c', size }], operations: renumbered };
}

export interface MirrorOptions {
  /** How many circuits each Pauli has, and the reference, each with a twirl of its own. */
  twirls: { wrong: number; reference: number };
  /** Whether to add the circuits that tell what misreads of the final checks would add. */
  withChecks: boolean;
  random: Random;
}

export function mirrorCircuits(
  code: StabilizerCode,
  preparation: Mirrorable,
  device: Device,
  { twirls, withChecks, random }: MirrorOptions,
): Measurement<OfMirror<ShotEvent>> {
  const { qubits, dataQubits, roles, finalChecks } = preparation;
  const forward = forwardHalf(preparation, device);
  const backward = backwardHalf(preparation, device);
  const coin = (): boolean => random.below(2) === 1;
  const drawFrame = (): PauliBits => ({ x: coin(), z: coin() });
  // A qubit whose first gate is on a pair has no `sx` yet that could change its frame, so it takes a pulse of its own.
  const startsOnPair = qubits.filter(
    (qubit) =>
      backward.find((each) => each.qubits.includes(qubit) && each.kind === 'gate' && !['rz', 'x'].includes(each.name))
        ?.qubits.length === 2,
  );
  const mirror = (first: readonly Operation[], back: readonly Step[]): Circuit => {
    const flips = startsOnPair.filter(coin).flatMap((qubit) => [gate('x', [qubit]), pauliStep(qubit, 'X')]);
    return numbered([...first, barrier(qubits), ...writeSteps([...flips, ...back], drawFrame)]);
  };

  const circuits: Record<string, Circuit> = {};
  const allZeros = (name: string, count: number, build: () => Circuit): ShotEvent => {
    const names = Array.from({ length: count }, (_, twirl) => `${name}_${twirl}`);
    for (const each of names) circuits[each] = build();
    return { circuits: names, bits: [...Array(circuits[names[0]].registers[0].size).keys()], value: 0 };
  };
  const inverse = backward.flatMap(inverseOf);
  const reference = allZeros('reference', twirls.reference, () => mirror(forward, inverse));
  const conjugation = conjugationPauli(code);
  const afterEachPauli = (prefix: string, count: number, first: readonly Operation[]): ShotEvent[] =>
    antisymmetricPaulis(code.logicalQubitCount).map((logical) => {
      const { pauli } = multiplyPaulis(splitSign(code.logicalOperator(logical)).pauli, conjugation);
      const back = [
        ...dataQubits.map((qubit, index) => pauliStep(qubit, letterOn(pauli, index))),
        ...backward.flatMap(transposeOf),
      ];
      return allZeros(`${prefix}_${logical.toLowerCase()}`, count, () => mirror(first, back));
    });
  const events: OfMirror<ShotEvent> = {
    wrong: afterEachPauli('mirror', twirls.wrong, forward),
    reference,
    covered: [],
    apart: [],
  };
  if (!withChecks || finalChecks.length === 0) return { circuits, events };

  circuits.misread = numbered([
    ...finalChecks.flatMap(({ qubit, value }) => (value === 0 ? gate('x', [qubit]) : [])),
    ...finalChecks.map(({ qubit }) => measure(qubit, 0)),
  ]);
  finalChecks.forEach(({ qubit, bit, value }, place) => {
    const misread = { circuits: ['misread'], bits: [place], value };
    const after = 1 + forward.findLastIndex((each) => each.kind === 'gate' && each.qubits.includes(qubit));
    const flipped = forward.toSpliced(after, 0, gate('x', [qubit]));
    const name = `flip${qubit}`;
    const isCountedApart = roles.get(bit) === 'read' || device.qubits[qubit].probMeas0Prep1 > POOR_READOUT;
    if (isCountedApart) events.apart.push({ misread, wrong: afterEachPauli(name, 1, flipped) });
    else events.covered.push({ misread, undone: allZeros(name, 1, () => mirror(flipped, inverse)) });
  });
  return { circuits, events };
}
