// The search for the route with the fewest two-qubit gates: many quick passes, forwards and backwards, on several patches.
import { remapQubits } from '../../circuit/circuit.js';
import type { Random } from '../../common/random.js';
import { entangler, rotationGate } from '../instructions.js';
import type { Patch } from '../layout/patches.js';
import { type Step, interaction, toSteps, withSwap } from '../synthesis/interaction.js';
import { type Dependencies, dependenciesOf } from './dependencies.js';
import { MOVE, type Pass, SabreRouter } from './sabre-pass.js';

/** A circuit on the sites of a patch, with interactions only between neighbours. */
export interface RoutedSteps {
  steps: Step[];
  patch: Patch;
  /** By qubit: the site that it starts on, and the one that it ends on. */
  start: number[];
  end: number[];
}

/** Each round keeps so many of the best trials, and gives each so many more passes. */
const ROUNDS = [
  { trials: 24, passes: 3 },
  { trials: 8, passes: 4 },
  { trials: 3, passes: 10 },
];
/** Past this many interactions there are fewer trials, in proportion. */
const FULL_EFFORT_GATES = 500;

/** The best pass so far from one first layout. */
interface Trial {
  patch: Patch;
  /** Forwards, and backwards unless the start is fixed. */
  routers: SabreRouter[];
  best: Pass;
  isBackward: boolean;
}

/** By index: the steps that are routed, and those that no interaction waits for, which come after every swap. */
interface Parts {
  body: number[];
  ending: number[];
}

function splitEnding(steps: readonly Step[], width: number): Parts {
  const isNeeded = new Array<boolean>(width + 1).fill(false);
  const body: number[] = [];
  const ending: number[] = [];
  for (let index = steps.length - 1; index >= 0; index--) {
    const { kind, qubits } = steps[index];
    const wires = kind === 'rotation' || kind === 'interaction' ? qubits : [...qubits, width];
    const isInBody = kind === 'interaction' || wires.some((wire) => isNeeded[wire]);
    if (isInBody) for (const wire of wires) isNeeded[wire] = true;
    (isInBody ? body : ending).push(index);
  }
  return { body: body.reverse(), ending: ending.reverse() };
}

/** Places the qubits in the order of their first gates, each near the partners of its early gates. */
function firstLayout(order: Dependencies, { distances, qubits }: Patch, random: Random): Int32Array {
  const size = qubits.length;
  const sites = new Int32Array(size).fill(-1);
  const isTaken = new Array<boolean>(size).fill(false);
  const place = (qubit: number): void => {
    if (qubit < 0 || sites[qubit] >= 0) return;
    const from = order.firstSlot[order.firstGroup[qubit]];
    const to = Math.min(from + 8, order.firstSlot[order.firstGroup[qubit + 1]]);
    let least = Infinity;
    for (let site = 0; site < size; site++) {
      if (isTaken[site]) continue;
      let cost = 0.5 * random.uniform();
      for (let slot = from; slot < to; slot++) {
        const other = order.partner[slot];
        if (other >= 0 && sites[other] >= 0) cost += distances[site * size + sites[other]] / (1 + order.ahead[slot]);
      }
      if (cost >= least) continue;
      least = cost;
      sites[qubit] = site;
    }
    isTaken[sites[qubit]] = true;
  };
  for (let node = 0; node < order.first.length; node++) {
    place(order.first[node]);
    place(order.second[node]);
  }
  for (let qubit = 0; qubit < size; qubit++) place(qubit);
  return sites;
}

