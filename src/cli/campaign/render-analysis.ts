// A winner's analysis in a few lines.
import type { WinnerAnalysis } from '../../campaign/rung.js';
import { counted, formatFixed, formatNumber } from '../../common/format.js';
import type { WitnessVerdict } from '../../experiment/analysis/analyse.js';
import type { BudgetLine } from '../../experiment/analysis/budget.js';

function witnessLine(title: string, { value, threshold, clears, standard_errors_above }: WitnessVerdict): string {
  const margin =
    standard_errors_above === null ? '' : ` by ${formatFixed(Math.abs(standard_errors_above), 1)} standard errors`;
  return `${title}: ${formatNumber(value)}, which ${clears ? 'clears' : 'misses'} ${formatFixed(threshold, 5)}${margin}.`;
}

function budgetLine(title: string, { total, ...parts }: BudgetLine): string {
  if (total === 0) return `${title}: none.`;
  const shares = Object.entries(parts)
    .map(([name, part]) => [name.replace('_qubit_', '-qubit '), Math.round((100 * part) / total)] as const)
    .filter(([, share]) => share !== 0);
  return `${title} ${formatNumber(total)}: ${shares.map(([name, share]) => `${name} ${share}%`).join(', ')}.`;
}

function bareLine({ device, bare_qubit, error_budget }: WinnerAnalysis): string {
  if (!bare_qubit) return 'There is no bare baseline, since the state is not that of one qubit.';
  const ratio = error_budget.logical_infidelity.total / bare_qubit.infidelity;
  const times = Math.max(ratio, 1 / ratio);
  const verdict =
    ratio > 0 && times < Infinity
      ? `, ${formatNumber(times, 2)} times ${ratio > 1 ? 'less' : 'more'} than the winner`
      : '';
  return `Best bare qubit of ${device}: qubit ${bare_qubit.qubit}, with error ${formatNumber(bare_qubit.infidelity)}${verdict}.`;
}

function faultLine({ faults: { examined, undetectable, worst } }: WinnerAnalysis): string {
  const count = `Single faults: ${undetectable.count} of ${examined} pass as logical errors`;
  if (worst.length === 0) return `${count}.`;
  return `${count}; the worst is ${worst[0].pauli} ${worst[0].where} (probability ${formatNumber(worst[0].probability)}, harm ${formatNumber(worst[0].harm)}).`;
}

function frontLine({ front: { size, recipes } }: WinnerAnalysis): string {
  const ends = recipes
    .filter((_, i) => i === 0 || i === recipes.length - 1)
    .map((end) => `error ${formatNumber(end.logical_infidelity)} at yield ${formatNumber(end.yield)}`);
  return `Front of error against yield: ${counted(size, 'recipe')}, ${size > 1 ? 'from ' : ''}${ends.join(' to ')}.`;
}

/** Indented lines, each with its end; nothing for a winner that has no analysis. */
export function renderAnalysis(analysis: WinnerAnalysis | null): string {
  if (!analysis) return '';
  const { expensive_witness } = analysis;
  const tier = expensive_witness?.simulated ? 'simulated hardware' : 'hardware';
  const lines = [
    witnessLine('Witness', analysis.witness),
    ...(expensive_witness ? [witnessLine(`Witness on ${tier}`, expensive_witness)] : []),
    budgetLine('Logical error', analysis.error_budget.logical_infidelity),
    budgetLine('Witness loss', analysis.error_budget.witness_loss),
    bareLine(analysis),
    faultLine(analysis),
    frontLine(analysis),
  ];
  return lines.map((line) => `  ${line}\n`).join('');
}
