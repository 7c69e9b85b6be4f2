// What a circuit delivers with one fault and no other noise. Faults that do the same thing share one run.
import { gate } from '../../circuit/circuit.js';
import { applyPauli, applyPauliAt, splitSign } from '../../circuit/pauli.js';
import { type StateVector, fidelity, weightOf } from '../../circuit/state-vector.js';
import { acceptedVectors } from '../../sim/fast/pure.js';
import { type BranchChannel, type Channel, type NoisyGate, qubitsOfChannel } from '../../sim/noise.js';
import type { EncodedState } from '../code/encoded-state.js';
import { type FaultEffect, PauliPropagator } from './propagation.js';
import { withoutNoise } from './sources.js';

/** Chances, given the fault. */
export interface FaultOutcome {
  /** That the shot is accepted. */
  accepted: number;
  /** That it is accepted with a state outside the code. */
  outside_code: number;
  /** That it is accepted with a wrong state inside the code. */
  harm: number;
}

/** A channel of a circuit; or with `inner`, a channel in a branch of the `if` there. */
export interface ChannelPlace {
  position: number;
  inner?: { branch: 'then' | 'else'; position: number };
}

const PAULI_GATES = ['id', 'x', 'y', 'z'] as const;

/** The channels with the Pauli at `pauliIndex` after the one at `position`, on its qubits. */
function withPauli<Kind extends Channel>(
  channels: readonly Kind[],
  position: number,
  pauli: number,
): (Kind | NoisyGate)[] {
  const errors = qubitsOfChannel(channels[position]).map((qubit, i): NoisyGate => ({
    kind: 'gate',
    gate: gate(PAULI_GATES[(pauli >> (2 * i)) & 3], [qubit]),
    depolarizing: 0,
  }));
  return [...channels.slice(0, position + 1), ...errors, ...channels.slice(position + 1)];
}

export class FaultSimulator {
  readonly faultless: FaultOutcome;
  private readonly channels: Channel[];
  private readonly propagator: PauliPropagator;
  private readonly encoded: StateVector;
  private readonly outcomes = new Map<FaultEffect, FaultOutcome>();
  /** By the changes to the circuit: the states that one such fault left, and the Pauli that it brought to them. */
  private readonly runs = new Map<FaultEffect, { states: StateVector[]; pauli: number }>();

  /** The noise of `channels` is left out. `dataQubits` hold the state at their end. */
  constructor(
    private readonly target: EncodedState,
    channels: readonly Channel[],
    private readonly dataQubits: readonly number[],
    private readonly postselected: readonly number[],
  ) {
    this.channels = channels.map(withoutNoise);
    this.propagator = new PauliPropagator(channels, dataQubits, postselected);
    this.encoded = target.code.encode(target.amplitudes);
    this.faultless = this.outcomeOf(0n, () => this.channels);
  }

  /** `pauli` is a `pauliIndex` over the channel's qubits. A fault in a branch strikes only the shots that take it. */
  afterPauli({ position, inner }: ChannelPlace, pauli: number): FaultOutcome {
    const { channels } = this;
    const channel = channels[position];
    if (!inner || channel.kind !== 'if') {
      return this.outcomeOf(this.propagator.effectOfPauli(position, pauli), () => withPauli(channels, position, pauli));
    }
    const branch: BranchChannel[] = withPauli(channel[inner.branch], inner.position, pauli);
    return this.judge(this.run(channels.with(position, { ...channel, [inner.branch]: branch })));
  }

  /** The measurement at `position` records the wrong value. Null if nothing uses that value. */
  afterMisread(position: number): FaultOutcome | null {
    const channel = this.channels[position];
    const effect = this.propagator.effectOfMisread(position);
    if (channel.kind !== 'measure' || effect === 0n) return null;
    return this.outcomeOf(effect, () => this.channels.with(position, { ...channel, flip0: 1, flip1: 1 }));
  }

  private run(channels: readonly Channel[]): StateVector[] {
    return acceptedVectors(channels, this.dataQubits, this.postselected);
  }

  private outcomeOf(effect: FaultEffect, faultyChannels: () => readonly Channel[]): FaultOutcome {
    let outcome = this.outcomes.get(effect);
    if (outcome) return outcome;
    const pauliBits = 2 * this.dataQubits.length;
    const [changes, pauli] = [effect >> BigInt(pauliBits), Number(BigInt.asUintN(pauliBits, effect))];
    let run = this.runs.get(changes);
    if (!run) this.runs.set(changes, (run = { states: this.run(faultyChannels()), pauli }));
    const difference = pauli ^ run.pauli;
    this.outcomes.set(effect, (outcome = this.judge(run.states.map((state) => applyPauliAt(state, difference)))));
    return outcome;
  }

  private judge(states: readonly StateVector[]): FaultOutcome {
    const outcome = { accepted: 0, outside_code: 0, harm: 0 };
    for (const state of states) {
      const [weight, inCode] = [weightOf(state), weightOf(this.projectOntoCode(state))];
      outcome.accepted += weight;
      outcome.outside_code += weight - inCode;
      outcome.harm += inCode - fidelity(this.encoded, state) / weightOf(this.encoded);
    }
    return outcome;
  }

  private projectOntoCode(state: StateVector): StateVector {
    return this.target.code.operators.stabilizers.reduce((now, stabilizer) => {
      const { sign, pauli } = splitSign(stabilizer);
      const { re, im } = applyPauli(now, pauli);
      for (let i = 0; i < re.length; i++) {
        re[i] = (now.re[i] + sign * re[i]) / 2;
        im[i] = (now.im[i] + sign * im[i]) / 2;
      }
      return { re, im };
    }, state);
  }
}
