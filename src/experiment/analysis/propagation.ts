// Which faults do the same thing. Clifford gates turn a Pauli error into another Pauli, and it passes rz(a) by making it
// rz(-a). So a faulty circuit is the noiseless one with a few changes, such as a negated angle or a flipped bit, and a
// Pauli at the end.
import type { Gate } from '../../circuit/circuit.js';
import { permutationOf } from '../../sim/fast/transfer.js';
import { type Channel, qubitsOfChannel } from '../../sim/noise.js';

/**
 * An error's whole effect, as bits that combine by exclusive or. The lowest, two for each kept qubit, are the
 * `pauliIndex` of what reaches those. Each of the others stands for one change to the circuit.
 */
export type FaultEffect = bigint;

/** The effects of I, X, Y and Z on one qubit. */
type QubitEffects = readonly FaultEffect[];

const effectsOf = (x: FaultEffect, z: FaultEffect): QubitEffects => [0n, x, x ^ z, z];
const NONE = effectsOf(0n, 0n);

function combine(onQubits: readonly QubitEffects[], pauli: number): FaultEffect {
  return onQubits.reduce((effect, effects, i) => effect ^ effects[(pauli >> (2 * i)) & 3], 0n);
}

/** Follows errors from the end of a circuit back to its start. Of its channels' noise it takes no notice. */
export class PauliPropagator {
  /** By the channel's position: for each of its qubits, the effects of an error just after it. */
  private readonly after: QubitEffects[][] = [];
  /** By a measurement's position: the effect of misreading it. */
  private readonly misreads = new Map<number, FaultEffect>();
  private readonly current = new Map<number, QubitEffects>();
  private nextChange: FaultEffect;

  constructor(channels: readonly Channel[], keptQubits: readonly number[], postselected: readonly number[]) {
    keptQubits.forEach((qubit, i) => this.current.set(qubit, effectsOf(1n << BigInt(2 * i), 3n << BigInt(2 * i))));
    this.nextChange = 1n << BigInt(2 * keptQubits.length);
    /** The bits whose value at this point is still to be used. */
    const needed = new Set(postselected);
    for (let position = channels.length - 1; position >= 0; position--) {
      const channel = channels[position];
      const qubits = qubitsOfChannel(channel);
      const after = (this.after[position] = qubits.map((qubit) => this.current.get(qubit) ?? NONE));
      if (channel.kind === 'gate') {
        this.beforeGate(channel.gate, after).forEach((effects, i) => this.current.set(qubits[i], effects));
      } else if (channel.kind === 'reset') {
        this.current.delete(channel.qubit);
      } else if (channel.kind === 'measure') {
        const flip = needed.delete(channel.bit) ? this.newChange() : 0n;
        this.misreads.set(position, flip);
        this.current.set(channel.qubit, effectsOf(after[0][1] ^ flip, 0n));
      } else if (channel.kind === 'if') {
        for (const bit of channel.bits) needed.add(bit);
        for (const qubit of qubits) this.current.set(qubit, this.unpropagated());
      }
    }
  }

  /** `pauli` is a `pauliIndex` over the qubits of the channel at `position`, and strikes just after it. */
  effectOfPauli(position: number, pauli: number): FaultEffect {
    return combine(this.after[position], pauli);
  }

  effectOfMisread(position: number): FaultEffect {
    return this.misreads.get(position)!;
  }

  private newChange(): FaultEffect {
    this.nextChange <<= 1n;
    return this.nextChange >> 1n;
  }

  /** An error that cannot be followed further stays where it is, as a change to the circuit. */
  private unpropagated(): QubitEffects {
    return effectsOf(this.newChange(), this.newChange());
  }

  private beforeGate({ name, qubits, params }: Gate, after: readonly QubitEffects[]): readonly QubitEffects[] {
    if (qubits.length === 2) {
      const { images } = permutationOf(name);
      const [xa, za, xb, zb] = [1, 3, 4, 12].map((pauli) => combine(after, images[pauli]));
      return [effectsOf(xa, za), effectsOf(xb, zb)];
    }
    const [, x, y, z] = after[0];
    if (name === 'x' || name === 'id') return after;
    if (name === 'sx') return [effectsOf(x, y)];
    if (name !== 'rz') return [this.unpropagated()];
    const quarters = params[0] / (Math.PI / 2);
    if (Math.abs(quarters - Math.round(quarters)) >= 1e-9) return [effectsOf(x ^ this.newChange(), z)];
    return [effectsOf(Math.round(quarters) % 2 === 0 ? x : y, z)];
  }
}
