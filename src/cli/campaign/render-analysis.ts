// A winner's analysis in a few lines.
import { describeHardwareWitness, describeWitness } from '../../campaign/answer.js';
import { describeFaultDistance, describeFaultTolerance, describeLostDistance } from '../../campaign/faults.js';
import {
  describeBothSides,
  describeLead,
  describeShotsToBeatBare,
  heraldedOf,
  isHeraldedAsWritten,
} from '../../campaign/lead.js';
import type { Winner, WinnerAnalysis } from '../../campaign/rung.js';
import { counted, formatNumber } from '../../common/format.js';
import { type BudgetLine, sharesOf } from '../../experiment/analysis/budget-shares.js';
import { describeOrigins, describeSensitivity } from '../../sim/provenance.js';

const AS_WRITTEN = 'The rest is of the circuit as it stands, with no wait or pulses added:';

function budgetLine(title: string, { total, ...parts }: Omit<BudgetLine, 'interaction'>): string {
  if (total === 0) return `${title}: none.`;
  const shares = Object.entries(parts)
    .map(
      ([name, part]) =>
        [
          name.replace('_qubit_', '-qubit ').replace('_', ' ').replace('zz', 'ZZ'),
          Math.round((100 * part) / total),
        ] as const,
    )
    .filter(([, share]) => share !== 0);
  return `${title} ${formatNumber(total)}: ${shares.map(([name, share]) => `${name} ${share}%`).join(', ')}.`;
}

function faultLines(analysis: WinnerAnalysis): string[] {
  const worst = analysis.faults.worst.at(0);
  const likely = worst && worst.probability > 0 ? `, with a probability of ${formatNumber(worst.probability)}` : '';
  return [
    describeFaultTolerance(analysis),
    ...(worst ? [`The worst single fault is ${worst.pauli} ${worst.where}${likely}.`] : []),
    ...describeFaultDistance(analysis),
  ];
}

function frontLine({ front: { size, recipes } }: WinnerAnalysis): string {
  const ends = recipes
    .filter((_, i) => i === 0 || i === recipes.length - 1)
    .map((end) => `error ${formatNumber(end.logical_infidelity)} at yield ${formatNumber(end.yield)}`);
  return `Pareto front of error against yield: ${counted(size, 'recipe')}, ${size > 1 ? 'from ' : ''}${ends.join(' to ')}.`;
}

/** Indented lines, each with its end; nothing for a winner that has no analysis. */
export function renderAnalysis({ analysis, metrics }: Pick<Winner, 'analysis' | 'metrics'>, isOfRung = true): string {
  if (!analysis) return '';
  const { witness, expensive_witness, error_budget, assumptions } = analysis;
  const error = error_budget.logical_infidelity.total;
  const isDrifted = Math.abs(error - (metrics.logical_infidelity ?? error)) > 1e-9;
  const lines = [
    ...describeLead(analysis, witness),
    ...describeBothSides(analysis),
    ...describeShotsToBeatBare(analysis),
    ...(heraldedOf(analysis) && !isHeraldedAsWritten(analysis) ? [AS_WRITTEN] : []),
    describeWitness('Witness', witness),
    ...(expensive_witness ? [describeHardwareWitness(expensive_witness)] : []),
    ...(isDrifted ? [`Logical error under drift ${formatNumber(metrics.logical_infidelity)}.`] : []),
    budgetLine(`Logical error${isDrifted ? ' with no drift' : ''}`, sharesOf(error_budget, 'logical_infidelity')),
    ...(assumptions ? [...describeOrigins(assumptions), describeSensitivity(assumptions, 'the logical error is')] : []),
    budgetLine('Witness loss', sharesOf(error_budget, 'witness_loss')),
    ...faultLines(analysis),
    ...(isOfRung ? [...describeLostDistance(analysis), frontLine(analysis)] : []),
  ];
  return lines.map((line) => `  ${line}\n`).join('');
}
