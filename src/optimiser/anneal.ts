// Simulated annealing over valid circuits, by the estimate of their logical error.
import { clamp } from '../common/statistics.js';
import { type Estimator, logicalErrorOf } from './estimate/estimate.js';
import type { ValidCircuit } from './flips.js';
import { changeBasis, changeMeasurement, dropStretch, renameAxes } from './moves/ancillas.js';
import { changeControls } from './moves/controls.js';
import type { Move, MoveContext } from './moves/move.js';
import { placeAnywhere, placeAround, placeFew } from './moves/placement.js';
import { dropGate, moveRotation, relisted, shiftGate, slideGate } from './moves/reorder.js';
import { rewriteWindow } from './moves/windows.js';

/** Each move, with the weights by which it is drawn on a calibrated device and in layers. */
export const MOVES: [move: Move, calibrated: number, layered: number][] = [
  [changeControls, 80, 90],
  [rewriteWindow, 70, 50],
  [slideGate, 24, 24],
  [moveRotation, 10, 8],
  [shiftGate, 0, 6],
  [dropGate, 3, 8],
  [dropStretch, 2, 2],
  [renameAxes, 0, 2],
  [changeBasis, 1, 2],
  [changeMeasurement, 1, 5],
  [placeFew, 2, 2],
  [placeAround, 2, 0],
];

/**
 * There are far more long circuits than short ones, so a gate must gain this many temperatures to be added freely. In
 * layers many a useless gate adds next to no error.
 */
const GROWTH_PENALTY = { calibrated: 0.25, layered: 1 };

/** How often a move is followed by another nearby before the two are judged, which gets over single bad steps. */
const FOLLOW_UP = 0.35;

/** The gates are listed in a new order after so many moves, since a move sees only gates that are near in the list. */
const RELIST_EVERY = 64;

/** Beside the logical error: a lost shot, a misread data qubit or a gate counts a little, so that no gate is kept for nothing. */
const WEIGHTS = { yield: 0.1, readout: 0.5, gate: 0.0006, shortfall: 10 };

/** A circuit that breaks a limit costs more than any that keeps them. */
const BREACH = { any: 20, growing: 0.5, ofQubit: 10 };

/**
 * Triples are counted where they add this share to the error. One is left out if its chance is below the `negligible`
 * share, or less where that would leave out much and the work allows.
 */
const TRIPLES = { inLayers: 0.12, calibrated: 0.4, negligible: 3e-4, mostWork: 1e6 };

/** A move is taken to leave at least this share of the error that is yet to be counted, so most are rejected early. */
const LEAST_REST = 0.85;

interface Figures {
  cost: number;
  logicalError: number;
  /** The part of that error which the first stage of the estimate leaves out. */
  rest: number;
  keepsLimits: boolean;
}

export interface Ranked extends Figures {
  circuit: ValidCircuit;
}

export class Annealer {
  current: Ranked;
  best: Ranked;
  movesDone = 0;
  private readonly draws: Move[];
  private readonly workBefore: number;
  /** The chance below which a triple is left out; null where none is counted. */
  private readonly leastTriple: number | null;
  /** By fingerprint. Many moves lead to a circuit that was met before, or to one with the same faults. */
  private readonly known = new Map<number, Figures | null>();

  /** It looks at `current` to decide how many faults to count. */
  constructor(
    private readonly estimator: Estimator,
    private readonly context: MoveContext,
    private readonly minYield: number,
    { current, best }: { current: ValidCircuit; best: ValidCircuit },
  ) {
    this.workBefore = estimator.work;
    const hasRotations = context.specification.angles.length > 0;
    this.draws = MOVES.flatMap(([move, calibrated, layered]) =>
      move === moveRotation && !hasRotations
        ? []
        : new Array<Move>(context.isLayered ? layered : calibrated).fill(move),
    );
    this.leastTriple = this.chooseLeastTriple(current);
    this.best = this.rank(best)!;
    this.current = this.rank(current)!;
  }

  /** About how many nanoseconds it has taken, as a count that is the same on every machine. */
  get work(): number {
    return this.estimator.work - this.workBefore + this.movesDone * (2000 + 60 * this.best.circuit.gates.length);
  }

  /** Tries one move. One that raises the error by the share `temperature` is taken one time in e. */
  step(temperature: number): void {
    const { context } = this;
    if (this.movesDone++ % RELIST_EVERY === 0)
      this.current = { ...this.current, circuit: relisted(this.current.circuit, context) };
    const changed = this.mutate(this.current.circuit);
    if (!changed) return;
    const penalty = context.isLayered ? GROWTH_PENALTY.layered : GROWTH_PENALTY.calibrated;
    const growth = changed.gates.length - this.current.circuit.gates.length;
    this.consider(changed, -temperature * (Math.log(1 - context.random.uniform()) + penalty * growth));
  }

