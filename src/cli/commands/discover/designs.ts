// The best of a protocol's generated designs, as a terminal shows it.
import { dirname } from 'node:path';
import { type Discovery, type RecipeResult, designsOf, originalRecipe } from '../../../client/discovery/designs.js';
import { counted, formatFixed, formatNumber } from '../../../common/format.js';
import { yieldOf } from '../../../experiment/metrics.js';
import { allSettings } from '../../../experiment/protocol.js';
import { protocolTitle } from '../../../protocols/describe.js';
import { protocolOf } from '../../../protocols/index.js';
import { changedFields, sameValue, showField, showValue, withValue } from '../../../ratchet/space.js';
import { renderAnalysis } from '../../campaign/render-analysis.js';
import { describeStimFiles } from '../../campaign/render-stim-files.js';
import { shellCommand, table } from '../../output.js';

export const FIGURES = ['logical error', 'yield', 'witness', 'two-qubit gates'];

/** Gates are those of one circuit. */
export function figuresOf({ metrics, spec }: RecipeResult): string[] {
  const gates = metrics.two_qubit_count / Object.keys(allSettings(protocolOf(spec))).length;
  return [metrics.logical_infidelity, yieldOf(metrics), metrics.logical_magic_witness, gates].map((value) =>
    formatNumber(value),
  );
}

/** A field's value; or a dash where all of its values give this recipe the same circuit. */
function choiceOf({ spec }: RecipeResult, field: string): string {
  const protocol = protocolOf(spec);
  const own = protocol.prepare(spec);
  const isIdle = protocol.fields[field]?.values.every((value) =>
    sameValue(protocol.prepare(withValue(spec, field, value)), own),
  );
  return isIdle ? '-' : showValue(spec[field]);
}

function comparison({ original, winner }: Discovery): string {
  const fields = Object.keys(designsOf(protocolOf(winner.spec)).space({}));
  const names = [...fields, ...FIGURES, 'score'];
  const columns = [original, winner].map(
    (each) => each && [...fields.map((field) => choiceOf(each, field)), ...figuresOf(each), formatNumber(each.score)],
  );
  const rows = names.map((name, row) => [name, ...columns.map((column) => column?.[row] ?? '-')]);
  return table(['', "the original's recipe", 'winner'], rows);
}

function verdict({ original, original_infeasible_reason, winner }: Discovery): string[] {
  if (!original) return [`The original's recipe cannot run: ${original_infeasible_reason}.`];
  const ratio = (original.metrics.logical_infidelity ?? 0) / (winner.metrics.logical_infidelity ?? 0);
  return ratio > 1 && ratio < 1e9 ? [`The winner has ${formatFixed(ratio, 1)} times less logical error.`] : [];
}

function byVerification({ best_by_verification, winner }: Discovery): string[] {
  const rows = Object.entries(best_by_verification).map(([value, best]) => [value, ...figuresOf(best)]);
  return rows.length > 1
    ? [table([`best with ${designsOf(protocolOf(winner.spec)).checkField}`, ...FIGURES], rows)]
    : [];
}

function commandFor({ winner: { spec }, circuits }: Discovery, seed: number): string {
  const sets = changedFields(originalRecipe(), spec).flatMap((field) => ['--set', showField(spec, field)]);
  const rest = [...(seed === 0 ? [] : ['--seed', String(seed)]), '--out', dirname(circuits.acceptance.path)];
  return shellCommand(['qratchet', 'compile', '--config', 'rung1', ...sets, ...rest]);
}

export function renderDiscovery(discovery: Discovery, seed: number): string {
  const { device, experiment_count, winner, placement, data_qubits, campaign, lesson_path } = discovery;
  return [
    `${protocolTitle(protocolOf(winner.spec))}, simulated on ${device} with ${winner.spec.noise_model} noise:`,
    renderAnalysis(winner).trimEnd(),
    `It runs on qubits ${placement.join(', ')}, and delivers the state on ${data_qubits.join(', ')}.`,
    `Tried ${counted(experiment_count, 'recipe')}.`,
    comparison(discovery),
    ...verdict(discovery),
    ...(discovery.summary?.caveats.map((text) => `Warning: ${text}`) ?? []),
    ...byVerification(discovery),
    ...describeStimFiles(discovery),
    `Its circuits are written, and this writes them again:\n  ${commandFor(discovery, seed)}`,
    `The lesson of campaign ${campaign} is in ${lesson_path}`,
  ].join('\n');
}
