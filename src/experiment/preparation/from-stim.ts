// A preparation in Stim's language. Its noise is dropped, and so is its own final check.
import { type Operation, gate } from '../../circuit/circuit.js';
import { type StimCircuit, type StimStep, operationsOfSteps } from '../../circuit/stim/circuit.js';
import { isNoisy, operationsToRun } from '../../circuit/stim/program.js';
import { readStim } from '../../circuit/stim/read.js';
import { InputError } from '../../common/errors.js';
import type { Parity } from '../../sim/detector-circuit.js';
import { type Note, notesIn, readDataNote, readRunNote, readTrackingNotes } from './notes.js';
import type { FrameUpdate } from './tracking.js';
import { type Draft, describeData, unmeasuredQubits } from './written.js';

/** The measurements that end a final check which decodes: they follow its MPPs, and read observables from fewer qubits. */
function decodedMeasurements({ steps, observables }: StimCircuit): StimStep[] {
  const ending = steps.slice(1 + steps.findLastIndex((step) => isNoisy(step) || ['tick', 'reset'].includes(step.kind)));
  const measurements = ending.slice(1 + ending.findLastIndex(({ kind }) => kind === 'product'));
  const read = measurements.filter(({ kind }) => kind === 'measure');
  const checked = new Set(ending.flatMap(({ kind, qubits }) => (kind === 'product' ? qubits : [])));
  const isObserved = read.every(({ record }) => observables.some(({ bits }) => bits.includes(record!.bit)));
  return isObserved && read.length < checked.size ? read : [];
}

/** Where the final check starts: MPPs, with gates around them, that end the file after its last TICK or its last noise. */
export function startOfTail(circuit: StimCircuit): number {
  const { steps, observables } = circuit;
  const decoded = decodedMeasurements(circuit);
  const last = steps.findLastIndex(
    (step) => !decoded.includes(step) && (isNoisy(step) || ['tick', 'measure', 'reset'].includes(step.kind)),
  );
  const first = steps.findIndex(({ kind }, place) => place > last && kind === 'product');
  if (first < 0) return steps.length;
  const isMarked = last >= 0 && (steps[last].kind === 'tick' || steps[last].kind === 'noise');
  const isObserved = observables.some(({ bits }) => bits.some((bit) => bit >= steps[first].record!.bit));
  if (!isMarked) return isObserved ? first : steps.length;
  // Gates before the first MPP turn what it measures, unless they are a last layer of the preparation.
  const isPair = ({ kind, qubits }: StimStep): boolean => kind === 'gate' && qubits.length > 1;
  if (steps.slice(last + 1, first).some(isPair) && !steps.slice(first).some(isPair)) return first;
  return steps.findIndex(({ kind }, place) => place > last && kind !== 'feedback');
}

/** The steps that a device runs. A herald of noise reads 0, and a padded record its constant. */
function withoutNoise(steps: readonly StimStep[]): StimStep[] {
  const constants = new Map(
    steps.flatMap(({ kind, record }) =>
      record && (kind === 'noise' || kind === 'pad') ? [[record.bit, record.isInverted]] : [],
    ),
  );
  return steps.flatMap((step): StimStep[] => {
    const [first] = step.operations;
    if (step.kind === 'noise' || step.kind === 'pad') return [];
    if (first?.kind !== 'if' || !constants.has(first.bits[0])) return [step];
    return constants.get(first.bits[0]) ? [{ ...step, kind: 'gate', operations: first.then }] : [];
  });
}

/** A "!" costs a device nothing, since software inverts the result. So the bit is what the qubit reads. */
function withoutInversions(steps: readonly StimStep[], inverted: ReadonlySet<number>): StimStep[] {
  return steps.map((step) => {
    const { operations, record } = step;
    const [first] = operations;
    if (first?.kind === 'if' && inverted.has(first.bits[0])) return { ...step, operations: [{ ...first, value: 0 }] };
    if (!record?.isInverted) return step;
    const at = operations.findIndex(({ kind }) => kind === 'measure');
    return { ...step, operations: operations.filter((_, place) => Math.abs(place - at) !== 1) };
  });
}

/** Each operation that a note gives becomes a step, and the lines that spell it in Stim are left out. */
function withRunNotes(steps: readonly StimStep[], notes: readonly Note[], bitCount: number): StimStep[] {
  const waiting = notes.filter(({ word }) => word === 'run' || word === 'skip').reverse();
  const result: StimStep[] = [];
  let isSkipping = false;
  const readNotesBefore = (line: number): void => {
    while (waiting.length > 0 && waiting.at(-1)!.line < line) {
      const note = waiting.pop()!;
      if (note.word === 'skip') isSkipping = note.rest === 'from here';
      const operations = note.word === 'run' ? readRunNote(note, bitCount) : [];
      const qubits = operations.flatMap((each) => each.qubits);
      if (qubits.length > 0) result.push({ kind: 'gate', name: note.word, line: note.line, qubits, operations });
    }
  };
  for (const step of steps) {
    readNotesBefore(step.line);
    if (!isSkipping) result.push(step);
  }
  readNotesBefore(Infinity);
  return result;
}

