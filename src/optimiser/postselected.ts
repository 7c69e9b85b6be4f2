// Any preparation as one whose results are all postselected on 0, with no `if` and no frame. The search finds again which
// results need no postselection.
import { type Conditional, type Gate, type Operation, gate, measure, remapQubits } from '../circuit/circuit.js';
import { isFrame } from '../circuit/layer-steps.js';
import { gatesOfPauli } from '../circuit/pauli.js';
import { bitAt } from '../experiment/code/binary.js';
import type { TrackedCircuit, Tracking } from '../experiment/preparation/tracking.js';
import { idealChannels } from '../sim/channels.js';
import { noiselessShots } from '../sim/faults/noiseless-shots.js';
import { twirled, withBitsMeasuredOnce } from '../sim/faults/twirled.js';
import { parityValue } from '../sim/parities.js';
import { type StepCircuit, toSteps } from './steps.js';

/** With a measurement at the end of each stretch of an ancilla that has none. Those bits count from `firstBit`. */
function withAllMeasured({ body, dataQubits }: TrackedCircuit, firstBit: number): Operation[] {
  const unmeasured = new Set<number>();
  let bit = firstBit;
  const closing = (qubit: number): Operation[] => (unmeasured.delete(qubit) ? [measure(qubit, bit++)] : []);
  const operations = body.flatMap((operation) => {
    const { kind, qubits } = operation;
    if (kind === 'reset') return [...closing(qubits[0]), operation];
    if (kind === 'measure') unmeasured.delete(qubits[0]);
    if (kind === 'gate' && qubits.length > 1) for (const qubit of qubits) unmeasured.add(qubit);
    return kind === 'barrier' || kind === 'delay' ? [] : operation;
  });
  return [...operations, ...[...unmeasured].filter((qubit) => !dataQubits.includes(qubit)).flatMap(closing)];
}

/** The results of one accepted shot with no noise, in the order of the measurements. */
function acceptedResults(operations: readonly Operation[], { detectors }: Tracking, spareBit: number): number[] {
  const channels = twirled(withBitsMeasuredOnce(idealChannels(operations), spareBit));
  const observables = channels.flatMap((each) => (each.kind === 'measure' ? { bits: [each.bit] } : []));
  const [shot] = noiselessShots({ channels, detectors, observables }, true);
  return observables.map((_, place) => bitAt(shot.observables, place));
}

const gatesIn = (branch: readonly Operation[]): Gate[] => branch.filter((each) => each.kind === 'gate');

/** An `if` on one bit that holds Paulis, as gates that the qubit `control` controls. */
function deferred({ value, then, else: otherwise }: Conditional, control: number): Gate[] {
  const ifZero = gatesIn(value === 0 ? then : otherwise);
  const controlled = gatesIn([...then, ...otherwise]).flatMap(({ name, qubits }) => [
    ...(name === 'x' || name === 'y' ? [gate('cx', [control, qubits[0]])] : []),
    ...(name === 'z' || name === 'y' ? [gate('cz', [control, qubits[0]])] : []),
  ]);
  return [...ifZero, ...controlled];
}

/**
 * An `if` on one bit that holds Paulis becomes controlled gates, so that no shot is lost. Any other is taken as in one
 * accepted shot. With `isUnrolled`, as with any such gates, a qubit that is measured or reset goes on as a new one.
 */
export function postselected(circuit: TrackedCircuit, isUnrolled = false): StepCircuit {
  const { body, detectors, frame } = circuit;
  const named = [...body.flatMap((each) => (each.kind === 'measure' ? each.bit : each.kind === 'if' ? each.bits : []))];
  const spareBit = Math.max(-1, ...named, ...[...detectors, ...frame].flatMap(({ bits }) => bits)) + 1;
  const operations = withAllMeasured(circuit, spareBit);
  const results = acceptedResults(operations, circuit, spareBit + operations.length);
  const unrolls = isUnrolled || body.some(({ kind }) => kind === 'if');

  const places: number[] = [];
  let spareQubit = Math.max(...circuit.dataQubits, ...operations.flatMap(({ qubits }) => qubits)) + 1;
  for (let qubit = 0; qubit < spareQubit; qubit++) places.push(qubit);
  const read = new Map<number, { value: number; holder: number }>();
  const valueOf = (bit: number): number => read.get(bit)?.value ?? 0;
  const written: Operation[] = [];
  const last: Operation[] = [];
  for (const given of operations) {
    const operation = remapQubits(given, places);
    const [qubit] = operation.qubits;
    if (operation.kind === 'measure') {
      const value = results.shift()!;
      read.set(operation.bit, { value, holder: qubit });
      const flip = (on: number): Gate[] => (value ? [gate('x', [on])] : []);
      if (unrolls) places[given.qubits[0]] = spareQubit++;
      (unrolls ? last : written).push(...flip(qubit), operation);
      written.push(...flip(places[given.qubits[0]]));
    } else if (operation.kind === 'if') {
      const { bits, value } = operation;
      const control = bits.length === 1 && value <= 1 && isFrame(operation) ? read.get(bits[0]) : undefined;
      const holds = bits.reduce((total, bit, place) => total + valueOf(bit) * 2 ** place, 0) === value;
      written.push(...(control ? deferred(operation, control.holder) : gatesIn(operation[holds ? 'then' : 'else'])));
    } else if (operation.kind === 'reset' && unrolls) places[given.qubits[0]] = spareQubit++;
    else written.push(operation);
  }
  const dataQubits = circuit.dataQubits.map((qubit) => places[qubit]);
  for (const update of frame)
    if (parityValue(update, valueOf) === 1) written.push(...gatesOfPauli(update.pauli, dataQubits));
  return toSteps([...written, ...last], dataQubits);
}
