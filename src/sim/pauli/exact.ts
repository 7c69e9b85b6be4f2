// The exact yield and logical error of a circuit under Pauli noise.
import { commutationSign } from '../../circuit/pauli.js';
import type { Delivered, DetectorCircuit } from '../detector-circuit.js';
import { solveConstraints } from './constraints.js';
import { contract } from './contract.js';
import { PreciseSum } from './double-double.js';
import type { Plan } from './elimination.js';
import { Budget, indexAt, unlessTooLarge } from './forms.js';
import { pathSumOf } from './paths.js';
import { planOf } from './plan.js';
import type { Table } from './tables.js';

/** Past any of these a circuit is not simulated exactly. */
export const EXACT_LIMITS = {
  /** Look-ups in tables, of about a nanosecond each. */
  work: 2 ** 34,
  /** In the tables held at one time: 8 bytes each, or 16 for an error below `PRECISE_BELOW`. */
  entries: 2 ** 26,
  /** Steps of planning: a second or two. */
  planning: 3e8,
  /** The observables that `correct` reads, and two for each output qubit. */
  openBits: 24,
};

export interface ExactOptions {
  /** In place of `EXACT_LIMITS.work`. */
  workLimit?: number;
}

/** Doubles leave up to 1e-15 on a difference of chances, so a smaller figure than this is worked out again in double-double. */
const PRECISE_BELOW = 1e-8;

/** The same for a plan of more than `LONG_WORK`, where the second pass would take minutes. */
const PRECISE_BELOW_IF_LONG = 1e-12;
const LONG_WORK = 2 ** 32;

/** What double-double arithmetic leaves where there should be 0. */
const ROUNDING = 1e-27;

const NONE_KEPT: Delivered = { yield: 0, logical_infidelity: 0, method: 'exact' };

/** The sum of the paths, apart for each output Pauli and each product of observables. */
function planFor(circuit: DetectorCircuit, { workLimit = EXACT_LIMITS.work }: ExactOptions): Plan | null {
  const openCount = 2 * (circuit.output?.qubits.length ?? 0) + circuit.observables.length;
  if (openCount > EXACT_LIMITS.openBits) return null;
  const budget = new Budget(EXACT_LIMITS.planning);
  return unlessTooLarge(() => {
    const sum = solveConstraints(pathSumOf(circuit, budget), openCount, budget);
    return planOf(sum, { work: workLimit, entries: EXACT_LIMITS.entries }, budget);
  });
}

/** In place, over the bits of the index from that of `stride` upwards. */
function hadamardTransform(entries: Float64Array, stride: number): void {
  for (let step = stride; step < entries.length; step *= 2) {
    for (let i = 0; i < entries.length; i = ((i | step) + 1) & ~step) {
      const even = entries[i];
      const odd = entries[i + step];
      entries[i] = even + odd;
      entries[i + step] = even - odd;
    }
  }
}

/**
 * For each value of the observables in turn, the output's `PauliVector` over the shots that are kept and have that
 * value. With no output that is one number, their chance. Each is good to about 1e-15 of the yield. Null past the limits.
 */
export function simulateObservables(circuit: DetectorCircuit, options: ExactOptions = {}): Float64Array | null {
  const plan = planFor(circuit, options);
  if (!plan) return null;
  const { detectors, observables, output } = circuit;
  const pauliCount = 4 ** (output?.qubits.length ?? 0);
  const { values, exponent } = contract(plan, false);
  const scale = 2 ** (exponent - detectors.length - observables.length);
  const states = new Float64Array(pauliCount * 2 ** observables.length);
  values.forEach((value, entry) => (states[indexAt(plan.openStrides, entry)] = value * scale));
  hadamardTransform(states, pauliCount);
  return states;
}

