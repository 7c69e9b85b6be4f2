// Each execution's result as a terminal shows it.
import type { ExecutionType } from '../../campaign/execution.js';
import { deviceLabel } from '../../campaign/hardware/jobs.js';
import type { ChallengerResult, ExperimentResult } from '../../campaign/results.js';
import type { RungResult } from '../../campaign/rung.js';
import { counted, formatNumber } from '../../common/format.js';
import { FAILURES_IN_WORDS } from '../../experiment/metrics.js';
import { allSettings } from '../../experiment/protocol.js';
import { type Recipe, fieldNames } from '../../experiment/recipe.js';
import type { TomographyCounts } from '../../experiment/tomography/on-device.js';
import { protocolFieldsOf, protocolOf } from '../../protocols/index.js';
import { recipeCaveats } from '../../ratchet/lessons/caveats.js';
import { showField } from '../../ratchet/space.js';
import type { TransferSummary } from '../../ratchet/transfer.js';
import type { HardwareProvenance, StepRecord } from '../../ratchet/trial.js';
import { table } from '../output.js';
import { renderAnalysis } from './render-analysis.js';
import { renderConfirmation } from './render-confirmation.js';
import { isSummarised, renderSummary } from './render-summary.js';

/** A recipe's circuit and compiler choices, and every other field that has a value. */
export function renderRecipe(spec: Recipe): string {
  const fields = ['protocol', ...fieldNames(protocolFieldsOf(spec))].filter(
    (field) => field !== 'notes' && spec[field] != null,
  );
  return fields.map((field) => showField(spec, field)).join(' ') + (spec.noise_model === 'none' ? ' (no noise)' : '');
}

/** A score, marked if its recipe ran with no noise. */
export function markNoiseless(score: number | null | undefined, spec: Recipe | undefined): string {
  return formatNumber(score) + (spec?.noise_model === 'none' ? ' (no noise)' : '');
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
  const circuits = counted(Object.keys(allSettings(protocolOf(result.spec))).length, 'circuit');
  const alarm = FAILURES_IN_WORDS[result.failure_mode];
  return [
    heading,
    table(head, body),
    `two_qubit_count, runtime_estimate and shot_count are sums over its ${circuits}.`,
    ...[...(alarm ? [alarm] : []), ...recipeCaveats(result.spec, metrics)].map((text) => `Warning: ${text}`),
  ].join('\n');
}

function renderChallengers(challengers: ChallengerResult[]): string {
  const rows = challengers.map(({ experiment_id, cheap_score, mutation, spec }) => [
    experiment_id,
    markNoiseless(cheap_score, spec),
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

/** The whole lesson, the recipe as `--set` takes it, and the analysis. */
function renderDetail({ lesson, winner, summary }: RungResult): string {
  const seed = summary ? `, with --seed ${summary.seed}` : '';
  const recipe = `Winner ${winner.experiment_id}: ${renderRecipe(winner.spec)}${seed}`;
  return `${lesson.narrative.replace(/^(## .*)\n\n/gm, '$1\n')}\n${recipe}\n${renderAnalysis(winner)}`;
}

function renderRungs(results: RungResult[], verbose: boolean): string {
  const summarised = results.filter(isSummarised);
  const detailed = results.filter((result) => verbose || !isSummarised(result));
  return [...detailed.map(renderDetail), ...(summarised.length > 0 ? [renderSummary(summarised)] : [])].join('\n');
}

function renderTransfer(summary: TransferSummary): string {
  const rows = Object.entries(summary.per_backend_scores).map(([backend, score]) => [backend, formatNumber(score)]);
  const spread = `mean ${formatNumber(summary.mean_score)}, deviation ${formatNumber(summary.std_score)}`;
  return `${table(['backend', 'score'], rows)}\nTransfer score, the worst: ${formatNumber(summary.transfer_score)} (${spread})`;
}

const RENDERERS: Record<ExecutionType, (result: never, verbose: boolean) => string> = {
  experiment: renderExperiment,
  challengerSet: renderChallengers,
  step: renderStep,
  rung: (result: RungResult & { lesson_path: string }, verbose) =>
    `${renderRungs([result], verbose)}\nThe whole lesson is in ${result.lesson_path}`,
  ratchet: renderRungs,
  transfer: renderTransfer,
  tomography: renderTomographyCounts,
  confirm: renderConfirmation,
};

export function renderResult(type: ExecutionType, result: unknown, verbose = false): string {
  return RENDERERS[type](result as never, verbose);
}

/** The workflow's own result, as `resume` shows it. */
export function renderTomographyCounts({ device, shots, campaign }: TomographyCounts & { campaign: string }): string {
  const again = `To fit them at no cost, run the same tomography command with --campaign ${campaign}`;
  return `The counts from ${deviceLabel(device)} are in, of ${shots} shots a basis.\n${again}`;
}
