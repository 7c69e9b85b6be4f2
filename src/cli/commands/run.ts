// The `run-*` commands, each of which starts one type of workflow, and their `--dry-run`.
import { type Command, Option } from 'commander';
import type { ExecutionRequest, ExecutionType } from '../../campaign/execution.js';
import { deviceLabel } from '../../campaign/hardware/jobs.js';
import type { WorkflowInput } from '../../campaign/input.js';
import type { DryRun, RungPreview } from '../../client/hardware/dry-run.js';
import { type StartRequest, buildStartRequest } from '../../client/start-request.js';
import { InputError } from '../../common/errors.js';
import { counted, formatFixed } from '../../common/format.js';
import { loadConfigsWithDevices } from '../../config/files/rung-checks.js';
import type { Overrides } from '../../config/files/rung-files.js';
import type { FollowOptions } from '../campaign/follow.js';
import { describeOverrides } from '../campaign/render-overrides.js';
import { renderRecipe } from '../campaign/render-results.js';
import { startAndFollow } from '../campaign/start.js';
import { configOption, deviceOption, seedOption, setOption } from '../options.js';
import { type OutputOptions, printResult, table, tell, warn } from '../output.js';

function renderLoad({
  jobs,
  shots,
  estimated_qpu_seconds,
}: Pick<DryRun, 'jobs' | 'shots' | 'estimated_qpu_seconds'>): string {
  return `${counted(jobs, 'job')}, ${counted(shots, 'shot')} and about ${formatFixed(estimated_qpu_seconds, 1)} QPU seconds`;
}

function renderRung({ rung, backend, calibrated_at, spec, circuits, step, steps, best_lead }: RungPreview): string {
  const rows = circuits.map((each) => [each.name, each.shots, each.repeats, each.depth, each.two_qubit_count]);
  return [
    `Rung ${rung} on ${deviceLabel(backend)}, as calibrated on ${calibrated_at.slice(0, 10)}`,
    renderRecipe(spec),
    table(['circuit', 'shots', 'repeats', 'depth', 'two-qubit gates'], rows),
    `Up to ${counted(steps, 'step')}, each of up to ${counted(step.recipes, 'recipe')} like this one: ${renderLoad(step)}, capped at ${step.cost_cap}.`,
    ...(best_lead ? [best_lead.advice] : []),
    '',
  ].join('\n');
}

async function showDryRun(request: ExecutionRequest, options: OutputOptions): Promise<void> {
  const result = await (await import('../../client/hardware/dry-run.js')).dryRun(request);
  result.warnings.forEach(warn);
  const end = `In all, up to ${renderLoad(result)}. Nothing was sent. --json has the circuits' OpenQASM.`;
  printResult(options, result, () => [...result.rungs.map(renderRung), end].join('\n'));
}

interface RunOptions extends FollowOptions, Overrides {
  config: string | string[];
  seed?: number;
  hardware?: boolean;
  dryRun?: boolean;
  backends?: string[];
  detach?: boolean;
}

function requestFromOptions(type: ExecutionType, options: RunOptions): StartRequest {
  const { config, seed, hardware, dryRun, backends, campaign, storeDir } = options;
  const located = loadConfigsWithDevices([config].flat(), options);
  const configs = located.map((each) => each.config);
  if (dryRun && !configs.some(({ tier_policy }) => tier_policy.enable_hardware)) {
    throw new InputError(
      '--dry-run shows what the hardware tier would send, and no rung file enables that tier. Add --set enable_hardware=true.',
    );
  }
  // The configs hold the changes already. Naming them again tells an experiment to run this recipe or none.
  const fields = located[0].overrides.flatMap(({ path }) => (path[0] === 'bootstrap_incumbent' ? path.slice(1) : []));
  const set = Object.fromEntries(fields.map((field) => [field, configs[0].bootstrap_incumbent[field]]));
  const input: WorkflowInput = {
    configs,
    seed,
    hardware: hardware ?? dryRun,
    backends,
    campaign,
    set: fields.length > 0 ? set : undefined,
  };
  const start = buildStartRequest(type, input, storeDir);
  if (type === 'ratchet' || type === 'rung') describeOverrides(located, options.device).forEach(tell);
  return start;
}

/** All input is checked before a server starts. */
async function runCommand(type: ExecutionType, options: RunOptions): Promise<void> {
  const start = requestFromOptions(type, options);
  if (options.dryRun) return showDryRun(start.request, options);
  await startAndFollow(start, options);
}

const RUNS: { name: string; type: ExecutionType; description: string }[] = [
  { name: 'run-experiment', type: 'experiment', description: "score a rung file's starting recipe" },
  {
    name: 'run-challenger-set',
    type: 'challengerSet',
    description: "score the next step's challengers, deciding nothing",
  },
  { name: 'run-step', type: 'step', description: "challenge the campaign's incumbent once" },
  {
    name: 'run-rung',
    type: 'rung',
    description: 'take steps until the budget or the patience is used, and write the lesson',
  },
  {
    name: 'run-ratchet',
    type: 'ratchet',
    description: 'run rungs in order, each from the last winner and the rules learned so far',
  },
  {
    name: 'run-transfer',
    type: 'transfer',
    description: 'score the starting recipe on several devices, and by its worst',
  },
];

export function register(program: Command): void {
  for (const { name, type, description } of RUNS) {
    const command = program.command(name).description(description);
    const configs = new Option('--config <files...>', 'rung files or shipped names, in order; may be repeated');
    command
      .addOption(type === 'ratchet' ? configs.makeOptionMandatory() : configOption())
      .addOption(setOption())
      .addOption(deviceOption());
    if (type === 'transfer')
      command.option('--backends <devices...>', "names or folders (default: the rung file's transfer_backends)");
    else if (type !== 'challengerSet')
      command
        .option('--hardware', 'confirm on hardware, where the rung file enables it')
        .option('--dry-run', 'show the circuits, shots and QPU time that --hardware would take, and run nothing');
    command
      .addOption(seedOption())
      .option('--campaign <id>', 'name the campaign; the same command then joins it, or prints its result')
      .option('--detach', 'start it and return at once')
      .action((options: RunOptions) => runCommand(type, options));
  }
}
