// A preparation in Stim's language. Its noise is dropped, and so is its own final check.
import { type Operation, gate } from '../../circuit/circuit.js';
import { type StimCircuit, type StimStep, operationsOfSteps } from '../../circuit/stim/circuit.js';
import { outOfZ } from '../../circuit/stim/gates.js';
import { readStim } from '../../circuit/stim/read.js';
import { InputError } from '../../common/errors.js';
import { type Note, notesIn, readDataNote, readRunNote } from './notes.js';
import type { FrameUpdate } from './tracking.js';
import { type Draft, describeData, unmeasuredQubits } from './written.js';

const isNoisy = ({ kind, noise, record }: StimStep): boolean =>
  (kind === 'noise' && noise!.chances.some((chance, pauli) => pauli > 0 && chance > 0)) || (record?.misread ?? 0) > 0;

/** Where the final check starts: MPPs, with gates around them, that end the file after its last TICK or its last noise. */
function startOfTail({ steps, observables }: StimCircuit): number {
  const last = steps.findLastIndex((step) => isNoisy(step) || ['tick', 'measure', 'reset'].includes(step.kind));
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

/** Each note that says what the device runs becomes a step, in place of the lines that it stands for. */
function withRunNotes(steps: readonly StimStep[], notes: readonly Note[], bitCount: number): StimStep[] {
  return notes.reduce((known, note) => {
    const run = readRunNote(note, bitCount);
    if (!run) return known;
    const { operations, lines } = run;
    const qubits = operations.flatMap((each) => each.qubits);
    const before = known.filter(({ line }) => line < note.line);
    const after = known.filter(({ line }) => line > note.line + lines);
    return [...before, { kind: 'gate', name: NOTED, line: note.line, qubits, operations }, ...after];
  }, steps as StimStep[]);
}

const NOTED = 'note';

function findData(body: readonly StimStep[], tail: readonly StimStep[], count: number, source: string): number[] {
  const rising = (qubits: readonly number[]): number[] => [...new Set(qubits)].sort((a, b) => a - b);
  const checked = rising(tail.flatMap(({ kind, qubits }) => (kind === 'product' ? qubits : [])));
  if (checked.length === count) return checked;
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
 * Takes out the controlled Paulis that nothing follows, which are the frame, and any last measurement of the data, which
 * is their readout.
 */
function splitEnding(
  steps: readonly StimStep[],
  dataQubits: readonly number[],
): { kept: StimStep[]; frame: FrameUpdate[] } {
  const busy = new Set<number>();
  const frame: FrameUpdate[] = [];
  const kept = steps.toReversed().filter(({ kind, name, qubits, operations: [first] }) => {
    const index = dataQubits.indexOf(qubits[0]);
    const isLast = !busy.has(qubits[0]);
    if (isLast && kind === 'measure' && index >= 0) return false;
    if (isLast && kind === 'feedback' && first.kind === 'if' && first.then[0].kind === 'gate') {
      const pauli = first.then[0].name
        .toUpperCase()
        .padEnd(index + 1, 'I')
        .padStart(dataQubits.length, 'I');
      if (index >= 0) frame.unshift({ pauli, bits: first.bits });
      return false;
    }
    if (name !== 'I') for (const qubit of qubits) busy.add(qubit);
    return true;
  });
  return { kept: kept.reverse(), frame };
}

/** Qubits start in |0>, so a first reset is not run. Nor is what a measurement does to a qubit that is then done with. */
function operationsToRun(steps: readonly StimStep[]): Operation[] {
  const started = new Set<number>();
  return steps.flatMap((step, place) => {
    const { kind, qubits, operations, factors } = step;
    const isFirst = !started.has(qubits[0]);
    for (const qubit of qubits) started.add(qubit);
    if (kind === 'reset' && isFirst) return outOfZ(factors![0]);
    if (kind !== 'measure') return operations;
    const next = steps.find((later, at) => at > place && later.qubits.includes(qubits[0]));
    if (next && next.kind !== 'reset') return operations;
    return operations.slice(0, operations.findIndex((each) => each.kind === 'measure') + 1);
  });
}

function layersOf(steps: readonly StimStep[]): Operation[][] {
  const layers: Operation[][] = [[]];
  for (const { kind, operations } of steps) {
    if (kind === 'tick') layers.push([]);
    else layers.at(-1)!.push(...operations);
  }
  return layers.at(-1)!.length > 0 ? layers : layers.slice(0, -1);
}

export function draftOfStim(text: string, source: string, dataQubitCount: number): Draft {
  const stim = readStim(text, source);
  const notes = notesIn(text, source);
  const cut = startOfTail(stim);
  const tail = stim.steps.slice(cut);
  const steps = withRunNotes(withoutNoise(stim.steps.slice(0, cut)), notes, stim.bitCount);
  const stated = readDataNote(notes, dataQubitCount);
  const dataQubits = stated ?? findData(steps, tail, dataQubitCount, source);
  const { kept, frame } = splitEnding(steps, dataQubits);
  const body = operationsToRun(kept);
  const recordsOf = (some: readonly StimStep[]): Set<number> =>
    new Set(some.flatMap(({ record }) => record?.bit ?? []));
  const measured = recordsOf(kept);
  const late = recordsOf([...steps, ...tail].filter(({ record }) => record && !measured.has(record.bit)));
  if ([...frame, ...body].some((each) => 'bits' in each && each.bits.some((bit) => late.has(bit))))
    throw new InputError(`${source}: a Pauli depends on the last measurement of a data qubit, which is its readout.`);
  const isLate = ({ bits }: { bits: readonly number[] }): boolean => bits.some((bit) => late.has(bit));
  const inTail = recordsOf(tail);
  const parities = [...stim.detectors, ...stim.observables].filter(({ bits }) => bits.some((bit) => inTail.has(bit)));
  return {
    written: {
      registers: [
        { name: 'm', size: stim.bitCount },
        { name: 'readout', size: dataQubitCount },
      ],
      body,
      dataQubits,
      detectors: stim.detectors
        .filter((each) => !isLate(each))
        .map(({ bits }) => ({ bits: bits.filter((bit) => measured.has(bit)) })),
      frame,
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
