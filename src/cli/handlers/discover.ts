import { type FinishedRung, discoveryConfig, finishDiscovery } from '../../client/discovery.js';
import { buildStartRequest } from '../../client/start-request.js';
import { InputError } from '../../common/errors.js';
import { parseSets } from '../../config/files/rung-files.js';
import { prepareFolder } from '../../config/files/write.js';
import type { FollowOptions } from '../campaign/follow.js';
import { printResult, warn } from '../output.js';
import { renderDiscovery } from '../render/discovery.js';
import type { Session } from '../session.js';
import { startAndFollow } from './run.js';

interface DiscoverOptions extends FollowOptions {
  device: string;
  out: string;
  set: string[];
  score: string;
  minYield?: string;
  seed?: number;
}

export async function discover(options: DiscoverOptions): Promise<void> {
  const { seed, campaign, storeDir, out } = options;
  const config = discoveryConfig({ ...options, pins: parseSets(options.set) });
  if (options.minYield !== undefined && config.score.name !== 'delivered_quality') {
    throw new InputError(`--min-yield belongs to delivered_quality, not to ${config.score.name}. Leave it out.`);
  }
  const start = buildStartRequest('rung', { configs: [{ ...config }], seed, campaign }, storeDir);
  prepareFolder(out, '--out');
  const deliver = async (result: unknown, session: Session): Promise<void> => {
    const rung = result as FinishedRung;
    const discovery = await finishDiscovery(session.database, rung, out);
    if (config.score.name === 'delivered_quality' && rung.winner.score < 0) {
      warn(`No recipe reaches the least yield of ${config.score.min_yield}; the winner is the one that comes nearest.`);
    }
    printResult(options, discovery, () => renderDiscovery(discovery, seed ?? 0));
  };
  await startAndFollow(start, { ...options, onResult: deliver });
}
