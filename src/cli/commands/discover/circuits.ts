// The result of a search for circuits, as a terminal shows it.
import { dirname } from 'node:path';
import { describeBetterLoser } from '../../../campaign/answer.js';
import type { WinnerAnalysis } from '../../../campaign/rung.js';
import type { CircuitDiscovery } from '../../../client/discovery/circuits.js';
import { counted, formatNumber, formatPercent } from '../../../common/format.js';
import { yieldOf } from '../../../experiment/metrics.js';
import { protocolTitle } from '../../../protocols/describe.js';
import { protocolOf } from '../../../protocols/index.js';
import type { FrontPoint } from '../../../ratchet/front.js';
import { describeCoverage } from '../../../ratchet/rung/coverage.js';
import { renderAnalysis } from '../../campaign/render-analysis.js';
import { describeStimFiles } from '../../campaign/render-stim-files.js';
import { shellCommand, table } from '../../output.js';
import { FIGURES, figuresOf } from './designs.js';

const LEAST_YIELD_STEP = 0.01;

function renderComparison({ best_given, winner }: CircuitDiscovery): string[] {
  if (!best_given) return [];
  const rows = [best_given, winner].map(figuresOf);
  const names = [`best given: ${best_given.spec.circuit ?? 'generated'}`, 'winner'];
  const ratio = best_given.metrics.logical_infidelity! / winner.metrics.logical_infidelity!;
  return [
    table(
      ['', ...FIGURES],
      names.map((name, index) => [name, ...rows[index]]),
    ),
    ...(ratio > 1 && ratio < 1e9 ? [`The winner has ${formatNumber(ratio, 2)} times less logical error.`] : []),
  ];
}

function renderFront({ winner, summary }: CircuitDiscovery): string[] {
  const { analysis, experiment_id, metrics } = winner;
  const own = { experiment_id, logical_infidelity: metrics.logical_infidelity!, yield: yieldOf(metrics) };
  // Points of nearly the same yield offer no choice.
  const others = analysis!.front.recipes.reduce<FrontPoint[]>(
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
    table(['the winner, and each that none beats in both', 'logical error', 'yield'], rows),
    ...describeBetterLoser(winner, summary!.score_name),
  ];
}

function describeDrift({ winner: { analysis } }: CircuitDiscovery): string {
  const { drifted } = analysis as Required<WinnerAnalysis>;
  const over = `${drifted.calibrations} calibrations in which each part's error drifts by about ${formatPercent(drifted.spread)}`;
  return `  Over ${over}: ${formatNumber(drifted.logical_infidelity)} on average, and ${formatNumber(drifted.worst_logical_infidelity)} at worst.`;
}

export function renderCircuitDiscovery(discovery: CircuitDiscovery): string {
  const { device, winner, summary, descent, placement, data_qubits, circuits, campaign, lesson_path } = discovery;
  const folder = dirname(circuits.acceptance.path);
  return [
    `${protocolTitle(protocolOf(winner.spec))}, simulated on ${device} with ${winner.spec.noise_model} noise:`,
    renderAnalysis(winner, false).trimEnd(),
    describeDrift(discovery),
    `It runs on qubits ${placement.join(', ')}, and delivers the state on ${data_qubits.join(', ')}.`,
    describeCoverage(summary!.coverage),
    ...(discovery.synthesis
      ? [`Its starts were built from the protocol alone. ${discovery.synthesis.description}`]
      : []),
    ...renderComparison(discovery),
    ...summary!.caveats.map((text) => `Warning: ${text}`),
    ...renderFront(discovery),
    `It descends from ${descent[0].circuit ?? 'the generated circuit'}, in ${counted(descent.length - 1, 'generation')}; --json lists them.`,
    ...describeStimFiles(discovery),
    `Its circuits are in ${folder}. With no noise, acceptance.qasm gives the target whenever it is accepted. With their counts:`,
    `  ${shellCommand(['qratchet', 'score', folder, '--counts', 'counts.json'])}`,
    `The lesson of campaign ${campaign} is in ${lesson_path}`,
  ].join('\n');
}
