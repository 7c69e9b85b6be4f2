// The answer of a rung or a ratchet in a few lines, which is what a terminal shows without --verbose.
import { bestState, describeBetterLoser, describeHardwareWitness, describeWitness } from '../../campaign/answer.js';
import { describeFaultTolerance, describeLostDistance } from '../../campaign/faults.js';
import {
  describeBothSides,
  describeLead,
  describeShotsToBeatBare,
  formatLead,
  heraldedOf,
} from '../../campaign/lead.js';
import type { RungResult, WinnerAnalysis } from '../../campaign/rung.js';
import { groupBy } from '../../common/collections.js';
import { formatNumber, formatPercent, listedWithAnd } from '../../common/format.js';
import type { Value } from '../../experiment/recipe.js';
import { protocolTitle } from '../../protocols/describe.js';
import { protocolFieldsOf, protocolOf } from '../../protocols/index.js';
import { rungHeading } from '../../ratchet/lessons/narrative.js';
import { describeCoverage } from '../../ratchet/rung/coverage.js';
import { describeGainOnStart, describeScore } from '../../ratchet/scores/index.js';
import { fieldInWords } from '../../ratchet/space.js';
import { shellCommand, wrapped } from '../output.js';

/** A whole ratchet should fit one screen, with a few rows to spare. */
const SCREEN = { rows: 58, columns: 100 };
const LESSONS_A_RUNG = 3;

export type SummarisedRung = Required<RungResult> & {
  campaign: string;
  winner: { analysis: Required<WinnerAnalysis> };
};

/** A rung that was imported, or finished under 0.1.0, has no summary. */
export function isSummarised(result: RungResult): result is SummarisedRung {
  return result.summary !== undefined;
}

function describeWinner({ summary: { changes }, winner }: SummarisedRung): string {
  if (changes.length === 0) return 'Winner: the recipe that it started from.';
  const words = (field: string, value: Value): string => fieldInWords(protocolFieldsOf(winner.spec), field, value);
  return `Winner: ${changes.map(({ field, from, to }) => `${words(field, to)} (was ${words(field, from)})`).join(', ')}.`;
}

function describeGain({ summary: { start, score_name }, winner }: SummarisedRung): string {
  const score = `${score_name} ${describeScore(score_name, winner.score)}`;
  if (winner.score === start.score) return `Score: ${score}.`;
  return `Score: ${score}, ${describeGainOnStart(score_name, winner.score, start.score)}.`;
}

/** The figure with no drift is the one that the exported circuit has. */
function describeError({ summary, winner: { analysis, metrics } }: SummarisedRung): string {
  const { logical_infidelity, yield: kept } = analysis.delivered;
  const drifted = ` with no drift (${formatNumber(metrics.logical_infidelity)} under drift)`;
  const error = `${formatNumber(logical_infidelity)}${summary.calibration_drift > 0 ? drifted : ''}`;
  const lead = typeof analysis.lead === 'number' ? ` Lead ${formatLead(analysis.lead)}.` : '';
  return `Logical error ${error} at a yield of ${formatPercent(kept)}, on ${analysis.device}.${lead}`;
}

/** `told` holds the subjects of the lessons shown so far, and gains this rung's. */
function renderRung(result: SummarisedRung, told: Set<string>, lessonCount: number): string[] {
  const { rung, lesson, summary } = result;
  const lessons = summary.lessons.filter(({ subject }) => !told.has(subject)).slice(0, lessonCount);
  for (const { subject } of lessons) told.add(subject);
  const lines = [
    describeWinner(result),
    describeGain(result),
    describeError(result),
    ...describeBetterLoser(result.winner, summary.score_name),
    describeCoverage(summary.coverage),
    ...summary.caveats.map((text) => `Warning: ${text}`),
    ...lessons.map(({ text }) => `- ${text}`),
  ];
  return [rungHeading(rung, summary.question || lesson.name), ...lines.map((line) => `  ${line}`)];
}

