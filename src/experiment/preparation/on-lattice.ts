// A preparation on an abstract device: in layers, and with a place for each qubit.
import type { Operation } from '../../circuit/circuit.js';
import { inLayers, joinLayers, layersAsWritten } from '../../circuit/layers.js';
import { distinct } from '../../common/collections.js';
import { embedOnLattice } from '../../compile/layout/lattice.js';
import { type Lattice, type Place, areNeighbours, isSite, placesOf } from '../../devices/abstract.js';
import type { Device } from '../../devices/device.js';
import type { CompiledPreparation } from './compiled.js';
import { withSimpleGates } from './simple-gates.js';
import { type WrittenCircuit, placementOf } from './written.js';

type OnLattice = Pick<CompiledPreparation, 'body' | 'coordinates'>;

/** `sites` is the device's qubit for each of `qubits`. The places start from (0, 0) where that keeps the lattice's form. */
function coordinatesOf(
  lattice: Lattice,
  qubits: readonly number[],
  sites: readonly number[],
): Pick<OnLattice, 'coordinates'> {
  if (lattice === 'all_to_all') return {};
  const all = placesOf(lattice);
  const places = qubits.map((qubit) => all[sites[qubit]]);
  const period = lattice === 'grid' ? 1 : 4;
  const [left, top] = [0, 1].map(
    (axis) => period * Math.floor(Math.min(...places.map((place) => place[axis])) / period),
  );
  return {
    coordinates: Object.fromEntries(places.map(([x, y], index) => [qubits[index], [x - left, y - top] as const])),
  };
}

/** A body that was compiled for the device, in layers. */
export function placeCompiled(body: readonly Operation[], dataQubits: readonly number[], device: Device): OnLattice {
  const layered = inLayers(withSimpleGates(body), dataQubits);
  const qubits = layered.at(-1)!.qubits;
  return { body: layered, ...coordinatesOf(device.lattice!, qubits, [...device.qubits.keys()]) };
}

/** What lies between barriers on every qubit, as in a circuit that was written out for an abstract device. */
function listsBetweenBarriers(written: WrittenCircuit): Operation[][] {
  const { body } = written;
  const width = placementOf(written).length;
  const ends = body.flatMap(({ kind, qubits }, place) => (kind === 'barrier' && qubits.length === width ? place : []));
  const lists = [...ends, body.length].map((end, index) => body.slice((ends[index - 1] ?? -1) + 1, end));
  return ends.length > 0 ? lists.filter((list) => list.length > 0) : [];
}

/**
 * The circuit with its own layers and its own numbers for qubits, or null if it has no layers or does not fit. It lies
 * at its QUBIT_COORDS if those put each pair side by side, and otherwise wherever it fits.
 */
export function placeAsWritten(written: WrittenCircuit, device: Device): OnLattice | null {
  const lattice = device.lattice!;
  const lists = written.layers ?? listsBetweenBarriers(written);
  const layers = lists.length > 0 ? layersAsWritten(lists, written.dataQubits) : null;
  const gates = layers?.flat().flatMap(({ kind, operations }) => (kind === 'pair' ? operations : [])) ?? [];
  if (!layers || gates.some((each) => each.kind === 'gate' && each.name !== 'cx' && each.name !== 'cz')) return null;
  const body = joinLayers(layers.map((layer) => layer.flatMap((step) => step.operations)));
  const { qubits } = body.at(-1)!;
  const pairs = gates.map((each) => each.qubits);
  const own = (qubit: number): Place => [
    written.coordinates?.[qubit]?.[0] ?? NaN,
    written.coordinates?.[qubit]?.[1] ?? 0,
  ];
  const fitsThere =
    lattice !== 'all_to_all' &&
    qubits.every((qubit) => isSite(lattice, own(qubit))) &&
    distinct(qubits.map(own)).length === qubits.length &&
    pairs.every(([a, b]) => areNeighbours(own(a), own(b)));
  if (fitsThere) return { body, coordinates: Object.fromEntries(qubits.map((qubit) => [qubit, own(qubit)])) };
  const sites = embedOnLattice(qubits, pairs, device);
  return sites && { body, ...coordinatesOf(lattice, qubits, sites) };
}
