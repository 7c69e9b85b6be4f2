// What becomes of a Pauli error. Clifford gates turn it into another Pauli, and it passes rz(a) by making it rz(-a).
// So the faulty circuit is the noiseless one with some angles negated, some bits flipped and a Pauli at the end.
import { type Gate, gate } from '../../circuit/circuit.js';
import type { PauliVector } from '../../circuit/pauli.js';
import { type Evolution, evolve, stateWhere } from '../../sim/fast/evolve.js';
import { permutationOf } from '../../sim/fast/transfer.js';
import type { Channel } from '../../sim/noise.js';

/**
 * An error's whole effect, as bits that combine by exclusive or. From the lowest: the `pauliIndex` of what reaches the
 * kept qubits, the classical bits that flip, and the angles that are negated.
 */
export type FaultEffect = bigint;

const FIELD = 16n;
const FIELD_MASK = (1n << FIELD) - 1n;

/** The effects of I, X, Y and Z on one qubit. */
type QubitEffects = readonly FaultEffect[];

const effectsOf = (x: FaultEffect, z: FaultEffect): QubitEffects => [0n, x, x ^ z, z];
const NONE = effectsOf(0n, 0n);

/** Follows errors from the end of a circuit in a device's gates back to its start. */
export class PauliPropagator {
  private readonly effects = new Map<number, QubitEffects>();
  /** Where the rz gates lie that are no Clifford. */
  private readonly nonCliffords: number[] = [];
  private readonly written = new Set<number>();
  private readonly runs = new Map<bigint, Evolution>();
  private position: number;

  /** Of `channels`, only the gates, measurements and resets count, and not their noise. */
  constructor(
    private readonly channels: readonly Channel[],
    private readonly keptQubits: readonly number[],
  ) {
    this.position = channels.length;
    keptQubits.forEach((qubit, i) => this.effects.set(qubit, effectsOf(1n << BigInt(2 * i), 3n << BigInt(2 * i))));
  }

  /** The effect of an error here. `pauli` is a `pauliIndex` over `qubits`. */
  effectOf(qubits: readonly number[], pauli: number): FaultEffect {
    return qubits.reduce((effect, qubit, i) => effect ^ this.on(qubit)[(pauli >> (2 * i)) & 3], 0n);
  }

  /** Moves to before the previous channel. */
  stepBack(): void {
    const channel = this.channels[--this.position];
    if (channel.kind === 'gate') this.undo(channel.gate);
    else if (channel.kind === 'reset') this.effects.delete(channel.qubit);
    else if (channel.kind === 'measure') {
      const flip = this.written.has(channel.bit) ? 0n : 1n << (FIELD + BigInt(channel.bit));
      this.written.add(channel.bit);
      this.effects.set(channel.qubit, effectsOf(this.on(channel.qubit)[1] ^ flip, 0n));
    }
  }

  /** The state that an error leaves on the kept qubits when the bits of `postselected` all read 0; not normalised. */
  acceptedState(effect: FaultEffect, postselected: number): PauliVector {
    const pauli = Number(effect & FIELD_MASK);
    const flips = Number((effect >> FIELD) & FIELD_MASK);
    const state = stateWhere(this.run(effect >> (2n * FIELD)), (bits) => !((bits ^ flips) & postselected));
    return state.map((value, index) => (anticommute(index, pauli) ? -value : value));
  }

  private on(qubit: number): QubitEffects {
    return this.effects.get(qubit) ?? NONE;
  }

  private undo({ name, qubits, params }: Gate): void {
    if (qubits.length === 2) {
      const { images } = permutationOf(name);
      const [xa, za, xb, zb] = [1, 3, 4, 12].map((pauli) => this.effectOf(qubits, images[pauli]));
      this.effects.set(qubits[0], effectsOf(xa, za)).set(qubits[1], effectsOf(xb, zb));
      return;
    }
    const [, x, y, z] = this.on(qubits[0]);
    if (name === 'sx') this.effects.set(qubits[0], effectsOf(x, y));
    else if (name === 'rz') this.effects.set(qubits[0], effectsOf(this.beforeRz(params[0], x, y), z));
    else if (name !== 'x' && name !== 'id') throw new RangeError(`${name} is not a gate of a device.`);
  }

  private beforeRz(angle: number, x: FaultEffect, y: FaultEffect): FaultEffect {
    const quarters = angle / (Math.PI / 2);
    if (Math.abs(quarters - Math.round(quarters)) < 1e-9) return Math.round(quarters) % 2 === 0 ? x : y;
    return x ^ (1n << (2n * FIELD + BigInt(this.nonCliffords.push(this.position) - 1)));
  }

  private run(negated: bigint): Evolution {
    if (!this.runs.has(negated)) {
      const places = this.nonCliffords.filter((_, i) => (negated >> BigInt(i)) & 1n);
      const channels = this.channels.flatMap((channel, i) => noiseless(channel, places.includes(i)));
      this.runs.set(negated, evolve(channels, this.keptQubits));
    }
    return this.runs.get(negated)!;
  }
}

function noiseless(channel: Channel, negate: boolean): Channel[] {
  if (channel.kind === 'relax') return [];
  if (channel.kind !== 'gate') return [channel.kind === 'measure' ? { ...channel, flip0: 0, flip1: 0 } : channel];
  const { qubits, params } = channel.gate;
  return [{ kind: 'gate', gate: negate ? gate('rz', qubits, [-params[0]]) : channel.gate, depolarizing: 0 }];
}

function anticommute(a: number, b: number): boolean {
  let isOdd = false;
  for (; a > 0 && b > 0; a >>= 2, b >>= 2) if (a & 3 && b & 3 && (a & 3) !== (b & 3)) isOdd = !isOdd;
  return isOdd;
}
