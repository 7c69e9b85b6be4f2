// Preparations of an encoded state from its operators alone, as starts for a search. docs/discover.md says how.
import { measure } from '../../circuit/circuit.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { InputError } from '../../common/errors.js';
import { Random } from '../../common/random.js';
import { clamp } from '../../common/statistics.js';
import type { EncodedState } from '../../experiment/code/encoded-state.js';
import type { FinalCheck } from '../../experiment/code/final-check.js';
import type { FrozenCircuit, Synthesis } from '../../experiment/frozen-files.js';
import { finalChecksFor } from '../../experiment/preparation/keep-distance.js';
import { type Design, ancillaCountOf, operationsOf } from './design.js';
import { drawEncoder } from './encoder.js';
import { FaultCount, ranked, sizeOf } from './fault-count.js';
import { HarmfulErrors } from './harmful-errors.js';
import { MagicChecks } from './magic-checks.js';
import { findTransversalCliffords } from './transversal-clifford.js';
import { findTransversalRotation } from './transversal-rotation.js';
import { drawVerified } from './verification.js';

export interface SynthesisOptions {
  /** The one under which designs are ranked. Where the code corrects an error, they tolerate a fault under both. */
  finalCheck?: FinalCheck;
  seed?: number;
  /** Scales the number of designs that are tried; 1 takes some seconds. */
  effort?: number;
}

export type SynthesisedCircuit = FrozenCircuit & { synthesis: Synthesis };

/** The most circuits that are returned. */
const COUNT = 3;

/** For each design, in the unit of `FaultCount.work`. */
const WORK_ON_PAIRS = 2e8;

const DESCRIPTIONS: Record<Synthesis['method'], string> = {
  verified: 'An encoder makes the state, and measured stabilizers catch its harmful faults.',
  transversal_rotation: 'A transversal rotation makes the magic from a verified stabilizer state.',
  measured_clifford:
    'The magic is checked by measuring a transversal Clifford gate of which the state is an eigenstate.',
  unchecked:
    'No transversal gate was found that makes this state, or checks it against every single fault. So an encoder makes it unchecked, and one fault can give a logical error.',
};

function written(design: Design, width: number, synthesis: Synthesis): SynthesisedCircuit {
  const size = ancillaCountOf(design);
  const readouts = Array.from({ length: width }, (_, qubit) => measure(qubit, size + qubit));
  const registers = [
    { name: 'syndrome', size },
    { name: 'readout', size: width },
  ];
  const qasm = toQasm({
    registers,
    operations: [...operationsOf(design, width), ...readouts],
    notes: [synthesis.description],
  });
  // As a register's qubits they are the compiler's to place.
  const virtual = qasm.replace(/\$(\d+)/g, 'q[$1]').replace('bit[', `qubit[${width + size}] q;\nbit[`);
  return { qasm: virtual, synthesis };
}

class Synthesiser {
  private readonly width: number;
  private readonly strictest: FinalCheck;
  private readonly finalCheck: FinalCheck;
  private readonly random: Random;
  private readonly effort: number;

  constructor(
    private readonly state: EncodedState,
    { finalCheck = 'detect', seed = 0, effort = 1 }: SynthesisOptions,
  ) {
    this.width = state.code.dataQubits.length;
    this.strictest = finalChecksFor(state).at(-1)!;
    this.finalCheck = this.strictest === 'correct' ? finalCheck : 'detect';
    this.random = new Random(seed, 'synthesis');
    this.effort = effort;
  }

  run(): { designs: Design[]; synthesis: Synthesis } {
    const { state, random } = this;
    const by = (method: Synthesis['method'], designs: Design[], remark = ''): ReturnType<Synthesiser['run']> => ({
      designs,
      synthesis: { method, description: DESCRIPTIONS[method] + remark },
    });
    if (state.magicFactors.length === 0) return by('verified', this.verified(state));
    const rotation = findTransversalRotation(state);
    if (rotation) return by('transversal_rotation', this.verified(rotation.input, rotation.gates));
    const checks = new MagicChecks(state, this.strictest, this.finalCheck, random, this.effort);
    let remark = '';
    try {
      for (const gates of findTransversalCliffords(state, random)) {
        const designs = checks.designsWith(gates);
        if (designs.length > 0) return by('measured_clifford', designs);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      remark = ` The search for one was cut short. ${error.message}`;
    }
    const encoders = this.bestOf(() => ({ encoder: drawEncoder(state, random), checks: [] }));
    return by('unchecked', encoders, remark);
  }

  private verified(input: EncodedState, ending?: Design['ending']): Design[] {
    const harmful = new HarmfulErrors(input, ending !== undefined);
    return this.bestOf(() => ({ ...drawVerified(input, harmful, this.random), ending }));
  }

  /** Many are drawn, the smallest have their faults counted, and those with the least error are kept. */
  private bestOf(draw: () => Design): Design[] {
    const { state, width, effort } = this;
    const draws = Math.ceil(effort * clamp(60_000 / width ** 2, 4, 600));
    const smallest = Array.from({ length: draws }, draw)
      .map((design) => ({ design, size: sizeOf(design, width) }))
      .sort((a, b) => a.size - b.size)
      .slice(0, Math.max(COUNT, draws / 10))
      .map(({ design }) => design);
    try {
      const counts = new Map(smallest.map((design) => [design, new FaultCount(state, design, this.finalCheck)]));
      const tolerant = smallest.filter((design) => counts.get(design)!.isTolerant());
      return ranked(tolerant.length > 0 ? tolerant : smallest, (design) =>
        counts.get(design)!.costWithin(Infinity, WORK_ON_PAIRS),
      );
    } catch (error) {
      // Past the fault simulator's limits, their size alone ranks them.
      if (error instanceof InputError) return smallest;
      throw error;
    }
  }
}

/** A few preparations, the best first. Whether they are valid, and how good, is for the judge to say. */
export function synthesisePreparations(state: EncodedState, options: SynthesisOptions = {}): SynthesisedCircuit[] {
  const { designs, synthesis } = new Synthesiser(state, options).run();
  return designs.slice(0, COUNT).map((design) => written(design, state.code.dataQubits.length, synthesis));
}
