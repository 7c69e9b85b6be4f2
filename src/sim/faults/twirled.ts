// Any channels in the form that a `DetectorCircuit` takes.
import { type Gate, gate } from '../../circuit/circuit.js';
import { withControls } from '../../circuit/controlled.js';
import { AXIS, type Axis, PAULI_GATES, asPauliGates, quarterTurnsOf } from '../../circuit/pauli-gates.js';
import { InputError } from '../../common/errors.js';
import {
  type BranchChannel,
  type Channel,
  type ConditionalChannel,
  type NoisyGate,
  noiselessGate,
  qubitsOfChannel,
} from '../channels.js';
import { pauliChancesOf } from '../twirl.js';

/** A condition on n bits takes 2^n rotations. */
const MAX_CONDITION_BITS = 8;

/** A channel that does nothing. It marks a place at which to ask what each Pauli on these qubits would do. */
export const probe = (qubits: readonly number[]): Channel => ({ kind: 'pauli', qubits, chances: [] });

/** The first qubit and the first bit above all that the channels use. */
export function firstUnused(channels: readonly Channel[]): { qubit: number; bit: number } {
  const unused = { qubit: 0, bit: 0 };
  for (const channel of channels) {
    const bits = channel.kind === 'measure' ? [channel.bit] : channel.kind === 'if' ? channel.bits : [];
    for (const bit of bits) unused.bit = Math.max(unused.bit, bit + 1);
    for (const qubit of qubitsOfChannel(channel)) unused.qubit = Math.max(unused.qubit, qubit + 1);
  }
  return unused;
}

/** A channel's noise alone, with its chances times `share`. */
function noiseOf(channel: Channel, share = 1): Channel[] {
  const qubits = qubitsOfChannel(channel);
  const own = pauliChancesOf(channel);
  if (!own.some((chance, pauli) => pauli > 0 && chance > 0)) return [];
  const chances = Array.from({ length: 4 ** qubits.length }, (_, pauli) => (pauli && share * (own[pauli] ?? 0)) || 0);
  return [{ kind: 'pauli', qubits, chances }];
}

/** A branch's gates as Pauli gates; null if any is none. */
function asPaulis(branch: readonly BranchChannel[]): NoisyGate[] | null {
  const steps = branch.flatMap((each) => (each.kind === 'gate' ? asPauliGates(each.gate) : []));
  const paulis = steps.flatMap((step) =>
    step.kind === 'rotation' && quarterTurnsOf(step.angle) === 2 ? gate(PAULI_GATES[step.axis], [step.qubit]) : [],
  );
  return paulis.length === steps.length ? paulis.map(noiselessGate) : null;
}

/** A gate that runs where the qubit `control` is 1. */
function controlledBy(control: number, each: Gate): Gate[] {
  const toZ = (qubit: number, axis: Axis, sign: number): Gate[] =>
    axis === AXIS.Z
      ? []
      : [gate(axis === AXIS.X ? 'ry' : 'rx', [qubit], [(sign * Math.PI) / (axis === AXIS.X ? -2 : 2)])];
  return asPauliGates(each).flatMap((step) => {
    if (step.kind === 'rotation') {
      const { qubit, axis, angle } = step;
      return [
        ...toZ(qubit, axis, 1),
        ...withControls([control], gate('rz', [qubit], [angle])),
        ...toZ(qubit, axis, -1),
      ];
    }
    const turned = (sign: number): Gate[] => step.qubits.flatMap((qubit, i) => toZ(qubit, step.axes[i], sign));
    return [...turned(1), ...withControls([control, step.qubits[0]], gate('z', [step.qubits[1]])), ...turned(-1)];
  });
}

