// `confirm`: measures a preparation beside bare qubits, on a device or in a rehearsal.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { type Command, InvalidArgumentError } from 'commander';
import { spendAll } from '../../campaign/confirmation/looks.js';
import type { ConfirmationPlan } from '../../campaign/confirmation/plan.js';
import {
  type Confirmation,
  type Unsent,
  comparisonRows,
  describeChance,
  describeMethod,
  describeNeed,
  unsentResult,
} from '../../campaign/confirmation/result.js';
import { deviceLabel } from '../../campaign/hardware/jobs.js';
import { COUNTS_FILE, checkOutFolder, writeConfirmation } from '../../client/confirmation/folder.js';
import {
  type ConfirmOptions,
  type JudgedSource,
  type Preview,
  buildConfirmation,
  previewConfirmation,
  readFolderSource,
  readWinnerSource,
} from '../../client/confirmation/request.js';
import type { StartRequest } from '../../client/start-request.js';
import { mapValues } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { sum } from '../../common/statistics.js';
import { writeCircuits } from '../../config/files/circuit-folder.js';
import type { Device } from '../../devices/device.js';
import { isLiveDevice } from '../../devices/shipped.js';
import { isTwirled } from '../../experiment/confirmation/chances.js';
import { homeFolder } from '../../runtime/folders.js';
import { getBlob } from '../../store/blobs.js';
import { readExecutions } from '../../store/queries.js';
import { renderConfirmation } from '../campaign/render-confirmation.js';
import { seedOption, setOption } from '../options.js';
import { type OutputOptions, printResult, shellCommand, table, tell, warn } from '../output.js';
import { type Session, inSession } from '../session.js';

type Options = OutputOptions & ConfirmOptions & { yes?: boolean; dryRun?: boolean; out?: string };

const DEFAULT_SECONDS = 120;
/** Between them these circuits use every part. */
const FITTED = /^(reference_0|misread|bare)/;

function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (seconds >= 5 && seconds <= 1e6) return seconds;
  throw new InvalidArgumentError('Give a number of seconds from 5 to 1000000.');
}

