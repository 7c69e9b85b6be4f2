// Puts a circuit's steps in layers, in each of which a qubit does one thing at most.
import { LAYER_SECONDS } from '../devices/abstract.js';
import { type Operation, barrier, reset } from './circuit.js';
import { type Step, isFrame, stepsOf } from './layer-steps.js';

export type Layer = Step[];

const lengthOf = ({ kind }: Step): number => (kind === 'frame' || kind === 'barrier' ? 0 : 1);

/** A first reset in Z that was added needs no place of its own among the barriers: it goes before its qubit's first use. */
const isFloating = ({ isAdded, basis }: Step): boolean => isAdded === true && basis === 'Z';

/** For each step, the earlier ones that it must follow: by its qubits, and by the bits that it writes or reads. */
function predecessorsOf(steps: readonly Step[]): number[][] {
  const last = new Map<number, number>();
  return steps.map(({ qubits, operations }, index) => {
    const bits = operations.flatMap((each) =>
      each.kind === 'measure' ? each.bit : each.kind === 'if' ? each.bits : [],
    );
    const wires = [...qubits, ...bits.map((bit) => -1 - bit)];
    const earlier = wires.flatMap((wire) => last.get(wire) ?? []);
    for (const wire of wires) last.set(wire, index);
    return earlier;
  });
}

/**
 * The layer of each step, in as few layers as can be. A qubit gathers noise from its reset to its measurement, and a check
 * sees only what came before it. So gates and resets are as late as they can be, and measurements as early.
 */
function startsOf(steps: readonly Step[]): number[] {
  const predecessors = predecessorsOf(steps);
  const latest = steps.map((step) => -lengthOf(step));
  for (let index = steps.length - 1; index >= 0; index--) {
    for (const earlier of predecessors[index])
      latest[earlier] = Math.min(latest[earlier], latest[index] - lengthOf(steps[earlier]));
  }
  const first = latest.reduce((least, start) => Math.min(least, start), 0);
  const starts: number[] = [];
  steps.forEach((step, index) => {
    const ends = predecessors[index].map((earlier) => starts[earlier] + lengthOf(steps[earlier]));
    starts.push(step.kind === 'measure' || lengthOf(step) === 0 ? Math.max(0, ...ends) : latest[index] - first);
  });
  return starts;
}

/**
 * The circuit in layers. Nothing moves across a barrier, so one that has a barrier after each layer keeps those layers.
 * Each qubit starts with a reset, as do the `held` ones, even if nothing acts on them. A frame ends the layer before it.
 */
export function layersOf(operations: readonly Operation[], held: readonly number[] = []): Layer[] {
  const all = stepsOf(operations);
  const steps = all.filter((step) => !isFloating(step));
  const starts = startsOf(steps);
  const timed = steps
    .map((step, index) => ({ step, start: starts[index] }))
    .filter(({ step }) => step.kind !== 'barrier');
  const end = timed.reduce((most, { step, start }) => Math.max(most, start + lengthOf(step)), 0);
  const untouched = held
    .filter((qubit) => !all.some(({ kind, qubits }) => kind === 'reset' && qubits[0] === qubit))
    .map((qubit): Step => {
      const origins = [Math.max(0, operations.length - 1)];
      return { kind: 'reset', qubits: [qubit], operations: [reset(qubit)], origins, basis: 'Z', isAdded: true };
    });
  const resets = [...all.filter(isFloating), ...untouched].map((step) => {
    const use = timed.find((each) => each.step.kind !== 'wait' && each.step.qubits.includes(step.qubits[0]));
    return { step, start: (use?.start ?? end) - 1 };
  });
  const layerOf = ({ step, start }: (typeof timed)[number]): number => start + lengthOf(step) - 1;
  const placed = [...resets, ...timed].sort((a, b) => lengthOf(b.step) - lengthOf(a.step));
  const first = placed.reduce((least, each) => Math.min(least, layerOf(each)), 0);
  const layers = Array.from({ length: end - first }, (): Layer => []);
  for (const each of placed) layers[layerOf(each) - first].push(each.step);
  return layers;
}

/** Each list of operations, and after it a barrier on every qubit. Where a list is empty the qubits wait. */
export function joinLayers(layers: readonly (readonly Operation[])[]): Operation[] {
  const qubits = [...new Set(layers.flat().flatMap((each) => each.qubits))].sort((a, b) => a - b);
  const wait: Operation = { kind: 'delay', qubits: [qubits[0]], duration: LAYER_SECONDS, unit: 's' };
  const isEmpty = (layer: readonly Operation[]): boolean =>
    layer.every((each) => each.kind === 'barrier' || isFrame(each));
  return layers.flatMap((layer) => [...layer, ...(isEmpty(layer) ? [wait] : []), barrier(qubits)]);
}

/** The circuit with its first resets written in, and a barrier after each layer. */
export function inLayers(operations: readonly Operation[], held: readonly number[] = []): Operation[] {
  return joinLayers(layersOf(operations, held).map((layer) => layer.flatMap((step) => step.operations)));
}

/** The layers of lists that are one layer each, or null if any needs more. A first layer of resets may be added. */
export function layersAsWritten(
  lists: readonly (readonly Operation[])[],
  held: readonly number[] = [],
): Layer[] | null {
  const operations = joinLayers(lists);
  const steps = stepsOf(operations).filter((step) => !isFloating(step));
  return startsOf(steps).at(-1) === lists.length ? layersOf(operations, held) : null;
}
