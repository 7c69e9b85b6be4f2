import type { WorkflowInput } from '../campaign/input.js';
import type { ProposalReceipt } from '../campaign/proposal.js';
import type { RungResult } from '../campaign/rung.js';
import type { Status } from '../campaign/status.js';
import type { Recipe } from '../experiment/recipe.js';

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

/** With `worker: false`, campaigns move only while some other worker is up. */
export async function connect({ worker = true } = {}): Promise<CampaignClient> {
  // Loaded here, so that a program which only simulates never loads Temporal's client.
  const { openClient } = await import('../client/library/campaigns.js');
  return openClient(worker);
}
