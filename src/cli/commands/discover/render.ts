// A discovery's result, as a terminal shows it.
import { dirname } from 'node:path';
import { describeBetterLoser } from '../../../campaign/answer.js';
import { designsOf, originalRecipe } from '../../../campaign/discovery.js';
import { CHECK_NAMES } from '../../../campaign/faults.js';
import type { Discovery, RecipeResult } from '../../../client/discovery.js';
import { counted, formatNumber, formatPercent, listedWithAnd } from '../../../common/format.js';
import { isAbstractDevice } from '../../../devices/abstract.js';
import type { DistanceByCheck } from '../../../experiment/analysis/limits.js';
import { yieldOf } from '../../../experiment/metrics.js';
import { allSettings } from '../../../experiment/protocol.js';
import { protocolTitle } from '../../../protocols/describe.js';
import { protocolOf } from '../../../protocols/index.js';
import type { ParetoPoint } from '../../../ratchet/front.js';
import { describeCoverage } from '../../../ratchet/rung/coverage.js';
import { changedFields, sameValue, showField, showValue, withValue } from '../../../ratchet/space.js';
import { renderAnalysis } from '../../campaign/render-analysis.js';
import { describeOtherFiles } from '../../campaign/render-folder.js';
import { shellCommand, table } from '../../output.js';

const LEAST_YIELD_STEP = 0.01;

const FIGURES = ['logical error', 'yield', 'witness', 'two-qubit gates'];

