// The faults of `realistic` that reach past one operation: a gate's fault on a neighbour, ZZ, and leakage.
import { AXIS } from '../../circuit/pauli-gates.js';
import { MAX_WIRES, type ValidCircuit, flipsAt } from '../flips.js';
import { isReset } from '../pauli-circuit.js';
import type { DeviceNoise } from './device-noise.js';
import type { Mechanisms } from './mechanisms.js';

/** Times closer than this are equal. */
const TICK = 1e-12;

/** Each two-qubit gate's sites, with the wait that follows. Times are in seconds before the end. */
export class Timeline {
  starts = new Float64Array(0);
  ends = new Float64Array(0);
  /** When ZZ starts to build up, about which axis, and the length of the wait if it is decoupled, or else Infinity. */
  zzFrom = new Float64Array(0);
  zAxes = new Uint8Array(0);
  echoed = new Float64Array(0);
  /** Each wire's first site, and each site's next on its wire; -1 for none. */
  readonly firsts = new Int32Array(MAX_WIRES);
  nexts = new Int32Array(0);

  clear(siteCount: number): void {
    this.firsts.fill(-1);
    if (this.nexts.length >= siteCount) return;
    for (const name of ['starts', 'ends', 'zzFrom', 'echoed'] as const) this[name] = new Float64Array(2 * siteCount);
    this.nexts = new Int32Array(2 * siteCount);
    this.zAxes = new Uint8Array(2 * siteCount);
  }

  /** Sites are added from the last to the first. */
  add(wire: number, site: number): number {
    this.nexts[site] = this.firsts[wire];
    return (this.firsts[wire] = site);
  }
}

/** Of the flips that a leak can make unseen, at most 2 to this power are listed. */
const MOST_LEAK_BITS = 6;

export class CorrelatedFaults {
  /** By qubit: 1 more than its wire, or 0. */
  private readonly wireAt: Int32Array;
  /** The flips that a leaked qubit may make: a basis of those that flip detectors, and of those that flip none. */
  private readonly seen = new Int32Array(2 * 32);
  private readonly unseen = new Int32Array(32);
  private seenCount = 0;
  private unseenCount = 0;
  /** Those of the call that is under way. */
  private circuit!: ValidCircuit;
  private mechanisms!: Mechanisms;

  constructor(
    private readonly noise: DeviceNoise,
    private readonly timeline: Timeline,
  ) {
    this.wireAt = new Int32Array(noise.qubits.length);
  }

  add(circuit: ValidCircuit, mechanisms: Mechanisms): void {
    this.circuit = circuit;
    this.mechanisms = mechanisms;
    const { wires } = circuit;
    const { wireAt, noise } = this;
    for (let wire = 0; wire < wires.length; wire++) wireAt[wires[wire].qubit] = wire + 1;
    for (let wire = 0; wire < wires.length; wire++) {
      for (const { qubit, zzRate } of noise.qubits[wires[wire].qubit]!.neighbours) {
        const neighbour = wireAt[qubit] - 1;
        if (neighbour >= 0) this.addNeighbourFaults(wire, neighbour);
        if (neighbour > wire && zzRate !== 0) this.addZz(wire, neighbour, zzRate);
      }
      if (wires[wire].data >= 0) this.addLeaks(wire);
    }
    for (const { qubit } of wires) wireAt[qubit] = 0;
  }

  /** Each gate of `wire` may depolarize its pair together with the neighbour, if that is in use. */
  private addNeighbourFaults(wire: number, neighbour: number): void {
    const { mechanisms } = this;
    const { wires, gates, flips } = this.circuit;
    const { starts, ends, firsts, nexts } = this.timeline;
    const { qubits, couplers } = this.noise;
    const { pulseSeconds } = qubits[wires[neighbour].qubit]!;
    let beside = firsts[neighbour];
    for (let site = firsts[wire]; site >= 0 && beside >= 0; site = nexts[site]) {
      const gate = gates[site >> 1];
      if (gate.wire === neighbour || gate.other === neighbour) continue;
      while (nexts[beside] >= 0 && starts[nexts[beside]] > starts[site] - TICK) beside = nexts[beside];
      if (starts[beside] + pulseSeconds < starts[site]) continue;
      if (nexts[beside] < 0 && wires[neighbour].data < 0 && ends[beside] - pulseSeconds > starts[site] - TICK) return;
      const chance = couplers[wires[gate.wire].qubit * qubits.length + wires[gate.other].qubit]!.neighbourFault;
      if (chance === 0) continue;
      mechanisms.reserve(64);
      const { chances } = mechanisms;
      for (let pauli = 0; pauli < 16; pauli++) {
        const first = flipsAt(site & ~1, pauli >> 2);
        const second = flipsAt(site | 1, pauli & 3);
        const observables = flips[first] ^ flips[second];
        const detectors = flips[first + 1] ^ flips[second + 1];
        for (let at = flipsAt(beside, 0); at < flipsAt(beside + 1, 0); at += 2)
          chances[mechanisms.entryOf(observables ^ flips[at], detectors ^ flips[at + 1])] += chance;
      }
    }
  }

