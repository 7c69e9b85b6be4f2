// The faults of a circuit on a calibrated device, where everything runs as late as it can. Times count back from the end.
import { AXIS, type Axis, nextAxis } from '../../circuit/pauli-gates.js';
import { MAX_WIRES, type ValidCircuit, endSite, flipsAt, siteCount, startSite } from '../flips.js';
import { isReset } from '../pauli-circuit.js';
import { CorrelatedFaults, Timeline } from './correlated-faults.js';
import type { CouplerNoise, DeviceNoise, QubitNoise } from './device-noise.js';
import type { FaultModel, SideEffects } from './fault-model.js';
import type { Mechanisms } from './mechanisms.js';

export class DeviceFaults implements FaultModel {
  readonly addCorrelatedFaults?: FaultModel['addCorrelatedFaults'];
  private readonly timeline = new Timeline();
  /** By wire, going backwards: its qubit, the axis that is its own Z, and when it is next needed. */
  private readonly qubits: QubitNoise[] = [];
  private readonly ownZ = new Uint8Array(MAX_WIRES);
  private readonly neededAt = new Float64Array(MAX_WIRES);
  /** The pulses between its next two-qubit gate and here. Any run of one-qubit gates takes at most two. */
  private readonly pulses = new Uint8Array(MAX_WIRES);
  /** The seconds for which its frequency offset has turned it about one axis. */
  private readonly drifted = new Float64Array(MAX_WIRES);
  private readonly single = new Float64Array(4);
  private readonly pair = new Float64Array(16);
  private readonly effects: SideEffects = { lostShots: 0, readoutError: 0, cliffordGates: 0 };
  /** Those of the call that is under way. */
  private circuit!: ValidCircuit;
  private mechanisms!: Mechanisms;

  constructor(private readonly noise: DeviceNoise) {
    if (!noise.hasCorrelatedFaults) return;
    const correlated = new CorrelatedFaults(noise, this.timeline);
    this.addCorrelatedFaults = (circuit, mechanisms) => correlated.add(circuit, mechanisms);
  }

  addLocalFaults(circuit: ValidCircuit, mechanisms: Mechanisms): SideEffects {
    this.circuit = circuit;
    this.mechanisms = mechanisms;
    const { wires, gates, flips } = circuit;
    const { noise, qubits, neededAt, effects, single } = this;
    mechanisms.reserve(15 * gates.length + 4 * wires.length);
    this.timeline.clear(siteCount(circuit));
    effects.lostShots = effects.readoutError = 0;
    for (let wire = 0; wire < wires.length; wire++) {
      const { qubit, data, end } = wires[wire];
      const own = (qubits[wire] = noise.qubits[qubit]!);
      neededAt[wire] = 0;
      if (data < 0) this.addMeasurement(wire, end, endSite(circuit, wire));
      else {
        effects.readoutError += (own.flip0 + own.flip1) / 2;
        neededAt[wire] = noise.heralded ? 0 : own.readoutSeconds;
        this.restart(wire, AXIS.Z);
      }
    }
    for (let place = gates.length - 1; place >= 0; place--) {
      const gate = gates[place];
      const { wire, axis, other, otherAxis } = gate;
      if (other >= 0) {
        const coupler = noise.couplers[wires[wire].qubit * noise.qubits.length + wires[other].qubit]!;
        this.addPair(place, coupler);
        continue;
      }
      const own = qubits[wire];
      this.turnTo(wire, otherAxis || axis);
      if (isReset(gate)) {
        single[nextAxis(otherAxis)] += own.startFlip;
        neededAt[wire] += own.resetSeconds;
      } else if (gate.kind === 'measure') single[nextAxis(axis)] += 2 * own.flipRate * own.readoutSeconds;
      if (gate.kind === 'measure') for (let each = 1; each <= 3; each++) single[each] += noise.readoutLeak / 4;
      mechanisms.addSingles(flips, 2 * place, single);
      if (gate.kind === 'measure') this.addMeasurement(wire, axis, 2 * place + 1);
    }
    for (let wire = 0; wire < wires.length; wire++) {
      const { start } = wires[wire];
      this.turnTo(wire, start);
      single[nextAxis(start)] += qubits[wire].startFlip;
      mechanisms.addSingles(flips, startSite(circuit, wire), single);
    }
    return effects;
  }

  private restart(wire: number, axis: Axis): void {
    this.ownZ[wire] = axis;
    this.pulses[wire] = this.drifted[wire] = 0;
  }

