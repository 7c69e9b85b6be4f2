import { spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ExecutionHandle } from '../../client/start.js';
import { InputError } from '../../common/errors.js';
import { packagePath } from '../../config/files/package.js';
import { ensureFolder, homeFolder } from '../../runtime/folders.js';
import { waitUntil } from '../../runtime/waiting.js';
import { readExecutions } from '../../store/queries.js';
import { printResult } from '../output.js';
import type { Session } from '../session.js';
import type { FollowOptions } from './follow.js';

const WATCHER_TIMEOUT_MS = 60_000;

/** Starts `qratchet watch` in the background, and returns its log once it is at work. */
async function startWatcher(
  session: Session,
  campaign: string,
  storeDir?: string,
): Promise<{ log: string; pid?: number }> {
  const log = join(ensureFolder(join(homeFolder(), 'logs')), `${campaign}.log`);
  const output = openSync(log, 'w');
  const args = [
    packagePath('bin', 'qratchet.js'),
    ...(storeDir ? ['--store-dir', storeDir] : []),
    'watch',
    '--',
    campaign,
  ];
  const watcher = spawn(process.execPath, args, { detached: true, stdio: ['ignore', output, output] });
  closeSync(output);
  watcher.unref();
  const isAtWork = async (): Promise<boolean> =>
    /^Campaign /m.test(readFileSync(log, 'utf8')) && (await readExecutions(session.database, campaign)).length > 0;
  await waitUntil(async () => watcher.exitCode !== null || (await isAtWork()), WATCHER_TIMEOUT_MS);
  if (await isAtWork()) return { log, pid: watcher.pid };
  // Some input only a worker can check, such as IBM's key.
  if (watcher.exitCode === 2)
    throw new InputError(
      readFileSync(log, 'utf8')
        .replace(/^[^]*?qratchet: /, '')
        .trim(),
    );
  throw new Error(`The background worker did not start: ${readFileSync(log, 'utf8')}`);
}

/** Leaves an execution to run on. An embedded server would stop with this command, so a background process holds it. */
export async function detach(session: Session, handle: ExecutionHandle, options: FollowOptions): Promise<void> {
  const { campaign, workflowId, outcome } = handle;
  const needsWatcher = session.servers.temporal.isEmbedded || options.storeDir !== undefined;
  const watcher = needsWatcher && !outcome ? await startWatcher(session, campaign, options.storeDir) : null;
  const result = { campaign, workflow_id: workflowId, state: outcome?.status ?? 'running', watcher };
  const where = watcher ? `in the background (log: ${watcher.log})` : 'on whichever workers are up';
  printResult(options, result, () =>
    outcome
      ? `Campaign ${campaign} has finished already.`
      : `Campaign ${campaign} runs ${where}.\nFollow it with: qratchet watch ${campaign}`,
  );
}
