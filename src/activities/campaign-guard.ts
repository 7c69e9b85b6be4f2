import { briefly, differences } from '../campaign/difference.js';
import { type JobRequest, isRepeatable, usesRungs } from '../campaign/job.js';
import { InputError } from '../common/errors.js';
import { parseRungConfig } from '../ratchet/config.js';
import type { Queryable } from '../store/database.js';
import { type StoredJob, jobsOf, rungsOf } from '../store/queries.js';

const DIFFERENCES_SHOWN = 5;

/** What must stay the same. Configs are read afresh, so that keys which a later release adds have their defaults. */
function terms({ seed, configs }: Pick<JobRequest, 'seed' | 'configs'>): object {
  const byRung = configs.map((config) => [`rung ${config.rung}`, parseRungConfig(config, 'the frozen config')]);
  return { seed, rungs: configs.map(({ rung }) => rung), ...Object.fromEntries(byRung) };
}

function jobTerms(request: JobRequest): object {
  return { type: request.type, hardware: request.hardware, backends: request.backends, ...terms(request) };
}

function refuseChanges(campaign: string, frozen: object, asked: object): void {
  const changes = [...differences(frozen, asked)].filter(({ path }) => !/^rung \d+$/.test(path));
  if (changes.length === 0) return;
  const lines = changes
    .slice(0, DIFFERENCES_SHOWN)
    .map(
      ({ path, expected, actual }) =>
        `  ${path.replace(/^(rung \d+)\./, '$1: ')} was ${briefly(expected)}, and is now ${briefly(actual)}`,
    );
  const mend = 'Go back to those, or name another campaign with --campaign.';
  throw new InputError(`Campaign "${campaign}" was started with other settings:\n${lines.join('\n')}\n${mend}`);
}

/** Refuses a request that differs from the one that its workflow id was started with. */
export function guardJob(campaign: string, started: JobRequest, request: JobRequest): void {
  refuseChanges(campaign, jobTerms(started), jobTerms(request));
}

/** Refuses a request that differs from what its campaign froze. Returns the last job with this workflow id, if any. */
export async function guardCampaign(
  database: Queryable,
  campaign: string,
  workflowId: string,
  request: JobRequest,
): Promise<StoredJob | undefined> {
  const jobs = await jobsOf(database, campaign);
  if (jobs.some(({ job }) => job.imported_from !== undefined)) {
    throw new InputError(`Campaign "${campaign}" holds imported results, which never compete with ours. Name another.`);
  }
  const earlier = jobs.find(({ job }) => job.workflow_id === workflowId);
  const isOver = earlier?.outcome && isRepeatable(earlier.job.type) && isRepeatable(request.type);
  if (earlier && !isOver) guardJob(campaign, earlier.job, request);
  if (!usesRungs(request.type)) return earlier;

  const rungs = await rungsOf(database, campaign);
  for (const config of request.configs) {
    const plan = rungs.find((stored) => stored.plan.config.rung === config.rung)?.plan;
    if (plan)
      refuseChanges(campaign, terms({ ...plan, configs: [plan.config] }), terms({ ...request, configs: [config] }));
    const rival = jobs.find(
      ({ job, outcome }) =>
        !outcome &&
        job.workflow_id !== workflowId &&
        usesRungs(job.type) &&
        job.configs.some(({ rung }) => rung === config.rung),
    );
    if (rival) {
      const mend = `Finish it with "qratchet resume ${campaign}", or name another campaign.`;
      throw new InputError(
        `Campaign "${campaign}" has an unfinished ${rival.job.type} on rung ${config.rung}. ${mend}`,
      );
    }
  }
  return earlier;
}
