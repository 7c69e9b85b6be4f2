// What a campaign found, in the sentences that the terminal, the dashboard and a report share.
import { counted, formatFixed, formatNumber, listedWithAnd } from '../common/format.js';
import type { CircuitAnalysis, WitnessVerdict } from '../experiment/analysis/analyse.js';
import type { BareQubit } from '../experiment/analysis/bare-qubit.js';
import type { Recipe } from '../experiment/recipe.js';
import type { WinnerAnalysis } from './rung.js';

export interface StateFigures {
  noiseless: boolean;
  caveats: readonly string[];
  logical_infidelity: number | null;
}

/** The winner with the least logical error, of those that have no caveat if there are any. The later of equals. */
export function bestState<T>(winners: readonly T[], figuresOf: (winner: T) => StateFigures): T {
  const rank = (winner: T): number => {
    const { noiseless, caveats, logical_infidelity } = figuresOf(winner);
    return 2 * Number(noiseless) + Number(caveats.length > 0) + (logical_infidelity ?? 1);
  };
  return winners.reduce((best, next) => (rank(next) <= rank(best) ? next : best));
}

export function describeWitness(
  title: string,
  { value, threshold, clears, standard_errors_above }: WitnessVerdict,
): string {
  const margin =
    standard_errors_above === null ? '' : ` by ${formatFixed(Math.abs(standard_errors_above), 1)} standard errors`;
  return `${title} ${formatNumber(value)}, which ${clears ? 'clears' : 'misses'} the magic bound of ${formatNumber(threshold)}${margin}.`;
}

export function describeHardwareWitness(witness: WitnessVerdict & { simulated: boolean }): string {
  return describeWitness(`On ${witness.simulated ? 'simulated hardware' : 'hardware'}: witness`, witness);
}

/** The bare baseline, against a logical error of `error`. */
export function describeBare({ qubit, qubits = [qubit], infidelity }: BareQubit, error: number): string {
  const ratio = error / infidelity;
  const times = Math.max(ratio, 1 / ratio);
  const verdict =
    ratio > 0 && times < Infinity ? `, which is ${formatNumber(times, 2)} times ${ratio > 1 ? 'less' : 'more'}` : '';
  const bare = qubits.length > 1 ? `qubits, ${listedWithAnd(qubits.map(String))}, have` : `qubit, ${qubit}, has`;
  return `The best bare ${bare} ${formatNumber(infidelity)}${verdict}.`;
}

/** Nothing for a state with more error than bare qubits have. */
export function describeShotsToBeatBare({ measurement, bare_qubit, error_budget }: CircuitAnalysis): string[] {
  if (!measurement || error_budget.logical_infidelity.total >= (bare_qubit?.infidelity ?? 0)) return [];
  const { settings, shots_to_beat_bare: shots, measured_error } = measurement;
  if (shots !== null)
    return [`To show that lead takes about ${shots} shots of each of ${counted(settings.length, 'circuit')}.`];
  return [`No number of shots would show that lead: its settings count an error of ${formatNumber(measured_error)}.`];
}

/** The harder figures, for a state that beats bare qubits as it is delivered. An analysis of 0.1.0 has none. */
export function describeStress(
  { delivered, heralded, drifted, bare_qubit: bare }: WinnerAnalysis,
  spec: Recipe,
): string[] {
  if (!bare || !delivered || !heralded || !drifted || delivered.logical_infidelity >= bare.infidelity) return [];
  const against = (error: number): string =>
    `${formatNumber(error, 2)}, ${formatNumber(Math.max(error / bare.infidelity, bare.infidelity / error), 2)} times ${error < bare.infidelity ? 'less' : 'more'} than bare`;
  const waiting = spec.heralded ? '' : `Heralded: ${against(heralded.logical_infidelity)}. `;
  return [`${waiting}After drift: ${against(drifted.logical_infidelity)}.`];
}

/** Whether the encoded state, with a logical error of `error`, was worth making. */
export function describeAnswer(bare: BareQubit, error: number, witness: WitnessVerdict): string {
  const beats = error < bare.infidelity;
  const unseen = beats && !witness.clears ? ', but shots could not show its magic' : '';
  return `In simulation, this encoded state ${beats ? 'beats' : 'does not beat'} bare qubits${unseen}.`;
}
