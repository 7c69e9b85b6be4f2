// A Stim file with its noise replaced, layer by layer. A TICK ends a layer, and what follows the last has no noise.
import { reset } from '../../circuit/circuit.js';
import type { Step } from '../../circuit/layer-steps.js';
import type { Layer } from '../../circuit/layers.js';
import { type StimCircuit, type StimStep, startOfLastLayer } from '../../circuit/stim/circuit.js';
import { refuseLine } from '../../circuit/stim/parse.js';
import { InputError } from '../../common/errors.js';
import { idealChannels } from '../channels.js';
import { traceLayers } from '../layer-noise.js';
import type { LayerRates } from '../layer-rates.js';
import type { TracedChannel } from '../trace.js';

/** `operation` is the place of one of the file's steps. */
export type StimChannel = Pick<TracedChannel, 'channel' | 'operation'> & Partial<Pick<TracedChannel, 'source'>>;

const resets = ({ kind, name }: StimStep): boolean => kind === 'reset' || name.startsWith('MR');

/** Any gate is one step, however many of the project's own it takes. */
function layerStep(step: StimStep, place: number, source: string): Step {
  const { kind, name, line, qubits } = step;
  if (kind === 'product' || qubits.length > 2)
    refuseLine(source, line, `This noise has no rule for ${name}. Move it after the last TICK, or write it in gates.`);
  const own = { qubits, operations: [...step.operations], origins: step.operations.map(() => place) };
  if (kind === 'gate') return { kind: qubits.length === 2 ? 'pair' : 'gate', ...own };
  if (kind === 'measure') return { kind, ...own, ...(resets(step) && { resetBasis: 'Z' }) };
  return { kind: kind === 'reset' ? kind : 'frame', ...own };
}

/** A qubit that the file does not reset first gets a reset in the layer before its first use. `unreset` lists those. */
export function withLayerNoise(stim: StimCircuit, rates: LayerRates): { channels: StimChannel[]; unreset: number[] } {
  const { source, steps } = stim;
  const tailStart = startOfLastLayer(stim);
  if (tailStart === 0)
    throw new InputError(`${source} has no TICK, so it has no layers to add noise to. End each layer with a TICK.`);
  const noiseless = (place: number): StimChannel[] =>
    idealChannels(steps[place].operations).map((channel) => ({ channel, operation: place }));

  const constants: StimChannel[] = [];
  const layers: Layer[] = [[], []];
  const started = new Set<number>();
  const unreset: number[] = [];
  let busy = new Set<number>();
  for (const [place, step] of steps.slice(0, tailStart).entries()) {
    if (step.kind === 'tick') {
      layers.push([]);
      busy = new Set();
    } else if (step.kind === 'noise' || step.kind === 'pad') constants.push(...noiseless(place));
    else {
      layers.at(-1)!.push(layerStep(step, place, source));
      for (const qubit of step.kind === 'feedback' ? [] : step.qubits) {
        if (busy.has(qubit))
          refuseLine(source, step.line, `Qubit ${qubit} is used twice in one layer. Put a TICK between the two.`);
        if (!started.has(qubit) && !resets(step)) {
          layers.at(-2)!.unshift({ kind: 'reset', qubits: [qubit], operations: [reset(qubit)], origins: [place] });
          unreset.push(qubit);
        }
        busy.add(qubit);
        started.add(qubit);
      }
    }
  }

  const tail = [...steps.keys()].slice(tailStart);
  const held = [...new Set(tail.flatMap((place) => (steps[place].kind === 'noise' ? [] : steps[place].qubits)))];
  // A qubit that only the tail uses has been idle all along.
  for (const qubit of held.filter((each) => !started.has(each)))
    layers[0].push({ kind: 'frame', qubits: [qubit], operations: [], origins: [tailStart] });
  return {
    channels: [...constants, ...traceLayers(layers.slice(0, -1), rates, held), ...tail.flatMap(noiseless)],
    unreset,
  };
}
