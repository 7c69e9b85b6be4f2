// A compiled preparation's body in Stim's layers. Each writer leaves its last layer open, for the frame.
import { type Conditional, type Operation, reset } from '../../circuit/circuit.js';
import type { Step } from '../../circuit/layer-steps.js';
import type { Layer } from '../../circuit/layers.js';
import { asPauliGates, gateOfPart } from '../../circuit/pauli-gates.js';
import { statementsOf } from '../../circuit/qasm/write.js';
import type { StimWriter } from '../../circuit/stim/write.js';
import { InputError } from '../../common/errors.js';
import { type Channel, idealChannels, qubitsOfChannel } from '../../sim/channels.js';
import { twirledChannel } from '../../sim/faults/twirled.js';
import { traceEachLayer } from '../../sim/layer-noise.js';
import type { LayerRates } from '../../sim/layer-rates.js';
import { writeChannels } from '../../sim/stim/write.js';

/** The gates of a device that are read back from Stim as they were. */
const PLAIN_GATES = ['sx', 'x', 'rz', 'cx', 'cz'];

function conditionText({ bits, value }: Conditional, writer: StimWriter): string {
  const records = bits.map((bit) => writer.recordOf(bit));
  if (records.includes(undefined)) throw new InputError('An "if" reads a bit that has not been measured.');
  return bits.length === 1 ? `${value === 0 ? '!' : ''}rec[${records[0]}]` : `rec[{${records.join(', ')}}] == ${value}`;
}

/** The note that `readRunNote` reads. */
function noteOperation(writer: StimWriter, operation: Operation): void {
  const textOf = (operations: readonly Operation[]): string =>
    statementsOf(operations, [], '').trim().replaceAll('\n', ' ');
  const statement =
    operation.kind === 'if'
      ? `if (${conditionText(operation, writer)}) { ${textOf(operation.then)} } else { ${textOf(operation.else)} }`
      : textOf([operation]);
  if (statement) writer.comment(`qratchet: run ${statement.replace(' else {  }', '')}`);
}

function skipped(writer: StimWriter, write: () => void): void {
  writer.comment('qratchet: skip from here');
  write();
  writer.comment('qratchet: skip to here');
}

/** What stands for an operation in Stim, an instruction at a time. It may use qubits from `spareQubit` on. */
function spellingOf(operation: Operation, spareQubit: number): Channel[] {
  const parts = operation.kind === 'gate' ? asPauliGates(operation).map(gateOfPart) : [operation];
  const channels = idealChannels(parts).flatMap((channel) => twirledChannel(channel, spareQubit));
  const spares = new Set(channels.flatMap(qubitsOfChannel).filter((qubit) => qubit >= spareQubit));
  return [...idealChannels([...spares].map(reset)), ...channels];
}

/** A calibrated device's own operations, one for each qubit in a layer, after a layer of resets. */
export function writeNativeLayers(writer: StimWriter, body: readonly Operation[], qubits: readonly number[]): void {
  const layers: { noted: Operation[]; plain: Operation[]; spelling: Channel[] }[] = [];
  const layerAt = (level: number): (typeof layers)[number] =>
    (layers[level] ??= { noted: [], plain: [], spelling: [] });
  /** The first free layer of each qubit, and of each bit b at -1 - b. */
  const levels = new Map<number, number>();
  const place = (wires: readonly number[], length: number): number => {
    const level = Math.max(1, ...wires.map((wire) => levels.get(wire) ?? 0));
    for (const wire of wires) levels.set(wire, level + length);
    return level;
  };
  const bitWires = (each: Operation | Channel): number[] =>
    (each.kind === 'measure' ? [each.bit] : each.kind === 'if' ? each.bits : []).map((bit) => -1 - bit);
  layerAt(0).plain.push(...qubits.map(reset));
  for (const operation of body) {
    const wires = [...operation.qubits, ...bitWires(operation)];
    if (
      operation.kind === 'gate' ? PLAIN_GATES.includes(operation.name) : ['measure', 'reset'].includes(operation.kind)
    ) {
      layerAt(place(wires, 1)).plain.push(operation);
      continue;
    }
    // A note follows all else in its layer, so it stands in the layer before its own lines.
    layerAt(place(wires, 0) - 1).noted.push(operation);
    for (const channel of spellingOf(operation, Math.max(...qubits) + 1))
      layerAt(place([...qubitsOfChannel(channel), ...bitWires(channel)], 1)).spelling.push(channel);
  }
  layers.forEach(({ noted, plain, spelling }, level) => {
    if (level > 0) writer.tick();
    writer.operations(plain.toSorted((a, b) => sortingName(a).localeCompare(sortingName(b))));
    if (spelling.length > 0) skipped(writer, () => writeChannels(writer, spelling));
    for (const operation of noted) noteOperation(writer, operation);
  });
}

