// What faults do to a shot in which they flip no detector. That depends on the observables that they flip alone, so it is
// the same for every circuit that meets the specification, and is simulated on the first of them.
import { AXIS, type Axis, nextAxis } from '../../circuit/pauli-gates.js';
import type { EncodedState } from '../../experiment/code/encoded-state.js';
import { withFinalCheck } from '../../experiment/code/final-check.js';
import type { FinalCheck } from '../../experiment/recipe.js';
import { type Channel, idealChannels } from '../../sim/channels.js';
import { FaultSimulator, type Flips, addFlips } from '../../sim/faults/fault-simulator.js';
import { probe } from '../../sim/faults/twirled.js';
import { type Specification, paulisFlipping } from '../specification.js';
import { type StepCircuit, operationOfStep } from '../steps.js';

/** Up to this many bits, every key has its own entry. Longer keys share the entries. */
const TABLE_BITS = 21;

/** A smaller chance is the rounding of typed angles, which every circuit shares. */
const ROUNDING = 1e-5;

/** Chances are relative to that of a kept shot with no fault. */
export class FaultOutcomes {
  /** The key of some flips is their lowest observables. The others are stabilizers that the final check is sure to see. */
  readonly keyBits: number;
  /** The chance that the first circuit, with no fault, gives results of 0 alone. */
  readonly acceptance: number;
  /** By entry: 1 more than the chance of a kept, wrong shot; 0 until it is asked for. */
  private readonly wrong: Float32Array;
  private readonly kept: Float32Array;
  private readonly keys: Int32Array | null;
  private readonly simulator: FaultSimulator;
  /** By bit of a key: the simulator's flips for a fault that flips that observable alone. */
  private readonly flipsOfBit: Flips[];
  private readonly flips: Flips;

  constructor(circuit: StepCircuit, specification: Specification, state: EncodedState, check: FinalCheck) {
    const { steps, angles, dataQubits } = circuit;
    this.keyBits = check === 'detect' ? specification.codeFrom : dataQubits.length + angles.length;
    const size = 2 ** Math.min(this.keyBits, TABLE_BITS);
    this.wrong = new Float32Array(size);
    this.kept = new Float32Array(size);
    this.keys = this.keyBits > TABLE_BITS ? new Int32Array(size) : null;

    const channels: Channel[] = [];
    const mark = (qubit: number): number => channels.push(probe([qubit])) - 1;
    /** At 4 x qubit + axis, for the data and then the references: the faults that act as that Pauli. */
    const faults: [position: number, axis: Axis][][] = [];
    let bitCount = 0;
    for (const step of steps) {
      const before = step.kind === 'rotation' ? mark(step.qubit) : -1;
      channels.push(...idealChannels([operationOfStep(step, angles, bitCount)]));
      if (step.kind === 'measure') bitCount++;
      if (step.kind !== 'rotation') continue;
      const reference = 4 * (dataQubits.length + step.rotation);
      faults[reference + AXIS.X] = [[before, step.axis]];
      // This negates the angle.
      faults[reference + AXIS.Z] = [before, mark(step.qubit)].map((position) => [position, nextAxis(step.axis)]);
    }
    dataQubits.forEach((qubit, data) => {
      for (const axis of [AXIS.X, AXIS.Z]) faults[4 * data + axis] = [[mark(qubit), axis]];
    });
    const detectors = Array.from({ length: bitCount }, (_, bit) => ({ bits: [bit] }));
    const simulator = new FaultSimulator(withFinalCheck(state, { channels, detectors, dataQubits }, check));
    this.simulator = simulator;
    this.acceptance = simulator.faultless.kept;
    this.flips = new Int32Array(simulator.words);
    this.flipsOfBit = Array.from({ length: this.keyBits }, (_, bit) =>
      paulisFlipping(specification, 1 << bit)
        .flatMap((pauli) => faults[pauli])
        .reduce((all: Flips, fault) => addFlips(all, simulator.flipsOfPauli(...fault)), this.flips.slice()),
    );
  }

  /** The chance of a kept, wrong shot. */
  wrongOf(key: number): number {
    return this.wrong[this.entryOf(key)] - 1;
  }

  keptOf(key: number): number {
    return this.kept[this.entryOf(key)];
  }

  private entryOf(key: number): number {
    const { keys } = this;
    const entry = keys === null ? key : Math.imul(key, 0x9e3779b1) >>> (32 - TABLE_BITS);
    if (this.wrong[entry] === 0 || (keys !== null && keys[entry] !== key)) this.simulate(key, entry);
    return entry;
  }

  private simulate(key: number, entry: number): void {
    const { flips, simulator, acceptance } = this;
    flips.fill(0);
    for (let rest = key; rest !== 0; rest &= rest - 1) addFlips(flips, this.flipsOfBit[31 - Math.clz32(rest & -rest)]);
    const { kept, wrong } = simulator.outcomeOf(flips);
    this.wrong[entry] = 1 + (wrong < ROUNDING * acceptance ? 0 : wrong / acceptance);
    this.kept[entry] = kept / acceptance;
    if (this.keys) this.keys[entry] = key;
  }
}
