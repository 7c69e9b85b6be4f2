// A preparation as Stim files, with and without its noise, for other tools to read.
import { bitCountOf, measure, reset } from '../../circuit/circuit.js';
import { layersOf } from '../../circuit/layers.js';
import { StimWriter } from '../../circuit/stim/write.js';
import { CREDIT } from '../../common/format.js';
import { embedOnLattice } from '../../compile/layout/lattice.js';
import { abstractDevice, placesOf } from '../../devices/abstract.js';
import type { Device } from '../../devices/device.js';
import type { Delivered } from '../../sim/detector-circuit.js';
import { firstUnused, twirled } from '../../sim/faults/twirled.js';
import { ratesOn } from '../../sim/layer-rates.js';
import { isLayered } from '../../sim/models.js';
import { addParities, solveDetectors } from '../../sim/parities.js';
import { writeChannels } from '../../sim/stim/write.js';
import type { EncodedState } from '../code/encoded-state.js';
import { judgePrepared, qubitsUsedBy } from '../measurement/delivered.js';
import { type CompiledPreparation, trackingOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { dataNote, describeTracking } from '../preparation/notes.js';
import { placeAsWritten } from '../preparation/on-lattice.js';
import { postselectionMask, preparationOf } from '../preparation/preparation-of.js';
import { preparedCircuitOf } from '../preparation/prepared-circuit.js';
import { bitsMeasuredIn, detectorsOfMask, frameChannels, trackedBy } from '../preparation/tracking.js';
import { readDraft } from '../preparation/validity.js';
import { placementOf } from '../preparation/written.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy, finalCheckOf } from '../recipe.js';
import { writeFinalCheck } from './final-check.js';
import { writeAbstractLayers, writeNativeLayers } from './layers.js';

export interface StimTexts {
  preparation: string;
  noisy: string;
  /** What `noisy` gives under detection, where its noise is the Pauli twirl of a device's. */
  twirled?: Delivered;
}

/** A campaign stores its circuits as OpenQASM, so the files are made from that text: the circuit as it was judged. */
function compiledFrom(protocol: Protocol, recipe: Recipe, acceptance: string, target: Device): CompiledPreparation {
  const { written } = readDraft(acceptance, 'acceptance.qasm', protocol.state.code.dataQubits.length);
  const { registers, body, dataQubits } = written;
  const firstBit = bitCountOf(written) - dataQubits.length;
  const coordinates = preparationOf(protocol, recipe).written?.coordinates;
  return {
    registers,
    body,
    endings: { acceptance: dataQubits.map((qubit, index) => measure(qubit, firstBit + index)) },
    placement: placementOf(written),
    dataQubits,
    encoder: { operations: [], dataQubits },
    poolsRejected: true,
    ...trackedBy(recipe.circuit ? written : { detectors: detectorsOfMask(postselectionMask(protocol, recipe)) }),
    ...((recipe.dynamical_decoupling ?? 'none') !== 'none' && { dt: target.dt }),
    ...(target.lattice && placeAsWritten({ ...written, coordinates }, target)),
  };
}

/** Where the device gives no places: on a square grid with each pair side by side, or failing that in a row. */
function coordinatesFor(compiled: CompiledPreparation): Record<number, readonly number[]> {
  if (compiled.coordinates) return compiled.coordinates;
  const qubits = qubitsUsedBy(compiled);
  const pairs = compiled.body.flatMap((each) =>
    each.kind === 'gate' && each.qubits.length === 2 ? [each.qubits] : [],
  );
  const sites = embedOnLattice(qubits, pairs, abstractDevice('grid'));
  const grid = placesOf('grid');
  const places = qubits.map((qubit, index) => (sites ? grid[sites[qubit]] : [index, 0]));
  const corner = [0, 1].map((axis) => Math.min(...places.map((place) => place[axis])));
  return Object.fromEntries(places.map(([x, y], index) => [qubits[index], [x - corner[0], y - corner[1]]]));
}

/** `writeBody` writes the layers. The checks and the frame end the last of them, and the final check follows its TICK. */
function stimText(
  state: EncodedState,
  compiled: CompiledPreparation,
  heading: string,
  writeBody: (writer: StimWriter) => number,
): string {
  const { body, dataQubits } = compiled;
  const { detectors, frame } = trackingOf(compiled, 0);
  const solved = solveDetectors(detectors, bitsMeasuredIn(body))!;
  // Some tools take a detector to fire when it is 1, whatever it reads without noise.
  const writer = new StimWriter([...solved].flatMap(([bit, { isInverted }]) => (isInverted ? bit : [])));
  writer.comment(`${heading} ${CREDIT}`);
  writer.comment(dataNote(dataQubits));
  for (const [qubit, place] of Object.entries(coordinatesFor(compiled))) writer.coordinates(Number(qubit), place);
  const firstFreeBit = writeBody(writer);
  for (const [bit, parity] of [...solved].sort(([a], [b]) => a - b))
    writer.detector(addParities({ bits: [bit] }, parity).bits);
  writeChannels(
    writer,
    frameChannels(
      frame.map(({ pauli, bits }) => ({ pauli, bits })),
      dataQubits,
    ),
  );
  writer.tick();
  // In a layer, a Pauli that no record controls would be taken for a gate.
  const constant = frame.filter(({ isInverted }) => isInverted).map((update) => ({ ...update, bits: [] }));
  for (const note of describeTracking({ frame: constant }, [])) writer.comment(`qratchet: ${note}`);
  writeChannels(writer, frameChannels(constant, dataQubits));
  writeFinalCheck(writer, state, dataQubits, firstFreeBit);
  return writer.toString();
}

function describeFigures({ yield: kept, logical_infidelity, method, interval }: Delivered): string {
  const how = interval ? `${method}; the error is between ${interval[0]} and ${interval[1]}` : method;
  return `yield ${kept}, logical error ${logical_infidelity} (${how})`;
}

/** `acceptance` is that circuit's OpenQASM. `noiseDevice` is the calibration, without the recipe's assumptions. */
export function toStimTexts(
  protocol: Protocol,
  recipe: Recipe,
  acceptance: string,
  noiseDevice: Device,
  target = noiseDevice,
): StimTexts {
  const { state } = protocol;
  const { noise_model: model } = recipe;
  const compiled = compiledFrom(protocol, recipe, acceptance, target);
  const { body, dataQubits } = compiled;
  const qubits = qubitsUsedBy(compiled);
  const device = restrictNoiseDevice(compiled, assumedBy(recipe, noiseDevice));
  const subject = `${protocol.name.replace(/@.*/, '')} on ${device.name}`;
  const preparation = stimText(
    state,
    compiled,
    `A preparation of ${subject}, with its final check after the last TICK.`,
    (writer) => {
      if (device.lattice) writeAbstractLayers(writer, layersOf(body, dataQubits), dataQubits);
      else writeNativeLayers(writer, body, qubits);
      return bitCountOf(compiled);
    },
  );
  const remark =
    finalCheckOf(recipe) === 'correct' ? ' Its final check detects, where that of the recipe corrects.' : '';
  if (isLayered(model) || (device.lattice && model === 'none')) {
    const rates = isLayered(model) ? ratesOn(device, model) : undefined;
    const noise = rates ? `${model} noise at p = ${rates.twoQubit}` : 'no noise';
    const noisy = stimText(state, compiled, `${subject}, under ${noise}.${remark}`, (writer) => {
      writeAbstractLayers(writer, layersOf(body, dataQubits), dataQubits, rates);
      return bitCountOf(compiled);
    });
    return { preparation, noisy };
  }
  const prepared = preparedCircuitOf(compiled, 0, device, model);
  const figures = judgePrepared(
    state,
    { channels: twirled(prepared.channels), detectors: prepared.detectors, dataQubits },
    'detect',
    0,
  );
  const heading = `${subject}, under the Pauli twirl of ${model} noise: ${describeFigures(figures)}.${remark}`;
  const noisy = stimText(state, compiled, heading, (writer) => {
    const channels = twirled(prepared.traced.map(({ channel }) => channel));
    writer.operations(qubits.map(reset));
    writeChannels(writer, channels);
    return Math.max(bitCountOf(compiled), firstUnused(channels).bit);
  });
  return { preparation, noisy, twirled: figures };
}