  /** A result that should be 0 is misread as 1 at the cost of a shot, and only a misread 1 hides a fault. */
  private addMeasurement(wire: number, axis: Axis, site: number): void {
    const { mechanisms } = this;
    const { flips, randomResults } = this.circuit;
    const { flip0, flip1, readoutSeconds } = this.qubits[wire];
    const at = flipsAt(site, AXIS.X);
    const entry = mechanisms.entryOf(flips[at], flips[at + 1]);
    let isRandom = flips[at] !== 0 || entry === 0;
    for (const { detectors } of randomResults) isRandom ||= (detectors & flips[at + 1]) !== 0;
    mechanisms.chances[entry] += isRandom ? (flip0 + flip1) / 2 : flip1;
    if (!isRandom) this.effects.lostShots += flip0 - flip1;
    this.neededAt[wire] += readoutSeconds;
    this.restart(wire, axis);
  }

  /** Steps a wire back to an axis, and leaves in `single` the faults of the pulse that this takes, if it takes one. */
  private turnTo(wire: number, axis: Axis): void {
    const takesPulse = this.ownZ[wire] !== axis && this.pulses[wire] < 2;
    const { single } = this;
    this.ownZ[wire] = axis;
    single[1] = single[2] = single[3] = takesPulse ? this.qubits[wire].pulseFault : 0;
    if (!takesPulse) return;
    this.pulses[wire]++;
    this.drifted[wire] = 0;
    this.neededAt[wire] += this.qubits[wire].pulseSeconds;
  }

  private addPair(place: number, coupler: CouplerNoise): void {
    const { wires, gates, flips } = this.circuit;
    const gate = gates[place];
    const { pair, single, neededAt, ownZ, timeline, noise } = this;
    for (let pauli = 1; pauli < 16; pauli++) pair[pauli] = coupler.fault;
    pair[4 * gate.axis] += coupler.phaseFault;
    pair[gate.otherAxis] += coupler.phaseFault;
    pair[4 * gate.axis + gate.otherAxis] += coupler.phaseFault;
    for (let side = 0; side < 2; side++) {
      const wire = side === 0 ? gate.wire : gate.other;
      const axis = side === 0 ? gate.axis : gate.otherAxis;
      // A target is acted on in its own X, so its Z is one of the other two axes.
      const isTarget = wires[wire].qubit === coupler.target;
      this.turnTo(wire, !isTarget ? axis : ownZ[wire] === axis ? nextAxis(axis) : ownZ[wire]);
      for (let each = 1; each <= 3; each++) pair[side === 0 ? 4 * each : each] += single[each];
    }
    const end = Math.max(neededAt[gate.wire], neededAt[gate.other]);
    for (let side = 0; side < 2; side++) {
      const wire = side === 0 ? gate.wire : gate.other;
      const { flipRate, phaseRate, pulseFault } = this.qubits[wire];
      // A qubit waits after this gate and before its next pulse.
      const wait = end - neededAt[wire];
      const isDecoupled = wait >= noise.decoupling.leastSeconds;
      const seconds = coupler.seconds + (noise.waits ? wait : 0);
      const drift = isDecoupled ? 0 : wait * (wait + 2 * this.drifted[wire]);
      const flip = seconds * flipRate + coupler.leak / 4 + (isDecoupled ? noise.decoupling.pulses * pulseFault : 0);
      const phase = seconds * (phaseRate - flipRate) + drift * noise.offsetRate;
      // Which of the two it is after an `ecr` is the compiler's choice.
      const isUnsure = coupler.isEcr && wires[wire].qubit === coupler.target;
      const gateAxis = side === 0 ? gate.axis : gate.otherAxis;
      for (let each = 1; each <= 3; each++) {
        const share = isUnsure ? (each === gateAxis ? 0 : 0.5) : each === ownZ[wire] ? 1 : 0;
        pair[side === 0 ? 4 * each : each] += flip + share * phase;
      }
      const site = timeline.add(wire, 2 * place + side);
      timeline.starts[site] = end + coupler.seconds;
      timeline.ends[site] = neededAt[wire];
      timeline.zzFrom[site] = coupler.target < 0 ? end + coupler.seconds : end;
      timeline.echoed[site] = isDecoupled ? wait : Infinity;
      timeline.zAxes[site] = ownZ[wire];
      if (!isDecoupled) this.drifted[wire] += wait;
      this.pulses[wire] = 0;
      neededAt[wire] = end + coupler.seconds;
    }
    this.mechanisms.addPairs(flips, 2 * place, pair);
  }
}
