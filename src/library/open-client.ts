import type { JobInput } from '../campaign/input.js';
import type { RungResult } from '../campaign/rung.js';
import { InputError } from '../common/errors.js';
import { placeOrder } from '../runtime/campaigns/order.js';
import { resultOf, startOrder } from '../runtime/campaigns/start.js';
import { campaignStatus, listCampaigns } from '../runtime/campaigns/status.js';
import { findJob, handleOf, proposeChallenger, resumeCampaign, signalCampaign } from '../runtime/campaigns/steer.js';
import { startServers } from '../runtime/servers.js';
import { connect } from '../runtime/services.js';
import { startWorker } from '../runtime/worker.js';
import type { CampaignClient } from './client.js';

export async function openClient(withWorker: boolean): Promise<CampaignClient> {
  const services = await connect(await startServers());
  const starting = withWorker ? startWorker(services) : Promise.resolve(null);
  const worker = await starting.catch(async (error: unknown) => {
    await services.close();
    throw error;
  });
  return {
    start: async (input) => (await startOrder(services, placeOrder('ratchet', input as JobInput))).campaign,
    async result(campaign) {
      const found = await findJob(services, campaign);
      if (found.type !== 'ratchet') throw new InputError(`Campaign "${campaign}" is a ${found.type}, not a ratchet.`);
      return resultOf(services, handleOf(found)) as Promise<RungResult[]>;
    },
    status: (campaign) => campaignStatus(services, campaign),
    list: () => listCampaigns(services),
    pause: async (campaign) => void (await signalCampaign(services, campaign, 'pause')),
    resume: async (campaign) => void (await resumeCampaign(services, campaign)),
    stop: async (campaign) => void (await signalCampaign(services, campaign, 'stop')),
    propose: (campaign, changes) => proposeChallenger(services, campaign, { set: changes }),
    async close() {
      await worker?.stop();
      await services.close();
    },
  };
}
