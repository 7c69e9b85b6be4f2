// The faults of `uniform` and `si1000` noise, in the layers in which a circuit will be written.
import { AXIS, nextAxis } from '../../circuit/pauli-gates.js';
import type { LayerRates } from '../../sim/layer-rates.js';
import { type ValidCircuit, endSite, flipsAt, startSite } from '../flips.js';
import { Layout } from '../layers.js';
import { isReset } from '../pauli-circuit.js';
import type { FaultModel, SideEffects } from './fault-model.js';
import type { Mechanisms } from './mechanisms.js';

export class LayerFaults implements FaultModel {
  private readonly layout = new Layout();
  /** By layer: the chance of each Pauli on a qubit that waits through all later layers. */
  private waited = new Float64Array(0);
  private readonly single = new Float64Array(4);
  private readonly pair = new Float64Array(16);

  constructor(private readonly rates: LayerRates) {}

  addLocalFaults(circuit: ValidCircuit, mechanisms: Mechanisms): SideEffects {
    const { wires, gates, flips } = circuit;
    const { pair, single, rates } = this;
    const { layers, nextLayers } = this.layout.layOut(circuit);
    const waited = this.sumWaits(circuit);
    mechanisms.reserve(15 * gates.length + 4 * wires.length);
    pair.fill(rates.twoQubit / 15);
    for (let place = 0, site = 0; place < gates.length; place++, site += 2) {
      const gate = gates[place];
      const wait = waited[layers[site]] - waited[nextLayers[site] + 1];
      if (gate.other >= 0) {
        pair[4] = pair[8] = pair[12] = pair[0] + wait;
        pair[1] = pair[2] = pair[3] = pair[0] + waited[layers[site]] - waited[nextLayers[site + 1] + 1];
        mechanisms.addPairs(flips, site, pair);
        continue;
      }
      if (gate.kind === 'measure') this.addMisread(flips, site + 1, mechanisms);
      const own = gate.kind === 'rotation' ? rates.oneQubit : isReset(gate) ? 0 : rates.afterMeasurement;
      single[1] = single[2] = single[3] = wait + own / 3;
      if (isReset(gate)) single[nextAxis(gate.otherAxis)] += rates.wrongReset;
      mechanisms.addSingles(flips, site, single);
    }
    for (let wire = 0; wire < wires.length; wire++) {
      const site = startSite(circuit, wire);
      single[1] = single[2] = single[3] = waited[layers[site]] - waited[nextLayers[site] + 1];
      single[nextAxis(wires[wire].start)] += rates.wrongReset;
      mechanisms.addSingles(flips, site, single);
      if (wires[wire].data < 0) this.addMisread(flips, endSite(circuit, wire), mechanisms);
    }
    return { lostShots: 0, readoutError: 0, cliffordGates: this.layout.cliffordCount };
  }

  private addMisread(flips: Int32Array, site: number, mechanisms: Mechanisms): void {
    const at = flipsAt(site, AXIS.X);
    mechanisms.chances[mechanisms.entryOf(flips[at], flips[at + 1])] += this.rates.misread;
  }

  /** A one-qubit Clifford gate counts as a wait. */
  private sumWaits(circuit: ValidCircuit): Float64Array {
    const { layers, depth } = this.layout;
    const { oneQubit, waiting } = this.rates;
    if (this.waited.length <= depth) this.waited = new Float64Array(2 * depth + 1);
    const waited = this.waited.fill(0, 0, depth + 1);
    if (waiting > 0) {
      circuit.gates.forEach((gate, place) => {
        if (gate.kind === 'measure') waited[layers[2 * place] + 1] = waiting;
        if (isReset(gate)) waited[layers[2 * place + 1] + 1] = waiting;
      });
      circuit.wires.forEach(({ data }, wire) => {
        waited[layers[startSite(circuit, wire)] + 1] = waiting;
        if (data < 0) waited[layers[endSite(circuit, wire)] + 1] = waiting;
      });
    }
    for (let layer = 1; layer <= depth; layer++) waited[layer] = waited[layer - 1] + (oneQubit + waited[layer]) / 3;
    return waited;
  }
}