/** Writes a trial's steps. A backward pass is a route too, read from its end. */
function emit(
  steps: readonly Step[],
  width: number,
  { body, ending }: Parts,
  { patch, best, isBackward }: Trial,
): RoutedSteps {
  const start = [...(isBackward ? best.end : best.start)];
  const sites = [...start];
  const out: Step[] = [];
  /** By qubit: its one-qubit gates that are still to be written, the next one last. */
  const unwritten = sites.map((): number[] => []);
  for (const index of body.toReversed())
    if (steps[index].kind === 'rotation') unwritten[steps[index].qubits[0]].push(index);
  const write = (index: number): void => {
    const step = steps[index];
    if (step.kind === 'rotation') out.push(rotationGate(sites[step.qubits[0]], step.rotation));
    else if (step.kind === 'interaction')
      out.push(interaction([sites[step.qubits[0]], sites[step.qubits[1]]], step.angles));
    else out.push(remapQubits(step, sites));
  };
  const { moves } = best;
  for (let done = 0; done < moves.length; done += 3) {
    const at = isBackward ? moves.length - 3 - done : done;
    const kind = moves[at];
    if (kind === MOVE.skipped) continue;
    const index = moves[at + 1];
    const step = kind === MOVE.swap ? interaction([index, moves[at + 2]], [0, 0, 0]) : steps[index];
    for (const qubit of kind === MOVE.swap ? [] : step.qubits) {
      while ((unwritten[qubit].at(-1) ?? Infinity) < index) write(unwritten[qubit].pop()!);
    }
    if (kind === MOVE.run || step.kind !== 'interaction') {
      write(index);
      continue;
    }
    const [a, b] = step.qubits;
    // The second qubit of a swap may be spare, and so |0>.
    if (b >= width) out.push(...toSteps([entangler('cx', sites[a], sites[b]), entangler('cx', sites[b], sites[a])]));
    else out.push(interaction([sites[a], sites[b]], withSwap(step.angles)));
    [sites[a], sites[b]] = [sites[b], sites[a]];
  }
  ending.forEach(write);
  return { steps: out, patch, start, end: sites };
}

/**
 * Routes steps as `mergeInteractions` leaves them, on one of the patches. With `isStartFixed`, qubit i
 * starts on site i.
 */
export function routeBySabre(
  steps: readonly Step[],
  width: number,
  patches: readonly Patch[],
  isStartFixed: boolean,
  random: Random,
): RoutedSteps {
  const parts = splitEnding(steps, width);
  const sizes = patches.map(({ qubits }) => qubits.length);
  const lists = isStartFixed ? [parts.body] : [parts.body, parts.body.toReversed()];
  const orders = lists.map((list) => dependenciesOf(steps, list, Math.max(...sizes)));
  const routersBySize = new Map(
    [...new Set(sizes)].map((size) => [size, orders.map((order) => new SabreRouter(order, width, size, isStartFixed))]),
  );
  const improve = (trial: Trial, passes: number): void => {
    let last = trial.best;
    let { isBackward } = trial;
    for (let pass = 0; pass < passes; pass++) {
      // Each starts where the one before ended, and runs the other way.
      isBackward = !isStartFixed && !isBackward;
      last = trial.routers[Number(isBackward)].route(trial.patch, isStartFixed ? last.start : last.end, random);
      if (last.cost >= trial.best.cost) continue;
      trial.best = last;
      trial.isBackward = isBackward;
    }
  };
  const effort = Math.min(1, FULL_EFFORT_GATES / Math.max(1, orders[0].step.length));
  let trials = Array.from({ length: Math.ceil(effort * ROUNDS[0].trials) }, (_, index): Trial => {
    const patch = patches[index % patches.length];
    const routers = routersBySize.get(patch.qubits.length)!;
    const direction = isStartFixed ? 0 : random.below(2);
    const start = isStartFixed ? Int32Array.from(patch.qubits.keys()) : firstLayout(orders[direction], patch, random);
    return { patch, routers, best: routers[direction].route(patch, start, random), isBackward: direction === 1 };
  });
  for (const round of ROUNDS) {
    trials = trials.slice(0, Math.ceil(effort * round.trials));
    for (const trial of trials) improve(trial, round.passes);
    trials.sort((a, b) => a.best.cost - b.best.cost);
  }
  return emit(steps, width, parts, trials[0]);
}
