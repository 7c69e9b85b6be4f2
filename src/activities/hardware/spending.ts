// Whether this worker may pay for a job. An activity's arguments can come from anyone, so they only ever lower a limit.
import { leastCostCapOf } from '../../campaign/hardware/budget.js';
import { type HardwareJob, NOT_GRANTED, isUnsent } from '../../campaign/hardware/jobs.js';
import { formatNumber } from '../../common/format.js';
import { sum } from '../../common/statistics.js';
import { paceMs } from '../../ibm/settings.js';
import type { HardwareConfig } from '../../ratchet/rung/config.js';
import { inTransaction, select } from '../../store/database.js';
import { readJobGrant, readRunGrant } from '../../store/grants.js';
import { CEILING_DAYS, addSubmission, lockAndReadCommitted } from '../../store/submissions.js';
import { callingRun } from '../calling-run.js';
import type { Resources } from '../resources.js';

/** The workflow looks for a job in doubt for longer than this before it sends it again. */
const LEAST_PACES_BETWEEN_SENDS = 30;

const GRANTED_SETTINGS = [
  'backend_name',
  'channel',
  'instance',
  'token_env_var',
  'max_jobs',
  'max_qpu_seconds',
] as const;

function areSameSettings(a: HardwareConfig, b: HardwareConfig): boolean {
  return GRANTED_SETTINGS.every((key) => a[key] === b[key]);
}

/** A job as a workflow asks for it to be sent. */
export interface Order {
  job: HardwareJob;
  settings: HardwareConfig;
  /** Those that are stored with its circuits. */
  batchSettings: HardwareConfig;
  /** The QPU seconds that the later jobs of its batch need. Without them it gives no result. */
  laterSeconds: number;
}

export async function readLaterSeconds(
  { database }: Resources,
  { batch_hash, batch, part, tag }: HardwareJob,
): Promise<number> {
  const sql = `SELECT job FROM hardware_jobs WHERE campaign_id IN (SELECT campaign_id FROM hardware_jobs WHERE tag = $1)`;
  const later = (await select<{ job: HardwareJob }>(database, sql, tag)).filter(
    ({ job }) => job.batch === batch && job.batch_hash === batch_hash && job.part > part && isUnsent(job),
  );
  return Math.max(0, sum(later.map(({ job }) => leastCostCapOf(job.estimated_qpu_seconds))));
}

/** An approved job has its own cap, and any other shares its campaign's budget. */
type Grant = { campaign: string } & ({ costCap: number } | { budget: HardwareConfig });

async function findGrant(
  { database, runs }: Resources,
  { job, settings, batchSettings }: Order,
): Promise<Grant | null> {
  const approved = await readJobGrant(database, job.tag);
  const isAsApproved = (['batch_hash', 'part', 'backend'] as const).every((key) => approved?.job[key] === job[key]);
  if (approved && isAsApproved && areSameSettings(settings, batchSettings))
    return { campaign: approved.campaign_id, costCap: approved.job.cost_cap };

  const firstRunId = await runs.firstRunOfTop(callingRun());
  const started = firstRunId === null ? undefined : await readRunGrant(database, firstRunId);
  const budget = started?.settings.find((each) => !each.require_approval && areSameSettings(each, settings));
  const isItsDevice = (budget?.backend_name ?? job.backend) === job.backend;
  return started && budget && isItsDevice ? { campaign: started.campaign_id, budget } : null;
}

/** The submission that now holds its cap against every limit, or why this worker will not pay. */
export type Claim = { submission: number; costCap: number } | { declined: string };

/** The cap is lowered to what the limits have left, but never below what the job needs. */
export async function claimQpuTime(resources: Resources, order: Order): Promise<Claim> {
  const { requiresGrants, maxQpuSeconds } = resources.spending;
  const { job, laterSeconds } = order;
  const grant = await findGrant(resources, order);
  if (requiresGrants && !grant) return { declined: NOT_GRANTED };
  const campaign = grant?.campaign ?? null;
  const least = leastCostCapOf(job.estimated_qpu_seconds);

  return inTransaction(resources.database, async (transaction) => {
    const committed = await lockAndReadCommitted(transaction, campaign, job.tag);
    if ((committed.msSinceSent ?? Infinity) < LEAST_PACES_BETWEEN_SENDS * paceMs())
      return { declined: 'it was sent a moment ago, and IBM may not list it yet' };
    let costCap = job.cost_cap;
    if (requiresGrants && grant) {
      const hasJobsLeft = 'costCap' in grant || committed.campaignJobs < grant.budget.max_jobs;
      const left = 'costCap' in grant ? grant.costCap : grant.budget.max_qpu_seconds - committed.campaignSeconds;
      if (!hasJobsLeft || left < least) return { declined: `${NOT_GRANTED}: the campaign's grant is used up` };
      costCap = Math.min(costCap, Math.floor(left));
    }
    if (maxQpuSeconds !== undefined) {
      const left = maxQpuSeconds - committed.ceilingSeconds - laterSeconds;
      if (left < least) {
        const spent = `${formatNumber(committed.ceilingSeconds)} QPU seconds are committed over ${CEILING_DAYS} days`;
        return {
          declined: `it would pass the worker's ceiling, as ${spent}, its batch needs ${least + laterSeconds} more, and --max-qpu-seconds is ${maxQpuSeconds}`,
        };
      }
      costCap = Math.min(costCap, Math.floor(left));
    }
    const isUnderCeiling = maxQpuSeconds !== undefined;
    return {
      submission: await addSubmission(transaction, { tag: job.tag, campaign, isUnderCeiling, costCap }),
      costCap,
    };
  });
}
