// What each Pauli fault of a circuit flips, from one pass backwards. The same pass shows whether the circuit is valid.
//
// Flips are two words, and add by exclusive or. The first has a bit for each generator of the specification, which are
// the observables. The second has a bit for each measurement, the last lowest, which are the detectors.
import { AXIS, type Axis } from '../circuit/pauli-gates.js';
import { TwoWordPropagator } from '../sim/faults/propagator.js';
import type { PauliCircuit } from './pauli-circuit.js';
import { MAX_GENERATORS, type Specification } from './specification.js';

export const MAX_MEASUREMENTS = 32;
export const MAX_WIRES = MAX_GENERATORS + MAX_MEASUREMENTS;

/** Flips that are no fault, since they only lead from one random result to another. `pivot` is one bit of `detectors`. */
export interface RandomResult {
  observables: number;
  detectors: number;
  pivot: number;
}

/**
 * A circuit that meets its specification. A site is a place for faults: 2 x place for a gate's `wire` just after it, and
 * one more for its `other` wire, or for the misreading of a measurement. `startSite` and `endSite` follow those.
 */
export interface ValidCircuit extends PauliCircuit {
  /** At `flipsAt`. They are reduced, so that no random result's pivot is set. A misread is an X at its site. */
  flips: Int32Array;
  randomResults: readonly RandomResult[];
}

export const flipsAt = (site: number, axis: Axis): number => 8 * site + 2 * axis;

export const startSite = ({ gates }: PauliCircuit, wire: number): number => 2 * gates.length + wire;

/** That of an ancilla's last measurement. */
export const endSite = (circuit: PauliCircuit, wire: number): number => startSite(circuit, wire) + circuit.wires.length;

export const siteCount = ({ gates, wires }: PauliCircuit): number => 2 * (gates.length + wires.length);

/** The site of a wire just before the gate at `place`. */
export function siteBefore(circuit: PauliCircuit, wire: number, place: number): number {
  for (let earlier = place - 1; earlier >= 0; earlier--) {
    const gate = circuit.gates[earlier];
    if (gate.wire === wire) return 2 * earlier;
    if (gate.other === wire) return 2 * earlier + 1;
  }
  return startSite(circuit, wire);
}

/** Its rows for a wire lie as those of a site do. */
const propagator = new TwoWordPropagator(MAX_WIRES);
const { rows } = propagator;

/** Most circuits live for one move, so their flips are cut from a large block and not allocated one by one. */
const BLOCK_WORDS = 2 ** 17;
let block = new Int32Array(BLOCK_WORDS);
let used = 0;

/** The flips of the stabilizers that resets, measurements and rotations bring in. */
const inputs = new Int32Array(2 * (2 * MAX_WIRES + MAX_GENERATORS));
let inputWords = 0;

/** False if no other input can make up for it. */
function addInput(observables: number, detectors: number): boolean {
  if (detectors === 0) return observables === 0;
  inputs[inputWords++] = observables;
  inputs[inputWords++] = detectors;
  return true;
}

function keepRows(wire: number, site: number): void {
  const to = used + 8 * site;
  const from = 8 * wire;
  const flips = block;
  flips[to + 2] = rows[from + 2];
  flips[to + 3] = rows[from + 3];
  flips[to + 4] = rows[from + 4];
  flips[to + 5] = rows[from + 5];
  flips[to + 6] = rows[from + 6];
  flips[to + 7] = rows[from + 7];
}

function measure(wire: number, axis: Axis, result: number, site: number): void {
  propagator.include(32 + result, wire, axis);
  block[used + flipsAt(site, AXIS.X)] = 0;
  block[used + flipsAt(site, AXIS.X) + 1] = 1 << result;
}

