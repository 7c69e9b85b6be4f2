// Lays a circuit out in layers, in the operations of an abstract device: CX, CZ, one-qubit gates, and resets and
// measurements in X or Z. Gates run as late as they can, a reset just before its first gate, and a measurement just
// after its last. Layers count back from the end.
import { AXIS, type Axis } from '../circuit/pauli-gates.js';
import { MAX_WIRES, endSite, siteCount, startSite } from './flips.js';
import type { PauliCircuit, PauliGate } from './pauli-circuit.js';

const { X, Z } = AXIS;

/** Its arrays are by site, and hold until the next circuit is laid out. A reset with its measurement has two sites. */
export class Layout {
  layers = new Int32Array(0);
  /** The layer of the wire's next operation; -1 after the last of a data qubit. */
  nextLayers = new Int32Array(0);
  /** The qubit's own axis in a pair, a reset or a measurement: X or Z. */
  bases = new Uint8Array(0);
  /** 1 where a one-qubit Clifford gate must follow, in the next layer. */
  cliffords = new Uint8Array(0);
  depth = 0;
  cliffordCount = 0;

  /** By wire, going backwards: the first layer that is free, and the site of a measurement that is yet to be placed. */
  private readonly free = new Int32Array(MAX_WIRES);
  private readonly closing = new Int32Array(MAX_WIRES);
  /** At 4 x wire + basis: the axis that the qubit's own X or Z stands for; 0 while nothing has decided that. */
  private readonly frames = new Uint8Array(4 * MAX_WIRES);

  layOut(circuit: PauliCircuit): this {
    const { wires, gates } = circuit;
    const { free, frames } = this;
    if (this.layers.length < siteCount(circuit)) this.grow(2 * siteCount(circuit));
    this.depth = this.cliffordCount = 0;
    for (let wire = 0; wire < wires.length; wire++) {
      free[wire] = 0;
      this.closing[wire] = -1;
      frames[4 * wire + X] = X;
      frames[4 * wire + Z] = Z;
      if (wires[wire].data < 0) this.close(wire, wires[wire].end, endSite(circuit, wire));
    }
    for (let place = gates.length - 1; place >= 0; place--) {
      const { wire, axis, other, otherAxis, rotation, advance } = gates[place];
      if (other >= 0) this.placePair(gates[place], 2 * place);
      else if (rotation >= 0) {
        this.occupy(wire, 2 * place, free[wire] + advance, 0);
        // A quarter turn about its own axis only changes its angle.
        if (frames[4 * wire + Z] === axis) frames[4 * wire + X] = 0;
        else if (frames[4 * wire + X] === axis) frames[4 * wire + Z] = 0;
      } else if (otherAxis === 0) this.placeAlone(wire, axis, 2 * place, advance);
      else {
        this.placeAlone(wire, otherAxis, 2 * place, 0);
        this.close(wire, axis, 2 * place + 1);
      }
    }
    for (let wire = 0; wire < wires.length; wire++) {
      this.placeAlone(wire, wires[wire].start, startSite(circuit, wire), 0);
      this.depth = Math.max(this.depth, free[wire]);
    }
    return this;
  }

  private grow(sites: number): void {
    this.layers = new Int32Array(sites);
    this.nextLayers = new Int32Array(sites);
    this.bases = new Uint8Array(sites);
    this.cliffords = new Uint8Array(sites);
  }

  /** Starts a stretch from the measurement that ends it. */
  private close(wire: number, axis: Axis, site: number): void {
    const basis = axis === Z ? Z : X;
    this.frames[4 * wire + basis] = axis;
    this.frames[4 * wire + (basis ^ X ^ Z)] = 0;
    this.bases[site] = basis;
    this.closing[wire] = site;
    this.free[wire]++;
  }

  /** 1 if the qubit's own `basis` can stand for `axis` only with a one-qubit gate. */
  private cliffordsFor(wire: number, axis: Axis, basis: Axis): number {
    const known = this.frames[4 * wire + basis];
    return known === axis || (known === 0 && this.frames[4 * wire + (basis ^ X ^ Z)] !== axis) ? 0 : 1;
  }

  private occupy(wire: number, site: number, layer: number, cliffords: number): void {
    const closing = this.closing[wire];
    if (closing >= 0) this.layers[closing] = layer - cliffords - 1;
    this.nextLayers[site] = closing >= 0 ? layer - cliffords - 1 : this.free[wire] - 1;
    this.layers[site] = layer;
    this.cliffords[site] = cliffords;
    this.cliffordCount += cliffords;
    this.free[wire] = layer + 1;
    this.closing[wire] = -1;
  }

  private bind(wire: number, axis: Axis, basis: Axis, site: number, layer: number): void {
    const cliffords = this.cliffordsFor(wire, axis, basis);
    if (cliffords) this.frames[4 * wire + (basis ^ X ^ Z)] = 0;
    this.frames[4 * wire + basis] = axis;
    this.bases[site] = basis;
    this.occupy(wire, site, layer, cliffords);
  }

  private placeAlone(wire: number, axis: Axis, site: number, advance: number): void {
    const basis = this.cliffordsFor(wire, axis, Z) > this.cliffordsFor(wire, axis, X) ? X : Z;
    this.bind(wire, axis, basis, site, this.free[wire] + this.cliffordsFor(wire, axis, basis) + advance);
  }

  /** As a CX either way or a CZ: whichever runs latest, and then takes the fewest one-qubit gates. */
  private placePair({ wire, axis, other, otherAxis, advance }: PauliGate, site: number): void {
    let least = 2 ** 30;
    for (let form = 0; form < 3; form++) {
      const cliffords = this.cliffordsFor(wire, axis, form === 1 ? X : Z);
      const otherCliffords = this.cliffordsFor(other, otherAxis, form === 0 ? X : Z);
      const layer = Math.max(this.free[wire] + cliffords, this.free[other] + otherCliffords);
      least = Math.min(least, 16 * layer + 4 * (cliffords + otherCliffords) + form);
      if (cliffords + otherCliffords === 0) break;
    }
    const layer = (least >> 4) + advance;
    this.bind(wire, axis, (least & 3) === 1 ? X : Z, site, layer);
    this.bind(other, otherAxis, (least & 3) === 0 ? X : Z, site + 1, layer);
  }
}
