// What a preparation delivers with one fault and no other noise.
import { gate, measure, reset } from '../../circuit/circuit.js';
import { getOrAdd } from '../../common/collections.js';
import { type ConditionalChannel, idealChannels, noiselessGate, qubitsOfChannel } from '../../sim/channels.js';
import { FaultSimulator, type Flips } from '../../sim/faults/fault-simulator.js';
import { firstUnused, probe, twirledGroups } from '../../sim/faults/twirled.js';
import type { EncodedState } from '../code/encoded-state.js';
import { type Prepared, withFinalCheck } from '../code/final-check.js';
import type { FinalCheck } from '../recipe.js';
import { withoutNoise } from './sources.js';

/** Chances, given the fault. */
export interface ShotChances {
  /** That the shot is accepted. */
  accepted: number;
  /** That it is accepted with a state that the final check discards. */
  outside_code: number;
  /** That it is accepted, passes the final check, and is wrong. */
  wrong: number;
}

/** A channel of a circuit; or with `inner`, a channel in a branch of the `if` there. */
export interface ChannelPlace {
  position: number;
  inner?: { branch: 'then' | 'else'; position: number };
}

/** The shots that take one branch of an `if`, as a circuit with that branch written out. Its channels start at `from`. */
function shotsInBranch(prepared: Prepared, position: number, branch: 'then' | 'else'): Prepared & { from: number } {
  const channel = prepared.channels[position] as ConditionalChannel;
  const { qubit: flag, bit } = firstUnused([...prepared.channels, probe(prepared.dataQubits)]);
  const flagging = [
    { ...channel, then: [noiselessGate(gate('x', [flag]))], else: [] },
    ...idealChannels([measure(flag, bit), reset(flag)]),
  ];
  return {
    ...prepared,
    channels: prepared.channels.toSpliced(position, 1, ...flagging, ...channel[branch]),
    detectors: [...prepared.detectors, { bits: [bit], isInverted: branch === 'then' }],
    from: position + flagging.length,
  };
}

export class SingleFaults {
  readonly faultless: ShotChances;
  /** Of the preparation alone, and with its final check. */
  private readonly simulators: FaultSimulator[];
  /** By a channel's position: where the faults after it strike, in the simulators' circuits. */
  private readonly places: number[] = [];
  private readonly branches = new Map<string, { faults: SingleFaults; from: number }>();

  /** The noise of the channels is left out. */
  constructor(
    private readonly target: EncodedState,
    private readonly prepared: Prepared,
    private readonly check: FinalCheck = 'detect',
  ) {
    const { channels, origins } = twirledGroups(
      prepared.channels.map((channel) => [withoutNoise(channel), probe(qubitsOfChannel(channel))]),
    );
    origins.forEach((origin, position) => (this.places[origin] = position));
    this.simulators = [
      new FaultSimulator({ channels, detectors: prepared.detectors, observables: [] }),
      new FaultSimulator(withFinalCheck(target, { ...prepared, channels }, check)),
    ];
    this.faultless = this.outcomeOf(({ words }) => new Int32Array(words));
  }

  /** `pauli` is a `pauliIndex` over the channel's qubits. A fault in a branch strikes only the shots that take it. */
  afterPauli({ position, inner }: ChannelPlace, pauli: number): ShotChances {
    if (!inner) return this.outcomeOf((simulator) => simulator.flipsOfPauli(this.places[position], pauli));
    const { faults, from } = this.inBranch(position, inner.branch);
    const struck = faults.afterPauli({ position: from + inner.position }, pauli);
    const changed = (key: keyof ShotChances): number => this.faultless[key] - faults.faultless[key] + struck[key];
    return { accepted: changed('accepted'), outside_code: changed('outside_code'), wrong: changed('wrong') };
  }

  /** The measurement at `position` records the wrong value. Null if that changes nothing. */
  afterMisread(position: number): ShotChances | null {
    const flipsIn = (simulator: FaultSimulator): Flips => simulator.flipsOfMisread(this.places[position] - 1);
    return flipsIn(this.simulators[1]).some((word) => word !== 0) ? this.outcomeOf(flipsIn) : null;
  }

  private inBranch(position: number, branch: 'then' | 'else'): { faults: SingleFaults; from: number } {
    return getOrAdd(this.branches, `${position} ${branch}`, () => {
      const shots = shotsInBranch(this.prepared, position, branch);
      return { faults: new SingleFaults(this.target, shots, this.check), from: shots.from };
    });
  }

  private outcomeOf(flipsIn: (simulator: FaultSimulator) => Flips): ShotChances {
    const [alone, checked] = this.simulators.map((simulator) => simulator.outcomeOf(flipsIn(simulator)));
    return { accepted: alone.kept, outside_code: alone.kept - checked.kept, wrong: checked.wrong };
  }
}
