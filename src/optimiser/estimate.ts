// A circuit's logical error from its single and double Pauli faults, in some tens of microseconds. It only ranks: the
// exact simulator judges.
import { HarmTable } from './harm.js';
import { AXIS, type Axis } from './pauli-circuit.js';
import { type PauliNoise, type QubitNoise, couplerBetween } from './pauli-noise.js';
import type { Problem } from './problem.js';
import { type ValidCircuit, along } from './signatures.js';

export interface ErrorEstimate {
  logicalError: number;
  yield: number;
  /** The summed readout error of the data, which no logical error shows. */
  readoutError: number;
}

const HASH_BITS = 12;
const hashOfMask = (mask: number): number => Math.imul(mask, 0x9e3779b1) >>> (32 - HASH_BITS);

/**
 * The summed chance of each signature. Two faults pass together only if they flip the same checks and stabilizers of
 * the code, which are a signature's high bits, so signatures are chained by those.
 */
class FaultTally {
  private readonly signatures: number[] = [];
  private readonly chances: number[] = [];
  private readonly nextOfHash: number[] = [];
  private readonly nextOfSyndrome: number[] = [];
  private readonly byHash = new Int16Array(2 ** HASH_BITS).fill(-1);
  private readonly bySyndrome = new Int16Array(2 ** HASH_BITS).fill(-1);
  private count = 0;
  /** Of all faults that change anything. */
  total = 0;

  add(signature: number, chance: number): void {
    if (signature === 0) return;
    this.total += chance;
    const hash = hashOfMask(signature);
    let entry = this.byHash[hash];
    while (entry >= 0 && this.signatures[entry] !== signature) entry = this.nextOfHash[entry];
    if (entry >= 0) return void (this.chances[entry] += chance);
    this.signatures[this.count] = signature;
    this.chances[this.count] = chance;
    this.nextOfHash[this.count] = this.byHash[hash];
    this.byHash[hash] = this.count++;
  }

  /** The harm of all single faults and pairs. It empties the tally. */
  takeHarm(harms: HarmTable, lowBits: number): number {
    const { signatures, chances, nextOfSyndrome, bySyndrome } = this;
    let total = 0;
    for (let entry = 0; entry < this.count; entry++) {
      const signature = signatures[entry];
      const hash = hashOfMask(signature >> lowBits);
      let harm = signature >> lowBits === 0 ? harms.harmOf(signature) : 0;
      for (let other = bySyndrome[hash]; other >= 0; other = nextOfSyndrome[other]) {
        const both = signature ^ signatures[other];
        if (both >> lowBits === 0) harm += chances[other] * harms.harmOf(both);
      }
      total += chances[entry] * harm;
      nextOfSyndrome[entry] = bySyndrome[hash];
      bySyndrome[hash] = entry;
    }
    for (let entry = 0; entry < this.count; entry++) {
      this.byHash[hashOfMask(signatures[entry])] = bySyndrome[hashOfMask(signatures[entry] >> lowBits)] = -1;
    }
    this.count = this.total = 0;
    return total;
  }
}

export class Estimator {
  private readonly tally = new FaultTally();
  /** By wire, going backwards: the axis of its next gate, and how long before the end it is next needed. */
  private readonly nextAxis: Axis[] = [];
  private readonly neededAt: number[] = [];
  /** The pulses between its next two-qubit gate and here. Any run of one-qubit gates takes at most two. */
  private readonly pulses: number[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly noise: PauliNoise,
  ) {}

