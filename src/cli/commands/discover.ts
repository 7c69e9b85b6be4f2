// `discover`: the best of the generated designs on one device.
import { dirname } from 'node:path';
import type { Command } from 'commander';
import {
  type Discovery,
  type FinishedRung,
  type RecipeResult,
  designsOf,
  discoveryConfig,
  finishDiscovery,
  originalRecipe,
} from '../../client/discovery.js';
import { buildStartRequest } from '../../client/start-request.js';
import { InputError } from '../../common/errors.js';
import { counted, formatFixed, formatNumber } from '../../common/format.js';
import { prepareFolder } from '../../config/files/write.js';
import { yieldOf } from '../../experiment/metrics.js';
import { allSettings } from '../../experiment/protocol.js';
import { protocolOf } from '../../protocols/index.js';
import { changedFields, sameValue, showField, showValue, withValue } from '../../ratchet/space.js';
import type { FollowOptions } from '../campaign/follow.js';
import { renderAnalysis } from '../campaign/render-analysis.js';
import { startAndFollow } from '../campaign/start.js';
import { seedOption, setOption } from '../options.js';
import { printResult, shellCommand, table, warn } from '../output.js';
import type { Session } from '../session.js';

const FIGURES = ['logical error', 'yield', 'witness', 'two-qubit gates'];

/** Gates are those of one circuit. */
function figuresOf({ metrics, spec }: RecipeResult): string[] {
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
    `Tried ${counted(experiment_count, 'recipe')} on ${device}, with noise_model ${winner.spec.noise_model}.`,
    comparison(discovery),
    ...verdict(discovery),
    `It runs on qubits ${placement.join(', ')}, and delivers the state on ${data_qubits.join(', ')}.`,
    renderAnalysis(winner).trimEnd(),
    ...(discovery.summary?.caveats.map((text) => `Warning: ${text}`) ?? []),
    ...byVerification(discovery),
    `Its circuits are written, and this writes them again:\n  ${commandFor(discovery, seed)}`,
    `The lesson of campaign ${campaign} is in ${lesson_path}`,
  ].join('\n');
}

interface DiscoverOptions extends FollowOptions {
  device: string;
  out: string;
  set: string[];
  score: string;
  minYield?: string;
  seed?: number;
}

async function discover(options: DiscoverOptions): Promise<void> {
  const { seed, campaign, storeDir, out } = options;
  const config = discoveryConfig(options);
  if (options.minYield !== undefined && config.score.name !== 'delivered_quality') {
    throw new InputError(`--min-yield belongs to delivered_quality, not to ${config.score.name}. Leave it out.`);
  }
  const start = buildStartRequest('rung', { configs: [{ ...config }], seed, campaign }, storeDir);
  prepareFolder(out, '--out');
  const onResult = async (result: unknown, session: Session): Promise<void> => {
    const rung = result as FinishedRung;
    const discovery = await finishDiscovery(session.database, rung, out);
    if (config.score.name === 'delivered_quality' && rung.winner.score < 0) {
      warn(`No recipe reaches the least yield of ${config.score.min_yield}; the winner is the one that comes nearest.`);
    }
    printResult(options, discovery, () => renderDiscovery(discovery, seed ?? 0));
  };
  await startAndFollow(start, { ...options, onResult });
}

export function register(program: Command): void {
  program
    .command('discover')
    .description('search encoders, checks and placements for the best state on one device, and write its circuits')
    .requiredOption('--device <device>', "a device's name, or a folder of IBM's calibration files")
    .requiredOption('--out <folder>', "where to write the winner's acceptance.qasm and its other circuits")
    .addOption(setOption('every recipe, and leave it out of the search'))
    .option('--score <name>', 'what to maximise', 'delivered_quality')
    .option('--min-yield <share>', 'the least acceptance x codespace_rate for delivered_quality (default: 0.5)')
    .addOption(seedOption())
    .option('--campaign <id>', 'name the campaign; the same command then joins it, or prints its result')
    .action(async (_options: unknown, command: Command) => {
      await discover(command.optsWithGlobals());
    });
}
