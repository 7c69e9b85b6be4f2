// Each execution's result as a terminal shows it.
import type { ExecutionType } from '../../campaign/execution.js';
import { deviceLabel } from '../../campaign/hardware/jobs.js';
import type { ChallengerResult, ExperimentResult } from '../../campaign/results.js';
import type { RungResult } from '../../campaign/rung.js';
import { formatNumber } from '../../common/format.js';
import { type Recipe, carriedFields } from '../../experiment/recipe.js';
import type { TomographyCounts } from '../../experiment/tomography/on-device.js';
import { protocolOf } from '../../protocols/index.js';
import { showField } from '../../ratchet/space.js';
import type { TransferSummary } from '../../ratchet/transfer.js';
import type { HardwareProvenance, StepRecord } from '../../ratchet/trial.js';
import { table } from '../output.js';
import { renderAnalysis } from './render-analysis.js';

/** A recipe's circuit and compiler choices, and its device. */
export function renderRecipe(spec: Recipe): string {
  return [...carriedFields(protocolOf(spec)), 'target_backend'].map((field) => showField(spec, field)).join(' ');
}

function renderExperiment(result: ExperimentResult & { hardware_run?: HardwareProvenance }): string {
  const { metrics, standard_errors, expensive_metrics } = result;
  const heading = `${result.experiment_id}\n${renderRecipe(result.spec)}`;
  if (!metrics) return heading;
  const column = (values: object | null, name: string): string =>
    formatNumber((values as Record<string, number> | null)?.[name]);
  const rows = Object.keys(metrics)
    .filter((name) => name !== 'dominant_failure_mode')
    .map((name) => [name, column(metrics, name), column(standard_errors, name), column(expensive_metrics, name)]);
  const score = [
    'score',
    formatNumber(result.cheap_score),
    formatNumber(expensive_metrics ? null : result.standard_error),
    formatNumber(result.expensive_score),
  ];
  const [head, ...body] = [
    ['', 'simulated', 'error', deviceLabel(result.hardware_run?.backend ?? '')],
    score,
    ...rows,
  ].map((row) => row.slice(0, expensive_metrics ? 4 : 3));
  return `${heading}\n${table(head, body)}\nFailure mode: ${result.failure_mode}`;
}

function renderChallengers(challengers: ChallengerResult[]): string {
  const rows = challengers.map(({ experiment_id, cheap_score, mutation }) => [
    experiment_id,
    formatNumber(cheap_score),
    mutation.replaceAll(', ', '\n'),
  ]);
  return rows.length > 0
    ? table(['experiment', 'score', 'change'], rows)
    : 'Every recipe of the search space has been tried.';
}

function renderStep(step: StepRecord): string {
  const verdicts = Object.entries(step.verdicts).map(([id, verdict]) => `  ${id}: ${verdict}`);
  const heading = `Rung ${step.rung}, step ${step.step_index}, against ${step.incumbent_before_id}`;
  return [heading, ...verdicts, step.cheap_tier_justification, step.expensive_tier_result, step.distilled_lesson].join(
    '\n',
  );
}

function renderWinners(results: RungResult[]): string {
  const head = ['rung', 'tried', 'winner', 'score', 'acceptance', 'witness', 'logical error'];
  const rows = results.map(({ rung, experiment_count, winner: { experiment_id, score, metrics } }) => [
    rung,
    experiment_count,
    experiment_id,
    ...[score, metrics.acceptance_rate, metrics.logical_magic_witness, metrics.logical_infidelity].map((value) =>
      formatNumber(value),
    ),
  ]);
  return table(head, rows);
}

function renderRungs(results: RungResult[]): string {
  const lessons = results.map(
    ({ lesson, winner }) =>
      `${lesson.narrative.replace(/^(## .*)\n\n/gm, '$1\n')}\nWinner: ${renderRecipe(winner.spec)}\n${renderAnalysis(winner.analysis)}`,
  );
  return [...lessons, renderWinners(results)].join('\n');
}

function renderTransfer(summary: TransferSummary): string {
  const rows = Object.entries(summary.per_backend_scores).map(([backend, score]) => [backend, formatNumber(score)]);
  const spread = `mean ${formatNumber(summary.mean_score)}, deviation ${formatNumber(summary.std_score)}`;
  return `${table(['backend', 'score'], rows)}\nTransfer score, the worst: ${formatNumber(summary.transfer_score)} (${spread})`;
}

const RENDERERS: Record<ExecutionType, (result: never) => string> = {
  experiment: renderExperiment,
  challengerSet: renderChallengers,
  step: renderStep,
  rung: (result: RungResult & { lesson_path: string }) =>
    `${renderRungs([result])}\nThe lesson is in ${result.lesson_path}`,
  ratchet: renderRungs,
  transfer: renderTransfer,
  tomography: renderTomographyCounts,
};

export function renderResult(type: ExecutionType, result: unknown): string {
  return RENDERERS[type](result as never);
}

/** The workflow's own result, as `resume` shows it. */
export function renderTomographyCounts({ device, shots, campaign }: TomographyCounts & { campaign: string }): string {
  const again = `To fit them at no cost, run the same tomography command with --campaign ${campaign}`;
  return `The counts from ${deviceLabel(device)} are in, of ${shots} shots a basis.\n${again}`;
}