/** Like instructions share a line. */
function sortingName(operation: Operation): string {
  return operation.kind === 'gate' ? `${operation.name}${String(operation.params)}` : operation.kind;
}

function writeStep(writer: StimWriter, step: Step, misread: number, spareQubit: number): void {
  const { kind, qubits, operations, basis, resetBasis, isInverted } = step;
  const measurement = operations.find((each) => each.kind === 'measure');
  const [first] = operations;
  if (measurement) {
    // Stim's MR resets in the basis that it measures.
    const resets = resetBasis !== undefined;
    writer.measureQubit(qubits[0], measurement.bit, { basis: basis!, resets, isInverted, misread });
    if (resets && resetBasis !== basis) writer.operations([{ kind: 'gate', name: 'h', qubits, params: [] }]);
  } else if (first.kind !== 'if' || (kind === 'frame' && writer.isPlainFeedback(first))) writer.operations(operations);
  else {
    noteOperation(writer, first);
    skipped(writer, () => {
      for (const channel of spellingOf(first, spareQubit)) {
        writer.tick();
        writeChannels(writer, [channel]);
      }
    });
  }
}

/** The layers of an abstract device, with the noise of `rates` if they are given. */
export function writeAbstractLayers(
  writer: StimWriter,
  layers: readonly Layer[],
  dataQubits: readonly number[],
  rates?: LayerRates,
): void {
  const noise = rates && traceEachLayer(layers, rates, dataQubits);
  const spareQubit = Math.max(...layers.flat().flatMap(({ qubits }) => qubits)) + 1;
  const nameOf = ({ kind, basis, operations }: Step): string =>
    `${kind} ${basis} ${kind === 'measure' ? '' : operations.map(sortingName).join()}`;
  layers.forEach((layer, level) => {
    if (level > 0) writer.tick();
    const frames = layer.filter(({ kind }) => kind === 'frame');
    const timed = layer
      .filter(({ kind }) => kind !== 'frame' && kind !== 'wait')
      .sort((a, b) => nameOf(a).localeCompare(nameOf(b)));
    for (const step of timed) writeStep(writer, step, rates?.misread ?? 0, spareQubit);
    const inX = timed.flatMap(({ kind, qubits, basis, resetBasis }) =>
      (kind === 'reset' ? basis : resetBasis) === 'X' ? qubits : [],
    );
    const faults = (noise?.[level] ?? []).flatMap(({ channel, source }) => {
      if (channel.kind !== 'pauli') return [];
      // A wrong reset is traced before the `h` that turns it to X.
      const isTurned = source === 'initialisation' && inX.includes(channel.qubits[0]);
      return isTurned ? { ...channel, chances: [0, 0, 0, channel.chances[1]] } : channel;
    });
    for (const fault of faults.sort((a, b) => String(a.chances).localeCompare(String(b.chances)))) writer.noise(fault);
    for (const step of frames) writeStep(writer, step, 0, spareQubit);
  });
}
