// The library's client for campaigns.
import type { WorkflowInput } from '../../campaign/input.js';
import type { ProposalReceipt } from '../../campaign/proposal.js';
import type { RungResult } from '../../campaign/rung.js';
import type { Status } from '../../campaign/status.js';
import { InputError } from '../../common/errors.js';
import { resolveRungFiles } from '../../config/files/protocol-files.js';
import { withSource } from '../../config/input/schema-reader.js';
import type { Recipe } from '../../experiment/recipe.js';
import { startServers } from '../../runtime/servers.js';
import { connect } from '../../runtime/services.js';
import { startWorker } from '../../runtime/worker.js';
import { buildStartRequest } from '../start-request.js';
import { awaitResult, startOrJoin } from '../start.js';
import { listCampaigns, readCampaignStatus } from '../status.js';
import {
  findExecution,
  handleOf,
  proposeChallenger,
  readRunningProtocol,
  resumeCampaign,
  signalCampaign,
  storeProposedCircuit,
} from '../steer.js';

/** Starts and steers ratchets, on the same servers that the command line uses. */
export interface CampaignClient {
  /** Starts a ratchet, or joins the one of that name, and returns its campaign id. */
  start(input: Omit<WorkflowInput, 'config' | 'configs'> & { configs: (string | object)[] }): Promise<string>;
  /** Waits for a ratchet to end. */
  result(campaign: string): Promise<RungResult[]>;
  status(campaign: string): Promise<Status>;
  list(): Promise<Status[]>;
  pause(campaign: string): Promise<void>;
  resume(campaign: string): Promise<void>;
  stop(campaign: string): Promise<void>;
  propose(campaign: string, changes: Partial<Recipe>): Promise<ProposalReceipt>;
  /** Stops the worker, and the embedded servers if nothing else uses them. Open campaigns can be resumed. */
  close(): Promise<void>;
}

export async function openClient(withWorker: boolean): Promise<CampaignClient> {
  const services = await connect(await startServers());
  const starting = withWorker ? startWorker(services) : Promise.resolve(null);
  const worker = await starting.catch(async (error: unknown) => {
    await services.close();
    throw error;
  });
  return {
    async start(input) {
      const resolve = (config: unknown): unknown => withSource('input', () => resolveRungFiles(config));
      const configs = Array.isArray(input?.configs) ? input.configs.map(resolve) : input?.configs;
      return (await startOrJoin(services, buildStartRequest('ratchet', { ...input, configs } as WorkflowInput)))
        .campaign;
    },
    async result(campaign) {
      const found = await findExecution(services, campaign);
      if (found.type !== 'ratchet') throw new InputError(`Campaign "${campaign}" is a ${found.type}, not a ratchet.`);
      const result = awaitResult(services, handleOf(found)) as Promise<RungResult[]>;
      return worker ? Promise.race([result, worker.failure]) : result;
    },
    status: (campaign) => readCampaignStatus(services, campaign),
    list: () => listCampaigns(services),
    pause: async (campaign) => void (await signalCampaign(services, campaign, 'pause')),
    resume: async (campaign) => void (await resumeCampaign(services, campaign)),
    stop: async (campaign) => void (await signalCampaign(services, campaign, 'stop')),
    async propose(campaign, changes) {
      const hasCircuit = typeof changes?.circuit === 'string';
      const set = hasCircuit
        ? await storeProposedCircuit(services, await readRunningProtocol(services, campaign), changes)
        : changes;
      return proposeChallenger(services, campaign, { set });
    },
    async close() {
      await worker?.stop();
      await services.close();
    },
  };
}
