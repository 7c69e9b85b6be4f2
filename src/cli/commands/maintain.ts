// `delete`, `backup`, `restore` and `bind`: looking after the two stores.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { deleteCampaign } from '../../client/delete.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { prepareFolder } from '../../config/files/write.js';
import { backUpHome, restoreHome } from '../../runtime/embedded/backup.js';
import { homeFolder } from '../../runtime/folders.js';
import { namedDatabase, namedTemporal } from '../../runtime/servers.js';
import { CAMPAIGN_ID } from '../options.js';
import { type OutputOptions, printResult } from '../output.js';
import { inSession } from '../session.js';
import { rebuild } from './audit.js';

async function remove(campaign: string, options: OutputOptions): Promise<void> {
  const deleted = await inSession((session) => deleteCampaign(session, campaign));
  const kept = deleted.freed_results ? '' : ' Its evaluations and counts stay, since another campaign is open.';
  printResult(options, deleted, () => `Deleted ${campaign}, with ${counted(deleted.runs, 'run')}.${kept}`);
}

/** Half of a home would look like a whole one. */
function embeddedHome(command: string): string {
  const named = namedDatabase() ? 'DATABASE_URL' : namedTemporal() && 'TEMPORAL_ADDRESS';
  if (!named) return homeFolder();
  throw new InputError(`${command} is for the embedded servers, and ${named} names your own. Use that server's tools.`);
}

async function backup(file: string | undefined, options: OutputOptions & { out?: string }): Promise<void> {
  const named = file ?? options.out;
  if (named === undefined) throw new InputError('Name the file to write, as in: qratchet backup home.tar.gz');
  const home = embeddedHome('backup');
  const path = resolve(named);
  if (existsSync(path)) throw new InputError(`${named} exists. Name another file, or remove it first.`);
  prepareFolder(dirname(path), 'backup to');
  printResult(options, { home, path, ...(await backUpHome(home, path)) }, () => `Backed up ${home} to ${path}.`);
}

async function restore(file: string, options: OutputOptions & { replace?: boolean }): Promise<void> {
  const home = embeddedHome('restore');
  const restored = { home, ...(await restoreHome(home, file, options.replace ?? false)) };
  const aside = restored.replaced ? ` What it held is in ${restored.replaced}.` : '';
  printResult(options, restored, () => `Restored ${home} as it was at ${restored.made_at}.${aside}`);
}

export function register(program: Command): void {
  program
    .command('delete')
    .description('remove a closed campaign from the database and from Temporal')
    .argument('<id>', CAMPAIGN_ID)
    .action(remove);

  program
    .command('backup')
    .description("write the embedded servers' data to one file")
    .argument('[file]', 'the file to write, a gzipped tar')
    .option('--out <file>', 'the same')
    .action(backup);

  program
    .command('restore')
    .description('fill the home from a backup')
    .argument('<file>', 'a file that backup wrote')
    .option('--replace', 'set aside what the home holds')
    .action(restore);

  program
    .command('bind')
    .description('bind the database to this Temporal namespace, after moving either on purpose')
    .action((options: OutputOptions) => rebuild(options, 'move'));
}