  /** Tries placements from the whole device. */
  placeAgain(count: number): void {
    for (let left = count; left > 0; left--) {
      const placed = placeAnywhere(this.current.circuit, this.context);
      if (placed) this.consider(placed, 0);
    }
  }

  private chooseLeastTriple(circuit: ValidCircuit): number | null {
    const { estimator, context } = this;
    estimator.start(circuit);
    estimator.addCorrelated();
    const { singles, pairs } = estimator.estimate;
    if (singles > 0.1 * pairs) return null;
    const sumDownTo = (least: number): number => (estimator.addTriples(least), estimator.estimate.triples);
    let least = TRIPLES.negligible * (singles + pairs || sumDownTo(0));
    let triples = sumDownTo(least);
    // Many unlikely triples may outweigh the few likely ones.
    for (let left = 4; left > 0; left--) {
      const workBefore = estimator.work;
      const more = sumDownTo(least / 5);
      if ((more > 0 && more < 1.1 * triples) || estimator.work - workBefore > TRIPLES.mostWork) break;
      least /= 5;
      triples = more;
    }
    return triples > (context.isLayered ? TRIPLES.inLayers : TRIPLES.calibrated) * (singles + pairs) ? least : null;
  }

  private mutate(circuit: ValidCircuit): ValidCircuit | null {
    const { context, draws } = this;
    const { random } = context;
    if (circuit.gates.length === 0) return null;
    let place = random.below(circuit.gates.length);
    const move = random.pick(draws);
    let changed = move(circuit, place, context);
    while (changed && changed.gates.length > 0 && random.uniform() < FOLLOW_UP) {
      const reach = 1 + (circuit.wires.length >> 1);
      place = clamp(place + random.below(2 * reach + 1) - reach, 0, changed.gates.length - 1);
      changed = random.pick(draws)(changed, place, context) ?? changed;
    }
    return changed;
  }

  private consider(circuit: ValidCircuit, allowance: number): void {
    const ranked = this.rank(circuit, this.current.cost + allowance, LEAST_REST * this.current.rest);
    if (ranked) this.current = ranked;
    if (this.current.cost < this.best.cost) this.best = this.current;
  }

  /** Null as soon as its cost is seen to be over `most`, if the later stages add `leastRest` to its error. */
  private rank(circuit: ValidCircuit, most = Infinity, leastRest = 0): Ranked | null {
    const { estimator, known } = this;
    estimator.start(circuit);
    const { readoutError, cliffordGates } = estimator.sideEffects;
    const sideCost = WEIGHTS.readout * readoutError + WEIGHTS.gate * (circuit.gates.length + cliffordGates);
    if (this.costWith(leastRest) + sideCost > most) return null;
    const fingerprint = estimator.fingerprint();
    const figures = known.get(fingerprint) ?? this.finishEstimate(circuit);
    known.set(fingerprint, figures);
    if (!figures || figures.cost + sideCost > most) return null;
    const { cost, logicalError, rest, keepsLimits } = figures;
    return { circuit, cost: cost + sideCost, logicalError, rest, keepsLimits };
  }

  /** Null for a circuit that breaks a limit which the current one keeps. */
  private finishEstimate({ wires }: ValidCircuit): Figures | null {
    const { estimator } = this;
    const first = logicalErrorOf(estimator.estimate);
    const excess = BREACH.ofQubit * Math.max(0, wires.length - this.context.maxQubits) + estimator.setsBelowDistance();
    if (excess > 0 && this.current?.keepsLimits) return null;
    estimator.addCorrelated();
    if (this.leastTriple !== null) estimator.addTriples(this.leastTriple);
    const cost = this.costWith(0) + (excess > 0 ? BREACH.any + BREACH.growing * Math.sqrt(excess) : 0);
    const logicalError = logicalErrorOf(estimator.estimate);
    return { cost, logicalError, rest: logicalError - first, keepsLimits: excess === 0 };
  }

  private costWith(moreError: number): number {
    const { estimate } = this.estimator;
    const lost = -Math.log(estimate.yield);
    const shortfall = Math.max(0, Math.log(this.minYield) + lost);
    // The last term ranks circuits in which no three faults give a logical error.
    return (
      Math.log(logicalErrorOf(estimate) + moreError + 1e-9 * lost ** 4 + 1e-30) +
      WEIGHTS.yield * lost +
      WEIGHTS.shortfall * shortfall
    );
  }
}