function readSource(name: string): JudgedSource | Promise<JudgedSource> {
  const stats = statSync(name, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return readFolderSource(name);
  if (stats || name.includes('/'))
    throw new InputError(
      `${name} is not a folder. Write one with "qratchet evaluate FILE --device DEVICE --out FOLDER".`,
    );
  return inSession(({ database }) => readWinnerSource(database, name));
}

function renderPlan({ subject, predicted, forecast }: ConfirmationPlan): string {
  const [head, ...rows] = comparisonRows(forecast, predicted, 'expected');
  return [
    `${subject.protocol} on ${deviceLabel(subject.device)}, calibrated at ${subject.calibrated_at}, by ${subject.noise_model} noise:`,
    table(head, rows),
    describeMethod(subject),
    describeChance(forecast),
    describeNeed(forecast, predicted),
  ].join('\n');
}

/** Prints a lost lead, and writes the new placement to `folder`, if there is one. */
function offerPlacement(
  result: Unsent,
  start: StartRequest,
  device: Device,
  folder: string | undefined,
  options: Options,
): void {
  const { new_placement: offer } = result;
  const spec = start.request.configs[0].bootstrap_incumbent;
  if (offer && folder) writeCircuits({ texts: offer.circuits, spec, device, target: device }, folder);
  const again = [
    'qratchet',
    'confirm',
    folder ?? '',
    '--device',
    options.device,
    '--max-qpu-seconds',
    `${options.maxQpuSeconds}`,
  ];
  const advice = folder ? `To confirm it:\n  ${shellCommand(again)}` : 'Add --out FOLDER to write it.';
  const shown = {
    ...result,
    new_placement: offer && { qubits: offer.qubits, lead: offer.lead, folder: folder ?? null },
  };
  printResult(options, shown, () => [renderConfirmation(result), ...(offer ? [advice] : [])].join('\n'));
}

function showDryRun({ plan, target }: Preview, start: StartRequest, options: Options): void {
  const { out } = options;
  if ('lost_lead' in plan)
    return offerPlacement({ ...unsentResult(plan), ...{ dry_run: true } }, start, target.device, out, options);
  const rounds = sum(spendAll(plan.round, options.maxQpuSeconds).rounds);
  const shots = mapValues(plan.round.copies, (copies) => copies * rounds);
  const recipe = start.request.configs[0].bootstrap_incumbent;
  if (out !== undefined) writeConfirmation({ plan, recipe, device: target.device, shots }, out);
  const circuits = mapValues(shots, (count, name) => ({
    shots: count,
    ...(out !== undefined && { path: join(out, `${name}.qasm`) }),
  }));
  const load = `${counted(Object.keys(shots).length, 'circuit')} and ${counted(sum(Object.values(shots)), 'shot')}`;
  const next =
    out === undefined
      ? `Nothing was sent. Add --out FOLDER to write its ${load} for your own client.`
      : `Nothing was sent. ${out} has its ${load}; a comment in each gives its share. With their counts:\n  ${shellCommand(['qratchet', 'score', out, '--counts', COUNTS_FILE])}`;
  const result = { dry_run: true, ...plan.subject, ...plan.forecast, predicted: plan.predicted, circuits };
  printResult(options, result, () => `${renderPlan(plan)}\n${next}`);
}

/** Shows the plan, and throws unless the person at the terminal agrees to it. */
async function ask(plan: ConfirmationPlan, { device, maxQpuSeconds }: Options): Promise<void> {
  tell(renderPlan(plan));
  if (!process.stdin.isTTY)
    throw new InputError('Nothing was sent, as there is no terminal to ask at. To send it, add --yes.');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  const question = terminal.question(`Spend at most ${maxQpuSeconds} QPU seconds on ${device}? [y/N] `).catch(() => '');
  const answer = await Promise.race([question, closed]);
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new Error('Nothing was sent.');
}

async function showResult(
  result: Confirmation & { campaign: string },
  session: Session,
  start: StartRequest,
  options: Options,
): Promise<void> {
  const [{ execution }] = await readExecutions(session.database, result.campaign);
  const device = await getBlob<Device>(session.database, execution.calibrations[result.device]);
  const folder = options.out ?? join(homeFolder(), 'confirmations', result.campaign);
  if ('lost_lead' in result) {
    offerPlacement(result, start, device, folder, options);
    throw new Error(`Nothing was sent: ${result.lost_lead}.`);
  }
  const { readConfirmationCounts } = await import('../../activities/hardware/confirmation.js');
  const { plan, counts } = await readConfirmationCounts(session, execution);
  const shots = mapValues(counts, (outcomes) => sum(Object.values(outcomes)));
  writeConfirmation({ plan, recipe: execution.configs[0].bootstrap_incumbent, device, shots, counts }, folder);
  const counts_file = join(folder, COUNTS_FILE);
  const fitted = Object.keys(counts).filter((name) => FITTED.test(name) && !isTwirled(plan.design.circuits[name]));
  const lines = [
    renderConfirmation(result),
    `This is campaign ${result.campaign}. To measure again, name another with --campaign. To fit the device to its counts:`,
    `  ${shellCommand(['qratchet', 'fit', ...fitted.map((name) => join(folder, `${name}.qasm`))])}`,
  ];
  printResult(options, { ...result, folder, counts_file }, () => lines.join('\n'));
}

async function confirm(name: string, options: Options): Promise<void> {
  const { out, dryRun, yes, campaign, json, verbose } = options;
  const start = buildConfirmation(await readSource(name), options);
  if (out !== undefined) checkOutFolder(out);
  if (dryRun || (!yes && isLiveDevice(start.request.configs[0].bootstrap_incumbent.target_backend))) {
    const preview = await previewConfirmation(start);
    preview.warnings.forEach(warn);
    const { plan, target } = preview;
    if (dryRun) return showDryRun(preview, start, options);
    if ('lost_lead' in plan) {
      offerPlacement(unsentResult(plan), start, target.device, out, options);
      throw new Error(`Nothing was sent: ${plan.lost_lead}.`);
    }
    await ask(plan, options);
  }
  const { startAndFollow } = await import('../campaign/start.js');
  const onResult = (result: unknown, session: Session): Promise<void> =>
    showResult(result as Confirmation & { campaign: string }, session, start, options);
  await startAndFollow(start, { campaign, json, verbose, onResult });
}

export function register(program: Command): void {
  program
    .command('confirm')
    .summary('measure on a device whether a circuit beats bare qubits')
    .description(
      'Run a circuit and bare qubits side by side on a device, count the wrong states of each, and say which is better.',
    )
    .argument('<source>', 'a folder that evaluate, discover or export wrote; or a campaign, for its winner')
    .requiredOption('--device <device>', 'required: such as ibm_fez; a device with any other kind of name is rehearsed')
    .option('--max-qpu-seconds <seconds>', 'the most to spend', parseSeconds, DEFAULT_SECONDS)
    .option('--yes', 'send it without asking')
    .option('--dry-run', 'say what those seconds would show, and send nothing')
    .option('--out <folder>', 'where to write the circuits with any counts, or a new placement')
    .option('--noise <model>', "scheduled or realistic, for the prediction and a rehearsal (default: the source's)")
    .addOption(setOption('how it is sent, as in rep_delay=0.0001; or an assumed_* figure of the noise'))
    .option('--campaign <id>', 'names it (default: by what it asks, so that the same command pays only once)')
    .addOption(seedOption())
    .action(confirm);
}
