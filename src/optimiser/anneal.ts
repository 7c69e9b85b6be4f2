// Simulated annealing over valid circuits, by the estimate of their logical error.
import { clamp } from '../common/statistics.js';
import { type ErrorEstimate, Estimator } from './estimate.js';
import { changeControls } from './moves/controls.js';
import type { Move, MoveContext } from './moves/move.js';
import { placeAnywhere, placeAround } from './moves/placement.js';
import { moveRotation, slideGate } from './moves/reorder.js';
import { rewriteWindow } from './moves/windows.js';
import type { Problem } from './problem.js';
import type { ValidCircuit } from './signatures.js';

export interface AnnealingSchedule {
  /** Moves to try. */
  moves: number;
  /** At the start; it falls to `END_TEMPERATURE`. A move that raises the error by this share is taken one time in e. */
  temperature: number;
  minYield: number;
}

const END_TEMPERATURE = 0.002;

/** Each move, with the weight by which it is drawn. */
const MOVES: [Move, number][] = [
  [changeControls, 40],
  [rewriteWindow, 35],
  [slideGate, 18],
  [moveRotation, 6],
  [placeAround, 1],
];

const DRAWS = MOVES.flatMap(([move, weight]) => new Array<Move>(weight).fill(move));

/** There are far more long circuits than short ones, so a gate must gain this many temperatures to be added freely. */
const GROWTH_PENALTY = 1;

/** How often a move is followed by another nearby before the two are judged, which gets over single bad steps. */
const FOLLOW_UP = 0.35;

/** Placements drawn from the whole device, at the start and after each of these parts of the run. */
const PLACEMENTS_DRAWN = 1500;
const PARTS = 4;

/** The estimated yield is a few percent off the exact one. */
const YIELD_MARGIN = 1.03;

/** Beside the logical error: a shot lost, or a data qubit misread, counts a little, so that no gate is kept for nothing. */
const WEIGHTS = { yield: 0.1, readout: 0.5, shortfall: 10 };

function costOf({ logicalError, yield: kept, readoutError }: ErrorEstimate, minYield: number): number {
  const shortfall = Math.max(0, Math.log((YIELD_MARGIN * minYield) / kept));
  return (
    Math.log(logicalError + 1e-12) -
    WEIGHTS.yield * Math.log(kept) +
    WEIGHTS.readout * readoutError +
    WEIGHTS.shortfall * shortfall
  );
}

function mutate(circuit: ValidCircuit, context: MoveContext): ValidCircuit | null {
  const { random } = context;
  let place = random.below(circuit.gates.length);
  let changed = random.pick(DRAWS)(circuit, place, context);
  while (changed && changed.gates.length > 0 && random.uniform() < FOLLOW_UP) {
    place = clamp(place + random.below(7) - 3, 0, changed.gates.length - 1);
    changed = random.pick(DRAWS)(changed, place, context) ?? changed;
  }
  return changed;
}

/** The best circuit that it meets. */
export function anneal(
  problem: Problem,
  schedule: AnnealingSchedule,
  context: MoveContext,
): { circuit: ValidCircuit; cost: number } {
  const { moves, temperature, minYield } = schedule;
  const estimator = new Estimator(problem, context.noise);
  let current = { circuit: problem.start, cost: costOf(estimator.estimate(problem.start), minYield) };
  let best = current;
  const consider = (circuit: ValidCircuit | null, allowance: number): void => {
    const cost = circuit ? costOf(estimator.estimate(circuit), minYield) : Infinity;
    if (cost <= current.cost + allowance) current = { circuit: circuit!, cost };
    if (current.cost < best.cost) best = current;
  };
  const placeAgain = (): void => {
    for (let left = Math.min(PLACEMENTS_DRAWN, moves); left > 0; left--)
      consider(placeAnywhere(current.circuit, context), 0);
  };
  for (let move = 0; move < moves && current.circuit.gates.length > 0; move++) {
    if (move % Math.ceil(moves / PARTS) === 0) placeAgain();
    const now = temperature * (END_TEMPERATURE / temperature) ** (move / moves);
    const changed = mutate(current.circuit, context);
    const growth = (changed ?? current.circuit).gates.length - current.circuit.gates.length;
    consider(changed, -now * (Math.log(1 - context.random.uniform()) + GROWTH_PENALTY * growth));
  }
  current = best;
  placeAgain();
  return best;
}
