// Starts or joins a campaign for a command, and stays with it or leaves it to run.
import { existsSync } from 'node:fs';
import type { StartRequest } from '../../client/start-request.js';
import { prepareFolder } from '../../config/files/write.js';
import { setKeys } from '../../config/overrides.js';
import { rungProtocol } from '../../ratchet/rung/config.js';
import { RUN_AGAIN, inSession, resumeAdvice, withResumeAdvice } from '../session.js';
import type { FollowOptions } from './follow.js';
import { resolveCampaign } from './unnamed.js';

export async function startAndFollow(
  asked: StartRequest,
  options: FollowOptions & { detach?: boolean; set?: readonly string[] },
): Promise<void> {
  const folder =
    options.storeDir === undefined ? null : { path: options.storeDir, isNew: !existsSync(options.storeDir) };
  if (folder) prepareFolder(folder.path, '--store-dir');
  const pinned = setKeys(rungProtocol(asked.request.configs[0]), options.set ?? []);
  let advice = RUN_AGAIN;
  await withResumeAdvice(
    () => advice,
    () =>
      inSession(
        async (session) => {
          // Imported late: they load Temporal's client, which would hold back the start of the servers.
          const { follow, progressFromNow } = await import('./follow.js');
          const { startOrJoin } = await import('../../client/start.js');
          const { retryOutages } = await import('../../runtime/services.js');
          const isNamed = options.campaign !== undefined;
          const start = isNamed ? asked : await retryOutages(() => resolveCampaign(session.database, asked, folder));
          const progress = await progressFromNow(session, start.campaign, options);
          const handle = await startOrJoin(session, start, pinned);
          advice = resumeAdvice(start.campaign, options);
          if (options.detach) await (await import('./detach.js')).detach(session, handle, options);
          else await follow(session, handle, progress, options);
        },
        { willWork: !options.detach },
      ),
  );
}