/** Null if some product of the inputs flips observables alone. */
function randomResultsOfInputs(): RandomResult[] | null {
  const known: RandomResult[] = [];
  for (let word = 0; word < inputWords; word += 2) {
    let observables = inputs[word];
    let detectors = inputs[word + 1];
    for (const each of known) {
      if ((detectors & each.pivot) === 0) continue;
      observables ^= each.observables;
      detectors ^= each.detectors;
    }
    if (detectors === 0 && observables !== 0) return null;
    if (detectors === 0) continue;
    const pivot = 1 << (31 - Math.clz32(detectors));
    for (const each of known) {
      if ((each.detectors & pivot) === 0) continue;
      each.observables ^= observables;
      each.detectors ^= detectors;
    }
    known.push({ observables, detectors, pivot });
  }
  return known;
}

/** Null unless the circuit meets the specification, with no more wires and measurements than flips have room for. */
export function validated(circuit: PauliCircuit, { dataCount, flippedBy }: Specification): ValidCircuit | null {
  const { wires, gates } = circuit;
  const words = 8 * siteCount(circuit);
  if (wires.length > MAX_WIRES) return null;
  if (used + words > block.length) {
    block = new Int32Array(Math.max(BLOCK_WORDS, words));
    used = 0;
  }
  inputWords = 0;
  let resultCount = 0;
  rows.fill(0, 0, 8 * wires.length);
  for (let wire = 0; wire < wires.length; wire++) {
    const { data, end } = wires[wire];
    if (data >= 0) for (let axis = 1; axis <= 3; axis++) rows[flipsAt(wire, axis)] = flippedBy[4 * data + axis];
    else if (resultCount === MAX_MEASUREMENTS) return null;
    else measure(wire, end, resultCount++, endSite(circuit, wire));
  }
  for (let place = gates.length - 1; place >= 0; place--) {
    const { wire, axis, other, otherAxis, rotation } = gates[place];
    keepRows(wire, 2 * place);
    if (other >= 0) {
      keepRows(other, 2 * place + 1);
      propagator.controlled(wire, axis, other, otherAxis);
    } else if (rotation >= 0) {
      const reference = 4 * (dataCount + rotation);
      const at = flipsAt(wire, axis);
      if (!addInput(rows[at] ^ flippedBy[reference + AXIS.X], rows[at + 1])) return null;
      propagator.includeAll(0, flippedBy[reference + AXIS.Z], wire, axis);
    } else {
      const at = flipsAt(wire, otherAxis || axis);
      if (resultCount === MAX_MEASUREMENTS || !addInput(rows[at], rows[at + 1])) return null;
      if (otherAxis !== 0) rows.fill(0, 8 * wire, 8 * wire + 8);
      measure(wire, axis, resultCount++, 2 * place + 1);
    }
  }
  for (let wire = 0; wire < wires.length; wire++) {
    keepRows(wire, startSite(circuit, wire));
    const at = flipsAt(wire, wires[wire].start);
    if (!addInput(rows[at], rows[at + 1])) return null;
  }
  const randomResults = randomResultsOfInputs();
  if (!randomResults) return null;
  const flips = block.subarray(used, (used += words));
  for (const { observables, detectors, pivot } of randomResults) {
    const shift = Math.clz32(pivot);
    for (let at = 2; at < words; at += (at & 7) === 6 ? 4 : 2) {
      const isSet = (flips[at + 1] << shift) >> 31;
      flips[at] ^= observables & isSet;
      flips[at + 1] ^= detectors & isSet;
    }
  }
  return { wires, gates, flips, randomResults };
}

/**
 * A basis of the random results that need no postselection: those that negate no rotation, so that a Pauli frame on the
 * data makes up for them. Each has a pivot that is in no other.
 */
export function trackedResults({ randomResults }: ValidCircuit, { referenceMask }: Specification): RandomResult[] {
  const postselected: RandomResult[] = [];
  const tracked: RandomResult[] = [];
  for (const each of randomResults) {
    const rest = { ...each };
    for (const { observables, detectors } of postselected) {
      if ((rest.observables & observables & -observables) === 0) continue;
      rest.observables ^= observables;
      rest.detectors ^= detectors;
    }
    (rest.observables & referenceMask ? postselected : tracked).push(rest);
  }
  return tracked;
}
