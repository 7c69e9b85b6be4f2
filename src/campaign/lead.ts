// The lead over bare qubits, in the sentences that the terminal, the dashboard and a report share.
import { formatFixed, formatNumber, formatPercent, listedWithAnd } from '../common/format.js';
import type { CircuitAnalysis } from '../experiment/analysis/analyse.js';
import type { WitnessVerdict } from '../experiment/measurement/magic-test.js';
import type { BareQubit } from '../experiment/analysis/bare-qubit.js';
import type { HeraldedState } from '../experiment/analysis/heralded.js';
import { describeFinalChecks, formatError } from './method.js';

/** An analysis of 0.2.0 or before has no lead. */
type Judged = Pick<CircuitAnalysis, 'lead' | 'heralded' | 'bare_qubit' | 'final_check' | 'delivered' | 'after'>;

export const STORED_WITHOUT_LEAD =
  'It was stored with no lead over bare qubits. To get one, export its circuit and evaluate that.';

/** Such as "8.9" or "0.052". */
export function formatLead(lead: number): string {
  // A narrow loss must not round to a draw.
  return lead >= 1 ? formatFixed(lead, 1) : formatNumber(lead, lead > 0.99 ? 4 : 2);
}

/** The state that the lead is of. Null where the analysis was stored without a lead. */
export function heraldedOf({ lead, heralded }: Pick<Judged, 'lead' | 'heralded'>): HeraldedState | null {
  return lead === undefined ? null : heralded!;
}

/** The baseline of the lead; or, where that was not stored, the one that may start wrong. */
export function baselineOf(bare: BareQubit): { qubits: number[]; infidelity: number; isChecked: boolean } {
  return {
    qubits: bare.checked_qubits ?? bare.qubits ?? [bare.qubit],
    infidelity: bare.checked_infidelity ?? bare.infidelity,
    isChecked: bare.checked_infidelity !== undefined,
  };
}

export function describeDecoupling({ dynamical_decoupling: sequence = 'none' }: HeraldedState): string {
  return sequence === 'none' ? 'no added pulses' : `${sequence.toUpperCase()} decoupling`;
}

export function describeStarts(isChecked: boolean): string {
  return isChecked ? 'with no wrong starts' : 'with wrong starts left in';
}

/** False where the lead is of a circuit to which a wait, or other pulses, had to be added. */
export function isHeraldedAsWritten({ delivered, heralded }: Pick<CircuitAnalysis, 'delivered' | 'heralded'>): boolean {
  return delivered?.logical_infidelity === heralded?.logical_infidelity;
}

function describeBare({ bare_qubit, lead }: Judged): string {
  if (!bare_qubit) return 'There is no bare baseline, and so no lead: no short circuit was found for the state.';
  const { qubits, infidelity, isChecked } = baselineOf(bare_qubit);
  const subject = qubits.length > 1 ? `qubits, ${listedWithAnd(qubits.map(String))}, have` : `qubit, ${qubits[0]}, has`;
  if (infidelity === 0) return 'Bare qubits hold this state with no error.';
  const ratio = lead ? `, which is ${formatLead(Math.max(lead, 1 / lead))} times ${lead > 1 ? 'more' : 'less'}` : '';
  return `The best bare ${subject} ${formatNumber(infidelity)} ${describeStarts(isChecked)}${ratio}.`;
}

/** The two errors whose ratio is the lead, and how the encoded one was found. */
export function describeBothSides(analysis: Judged): string[] {
  const heralded = heraldedOf(analysis);
  if (!heralded) return [describeBare(analysis), STORED_WITHOUT_LEAD];
  const error = formatError(heralded);
  const check = analysis.final_check === 'correct' ? 'noiseless correction' : 'a noiseless final check';
  return [
    `Heralded (syndrome known, ${describeDecoupling(heralded)}): logical error ${error} after ${check}.`,
    describeBare(analysis),
    ...describeRange(analysis),
    ...describeFinalChecks(analysis),
  ];
}

/** Whether the encoded state was worth making. Nothing where there is no lead, as with no noise. */
export function describeLead(
  { lead, heralded }: Pick<Judged, 'lead' | 'heralded'>,
  witness: WitnessVerdict,
  subject = 'this state',
): string[] {
  if (lead === undefined || lead === null) return [];
  const verdict = `In simulation, ${subject} ${lead > 1 ? 'beats' : 'does not beat'} bare qubits`;
  const unseen = lead > 1 && !witness.clears && witness.threshold < 1 - 1e-9 ? ' Shots could not show its magic.' : '';
  return [`${verdict}: its lead is ${formatLead(lead)}, at a yield of ${formatPercent(heralded!.yield)}.${unseen}`];
}

/** The least and the greatest lead, over bare qubits as predicted. Null under a model that has no range. */
export function rangeOfLead({ lead, heralded }: Pick<Judged, 'lead' | 'heralded'>): [number, number] | null {
  if (!lead || !heralded?.range) return null;
  const bare = lead * heralded.logical_infidelity;
  return [bare / heralded.range.high, bare / heralded.range.low];
}

export function describeRange(analysis: Pick<Judged, 'lead' | 'heralded'>): string[] {
  const leads = rangeOfLead(analysis);
  if (!leads) return [];
  const { low, high } = analysis.heralded!.range!;
  const errors = `${formatNumber(low, 2)} to ${formatNumber(high, 2)}`;
  return [`Real runs stray: expect a logical error of ${errors}, so a lead of ${leads.map(formatLead).join(' to ')}.`];
}

/** Nothing for a state that does not beat bare qubits. */
export function describeShotsToBeatBare({ measurement, lead }: CircuitAnalysis): string[] {
  return measurement && lead && lead > 1
    ? ['"qratchet confirm --dry-run" gives the QPU seconds that would show that lead.']
    : [];
}
