import { type Command, Option } from 'commander';
import { setOption } from '../options.js';

const ID = "the campaign's id";

function registerSteering(program: Command): void {
  const steering = (): Promise<typeof import('../handlers/steer.js')> => import('../handlers/steer.js');
  const add = (name: string, description: string): Command => program.command(name).description(description);
  const list = add('list', 'list the campaigns, the newest first');
  list.action(async () => (await steering()).list(list.optsWithGlobals()));
  const status = add('status', "show a campaign's state, rung, step and incumbent").argument('<id>', ID);
  status.action(async (id: string) => (await steering()).status(id, status.optsWithGlobals()));
  const watch = add('watch', 'work on a campaign and show its progress until it ends').argument('<id>', ID);
  watch.action(async (id: string) => (await steering()).watch(id, watch.optsWithGlobals()));
  const pause = add('pause', 'hold a campaign before its next step').argument('<id>', ID);
  pause.action(async (id: string) => (await steering()).signal('pause', id, pause.optsWithGlobals()));
  const resume = add('resume', 'go on with a paused, interrupted or failed campaign, to its end')
    .argument('[id]', `${ID} (default: the newest that is unfinished)`)
    .option('--detach', 'return at once');
  resume.action(async (id?: string) => (await steering()).resume(id, resume.optsWithGlobals()));
  const stop = add('stop', 'end a campaign after its current step, with its lesson').argument('<id>', ID);
  stop.action(async (id: string) => (await steering()).signal('stop', id, stop.optsWithGlobals()));
  const propose = add('propose', "add a challenger to a campaign's next step")
    .argument('<id>', ID)
    .addOption(setOption('the incumbent'))
    .option('--by <name>', 'who proposes it, for the audit')
    .option('--reason <text>', 'why, for the audit');
  propose.action(async (id: string) => (await steering()).propose(id, propose.optsWithGlobals()));
}

function registerRecords(program: Command): void {
  const records = (): Promise<typeof import('../handlers/records.js')> => import('../handlers/records.js');
  const audit = program
    .command('audit')
    .description('tell from the event history who challenged whom, why each won or lost, and who steered')
    .argument('<id>', ID)
    .option('--verify', 'also replay the history, recompute each result and check the database');
  audit.action(async (id: string) => (await records()).audit(id, audit.optsWithGlobals()));
  const rebuild = program.command('rebuild').description("remake the database's read tables from the histories");
  rebuild.action(async () => (await records()).rebuild(rebuild.optsWithGlobals()));
  const exporting = program
    .command('export')
    .description("write a campaign's experiments as CSV, JSON Lines or the original's folder layout")
    .argument('<id>', ID)
    .addOption(
      new Option('--format <format>', 'default: jsonl for a .jsonl file, else csv').choices([
        'csv',
        'jsonl',
        'original',
      ]),
    )
    .option('--out <path>', 'a file, or a folder for the original layout (default: standard output)');
  exporting.action(async (id: string) => (await records()).exportCampaign(id, exporting.optsWithGlobals()));
  const importing = program
    .command('import')
    .description("read the original's store as a campaign of its own")
    .argument('<folder>', 'the folder that holds rung_1, rung_2 and so on')
    .option('--campaign <id>', 'the id to give it (default: made from the folder)');
  importing.action(async (folder: string) => (await records()).importStore(folder, importing.optsWithGlobals()));
}

export function registerCampaigns(program: Command): void {
  registerSteering(program);
  registerRecords(program);
}