/** Gates are those of one circuit. */
function figuresOf({ metrics, spec }: RecipeResult): string[] {
  const gates = metrics.two_qubit_count / Object.keys(allSettings(protocolOf(spec))).length;
  // A wide circuit's witness leaves out the readout, so it cannot stand beside another's.
  const witness = metrics.readout_simulated === 0 ? '-' : formatNumber(metrics.logical_magic_witness);
  return [formatNumber(metrics.logical_infidelity), formatNumber(yieldOf(metrics)), witness, formatNumber(gates)];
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

/** The winner beside where the search began, with the choices of each where they are generated designs. */
function renderComparison({ best_given, original, original_infeasible_reason, winner }: Discovery): string[] {
  const start = best_given ?? original;
  if (!start)
    return original_infeasible_reason ? [`The original's recipe cannot run: ${original_infeasible_reason}.`] : [];
  const name = original ? "the original's recipe" : `best given: ${start.spec.circuit ?? 'generated'}`;
  const fields = original ? Object.keys(designsOf(protocolOf(winner.spec)).space({})) : [];
  const columns = [start, winner].map((each) => [...fields.map((field) => choiceOf(each, field)), ...figuresOf(each)]);
  const rows = [...fields, ...FIGURES].map((label, row) => [label, ...columns.map((column) => column[row])]);
  const ratio = start.metrics.logical_infidelity! / winner.metrics.logical_infidelity!;
  return [
    table(['', name, 'winner'], rows),
    ...(ratio > 1 && ratio < 1e9 ? [`The winner has ${formatNumber(ratio, 2)} times less logical error.`] : []),
  ];
}

function describeDistances({ fault_distance }: Discovery): string[] {
  if (!fault_distance) return [];
  const { start, winner } = fault_distance;

  const checks = Object.keys(winner) as (keyof DistanceByCheck)[];
  const pairs = checks.map((check) => `${winner[check]} under ${CHECK_NAMES[check]} (its start's was ${start[check]})`);
  return [`The winner's fault distance is ${listedWithAnd(pairs)}.`];
}

function renderByVerification({ best_by_verification = {}, winner }: Discovery): string[] {
  const rows = Object.entries(best_by_verification).map(([value, best]) => [value, ...figuresOf(best)]);
  return rows.length > 1
    ? [table([`best with ${designsOf(protocolOf(winner.spec)).checkField}`, ...FIGURES], rows)]
    : [];
}

function renderFront({ winner, summary }: Discovery): string[] {
  const { analysis, experiment_id, metrics } = winner;
  const own = { experiment_id, logical_infidelity: metrics.logical_infidelity!, yield: yieldOf(metrics) };
  // Points of nearly the same yield offer no choice.
  const others = analysis!.front.recipes.reduce<ParetoPoint[]>(
    (kept, point) => (point.yield > (kept.at(-1)?.yield ?? -1) + LEAST_YIELD_STEP ? [...kept, point] : kept),
    [],
  );
  const rows = [own, ...others.filter((point) => point.experiment_id !== experiment_id)]
    .sort((a, b) => a.logical_infidelity - b.logical_infidelity)
    .map((point) => [
      point === own ? 'the winner' : point.experiment_id,
      formatNumber(point.logical_infidelity),
      formatPercent(point.yield),
    ]);
  return [
    table(['the winner, and the Pareto front', 'logical error', 'yield'], rows),
    ...describeBetterLoser(winner, summary!.score_name),
  ];
}

function describeDrift({ winner: { analysis } }: Discovery): string[] {
  const drifted = analysis?.drifted;
  if (!drifted) return [];
  const over = `${drifted.calibrations} calibrations in which each part's error drifts by about ${formatPercent(drifted.spread)}`;
  return [
    `  Over ${over}: ${formatNumber(drifted.logical_infidelity)} on average, and ${formatNumber(drifted.worst_logical_infidelity)} at worst.`,
  ];
}

/** Where the winner came from: a circuit's descent, or the command that compiles a generated design. */
function describeOrigin({ winner: { spec }, descent, circuits, synthesis }: Discovery, seed: number): string[] {
  if (spec.circuit || !protocolOf(spec).designs) {
    const from = descent[0].circuit ?? 'the generated circuit';
    return [
      ...(synthesis ? [`Its starts were built from the protocol alone. ${synthesis.description}`] : []),
      `It descends from ${from}, in ${counted(descent.length - 1, 'generation')}; --json lists them.`,
    ];
  }
  const sets = changedFields(originalRecipe(), spec).flatMap((field) => ['--set', showField(spec, field)]);
  const rest = [...(seed === 0 ? [] : ['--seed', String(seed)]), '--out', dirname(circuits.acceptance.path)];
  return [
    'This writes its circuits again:',
    `  ${shellCommand(['qratchet', 'compile', '--config', 'rung1', ...sets, ...rest])}`,
  ];
}

/** Only a real device gives counts. */
function describeFiles({ circuits, device }: Discovery): string[] {
  const folder = dirname(circuits.acceptance.path);
  const written = `Its circuits are in ${folder}. With no noise, acceptance.qasm gives the target whenever it is accepted.`;
  if (isAbstractDevice(device)) return [written];
  return [
    `${written} With their counts:`,
    `  ${shellCommand(['qratchet', 'score', folder, '--counts', 'counts.json'])}`,
  ];
}

export function renderDiscovery(discovery: Discovery, seed = 0): string {
  const { device, winner, summary, placement, data_qubits, campaign, lesson_path } = discovery;
  return [
    `${protocolTitle(protocolOf(winner.spec))}, simulated on ${device} with ${winner.spec.noise_model} noise:`,
    renderAnalysis(winner, false).trimEnd(),
    ...describeDrift(discovery),
    `It runs on qubits ${placement.join(', ')}, and delivers the state on ${data_qubits.join(', ')}.`,
    ...(summary ? [describeCoverage(summary.coverage)] : []),
    ...renderComparison(discovery),
    ...describeDistances(discovery),
    ...(summary?.caveats.map((text) => `Warning: ${text}`) ?? []),
    ...renderByVerification(discovery),
    ...(summary ? renderFront(discovery) : []),
    ...describeOrigin(discovery, seed),
    ...describeOtherFiles(discovery),
    ...describeFiles(discovery),
    `The lesson of campaign ${campaign} is in ${lesson_path}`,
  ].join('\n');
}