/** For each output Pauli and product of observables, the sum of its signs over the values that `correct` mends. */
function correctedSigns({ observables, output, correct }: DetectorCircuit): Float64Array | null {
  if (!correct) return null;
  const pauliCount = 4 ** (output?.qubits.length ?? 0);
  const signs = new Float64Array(pauliCount * 2 ** observables.length);
  for (let value = 0; value < 2 ** observables.length; value++) {
    const applied = correct(BigInt(value));
    if (applied === null) continue;
    for (let pauli = 0; pauli < pauliCount; pauli++)
      signs[value * pauliCount + pauli] = commutationSign(pauli, applied);
  }
  hadamardTransform(signs, pauliCount);
  return signs;
}

/** A chance, as sum x 2^exponent. */
interface Chance {
  sum: PreciseSum;
  exponent: number;
}

function keptChance({ values, residues, exponent }: Table, { detectors }: DetectorCircuit): Chance {
  return { sum: new PreciseSum().add(values[0], residues?.[0] ?? 0, 1), exponent: exponent - detectors.length };
}

/** That a shot is kept and right. */
function rightChance(table: Table, plan: Plan, circuit: DetectorCircuit, signs: Float64Array | null): Chance {
  const { detectors, observables, output } = circuit;
  const target = output?.target ?? [1];
  const byPauli = Array.from(target, () => new PreciseSum());
  table.values.forEach((value, entry) => {
    const index = indexAt(plan.openStrides, entry);
    byPauli[index % target.length].add(value, table.residues?.[entry] ?? 0, signs?.[index] ?? 1);
  });
  const overlap = new PreciseSum();
  byPauli.forEach(({ value, residue }, pauli) => overlap.add(value, residue, target[pauli]));
  // Rounding leaves the target's length a little off, which would count as an error.
  const qubitCount = output?.qubits.length ?? 0;
  const shortfall = new PreciseSum().add(1, 0, 1);
  for (const mean of target) shortfall.add(mean, 0, -mean / 2 ** qubitCount);
  return {
    sum: overlap.add(overlap.total, 0, shortfall.total / 2),
    exponent: table.exponent - detectors.length - observables.length - qubitCount,
  };
}

/** Beyond this many, observables that must all be 0 are cheaper as detectors of a second sum. */
const FEW_OBSERVABLES = 2;

/** Null if the circuit is past the limits, which is known within a second or two, and before any table is made. */
export function simulateDetectorCircuit(circuit: DetectorCircuit, options: ExactOptions = {}): Delivered | null {
  const { channels, detectors, observables } = circuit;
  const isOneSum = circuit.correct !== undefined || observables.length <= FEW_OBSERVABLES;
  const judged = isOneSum ? circuit : { ...circuit, detectors: [...detectors, ...observables], observables: [] };
  const plan = planFor(judged, options);
  const planOfYield = isOneSum ? plan : plan && planFor({ channels, detectors, observables: [] }, options);
  if (!plan || !planOfYield) return null;
  const signs = correctedSigns(judged);

  const figures = (isPrecise: boolean): Delivered => {
    const table = contract(plan, isPrecise);
    const kept = keptChance(isOneSum ? table : contract(planOfYield, isPrecise), circuit);
    if (!(kept.sum.total > 0)) return NONE_KEPT;
    const right = rightChance(table, plan, judged, signs);
    const wrong = new PreciseSum()
      .add(kept.sum.value, kept.sum.residue, 1)
      .add(right.sum.value, right.sum.residue, -(2 ** (right.exponent - kept.exponent)));
    const error = wrong.total / kept.sum.total;
    return {
      yield: Math.min(1, kept.sum.total * 2 ** kept.exponent),
      logical_infidelity: error > ROUNDING ? Math.min(1, error) : 0,
      method: 'exact',
    };
  };
  const plain = figures(false);
  const isJudged = observables.length > 0 || circuit.output !== undefined;
  const least = plan.work > LONG_WORK ? PRECISE_BELOW_IF_LONG : PRECISE_BELOW;
  if (plain.yield > least && (!isJudged || plain.logical_infidelity > least)) return plain;
  const precise = figures(true);
  // A long circuit's yield may be as small as rounding, but then both passes agree on it.
  const isRounding = precise.yield < ROUNDING && Math.abs(precise.yield - plain.yield) > precise.yield / 2;
  return isRounding ? NONE_KEPT : precise;
}
