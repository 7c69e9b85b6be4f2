// A twirled leak strikes once, but a leaked qubit spoils each of its later gates. This counts those, to first order.
import { AXIS } from '../../circuit/pauli-gates.js';
import { type Channel, qubitsOfChannel } from '../channels.js';
import type { DetectorCircuit } from '../detector-circuit.js';
import { FaultSimulator, type Flips, addFlips } from './fault-simulator.js';

/** A leak that has more independent ways than this to pass unseen is taken to do as much as the next one on its qubit. */
const MOST_UNSEEN = 10;

/** One that flips more independent detectors than this is too seldom kept to count. */
const MOST_SEEN = 10;

/** The logical error from single leaks. */
export interface LeakErrors {
  lasting: number;
  /** The part that the same leaks give if each strikes once. */
  once: number;
}

/** The flips of a leaked qubit are even over the span of those of X and Z at each place where it is mixed anew. */
class LeakedQubit {
  /** Each with its highest bit. The syndrome's bits are the highest, so the rest of this basis flips no syndrome. */
  private readonly basis: { flips: Flips; word: number; bit: number }[] = [];
  private seenCount = 0;
  /** Over each choice of the unseen flips. */
  private unseen: Flips[];
  private meanWrong: number | null = null;

  constructor(private readonly simulator: FaultSimulator) {
    this.unseen = [new Int32Array(simulator.words)];
  }

  mayFlip(given: Flips): void {
    const flips = given.slice();
    for (const known of this.basis) if (flips[known.word] & known.bit) addFlips(flips, known.flips);
    const word = flips.findLastIndex((bits) => bits !== 0);
    if (word < 0 || this.seenCount > MOST_SEEN) return;
    this.basis.push({ flips, word, bit: 1 << (31 - Math.clz32(flips[word])) });
    if (word >= this.simulator.syndromeFrom) this.seenCount++;
    else if (this.unseen.length < 2 ** MOST_UNSEEN) {
      this.unseen = this.unseen.flatMap((each) => [each, addFlips(each.slice(), flips)]);
      this.meanWrong = null;
    }
  }

  /** The chance that a shot is kept and wrong, if it leaks here. */
  get wrong(): number {
    if (this.seenCount > MOST_SEEN) return 0;
    this.meanWrong ??= meanWrong(this.simulator, this.unseen);
    return this.meanWrong / 2 ** this.seenCount;
  }
}

function meanWrong(simulator: FaultSimulator, choices: readonly Flips[]): number {
  return choices.reduce((total, flips) => total + simulator.outcomeOf(flips).wrong, 0) / choices.length;
}

/** A channel of no chance, after each step from which a leaked qubit comes out fully mixed. */
function withPlacesToMix(channel: Channel): Channel[] {
  const qubits = qubitsOfChannel(channel);
  const mixes = channel.kind === 'gate' ? qubits.length > 1 : channel.kind === 'reset' || channel.kind === 'measure';
  const places = qubits.map((qubit): Channel => ({ kind: 'pauli', qubits: [qubit], chances: [0, 0, 0, 0] }));
  return mixes ? [channel, ...places] : [channel];
}

/**
 * The circuit's only noise must be its twirled leaks, and the channels from `checkFrom` on are its noiseless final check.
 * A leaked qubit reads 1. Where that alone does not discard the shot, its result is taken as random.
 */
export function errorsOfLeaks(circuit: DetectorCircuit, checkFrom: number): LeakErrors {
  const leaking = circuit.channels.slice(0, checkFrom).flatMap(withPlacesToMix);
  const simulator = new FaultSimulator({ ...circuit, channels: [...leaking, ...circuit.channels.slice(checkFrom)] });
  const { kept } = simulator.faultless;
  const discarding = circuit.detectors.flatMap(({ bits, isInverted }) => (bits.length > 1 || isInverted ? [] : bits));
  const errors = { lasting: 0, once: 0 };
  /** Null for a qubit whose earlier leaks are all discarded. */
  const qubits = new Map<number, LeakedQubit | null>();
  for (let position = leaking.length - 1; position >= 0 && kept > 0; position--) {
    const channel = leaking[position];
    if (channel.kind !== 'pauli' && channel.kind !== 'measure') continue;
    const [qubit] = qubitsOfChannel(channel);
    if (channel.kind === 'measure' && discarding.includes(channel.bit)) qubits.set(qubit, null);
    if (!qubits.has(qubit)) qubits.set(qubit, new LeakedQubit(simulator));
    const leaked = qubits.get(qubit);
    if (channel.kind === 'measure') {
      leaked?.mayFlip(simulator.flipsOfMisread(position));
      continue;
    }
    if (!leaked) continue;
    const paulis = [0, AXIS.X, AXIS.Y, AXIS.Z].map((pauli) => simulator.flipsOfPauli(position, pauli));
    for (const flips of paulis) leaked.mayFlip(flips);
    const chance = (4 * channel.chances[AXIS.X]) / kept;
    if (chance === 0) continue;
    errors.lasting += chance * leaked.wrong;
    errors.once += chance * meanWrong(simulator, paulis);
  }
  return errors;
}
