import { existsSync } from 'node:fs';
import type { JobInput } from '../../campaign/input.js';
import type { JobType } from '../../campaign/job.js';
import { loadConfigWithDevices } from '../../files/config-checks.js';
import { parseSets } from '../../files/configs.js';
import { prepareFolder } from '../../files/write.js';
import { type Order, placeOrder } from '../../runtime/campaigns/order.js';
import type { FollowOptions } from '../follow.js';
import { RUN_AGAIN, advising, howToGoOn } from '../interrupted.js';
import { inSession } from '../session.js';
import { settleCampaign } from '../unnamed-campaign.js';

export interface RunOptions extends FollowOptions {
  config: string | string[];
  set: string[];
  seed?: number;
  hardware?: boolean;
  dryRun?: boolean;
  backends?: string[];
  detach?: boolean;
}

function orderOf(type: JobType, options: RunOptions): Order {
  const { config, set, seed, hardware, backends, campaign, storeDir } = options;
  const configs = [config].flat().map((name, index) => ({ ...loadConfigWithDevices(name, index === 0 ? set : []) }));
  const input: JobInput = {
    configs,
    seed,
    hardware: hardware ?? options.dryRun,
    backends,
    campaign,
    set: set.length > 0 ? parseSets(set) : undefined,
  };
  return placeOrder(type, input, storeDir);
}

/** All input is checked before a server starts. */
export async function runJob(type: JobType, options: RunOptions): Promise<void> {
  const order = orderOf(type, options);
  if (options.dryRun) return (await import('./dry-run.js')).showDryRun(order.request, options);
  await runOrder(order, options);
}

export async function runOrder(asked: Order, options: FollowOptions & Pick<RunOptions, 'detach'>): Promise<void> {
  const folder =
    options.storeDir === undefined ? null : { path: options.storeDir, isNew: !existsSync(options.storeDir) };
  if (folder) prepareFolder(folder.path, '--store-dir');
  let advice = RUN_AGAIN;
  await advising(
    () => advice,
    () =>
      inSession(async (session) => {
        // Imported late: they load Temporal's client, which would hold back the start of the servers.
        const { follow, progressFromNow } = await import('../follow.js');
        const { startOrder } = await import('../../runtime/campaigns/start.js');
        const { patiently } = await import('../../runtime/services.js');
        const isNamed = options.campaign !== undefined;
        const order = isNamed ? asked : await patiently(() => settleCampaign(session.database, asked, folder));
        const progress = await progressFromNow(session, order.campaign);
        const handle = await startOrder(session, order);
        advice = howToGoOn(order.campaign, options);
        if (options.detach) await (await import('../detach.js')).detach(session, handle, options);
        else await follow(session, handle, progress, options);
      }, !options.detach),
  );
}
