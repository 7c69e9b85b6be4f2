// The answer of a rung or a ratchet in a few lines, which is what a terminal shows without --verbose.
import {
  bestState,
  describeAnswer,
  describeBare,
  describeHardwareWitness,
  describeShotsToBeatBare,
  describeStress,
  describeWitness,
} from '../../campaign/answer.js';
import type { RungResult, WinnerAnalysis } from '../../campaign/rung.js';
import { formatNumber, formatPercent } from '../../common/format.js';
import type { Value } from '../../experiment/recipe.js';
import { protocolFieldsOf } from '../../protocols/index.js';
import { rungHeading } from '../../ratchet/lessons/narrative.js';
import { describeCoverage } from '../../ratchet/rung/coverage.js';
import { describeScore } from '../../ratchet/scores/index.js';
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
  const ratio = winner.score / start.score;
  const gain = ratio >= 2 ? `${formatNumber(ratio, 2)} times` : `${formatPercent(ratio - 1, 2)} over`;
  const against = start.score > 0 && ratio > 1 ? gain : 'against';
  return `Score: ${score}, ${against} the start's ${formatNumber(start.score)}.`;
}

/** The figure with no drift is the one that the exported circuit has. */
function describeError({ summary, winner: { analysis, metrics } }: SummarisedRung): string {
  const { logical_infidelity, yield: kept } = analysis.delivered;
  const drifted = ` with no drift (${formatNumber(metrics.logical_infidelity)} under drift)`;
  const error = `${formatNumber(logical_infidelity)}${summary.calibration_drift > 0 ? drifted : ''}`;
  return `Logical error ${error} at a yield of ${formatPercent(kept)}, on ${analysis.device}.`;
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
    logical_infidelity: winner.analysis.delivered.logical_infidelity,
  }));
}

function renderBest(results: readonly SummarisedRung[]): string[] {
  const { rung, campaign, winner } = bestRung(results);
  const { device, qubits, delivered, bare_qubit, witness, expensive_witness } = winner.analysis;
  const { noise_model } = winner.spec;
  const whose = results.length > 1 ? `rung ${rung}'s winner, ` : '';
  const noise = noise_model === 'none' ? 'NO NOISE' : `${noise_model} noise`;
  const data = qubits.used.length > qubits.data.length ? `; the state ends on ${qubits.data.join(', ')}` : '';
  const bare = bare_qubit ? `. ${describeBare(bare_qubit, delivered.logical_infidelity)}` : '.';
  const lines = [
    `Device ${device}, qubits ${(data ? qubits.used : qubits.data).join(', ')}${data}.`,
    `Logical error ${formatNumber(delivered.logical_infidelity)}${bare}`,
    `Yield ${formatPercent(delivered.yield)}. ${describeWitness('Witness', witness)}`,
    ...describeStress(winner.analysis, winner.spec),
    ...describeShotsToBeatBare(winner.analysis),
    ...(expensive_witness ? [describeHardwareWitness(expensive_witness)] : []),
    'To write its circuits:',
    `  ${shellCommand(['qratchet', 'export', campaign, '--format', 'qasm', '--rung', String(rung), '--out', 'best'])}`,
  ];
  return [
    `Best state found: ${whose}simulated with ${noise}`,
    ...lines.map((line) => `  ${line}`),
    ...(bare_qubit && noise_model !== 'none'
      ? [describeAnswer(bare_qubit, delivered.logical_infidelity, witness)]
      : []),
  ];
}

/** Each rung has as many lessons as leave the whole on one screen, and at least one. */
export function renderSummary(results: readonly SummarisedRung[]): string {
  for (let lessonCount = LESSONS_A_RUNG; ; lessonCount--) {
    const told = new Set<string>();
    const text = [...results.map((result) => renderRung(result, told, lessonCount)), renderBest(results)]
      .map((lines) => lines.join('\n'))
      .join('\n\n');
    if (lessonCount === 1 || wrapped(text, SCREEN.columns).split('\n').length <= SCREEN.rows) return text;
  }
}
