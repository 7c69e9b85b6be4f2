// A discovery as a terminal shows it.
import { dirname } from 'node:path';
import { type Discovery, type RecipeResult, originalRecipe } from '../../client/discovery.js';
import { counted } from '../../common/format.js';
import type { Metrics } from '../../experiment/metrics.js';
import type { RecipeField } from '../../experiment/recipe.js';
import { FIELDS, sameValue, showValue } from '../../ratchet/space.js';
import { renderAnalysis } from '../campaign/render-analysis.js';
import { figure, table } from '../output.js';

const CHOICES: readonly RecipeField[] = ['encoder_style', 'verification', 'check_style', 'layout_method'];

const FIGURES: Record<string, (metrics: Metrics) => number | null> = {
  'logical error': (metrics) => metrics.logical_infidelity,
  yield: (metrics) => metrics.acceptance_rate * metrics.codespace_rate,
  witness: (metrics) => metrics.logical_magic_witness,
  'two-qubit gates': (metrics) => metrics.two_qubit_count / 4,
};

const figuresOf = ({ metrics }: RecipeResult): string[] => Object.values(FIGURES).map((of) => figure(of(metrics)));

function choiceOf({ spec }: RecipeResult, field: RecipeField): string {
  return field === 'check_style' && spec.verification === 'none' ? '-' : showValue(spec[field]);
}

function comparison({ original, winner }: Discovery): string {
  const names = [...CHOICES, ...Object.keys(FIGURES), 'score'];
  const columns = [original, winner].map(
    (each) => each && [...CHOICES.map((field) => choiceOf(each, field)), ...figuresOf(each), figure(each.score)],
  );
  const rows = names.map((name, row) => [name, ...columns.map((column) => column?.[row] ?? '-')]);
  return table(['', "the original's recipe", 'winner'], rows);
}

function verdict({ original, original_infeasible_reason, winner }: Discovery): string[] {
  if (!original) return [`The original's recipe cannot run: ${original_infeasible_reason}.`];
  const ratio = (original.metrics.logical_infidelity ?? 0) / (winner.metrics.logical_infidelity ?? 0);
  return ratio > 1 && ratio < 1e9 ? [`The winner has ${ratio.toFixed(1)} times less logical error.`] : [];
}

function byVerification({ best_by_verification }: Discovery): string[] {
  const rows = Object.entries(best_by_verification).map(([value, best]) => [value, ...figuresOf(best)]);
  return rows.length > 1 ? [table(['best with verification', ...Object.keys(FIGURES)], rows)] : [];
}

function shellWord(word: string): string {
  return /^[\w=./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function commandFor({ winner: { spec }, circuits }: Discovery, seed: number): string {
  const start = originalRecipe();
  const changed = FIELDS.filter((field) => field !== 'notes' && !sameValue(spec[field], start[field]));
  const sets = changed.flatMap((field) => ['--set', `${field}=${showValue(spec[field])}`]);
  const rest = [...(seed === 0 ? [] : ['--seed', String(seed)]), '--out', dirname(circuits.acceptance.path)];
  return ['qratchet', 'compile', '--config', 'rung1', ...sets, ...rest].map(shellWord).join(' ');
}

export function renderDiscovery(discovery: Discovery, seed: number): string {
  const { device, experiment_count, winner, placement, data_qubits, campaign, lesson_path } = discovery;
  return [
    `Tried ${counted(experiment_count, 'recipe')} on ${device}, with noise_model ${winner.spec.noise_model}.`,
    comparison(discovery),
    ...verdict(discovery),
    `It runs on qubits ${placement.join(', ')}, and delivers the state on ${data_qubits.join(', ')}.`,
    renderAnalysis(winner.analysis).trimEnd(),
    ...byVerification(discovery),
    `Its four circuits are written, and this writes them again:\n  ${commandFor(discovery, seed)}`,
    `The lesson of campaign ${campaign} is in ${lesson_path}`,
  ].join('\n');
}
