// One search for a circuit, in slices, so that it can be stopped and taken up again with the same result.
import { circuitCost } from '../circuit/circuit.js';
import { Random } from '../common/random.js';
import { sum } from '../common/statistics.js';
import type { Device } from '../devices/device.js';
import type { FrozenCircuit } from '../experiment/frozen-files.js';
import { sourceDistance } from '../experiment/preparation/keep-distance.js';
import { preparationOf } from '../experiment/preparation/preparation-of.js';
import { readPreparation } from '../experiment/preparation/validity.js';
import { type Protocol, qubitCountOf } from '../experiment/protocol.js';
import { FINAL_CHECKS, finalCheckOf } from '../experiment/recipe.js';
import { isLayered } from '../sim/models.js';
import { Annealer } from './anneal.js';
import { Estimator } from './estimate/estimate.js';
import type { FaultModel } from './estimate/fault-model.js';
import { type ValidCircuit, validated } from './flips.js';
import { type PauliCircuit, copyOf } from './pauli-circuit.js';
import { type CircuitSearch, type SearchPlan, planSearch } from './plan.js';
import { type Problem, poseProblem } from './problem.js';
import { couplingsOf, faultModelOf } from './setting.js';
import { writeCircuit } from './write.js';

/** Work is a count that is the same on every machine, and 1e9 takes a second or two. */
const SLICE_WORK = 2.5e8;

interface Tuning {
  /** For a run that states no number of moves: its work for each gate of its start, at an effort of 1. */
  workPerGate: number;
  /** A smaller start counts as this many gates. */
  leastGates: number;
  /** Keeps a whole search within minutes. */
  mostWork: number;
  /** Each stage cools from a temperature that the run draws from this range. Both are over the number of gates. */
  hottest: [least: number, most: number];
  /** The estimated yield is this far off the exact one. */
  yieldMargin: number;
}

const CALIBRATED: Tuning = { workPerGate: 4e7, leastGates: 40, mostWork: 1.2e10, hottest: [0.8, 3], yieldMargin: 1.03 };
const ABSTRACT: Tuning = { workPerGate: 7e7, leastGates: 30, mostWork: 7.7e9, hottest: [0.35, 1], yieldMargin: 1.003 };
const COLDEST = 0.08;

/** The share of a run that goes to trying its starts, where it has several. */
const TRIAL_SHARE = 0.3;

/** A slice ends at each of these parts of a stage at least. On a calibrated device, placements are then drawn. */
const PARTS = 8;
const PLACEMENTS = { most: 600, forEachMove: 0.02 };

/** The best circuit of a stage. */
interface Found {
  /** Its place among the plan's starts. */
  start: number;
  circuit: PauliCircuit;
  cost: number;
  logicalError: number;
  keepsLimits: boolean;
}

/** Plain JSON. Only the search that made it can read it. */
export interface SearchCheckpoint {
  slicesDone: number;
  movesDone: number;
  /** A stage anneals one start. Where there are several, a last one anneals the best of those again. */
  stage: number;
  /** The share of this stage that is done. */
  progress: number;
  current?: PauliCircuit;
  best?: Found;
  /** Of the earlier stages. */
  leader?: Found;
}

export interface SearchProgress {
  movesDone: number;
  /** From 0 to 1. */
  shareDone: number;
  /** The estimate for the best circuit so far; null before there is one. */
  logicalError: number | null;
}

const plain = ({ wires, gates }: PauliCircuit): PauliCircuit => ({ wires, gates });

const better = (first?: Found, second?: Found): Found | undefined =>
  !first || (second && second.cost < first.cost) ? second : first;

export class AnnealingRun {
  private readonly plan: SearchPlan;
  private readonly model: FaultModel;
  private readonly isLayered: boolean;
  private readonly tuning: Tuning;
  /** The share of the run that each stage takes. */
  private readonly shares: number[];
  private readonly posed: { problem: Problem; estimator: Estimator }[] = [];

  constructor(
    private readonly protocol: Protocol,
    private readonly search: CircuitSearch,
    private readonly device: Device,
    private state: SearchCheckpoint = { slicesDone: 0, movesDone: 0, stage: 0, progress: 0 },
  ) {
    this.plan = planSearch(protocol, search, device);
    this.model = faultModelOf(search.recipe, device);
    this.isLayered = isLayered(search.recipe.noise_model) || device.lattice !== undefined;
    this.tuning = device.lattice ? ABSTRACT : CALIBRATED;
    const { starts } = this.plan;
    this.shares =
      starts.length > 1 ? [...starts.map(() => TRIAL_SHARE / starts.length), 1 - TRIAL_SHARE] : starts.map(() => 1);
  }

  get isDone(): boolean {
    return this.state.stage >= this.shares.length;
  }

