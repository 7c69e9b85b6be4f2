// Mirror circuits, which count a preparation's wrong states: run it, apply a logical Pauli, and run it backwards.
//
// For any state s of k logical qubits, the Paulis P with an odd number of Ys take s to states that are orthogonal to its
// complex conjugate, and their projectors sum to 2^(k-1) times the projector on all of those. So the way back is the
// transposed circuit, which undoes the conjugate state, and all zeros then means a logical error.
import { type Circuit, type Operation, barrier, gate, measure } from '../../circuit/circuit.js';
import { decouple, withoutDecoupling } from '../../circuit/decoupling.js';
import { type Pauli, commutes, letterOn, multiplyPaulis, pauliAt, splitSign } from '../../circuit/pauli.js';
import type { Random } from '../../common/random.js';
import type { Device } from '../../devices/device.js';
import type { StabilizerCode } from '../code/stabilizer-code.js';
import { bitsMeasuredIn } from '../preparation/tracking.js';
import type { Measurement, OfMirror, ShotEvent } from './events.js';
import type { Mirrorable } from './mirrorable.js';
import { type PauliBits, type Step, inverseOf, pauliStep, transposeOf, writeSteps } from './twirl.js';

/** A check that fires is undone on the way back about this often, by relaxation and by faults. */
const POOR_READOUT = 0.005;
const MISREADS_A_CIRCUIT = 10;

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
  let free = dataQubits.flatMap((qubit) =>
    ['X', 'Z'].map((letter) => letter.padEnd(qubit + 1, 'I').padStart(identity.length, 'I')),
  );
  let found = identity;
  for (const operator of [...operators.stabilizers, ...operators.logical_x, ...operators.logical_z]) {
    const { pauli } = splitSign(operator);
    const pivot = free.find((each) => !commutes(each, pauli))!;
    if (commutes(found, pauli) === hasOddYs(pauli)) found = multiplyPaulis(found, pivot).pauli;
    free = free.map((each) => (commutes(each, pauli) ? each : multiplyPaulis(each, pivot).pauli));
  }
  return found;
}

/** The preparation's operations in reverse order, with the gaps decoupled anew, and then a measurement of each qubit. */
function backwardHalf({ reversible, qubits, dataQubits }: Mirrorable, device: Device): Operation[] {
  const plain = withoutDecoupling(reversible, device);
  const acting = plain.filter(({ kind }) => kind === 'gate' || kind === 'measure');
  // A measurement that no gate precedes or follows would only repeat another, or read a fresh qubit.
  const reversed = acting
    .filter(({ kind, qubits: [qubit] }, index) => {
      if (kind === 'gate') return true;
      const isOwn = (other: Operation): boolean => other.qubits.includes(qubit);
      const isUsedAgain = acting.slice(index + 1).some((other) => isOwn(other) && other.kind === 'gate');
      return acting.slice(0, index).findLast(isOwn)?.kind === 'gate' && (isUsedAgain || dataQubits.includes(qubit));
    })
    .reverse();
  // A schedule makes the measurements of one bit wait for each other.
  const firstBit = 1 + Math.max(-1, ...bitsMeasuredIn(reversed));
  const readout = qubits.map((qubit, index) => measure(qubit, firstBit + index));
  if (plain === reversible) return [...reversed, ...readout];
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
  /** Whether to add the circuits that tell what misreads would add. */
  withChecks: boolean;
  random: Random;
}

export function mirrorCircuits(
  code: StabilizerCode,
  preparation: Mirrorable,
  device: Device,
  { twirls, withChecks, random }: MirrorOptions,
): Measurement<OfMirror<ShotEvent>> {
  const { qubits, dataQubits, forward, finalChecks } = preparation;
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
  if (!withChecks) return { circuits, events };

  // Each qubit is set to the value that fails, and read. A few at a time, so that a rehearsal can list the outcomes.
  const others = qubits.filter((qubit) => !finalChecks.some((check) => check.qubit === qubit));
  const reads = [...finalChecks, ...others.map((qubit) => ({ qubit, value: 0 as const }))];
  const misreads: ShotEvent[] = [];
  for (let first = 0; first < reads.length; first += MISREADS_A_CIRCUIT) {
    const some = reads.slice(first, first + MISREADS_A_CIRCUIT);
    const name = first === 0 ? 'misread' : `misread_${first}`;
    const flips = some.flatMap(({ qubit, value }) => (value === 0 ? gate('x', [qubit]) : []));
    circuits[name] = numbered([...flips, ...some.map(({ qubit }) => measure(qubit, 0))]);
    misreads.push(...some.map(({ value }, bit) => ({ circuits: [name], bits: [bit], value })));
  }
  events.misreads = misreads;
  finalChecks.forEach(({ qubit, isRead }, place) => {
    const misread = misreads[place];
    const after = 1 + forward.findLastIndex((each) => each.kind === 'gate' && each.qubits.includes(qubit));
    const flipped = forward.toSpliced(after, 0, gate('x', [qubit]));
    const name = `flip${qubit}`;
    const isCountedApart = isRead || device.qubits[qubit].probMeas0Prep1 > POOR_READOUT;
    if (isCountedApart) events.apart.push({ misread, wrong: afterEachPauli(name, 1, flipped) });
    else events.covered.push({ misread, undone: allZeros(name, 1, () => mirror(flipped, inverse)) });
  });
  return { circuits, events };
}
