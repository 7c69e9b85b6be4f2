// Which campaign a command means when it has no --campaign. The original kept its state in the store folder alone, so
// its users edit a rung file between steps, and remove the folder to start again.
import { resolve } from 'node:path';
import { isRepeatable } from '../../campaign/execution.js';
import { type StartRequest, buildStartRequest, campaignOfFolder } from '../../client/start-request.js';
import { differences } from '../../common/difference.js';
import { hashOf } from '../../common/hash.js';
import { parseRungConfig } from '../../config/rung.js';
import type { Queryable } from '../../store/database.js';
import { findRung, readExecutions } from '../../store/queries.js';
import { warn } from '../output.js';

export interface StoreFolder {
  path: string;
  /** Whether this command had to make it. */
  isNew: boolean;
}

/** A folder has a new generation, and with it a new campaign, each time that it is removed. */
function generationName(folder: string, generation: number): string {
  return generation === 1 ? folder : `${resolve(folder)}#${generation}`;
}

async function findLatestGeneration(database: Queryable, folder: string): Promise<number> {
  let generation = 1;
  while ((await readExecutions(database, campaignOfFolder(generationName(folder, generation + 1)))).length > 0)
    generation++;
  return generation;
}

export async function findLatestCampaign(database: Queryable, folder: string): Promise<string> {
  return campaignOfFolder(generationName(folder, await findLatestGeneration(database, folder)));
}

/** Unfinished work is joined even if its folder has gone, since it may have been paid for. */
async function campaignForFolder(
  database: Queryable,
  start: StartRequest,
  { path, isNew }: StoreFolder,
): Promise<StartRequest> {
  const generation = await findLatestGeneration(database, path);
  const campaign = campaignOfFolder(generationName(path, generation));
  const executions = await readExecutions(database, campaign);
  const startsAgain =
    isNew && executions.length > 0 && executions.every(({ outcome }) => outcome?.status === 'completed');
  if (startsAgain) warn(`${path} was removed, so a new campaign starts there. The last one is kept as ${campaign}.`);
  const name = generationName(path, startsAgain ? generation + 1 : generation);
  return buildStartRequest(start.request.type, { ...start.input, campaign: undefined }, name);
}

/** Scores under unlike settings cannot be compared, so other settings have a campaign of their own beside `default`. */
async function campaignForChangedSettings(database: Queryable, start: StartRequest): Promise<StartRequest> {
  const { type, seed, configs } = start.request;
  const asked = { ...configs[0], seed };
  const frozen = (await findRung(database, start.campaign, asked.rung))?.plan;
  if (!frozen) return start;
  const [change] = differences({ ...parseRungConfig(frozen.config, 'the frozen config'), seed: frozen.seed }, asked);
  if (!change) return start;
  const campaign = `${start.campaign}-${hashOf(asked).slice(0, 8)}`;
  warn(`Campaign ${start.campaign} began rung ${asked.rung} with another ${change.path}, so this goes to ${campaign}.`);
  return buildStartRequest(type, { ...start.input, campaign });
}

/** A confirmation that has counts, or may yet, is taken up. One that ended with nothing to show gives way to the next. */
async function campaignForConfirmation(database: Queryable, start: StartRequest): Promise<StartRequest> {
  for (let generation = 1; ; generation++) {
    const campaign = generation === 1 ? start.campaign : `${start.campaign}-${generation}`;
    const outcome = (await readExecutions(database, campaign)).at(0)?.outcome;
    const isOver =
      outcome?.status === 'cancelled' || (outcome?.status === 'completed' && 'lost_lead' in (outcome.result as object));
    if (!isOver) return { ...start, campaign, workflowId: campaign, input: { ...start.input, campaign } };
  }
}

export async function resolveCampaign(
  database: Queryable,
  start: StartRequest,
  folder: StoreFolder | null,
): Promise<StartRequest> {
  if (start.request.type === 'confirm') return campaignForConfirmation(database, start);
  if (folder) return campaignForFolder(database, start, folder);
  return isRepeatable(start.request.type) ? campaignForChangedSettings(database, start) : start;
}
