// A circuit's logical error from its faults, one, two and three at a time, in some tens of microseconds. It only ranks:
// the exact simulator judges.
import type { FinalCheck } from '../../experiment/recipe.js';
import { type ValidCircuit, trackedResults } from '../flips.js';
import type { Problem } from '../problem.js';
import type { FaultModel, SideEffects } from './fault-model.js';
import { Mechanisms } from './mechanisms.js';
import { UndetectedFaults } from './undetected.js';

/** It is filled in stage by stage, and each stage can only add to the error. */
export interface ErrorEstimate {
  /** The shares of the logical error that one, two and three faults make. */
  singles: number;
  pairs: number;
  triples: number;
  yield: number;
}

export const logicalErrorOf = ({ singles, pairs, triples }: ErrorEstimate): number => singles + pairs + triples;

export class Estimator {
  /** Of the circuit that was started last. */
  readonly estimate: ErrorEstimate = { singles: 0, pairs: 0, triples: 0, yield: 0 };
  sideEffects: SideEffects = { lostShots: 0, readoutError: 0, cliffordGates: 0 };
  private readonly mechanisms = new Mechanisms();
  /** Under the problem's own final check, and under each that has a distance to keep. */
  private readonly undetected: UndetectedFaults;
  private readonly limits: { check: FinalCheck; undetected: UndetectedFaults; distance: number }[];
  private circuit: ValidCircuit;
  private gateWork = 0;

  constructor(
    private readonly problem: Problem,
    private readonly model: FaultModel,
  ) {
    const { specification, check, leastDistance } = problem;
    const under = (each: FinalCheck): UndetectedFaults => {
      const outcomes = problem.outcomesUnder(each);
      return new UndetectedFaults(outcomes, specification.dataCount + specification.angles.length - outcomes.keyBits);
    };
    this.circuit = problem.start;
    this.undetected = under(check);
    this.limits = (['detect', 'correct'] as const)
      .filter((each) => leastDistance[each] > 1)
      .map((each) => ({ check: each, undetected: under(each), distance: leastDistance[each] }));
  }

  /** About how many nanoseconds it has taken, as a count that is the same on every machine. */
  get work(): number {
    return this.gateWork + 2 * this.limits.reduce((all, { undetected }) => all + undetected.work, this.undetected.work);
  }

  /** Takes up a circuit, with its local faults alone. */
  start(circuit: ValidCircuit): void {
    this.circuit = circuit;
    this.mechanisms.clear();
    this.sideEffects = this.model.addLocalFaults(circuit, this.mechanisms);
    this.gateWork += 200 * circuit.gates.length;
    this.countPairs();
  }

  /** Of the local faults, which as good as decide the later stages. It must come before `addCorrelated`. */
  fingerprint(): number {
    return this.undetected.fingerprint(this.mechanisms);
  }

  /**
   * The sets of local faults, fewer than the least distance and at most three, that can leave a wrong state. It must
   * come before `addCorrelated`.
   */
  setsBelowDistance(): number {
    let count = 0;
    const { singles, pairs } = this.estimate;
    for (const { undetected, distance, check } of this.limits) {
      if (check === this.problem.check && distance <= 3 && singles + (distance > 2 ? pairs : 0) === 0) continue;
      count += undetected.group(this.mechanisms, true).singles();
      if (distance > 2) count += undetected.pairs();
      if (distance > 3 && count === 0) count += Math.min(1, undetected.triples(0));
    }
    return count;
  }

  addCorrelated(): void {
    if (!this.model.addCorrelatedFaults) return;
    this.model.addCorrelatedFaults(this.circuit, this.mechanisms);
    this.gateWork += 600 * this.circuit.gates.length;
    this.countPairs();
  }

  /** It leaves out each triple whose chance is below `least`. */
  addTriples(least: number): void {
    this.estimate.triples = this.undetected.triples(least);
  }

  private countPairs(): void {
    const { estimate, undetected, circuit, problem } = this;
    estimate.singles = undetected.group(this.mechanisms).singles();
    estimate.pairs = undetected.pairs();
    estimate.triples = 0;
    const random = circuit.randomResults.length;
    const tracked = random > 0 && problem.tracksResults ? trackedResults(circuit, problem.specification).length : 0;
    estimate.yield =
      (problem.acceptance / 2 ** (random - tracked)) * Math.exp(-undetected.discarded() - this.sideEffects.lostShots);
  }
}