/** With no `count`, as many as there seem to be. */
function findData(
  body: readonly StimStep[],
  tail: readonly StimStep[],
  count: number | null,
  source: string,
): number[] {
  const rising = (qubits: readonly number[]): number[] => [...new Set(qubits)].sort((a, b) => a - b);
  const checked = rising(tail.flatMap(({ kind, qubits }) => (kind === 'product' ? qubits : [])));
  if (count === null ? checked.length > 0 : checked.length === count) return checked;
  const operations = [...operationsWithoutProducts(body), ...checked.map((qubit) => gate('id', [qubit]))];
  return unmeasuredQubits(operations, count, (problem) => {
    throw new InputError(`${source} ${problem}`);
  });
}

/** A measured product leaves its qubits unmeasured, and a measured qubit stays so until something else acts on it. */
function operationsWithoutProducts(steps: readonly StimStep[]): Operation[] {
  return steps.flatMap(({ kind, qubits, operations }) => {
    if (kind === 'product') return qubits.map((qubit) => gate('id', [qubit]));
    return kind === 'measure' ? operations.filter((each) => each.kind === 'measure') : operations;
  });
}

/**
 * Takes out the controlled Paulis that nothing follows, which are the frame, and with no final check, any last
 * measurement of the data, which is their readout.
 */
function splitEnding(
  steps: readonly StimStep[],
  dataQubits: readonly number[],
  hasTail: boolean,
): { kept: StimStep[]; frame: FrameUpdate[] } {
  const busy = new Set<number>();
  const frame: FrameUpdate[] = [];
  const kept = steps.toReversed().filter(({ kind, name, qubits, operations: [first] }) => {
    const index = dataQubits.indexOf(qubits[0]);
    const isLast = !busy.has(qubits[0]);
    if (isLast && kind === 'measure' && index >= 0 && !hasTail) return false;
    if (isLast && kind === 'feedback' && first.kind === 'if' && first.then[0].kind === 'gate') {
      const pauli = first.then[0].name
        .toUpperCase()
        .padEnd(index + 1, 'I')
        .padStart(dataQubits.length, 'I');
      if (index >= 0) frame.unshift({ pauli, bits: first.bits, isInverted: first.value === 0 });
      return false;
    }
    if (name !== 'I') for (const qubit of qubits) busy.add(qubit);
    return true;
  });
  return { kept: kept.reverse(), frame };
}

function layersOf(steps: readonly StimStep[]): Operation[][] {
  const layers: Operation[][] = [[]];
  for (const { kind, operations } of steps) {
    if (kind === 'tick') layers.push([]);
    else layers.at(-1)!.push(...operations);
  }
  return layers.at(-1)!.length > 0 ? layers : layers.slice(0, -1);
}

/** With no `dataQubitCount`, the data are as many as the file seems to have, which may be none. */
export function draftOfStim(text: string, source: string, dataQubitCount: number | null): Draft {
  const stim = readStim(text, source);
  const notes = notesIn(text, source);
  const cut = startOfTail(stim);
  const tail = stim.steps.slice(cut);
  const own = withoutNoise(stim.steps.slice(0, cut));
  const inverted = new Set(own.flatMap(({ record }) => (record?.isInverted ? record.bit : [])));
  const steps = withRunNotes(withoutInversions(own, inverted), notes, stim.bitCount);
  const stated = readDataNote(notes, dataQubitCount);
  const dataQubits = stated ?? findData(steps, tail, dataQubitCount, source);
  const { kept, frame } = splitEnding(steps, dataQubits, tail.length > 0);
  const body = operationsToRun(kept);
  const recordsOf = (some: readonly StimStep[]): Set<number> =>
    new Set(some.flatMap(({ record }) => record?.bit ?? []));
  const measured = recordsOf(kept);
  const late = recordsOf([...steps, ...tail].filter(({ record }) => record && !measured.has(record.bit)));
  if ([...frame, ...body].some((each) => 'bits' in each && each.bits.some((bit) => late.has(bit))))
    throw new InputError(`${source}: a Pauli depends on the last measurement of a data qubit, which is its readout.`);
  const isLate = ({ bits }: { bits: readonly number[] }): boolean => bits.some((bit) => late.has(bit));
  const checkOf = ({ bits }: Parity): Parity => ({
    bits: bits.filter((bit) => measured.has(bit)),
    isInverted: bits.filter((bit) => inverted.has(bit)).length % 2 === 1,
  });
  const inTail = recordsOf(tail);
  const parities = [...stim.detectors, ...stim.observables].filter(({ bits }) => bits.some((bit) => inTail.has(bit)));
  return {
    written: {
      registers: [
        { name: 'm', size: stim.bitCount },
        { name: 'readout', size: dataQubits.length },
      ],
      body,
      dataQubits,
      detectors: stim.detectors.filter((each) => !isLate(each)).map(checkOf),
      frame: [...frame, ...readTrackingNotes(notes, [], dataQubits.length).frame],
      ...(kept.some(({ kind }) => kind === 'tick') && { layers: layersOf(kept) }),
      ...(stim.coordinates.size > 0 && { coordinates: Object.fromEntries(stim.coordinates) }),
    },
    unsaid: stim.detectors.length > 0 ? 'signs' : 'checks',
    ...(tail.length > 0 && {
      tail: { operations: operationsOfSteps(tail), parities: parities.map(({ bits }) => ({ bits })) },
    }),
    assumed: [
      ...(stated ? [] : [describeData(dataQubits)]),
      ...(tail.length > 0 ? [`From line ${tail[0].line} on it is taken as a final check, and is not run.`] : []),
    ],
    warnings: [...stim.warnings],
  };
}
