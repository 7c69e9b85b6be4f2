import { type Command, Option } from 'commander';
import type { ExecutionType } from '../../campaign/execution.js';
import { configOption, seedOption, setOption } from '../options.js';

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
    description: 'run rungs in order, each from the winner and rules of the last',
  },
  {
    name: 'run-transfer',
    type: 'transfer',
    description: 'score the starting recipe on several devices, and by its worst',
  },
];

export function registerRuns(program: Command): void {
  program.option('--store-dir <folder>', "name a campaign by this folder, and write the original's files there");
  for (const { name, type, description } of RUNS) {
    const command = program.command(name).description(description);
    const configs = new Option('--config <files...>', 'rung files or shipped names, in order; may be repeated');
    command.addOption(type === 'ratchet' ? configs.makeOptionMandatory() : configOption()).addOption(setOption());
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
      .action(async () => {
        const { runCommand: runJob } = await import('../handlers/run.js');
        await runJob(type, command.optsWithGlobals());
      });
  }
}
