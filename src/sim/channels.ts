// What the simulators run: a circuit with its noise written in.
import { type Conditional, type Gate, type Operation, gate as gateOf } from '../circuit/circuit.js';
import { InputError } from '../common/errors.js';

/** A gate, then with probability `depolarizing` its qubits are replaced by the fully mixed state. */
export interface NoisyGate {
  kind: 'gate';
  gate: Gate;
  depolarizing: number;
}

/** The shares of the population of |1>, and of coherence, that survive a stretch of time. */
export interface Relaxation {
  kind: 'relax';
  qubit: number;
  population: number;
  coherence: number;
}

/** With this probability the qubit is flipped: it did not start in |0>. */
export interface BitFlip {
  kind: 'flip';
  qubit: number;
  probability: number;
}

/** One of several Paulis, or none. */
export interface PauliChannel {
  kind: 'pauli';
  qubits: readonly number[];
  /** By `pauliIndex` over `qubits`, the first of which is the lowest digit. Entry 0, the identity's, is ignored. */
  chances: readonly number[];
}

/**
 * With this probability the qubit leaves |0> and |1> for the rest of the shot. It then reads 1, a reset does not bring it
 * back, and each two-qubit gate acts as on a new, fully mixed qubit. Twirled, it is replaced by such a qubit only once.
 */
export interface Leak {
  kind: 'leak';
  qubit: number;
  probability: number;
}

/** Multiplies |11> by e^(i angle), as a pair's ZZ does over a stretch of time. */
export interface ZzPhase {
  kind: 'zz';
  qubits: readonly [number, number];
  angle: number;
}

/** `rz(x * spread)`, where x is standard normal, drawn once a shot for each qubit. An echo makes `spread` negative. */
export interface OffsetPhase {
  kind: 'offset';
  qubit: number;
  spread: number;
}

/** A measurement in Z. A true 0 is recorded as 1 with probability `flip0`, and a true 1 as 0 with `flip1`. */
export interface Readout {
  kind: 'measure';
  qubit: number;
  bit: number;
  flip0: number;
  flip1: number;
}

/** Runs `then` where the recorded `bits`, the lowest first, spell `value`, and `else` otherwise. */
export interface ConditionalChannel {
  kind: 'if';
  bits: readonly number[];
  value: number;
  then: readonly BranchChannel[];
  else: readonly BranchChannel[];
}

export type BranchChannel = NoisyGate | Relaxation | OffsetPhase | PauliChannel | Leak;

/** What the simulators run: a circuit with its noise written in, and no device left to consult. */
export type Channel =
  BranchChannel | BitFlip | ZzPhase | Readout | { kind: 'reset'; qubit: number } | ConditionalChannel;

export function qubitsOfChannel(channel: Channel): readonly number[] {
  if (channel.kind === 'if') return [...new Set([...channel.then, ...channel.else].flatMap(qubitsOfChannel))];
  if (channel.kind === 'zz' || channel.kind === 'pauli') return channel.qubits;
  return channel.kind === 'gate' ? channel.gate.qubits : [channel.qubit];
}

export function measuredBits(channels: readonly Channel[]): number[] {
  return [...new Set(channels.filter((channel) => channel.kind === 'measure').map(({ bit }) => bit))];
}

export const noiselessGate = (each: Gate): NoisyGate => ({ kind: 'gate', gate: each, depolarizing: 0 });

/** The channel of an `if`, given those of each branch. */
export function conditionalChannel(
  { bits, value }: Pick<Conditional, 'bits' | 'value'>,
  channelsOf: (branch: 'then' | 'else') => readonly Channel[],
): ConditionalChannel {
  const checked = (branch: 'then' | 'else'): BranchChannel[] =>
    channelsOf(branch).map((channel) => {
      if (
        channel.kind === 'gate' ||
        channel.kind === 'relax' ||
        channel.kind === 'offset' ||
        channel.kind === 'pauli' ||
        channel.kind === 'leak'
      )
        return channel;
      throw new InputError(`A branch of an "if" cannot hold "${channel.kind}". Use only gates and delays there.`);
    });
  return { kind: 'if', bits, value, then: checked('then'), else: checked('else') };
}

/** The kernels' two-qubit gates are Cliffords, so `rzz` is written out. Its depolarizing still comes once, at the end. */
export function pushNoisyGate(channels: Channel[], gate: Gate, depolarizing: number): void {
  if (gate.name !== 'rzz') return void channels.push({ kind: 'gate', gate, depolarizing });
  pushNoisyGate(channels, gateOf('cx', gate.qubits), 0);
  pushNoisyGate(channels, gateOf('rz', [gate.qubits[1]], gate.params), 0);
  pushNoisyGate(channels, gateOf('cx', gate.qubits), depolarizing);
}

/** The operations with no noise, on no device in particular. */
export function idealChannels(operations: readonly Operation[]): Channel[] {
  const channels: Channel[] = [];
  for (const operation of operations) {
    const qubit = operation.qubits[0];
    if (operation.kind === 'gate') pushNoisyGate(channels, operation, 0);
    if (operation.kind === 'measure') channels.push({ kind: 'measure', qubit, bit: operation.bit, flip0: 0, flip1: 0 });
    if (operation.kind === 'reset') channels.push({ kind: 'reset', qubit });
    if (operation.kind === 'if')
      channels.push(conditionalChannel(operation, (branch) => idealChannels(operation[branch])));
  }
  return channels;
}