  estimate({ wires, gates, signatures }: ValidCircuit): ErrorEstimate {
    const { tally, noise, neededAt, nextAxis, pulses, problem } = this;
    const { afterGate, atStart, atEnd, randomChecks } = signatures;
    const qubits = wires.map(({ qubit }) => noise.qubits[qubit]!);
    let [readoutError, lostShots] = [0, 0];
    for (let wire = 0; wire < wires.length; wire++) {
      const { flip0, flip1, readoutSeconds } = qubits[wire];
      const isReadLater = noise.heralded && wires[wire].data >= 0;
      [nextAxis[wire], neededAt[wire], pulses[wire]] = [AXIS.Z, isReadLater ? 0 : readoutSeconds, 0];
      if (wires[wire].data >= 0) readoutError += (flip0 + flip1) / 2;
      else lostShots += flip0 - (atEnd[wire] === 0 ? 0 : flip1);
      if (wires[wire].data < 0) tally.add(atEnd[wire], flip1);
    }
    for (let place = gates.length - 1, at = 4 * place; place >= 0; place--, at -= 4) {
      const { a, p, b, q } = gates[place];
      const pulseOnA = this.turn(a, p, qubits[a]);
      if (b < 0) {
        this.addOneQubitFaults(p, afterGate[at], afterGate[at + 1], qubits[a], pulseOnA, 0, 0);
        continue;
      }
      const { fault, seconds } = couplerBetween(noise, wires[a].qubit, wires[b].qubit)!;
      const pulseOnB = this.turn(b, q, qubits[b]);
      const end = Math.max(neededAt[a], neededAt[b]);
      // Everything runs as late as possible, so a qubit waits after this gate and before its next pulse.
      const waitOfA = noise.waits ? end - neededAt[a] : 0;
      const waitOfB = noise.waits ? end - neededAt[b] : 0;
      this.addOneQubitFaults(p, afterGate[at], afterGate[at + 1], qubits[a], pulseOnA + fault, seconds, waitOfA);
      this.addOneQubitFaults(q, afterGate[at + 2], afterGate[at + 3], qubits[b], pulseOnB + fault, seconds, waitOfB);
      for (let first = 1; first <= 3; first++) {
        const onA = along(first, afterGate[at], afterGate[at + 1]);
        for (let second = 1; second <= 3; second++)
          tally.add(onA ^ along(second, afterGate[at + 2], afterGate[at + 3]), fault);
      }
      neededAt[a] = neededAt[b] = end + seconds;
      pulses[a] = pulses[b] = 0;
    }
    wires.forEach(({ start }, wire) => {
      const [x, z] = [atStart[2 * wire], atStart[2 * wire + 1]];
      this.addOneQubitFaults(start, x, z, qubits[wire], this.turn(wire, start, qubits[wire]), 0, 0);
      tally.add(along((start % 3) + 1, x, z), qubits[wire].startFlip);
    });
    const halvings = randomChecks.length - problem.randomCheckCount;
    const kept = problem.harms.acceptance * 2 ** -halvings * Math.exp(-tally.total - lostShots);
    return { logicalError: tally.takeHarm(problem.harms, problem.specification.codeFrom), yield: kept, readoutError };
  }

  /** Steps a wire back to an axis. Returns the chance of each Pauli from the pulse that this takes, if it takes one. */
  private turn(wire: number, axis: Axis, qubit: QubitNoise): number {
    const takesPulse = this.nextAxis[wire] !== axis && this.pulses[wire] < 2;
    this.nextAxis[wire] = axis;
    if (!takesPulse) return 0;
    this.pulses[wire]++;
    this.neededAt[wire] += qubit.pulseSeconds;
    return qubit.pulseFault;
  }

  /** `axis` is the qubit's own Z through a gate of `seconds`, and the `wait` after it. */
  private addOneQubitFaults(
    axis: Axis,
    x: number,
    z: number,
    qubit: QubitNoise,
    each: number,
    seconds: number,
    wait: number,
  ): void {
    const flip = each + (seconds + wait) * qubit.flipRate;
    const phase = each + (seconds + wait) * qubit.phaseRate + wait * wait * this.noise.offsetRate;
    for (let fault = 1; fault <= 3; fault++) this.tally.add(along(fault, x, z), fault === axis ? phase : flip);
  }
}