/** Flips the qubit `flag` where the condition holds. The qubits above it hold the bits meanwhile, and end in |0>. */
function flagCondition({ bits, value }: ConditionalChannel, flag: number): Channel[] {
  if (bits.length > MAX_CONDITION_BITS)
    throw new InputError(
      `An "if" reads ${bits.length} bits, and faults can be followed through ${MAX_CONDITION_BITS}.`,
    );
  const copies = bits.length === 1 ? [flag] : bits.map((_, index) => flag + 1 + index);
  const copying = bits.map((bit, index): Channel => {
    const then = [noiselessGate(gate('x', [copies[index]]))];
    return { kind: 'if', bits: [bit], value: (value >> index) & 1, then, else: [] };
  });
  if (bits.length === 1) return copying;
  return [...copying, ...withControls(copies, gate('x', [flag])).map(noiselessGate), ...copying];
}

/** Twirling forgets which branch ran, so each branch's noise comes in every shot with half its chances. */
function twirledConditional(channel: ConditionalChannel, flag: number): Channel[] {
  const then = asPaulis(channel.then);
  const otherwise = asPaulis(channel.else);
  if (then && otherwise && channel.bits.length === 1) {
    const noise = [...channel.then, ...channel.else].flatMap((each) => noiseOf(each, 0.5));
    return [{ ...channel, then, else: otherwise }, ...noise];
  }
  const controlled = (branch: readonly BranchChannel[]): Channel[] => [
    ...branch.flatMap((each) => [
      ...(each.kind === 'gate' ? controlledBy(flag, each.gate).map(noiselessGate) : []),
      ...noiseOf(each, 0.5),
    ]),
    noiselessGate(gate('x', [flag])),
  ];
  const flagging = flagCondition(channel, flag);
  return [...flagging, ...controlled(channel.then), ...controlled(channel.else), ...flagging];
}

/** One channel of a circuit; a probe stays. The qubits from `spareQubit` on are in |0>, and are left so. */
export function twirledChannel(channel: Channel, spareQubit: number): Channel[] {
  if (channel.kind === 'if') return twirledConditional(channel, spareQubit);
  if (channel.kind === 'gate') return [noiselessGate(channel.gate), ...noiseOf(channel)];
  if (channel.kind === 'reset' || (channel.kind === 'pauli' && channel.chances.length === 0)) return [channel];
  if (channel.kind !== 'measure') return noiseOf(channel);
  const misread = (channel.flip0 + channel.flip1) / 2;
  return [{ ...channel, flip0: misread, flip1: misread }];
}

/** Groups of channels, twirled as one circuit. `origins` has the group that each new channel comes from. */
export function twirledGroups(groups: readonly (readonly Channel[])[]): { channels: Channel[]; origins: number[] } {
  const spareQubit = firstUnused(groups.flat()).qubit;
  const parts = groups.map((group) => group.flatMap((channel) => twirledChannel(channel, spareQubit)));
  return { channels: parts.flat(), origins: parts.flatMap((part, origin) => part.map(() => origin)) };
}

/** A bit that is measured again gets a new number until then. */
export function withBitsMeasuredOnce(channels: readonly Channel[], spareBit: number): Channel[] {
  const last = new Map(channels.flatMap((each, position) => (each.kind === 'measure' ? [[each.bit, position]] : [])));
  const current = new Map<number, number>();
  let next = spareBit;
  return channels.map((channel, position) => {
    if (channel.kind === 'if') return { ...channel, bits: channel.bits.map((bit) => current.get(bit) ?? bit) };
    if (channel.kind !== 'measure') return channel;
    current.set(channel.bit, last.get(channel.bit) === position ? channel.bit : next++);
    return { ...channel, bit: current.get(channel.bit)! };
  });
}

/**
 * Each noise channel as its Pauli twirl, which keeps its rates and loses its direction, and each `if` as Paulis on one
 * bit and gates. That may take qubits and bits above those in use. Under Pauli noise nothing changes.
 */
export function twirled(channels: readonly Channel[]): Channel[] {
  const unused = firstUnused(channels);
  return withBitsMeasuredOnce(channels, unused.bit).flatMap((channel) => twirledChannel(channel, unused.qubit));
}