  /** The angles of stretches that follow each other add up, for as long as they flip the same. */
  private addZz(wire: number, neighbour: number, rate: number): void {
    const { mechanisms } = this;
    const { flips } = this.circuit;
    const { zzFrom, ends, zAxes, echoed, firsts, nexts } = this.timeline;
    let seconds = 0;
    let lastEntry = 0;
    for (let own = firsts[wire], beside = firsts[neighbour]; own >= 0 && beside >= 0;) {
      // A gate's published error holds the ZZ of its own pair.
      const from = own >> 1 === beside >> 1 ? 0 : Math.min(zzFrom[own], zzFrom[beside]);
      const whole = from - Math.max(ends[own], ends[beside]);
      // Echoes cancel it over a whole wait, or over two that coincide. Otherwise about this much is left.
      const shorter = Math.min(echoed[own], echoed[beside]);
      const longer = Math.max(echoed[own], echoed[beside]);
      const left = longer < Infinity ? (shorter + longer) / 2 - whole : Math.min(shorter - whole, shorter / 4);
      const overlap = Math.min(whole, left);
      if (overlap > TICK) {
        const first = flipsAt(own, zAxes[own]);
        const second = flipsAt(beside, zAxes[beside]);
        mechanisms.reserve(3);
        const entry = mechanisms.entryOf(flips[first] ^ flips[second], flips[first + 1] ^ flips[second + 1]);
        if (entry !== lastEntry) seconds = 0;
        const chance = (overlap * (overlap + 2 * seconds) * rate * rate) / 16;
        mechanisms.chances[entry] += chance;
        mechanisms.chances[mechanisms.entryOf(flips[first], flips[first + 1])] += chance;
        mechanisms.chances[mechanisms.entryOf(flips[second], flips[second + 1])] += chance;
        seconds += overlap;
        lastEntry = entry;
      }
      if (ends[own] > ends[beside]) own = nexts[own];
      else beside = nexts[beside];
    }
  }

  /**
   * A leaked qubit acts as any Pauli after each of its later gates, so its flips are even over the span of those. An
   * ancilla then reads 1, so only a qubit that ends as data matters, and only flips that no measurement sees.
   */
  private addLeaks(wire: number): void {
    const { mechanisms } = this;
    const { wires, gates, flips } = this.circuit;
    const { qubits, couplers } = this.noise;
    this.seenCount = this.unseenCount = 0;
    let isLast = true;
    for (let place = gates.length - 1; place >= 0; place--) {
      const gate = gates[place];
      if (gate.wire !== wire && gate.other !== wire) continue;
      if (isReset(gate)) return;
      if (gate.other < 0) continue;
      const site = 2 * place + (gate.wire === wire ? 0 : 1);
      this.extendSpan(flips, flipsAt(site, AXIS.X));
      this.extendSpan(flips, flipsAt(site, AXIS.Z));
      const { leak } = couplers[wires[gate.wire].qubit * qubits.length + wires[gate.other].qubit]!;
      const bits = Math.min(this.unseenCount, MOST_LEAK_BITS);
      // After the last gate it is the depolarizing that the local faults hold.
      const chance = isLast ? 0 : leak / (1 << bits) / 2 ** this.seenCount;
      isLast = false;
      mechanisms.reserve(1 << bits);
      for (let step = 1, observables = 0; step < 1 << bits && chance > 0; step++) {
        observables ^= this.unseen[31 - Math.clz32(step & -step)];
        mechanisms.chances[mechanisms.entryOf(observables, 0)] += chance;
      }
    }
  }

  private extendSpan(flips: Int32Array, at: number): void {
    const { seen, unseen } = this;
    let observables = flips[at];
    let detectors = flips[at + 1];
    for (let known = 0; known < 2 * this.seenCount; known += 2) {
      if ((detectors & seen[known + 1] & -seen[known + 1]) === 0) continue;
      observables ^= seen[known];
      detectors ^= seen[known + 1];
    }
    if (detectors !== 0) {
      seen[2 * this.seenCount] = observables;
      seen[2 * this.seenCount++ + 1] = detectors;
      return;
    }
    for (let known = 0; known < this.unseenCount; known++)
      if (observables & unseen[known] & -unseen[known]) observables ^= unseen[known];
    if (observables !== 0) unseen[this.unseenCount++] = observables;
  }
}
