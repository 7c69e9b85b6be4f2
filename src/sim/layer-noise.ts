// Pauli noise of one strength p, layer by layer: `uniform` and `si1000`.
import type { Operation } from '../circuit/circuit.js';
import type { Step } from '../circuit/layer-steps.js';
import { type Layer, layersOf } from '../circuit/layers.js';
import type { PauliChannel } from './channels.js';
import { type LayerRates, misreadChannels } from './layer-rates.js';
import type { ErrorSource, TracedChannel } from './trace.js';

function depolarizing(qubits: readonly number[], chance: number): PauliChannel {
  const count = 4 ** qubits.length - 1;
  return { kind: 'pauli', qubits, chances: [0, ...new Array<number>(count).fill(chance / count)] };
}

const SOURCES: Partial<Record<Step['kind'], ErrorSource>> = {
  reset: 'initialisation',
  measure: 'readout',
  gate: 'one_qubit_gates',
  pair: 'two_qubit_gates',
};

/** `isNeeded` says whether anything can still see a qubit after this step. */
function traceStep(step: Step, rates: LayerRates, isNeeded: boolean): TracedChannel[] {
  const { kind, qubits, operations, origins } = step;
  const source = SOURCES[kind] ?? 'waiting';
  const traced = operations.flatMap((each, index): TracedChannel[] => {
    const operation = origins[index];
    const own = misreadChannels([each], rates).map((channel) => ({ channel, source, operation }));
    if (each.kind === 'reset') {
      const channel: PauliChannel = { kind: 'pauli', qubits, chances: [0, rates.wrongReset, 0, 0] };
      return [...own, { channel, source: 'initialisation', operation }];
    }
    if (each.kind !== 'measure' || !isNeeded || step.resetBasis) return own;
    return [...own, { channel: depolarizing(qubits, rates.afterMeasurement), source, operation }];
  });
  const after =
    kind === 'pair'
      ? [depolarizing(qubits, rates.twoQubit)]
      : kind === 'gate'
        ? qubits.map((qubit) => depolarizing([qubit], rates.oneQubit))
        : [];
  return [...traced, ...after.map((channel) => ({ channel, source, operation: origins.at(-1)! }))];
}

/**
 * Noise that nothing can see is left out: that on a qubit before a reset, and after its last measurement, unless it is
 * `held` to the end. An idle qubit's noise is traced to the step that it waits for, or after its last step, to that one.
 */
export function traceEachLayer(
  layers: readonly Layer[],
  rates: LayerRates,
  held: readonly number[] = [],
): TracedChannel[][] {
  const ahead = new Map<number, Step[]>();
  for (const step of layers
    .flat()
    .filter(({ kind }) => kind !== 'wait')
    .reverse())
    for (const qubit of step.qubits) if (!ahead.get(qubit)?.push(step)) ahead.set(qubit, [step]);
  const lastDone = new Map<number, Step>();
  const isNeeded = (qubit: number): boolean => {
    const next = ahead.get(qubit)!.at(-1);
    return next ? next.kind !== 'reset' : held.includes(qubit) || lastDone.get(qubit)!.kind !== 'measure';
  };
  // Two depolarizing channels in a row are one.
  const whileWaiting = rates.oneQubit + rates.waiting - (4 / 3) * rates.oneQubit * rates.waiting;
  return layers.map((layer) => {
    const steps = layer.filter(({ kind }) => kind !== 'wait');
    const busy = new Set(steps.flatMap(({ kind, qubits }) => (kind === 'frame' ? [] : qubits)));
    const chance = steps.some(({ kind }) => kind === 'measure' || kind === 'reset') ? whileWaiting : rates.oneQubit;
    const idle = [...lastDone.keys()]
      .filter((qubit) => !busy.has(qubit) && isNeeded(qubit))
      .map((qubit): TracedChannel => {
        const operation = ahead.get(qubit)!.at(-1)?.origins[0] ?? lastDone.get(qubit)!.origins.at(-1)!;
        return { channel: depolarizing([qubit], chance), source: 'waiting', operation };
      });
    const active = steps.flatMap((step) => {
      for (const qubit of step.qubits) lastDone.set(qubit, ahead.get(qubit)!.pop()!);
      return traceStep(step, rates, isNeeded(step.qubits[0]));
    });
    return [...idle, ...active];
  });
}

export function traceLayers(layers: readonly Layer[], rates: LayerRates, held?: readonly number[]): TracedChannel[] {
  return traceEachLayer(layers, rates, held).flat();
}

/** A body in layers, and an ending that reads single qubits: one measurement each, with its change of basis. */
export function traceLayered(
  operations: readonly Operation[],
  bodyLength: number,
  rates: LayerRates,
): { body: TracedChannel[]; ending: TracedChannel[] } {
  const ending = operations.slice(bodyLength);
  const held = [...new Set(ending.flatMap(({ qubits }) => qubits))];
  return {
    body: traceLayers(layersOf(operations.slice(0, bodyLength), held), rates, held),
    ending: ending.flatMap((each, index) =>
      misreadChannels([each], rates).map((channel) => ({ channel, source: 'readout', operation: bodyLength + index })),
    ),
  };
}