  /** Does one slice, which takes about half a second. */
  advance(): void {
    const { state, search, plan, tuning } = this;
    const { stage, leader, slicesDone } = state;
    const start = stage < plan.starts.length ? stage : leader!.start;
    const annealer = this.annealerFor(start);
    const share = this.shares[stage];
    const size = Math.max(tuning.leastGates, plan.starts[0].circuit.gates.length);
    const work = Math.min(tuning.mostWork, tuning.workPerGate * size * (search.effort ?? 1));
    const [least, most] = tuning.hottest;
    const hottest = least * (most / least) ** new Random(...search.key, 'temperature').uniform();
    const placeAgain = (): void => {
      const count = Math.min(PLACEMENTS.most, PLACEMENTS.forEachMove * (search.moves ?? Infinity)) * share;
      if (!this.isLayered) annealer.placeAgain(Math.ceil(count));
    };

    const partEnd = (Math.floor(state.progress * PARTS) + 1) / PARTS;
    let { progress } = state;
    if (!state.current) placeAgain();
    do {
      annealer.step((hottest * (COLDEST / hottest) ** progress) / size);
      progress = state.progress + (search.moves ? annealer.movesDone / search.moves : annealer.work / work) / share;
    } while (progress < partEnd && annealer.work < SLICE_WORK);
    if (progress >= 1) annealer.current = annealer.best;
    if (progress >= partEnd) placeAgain();

    const { circuit, cost, logicalError, keepsLimits } = annealer.best;
    const best = { start, circuit: plain(circuit), cost, logicalError, keepsLimits };
    const done = { slicesDone: slicesDone + 1, movesDone: state.movesDone + annealer.movesDone };
    this.state =
      progress >= 1
        ? { ...done, stage: stage + 1, progress: 0, leader: stage < plan.starts.length ? better(leader, best) : best }
        : { ...done, stage, progress, current: plain(annealer.current.circuit), best, ...(leader && { leader }) };
  }

  checkpoint(): SearchCheckpoint {
    return this.state;
  }

  progress(): SearchProgress {
    const { movesDone, stage, progress, best, leader } = this.state;
    const found = better(leader, best);
    const shareDone = this.isDone ? 1 : sum(this.shares.slice(0, stage)) + progress * this.shares[stage];
    return { movesDone, shareDone, logicalError: found?.keepsLimits ? found.logicalError : null };
  }

  /**
   * Once it is done. Null where no start fits the device, or no circuit that it met keeps the limits, by the judge's own
   * count of the fault distance. Whether the result is better is for the judge to say.
   */
  result(): FrozenCircuit | null {
    const { protocol, search, device, isLayered } = this;
    const { leader, movesDone } = this.state;
    if (!leader?.keepsLimits) return null;
    const { specification, tracksResults, leastDistance, maxQubits } = this.problemOf(leader.start).problem;
    const circuit = validated(leader.circuit, specification)!;
    const qasm = writeCircuit({ specification, circuit }, { device, isLayered, tracksResults });
    const found = readPreparation(protocol, qasm, 'the found circuit');
    const keepsDistance = FINAL_CHECKS.every(
      (check) => leastDistance[check] <= 1 || sourceDistance(protocol.state, found, check) >= leastDistance[check],
    );
    if (!keepsDistance) return null;
    const before = preparationOf(protocol, search.recipe);
    const gates = [before, found].map(({ encoder, checks }) => circuitCost([...encoder, ...checks]).twoQubitGates);
    const qubits = circuit.wires.map(({ qubit }) => qubit).sort((a, b) => a - b);
    const change = `${movesDone} moves of annealing took it from ${gates[0]} to ${gates[1]} two-qubit gates, and from ${qubitCountOf(before)} to ${qubits.length} qubits${device.lattice ? '' : `: ${qubits.join(', ')}`}`;
    const searched = { specification, circuit: leader.circuit, limits: { leastDistance, maxQubits } };
    return { qasm, origin: { parent: search.recipe.circuit ?? null, change, searched } };
  }

  /** Each slice draws from a stream of its own, so a checkpoint needs no state of the generator. */
  private annealerFor(start: number): Annealer {
    const { search, state, isLayered } = this;
    const { problem, estimator } = this.problemOf(start);
    const { specification, maxQubits } = problem;
    const first = state.stage === start ? problem.start : state.leader!.circuit;
    const valid = (circuit: PauliCircuit): ValidCircuit => validated(copyOf(circuit), specification)!;
    const random = new Random(...search.key, 'slice', state.slicesDone);
    const context = { specification, couplings: couplingsOf(this.device), isLayered, maxQubits, random };
    return new Annealer(estimator, context, search.minYield * this.tuning.yieldMargin, {
      current: valid(state.current ?? first),
      best: valid(state.best?.circuit ?? first),
    });
  }

  private problemOf(start: number): { problem: Problem; estimator: Estimator } {
    if (!this.posed[start]) {
      const settings = { ...this.plan, check: finalCheckOf(this.search.recipe) };
      const problem = poseProblem(this.plan.starts[start], this.protocol.state, settings);
      this.posed[start] = { problem, estimator: new Estimator(problem, this.model) };
    }
    return this.posed[start];
  }
}
