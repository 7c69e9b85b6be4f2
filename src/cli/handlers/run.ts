import { existsSync } from 'node:fs';
import type { ExecutionType } from '../../campaign/execution.js';
import type { WorkflowInput } from '../../campaign/input.js';
import { type StartRequest, buildStartRequest } from '../../client/start-request.js';
import { loadConfigWithDevices } from '../../config/files/rung-checks.js';
import { parseSets } from '../../config/files/rung-files.js';
import { prepareFolder } from '../../config/files/write.js';
import type { FollowOptions } from '../campaign/follow.js';
import { resolveCampaign } from '../campaign/unnamed.js';
import { RUN_AGAIN, inSession, resumeAdvice, withResumeAdvice } from '../session.js';

export interface RunOptions extends FollowOptions {
  config: string | string[];
  set: string[];
  seed?: number;
  hardware?: boolean;
  dryRun?: boolean;
  backends?: string[];
  detach?: boolean;
}

function requestFromOptions(type: ExecutionType, options: RunOptions): StartRequest {
  const { config, set, seed, hardware, backends, campaign, storeDir } = options;
  const configs = [config].flat().map((name, index) => ({ ...loadConfigWithDevices(name, index === 0 ? set : []) }));
  const input: WorkflowInput = {
    configs,
    seed,
    hardware: hardware ?? options.dryRun,
    backends,
    campaign,
    set: set.length > 0 ? parseSets(set) : undefined,
  };
  return buildStartRequest(type, input, storeDir);
}

/** All input is checked before a server starts. */
export async function runCommand(type: ExecutionType, options: RunOptions): Promise<void> {
  const start = requestFromOptions(type, options);
  if (options.dryRun) return (await import('./dry-run.js')).showDryRun(start.request, options);
  await startAndFollow(start, options);
}

export async function startAndFollow(
  asked: StartRequest,
  options: FollowOptions & Pick<RunOptions, 'detach'>,
): Promise<void> {
  const folder =
    options.storeDir === undefined ? null : { path: options.storeDir, isNew: !existsSync(options.storeDir) };
  if (folder) prepareFolder(folder.path, '--store-dir');
  let advice = RUN_AGAIN;
  await withResumeAdvice(
    () => advice,
    () =>
      inSession(async (session) => {
        // Imported late: they load Temporal's client, which would hold back the start of the servers.
        const { follow, progressFromNow } = await import('../campaign/follow.js');
        const { startOrJoin: startOrder } = await import('../../client/start.js');
        const { retryOutages: patiently } = await import('../../runtime/services.js');
        const isNamed = options.campaign !== undefined;
        const start = isNamed ? asked : await patiently(() => resolveCampaign(session.database, asked, folder));
        const progress = await progressFromNow(session, start.campaign);
        const handle = await startOrder(session, start);
        advice = resumeAdvice(start.campaign, options);
        if (options.detach) await (await import('../campaign/detach.js')).detach(session, handle, options);
        else await follow(session, handle, progress, options);
      }, !options.detach),
  );
}
