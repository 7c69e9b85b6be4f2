// Which campaign a command means when it has no --campaign. The original kept its state in the store folder alone, so
// its users edit a rung file between steps, and remove the folder to start again.
import { resolve } from 'node:path';
import { differences } from '../campaign/difference.js';
import { isRepeatable } from '../campaign/job.js';
import { hashOf } from '../common/hash.js';
import { parseRungConfig } from '../ratchet/config.js';
import { type Order, campaignOfFolder, placeOrder } from '../runtime/campaigns/order.js';
import type { Queryable } from '../store/database.js';
import { jobsOf, rungsOf } from '../store/queries.js';
import { warn } from './output.js';

export interface StoreFolder {
  path: string;
  /** Whether this command had to make it. */
  isNew: boolean;
}

/** A folder has a new life, and with it a new campaign, each time that it is removed. */
function nameInLife(folder: string, life: number): string {
  return life === 1 ? folder : `${resolve(folder)}#${life}`;
}

async function latestLife(database: Queryable, folder: string): Promise<number> {
  let life = 1;
  while ((await jobsOf(database, campaignOfFolder(nameInLife(folder, life + 1)))).length > 0) life++;
  return life;
}

export async function latestCampaignOf(database: Queryable, folder: string): Promise<string> {
  return campaignOfFolder(nameInLife(folder, await latestLife(database, folder)));
}

/** Unfinished work is joined even if its folder has gone, since it may have been paid for. */
async function inFolder(database: Queryable, order: Order, { path, isNew }: StoreFolder): Promise<Order> {
  const life = await latestLife(database, path);
  const campaign = campaignOfFolder(nameInLife(path, life));
  const jobs = await jobsOf(database, campaign);
  const startsAgain = isNew && jobs.length > 0 && jobs.every(({ outcome }) => outcome?.status === 'completed');
  if (startsAgain) warn(`${path} was removed, so a new campaign starts there. The last one is kept as ${campaign}.`);
  const name = nameInLife(path, startsAgain ? life + 1 : life);
  return placeOrder(order.request.type, { ...order.input, campaign: undefined }, name);
}

/** Scores under unlike settings cannot be compared, so other settings have a campaign of their own beside `default`. */
async function besideDefault(database: Queryable, order: Order): Promise<Order> {
  const { type, seed, configs } = order.request;
  const asked = { seed, ...configs[0] };
  const frozen = (await rungsOf(database, order.campaign)).find(({ plan }) => plan.config.rung === asked.rung)?.plan;
  if (!frozen) return order;
  const [change] = differences({ seed: frozen.seed, ...parseRungConfig(frozen.config, 'the frozen config') }, asked);
  if (!change) return order;
  const campaign = `${order.campaign}-${hashOf(asked).slice(0, 8)}`;
  warn(`Campaign ${order.campaign} began rung ${asked.rung} with another ${change.path}, so this goes to ${campaign}.`);
  return placeOrder(type, { ...order.input, campaign });
}

export async function settleCampaign(database: Queryable, order: Order, folder: StoreFolder | null): Promise<Order> {
  if (folder) return inFolder(database, order, folder);
  return isRepeatable(order.request.type) ? besideDefault(database, order) : order;
}