function bestRung(results: readonly SummarisedRung[]): SummarisedRung {
  return bestState(results, ({ summary, winner }) => ({
    noiseless: winner.spec.noise_model === 'none',
    caveats: summary.caveats,
    logical_infidelity: (heraldedOf(winner.analysis) ?? winner.analysis.delivered).logical_infidelity,
  }));
}

function stateOf({ winner }: SummarisedRung): string {
  return protocolTitle(protocolOf(winner.spec));
}

/** Such as "Rung 6", "Rungs 1 and 3" or "Rungs 1 to 5". */
function nameRungs(rungs: readonly number[]): string {
  const isRange = rungs.length > 2 && rungs.every((rung, index) => rung === rungs[0] + index);
  return `Rung${rungs.length > 1 ? 's' : ''} ${isRange ? `${rungs[0]} to ${rungs.at(-1)}` : listedWithAnd(rungs.map(String))}`;
}

/** Which rungs beat bare qubits and which do not, by their state. */
function describeVerdicts(results: readonly SummarisedRung[]): string[] {
  const beats = ({ winner }: SummarisedRung): boolean => winner.analysis.lead! > 1;
  const judged = results.filter(({ winner }) => typeof winner.analysis.lead === 'number');
  return [...groupBy(judged, (each) => `${beats(each)} ${stateOf(each)}`).values()].map((group) => {
    const state = stateOf(group[0]).replace(/^./, (first) => first.toLowerCase());
    const [one, many] = beats(group[0]) ? ['beats', 'beat'] : ['loses to', 'lose to'];
    return `${nameRungs(group.map(({ rung }) => rung))}, with ${state}, ${group.length > 1 ? many : one} bare qubits.`;
  });
}

function renderBest(results: readonly SummarisedRung[]): string[] {
  const best = bestRung(results);
  const { rung, campaign } = best;
  const { analysis, spec } = best.winner;
  const { device, qubits, delivered, witness, expensive_witness } = analysis;
  const whose = results.length > 1 ? `rung ${rung}'s winner` : undefined;
  const noise = spec.noise_model === 'none' ? 'NO NOISE' : `${spec.noise_model} noise`;
  const used = qubits.used.length > qubits.data.length ? qubits.used : qubits.data;
  const unheralded = `Logical error ${formatNumber(delivered.logical_infidelity)} at a yield of ${formatPercent(delivered.yield)}.`;
  const lines = [
    `${stateOf(best)}, on ${device}, qubits ${used.join(', ')}.`,
    ...(heraldedOf(analysis) ? [] : [unheralded]),
    ...describeBothSides(analysis),
    describeFaultTolerance(analysis),
    ...describeLostDistance(analysis),
    describeWitness('Witness', witness),
    ...describeShotsToBeatBare(analysis),
    ...(expensive_witness ? [describeHardwareWitness(expensive_witness)] : []),
    'To write its circuits:',
    `  ${shellCommand(['qratchet', 'export', campaign, '--format', 'qasm', '--rung', String(rung), '--out', 'best'])}`,
  ];
  return [
    `Best state found: ${whose ? `${whose}, ` : ''}simulated with ${noise}`,
    ...lines.map((line) => `  ${line}`),
    ...describeVerdicts(results.filter((each) => each !== best)),
    ...describeLead(analysis, witness, whose),
  ];
}

function renderAll(results: readonly SummarisedRung[], lessonCount: number, separator: string): string {
  const told = new Set<string>();
  const rungs = results.map((result) => renderRung(result, told, lessonCount).join('\n'));
  return [...rungs, renderBest(results).join('\n')].join(separator);
}

/** Each rung has as many lessons as leave the whole on one screen, and at least one. Then the blank rows give way. */
export function renderSummary(results: readonly SummarisedRung[]): string {
  for (let lessonCount = LESSONS_A_RUNG; lessonCount > 0; lessonCount--) {
    const text = renderAll(results, lessonCount, '\n\n');
    if (wrapped(text, SCREEN.columns).split('\n').length <= SCREEN.rows) return text;
  }
  return renderAll(results, 1, '\n');
}
