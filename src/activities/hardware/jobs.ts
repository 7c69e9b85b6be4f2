// One hardware job's dealings with IBM. What goes wrong there is returned, not thrown: the workflow decides what follows.
import { Context } from '@temporalio/activity';
import { leastCostCapOf } from '../../campaign/hardware/budget.js';
import { type HardwareJob, UNUSABLE_RESULTS, hasEnded } from '../../campaign/hardware/jobs.js';
import { InputError, messageOf } from '../../common/errors.js';
import type { AccountChoice } from '../../ibm/account.js';
import { type IbmClient, connectToIbm } from '../../ibm/client.js';
import { IbmError } from '../../ibm/http.js';
import {
  type JobStatus,
  type JobUsage,
  cancelJob,
  fetchJobResults,
  fetchJobStatus,
  fetchJobUsage,
  findJobs,
  submitJob,
} from '../../ibm/jobs.js';
import { whyOverQuota } from '../../ibm/quota.js';
import { findObstacles } from '../../ibm/waiting.js';
import type { HardwareConfig } from '../../ratchet/rung/config.js';
import { getBlob, putBlob } from '../../store/blobs.js';
import { noteCharge, noteIbmJob, removeSubmission } from '../../store/submissions.js';
import { callingRun, refuseResetRun } from '../calling-run.js';
import type { Resources } from '../resources.js';
import { readBatchSettings, readPubs, readRehearsalNoise } from './batch.js';
import { onThread } from './on-thread.js';
import { claimQpuTime, readLaterSeconds } from './spending.js';

const NO_SUCH_INSTANCE = '1279';

/** IBM could not be asked, or its answer was of no use. */
export interface IbmProblem {
  /** What went wrong. */
  trouble: string;
  /** Whether asking again is unlikely to help. */
  lasting: boolean;
  retry_after_ms: number;
}

async function callIbm<T>(account: AccountChoice, task: (client: IbmClient) => Promise<T>): Promise<T | IbmProblem> {
  try {
    return await task(await connectToIbm(account));
  } catch (error) {
    // Missing or refused credentials are this worker's trouble. The job is none the worse, and waits for a better one.
    if (error instanceof InputError)
      return { trouble: error.message.replace(/\.$/, ''), lasting: false, retry_after_ms: 0 };
    if (!(error instanceof IbmError)) throw error;
    const isLost = error.status === 404 && error.code !== null && error.code !== NO_SUCH_INSTANCE;
    return { trouble: error.message, lasting: isLost, retry_after_ms: error.retryAfterMs };
  }
}

/** An `IbmProblem` means that nothing was created. `cost_cap` is the one that it went with. */
export type SubmitResult =
  { id: string; program?: string; cost_cap?: number } | { refused: string } | { unknown: string } | IbmProblem;

async function findAndNoteJobs({ database }: Resources, client: IbmClient, tag: string): Promise<string[]> {
  const ids = await findJobs(client, tag);
  for (const id of ids) await noteIbmJob(database, tag, id);
  return ids;
}

/** Looks for the tag, and then sends once. Nothing else pays for a job. Temporal must never retry this. */
export async function sendHardwareJob(
  resources: Resources,
  settings: HardwareConfig,
  job: HardwareJob,
): Promise<SubmitResult> {
  const { database, runs } = resources;
  const { backend, tag, cost_cap } = job;
  await refuseResetRun(resources);
  const pubs = await readPubs(resources, job);
  const batchSettings = await readBatchSettings(resources, job);
  const laterSeconds = await readLaterSeconds(resources, job);
  return callIbm(settings, async (client): Promise<SubmitResult> => {
    const [known] = await findAndNoteJobs(resources, client, tag);
    if (known) return { id: known };
    const least = leastCostCapOf(job.estimated_qpu_seconds);
    if (cost_cap < least)
      return { refused: `its cost cap of ${cost_cap} QPU seconds is under the ${least} that it may need` };
    const overQuota = await whyOverQuota(client, least + laterSeconds);
    if (overQuota) return { refused: overQuota };

    const claim = await claimQpuTime(resources, { job, settings, batchSettings, laterSeconds });
    // Not a refusal, since another worker may pay, or the owner may grant it.
    if ('declined' in claim) return { trouble: claim.declined, lasting: false, retry_after_ms: 0 };
    let mayExist = false;
    try {
      // A worker that stalled for so long that Temporal gave it up must not send behind the workflow's back.
      const isWanted = await runs.isRunning(callingRun());
      if (!isWanted || Context.current().cancellationSignal.aborted) throw new IbmError('The worker was interrupted');
      mayExist = true;
      const submission = { backend, tag, cost: claim.costCap, pubs, repDelay: batchSettings.rep_delay };
      const sent = await submitJob(client, submission);
      await noteIbmJob(database, tag, sent.id);
      return { ...sent, cost_cap: claim.costCap };
    } catch (error) {
      if (!mayExist || !(error instanceof IbmError)) throw error;
      const isTurnedAway = error.status === 429 || error.status === 401;
      mayExist = !isTurnedAway && (error.isTransient || error.status! < 400);
      if (isTurnedAway) throw error;
      return mayExist ? { unknown: error.message } : { refused: error.message };
    } finally {
      if (!mayExist) await removeSubmission(database, claim.submission);
    }
  });
}

export function findHardwareJob(
  resources: Resources,
  account: AccountChoice,
  tag: string,
): Promise<{ ids: string[] } | IbmProblem> {
  return callIbm(account, async (client) => ({ ids: await findAndNoteJobs(resources, client, tag) }));
}

/** Which of two duplicates to keep: the one that has cost the most and may still give results. */
const STATE_PRIORITY: Record<JobStatus['state'], number> = {
  completed: 3,
  running: 2,
  queued: 1,
  failed: 0,
  cancelled: 0,
};

/** A job that was sent more than once may have a duplicate that was slow to be listed. All but one are cancelled. */
async function cancelDuplicates(client: IbmClient, job: HardwareJob): Promise<HardwareJob> {
  const own = job.ibm_job_id!;
  const listed = job.sends > 1 ? await findJobs(client, job.tag) : [];
  const ids = [...new Set([...listed, own])].filter((id) => !job.duplicates.includes(id));
  if (ids.length === 1) return job;
  const priorities = await Promise.all(ids.map(async (id) => STATE_PRIORITY[(await fetchJobStatus(client, id)).state]));
  // Of equals, the oldest is nearest the head of the queue.
  const kept = hasEnded(job) ? own : ids[priorities.indexOf(Math.max(...priorities))];
  const duplicates = ids.filter((id) => id !== kept);
  // The job's own goes last, so that it is still there to follow if another cannot be cancelled.
  for (const id of duplicates.toSorted((a, b) => Number(a === own) - Number(b === own))) await cancelJob(client, id);
  return { ...job, ibm_job_id: kept, duplicates: [...job.duplicates, ...duplicates] };
}

/** Results are worth more than the figures beside them, so a failure to get those is only their absence. */
function orElse<T>(task: Promise<T>, absent: T): Promise<T> {
  return task.catch((error: unknown) => {
    if (error instanceof IbmError) return absent;
    throw error;
  });
}

/** The job with the counts in `text`, which is stored first. Until there are counts the job stays open. */
async function readResults(resources: Resources, job: HardwareJob, text: string): Promise<HardwareJob> {
  if (text.trim() === '') return { ...job, state: 'running', reason: 'IBM has completed it, but holds no results yet' };
  const results_hash = await putBlob(resources.database, text);
  const pubs = await readPubs(resources, job);
  let counts;
  try {
    counts = await onThread(resources, 'decodeResults', text, pubs);
  } catch (error) {
    return { ...job, results_hash, state: 'running', reason: `${UNUSABLE_RESULTS}: ${messageOf(error)}` };
  }
  return {
    ...job,
    results_hash,
    counts_hash: await putBlob(resources.database, counts),
    state: 'completed',
    reason: null,
  };
}

/** Text that was kept comes first, since a later release may read what an earlier one could not. */
async function collect(resources: Resources, client: IbmClient, job: HardwareJob): Promise<HardwareJob> {
  const kept = job.results_hash && (await getBlob<string>(resources.database, job.results_hash));
  const read = kept ? await readResults(resources, job, kept) : null;
  if (read?.counts_hash) return read;
  // IBM knows the job, so even a 404 says only that its results are not there yet.
  const text = await fetchJobResults(client, job.ibm_job_id!).catch((error: unknown) => {
    if (error instanceof IbmError && error.status === 404) return '';
    throw error;
  });
  return read && text.trim() === '' ? read : readResults(resources, job, text);
}

async function withObstacles(client: IbmClient, job: HardwareJob): Promise<HardwareJob> {
  const reasons = [...(job.reason ? [job.reason] : []), ...(await findObstacles(client, job.backend))];
  return { ...job, reason: reasons.join('; ') || null };
}

async function readCharge({ database }: Resources, client: IbmClient, id: string): Promise<JobUsage | null> {
  const usage = await orElse(fetchJobUsage(client, id), null);
  if (usage?.qpu_seconds != null) await noteCharge(database, id, usage.qpu_seconds);
  return usage;
}

/** The job as it stands at IBM, with its counts stored once it has completed. `cancel` first asks IBM to end it. */
export function pollHardwareJob(
  resources: Resources,
  account: AccountChoice,
  before: HardwareJob,
  cancel: boolean,
): Promise<HardwareJob | IbmProblem> {
  return callIbm(account, async (client) => {
    const single = await orElse(cancelDuplicates(client, before), before);
    const id = single.ibm_job_id!;
    if (cancel) await cancelJob(client, id);
    const isKnown = hasEnded(single) || single.results_hash !== undefined;
    let job = { ...single, ...(isKnown ? {} : await fetchJobStatus(client, id)) };
    if (job.state === 'queued') return withObstacles(client, job);
    const hasResults = job.state === 'completed' || job.results_hash !== undefined;
    if (hasResults && job.counts_hash === null) job = await collect(resources, client, job);
    // A completed job cannot be cancelled, but the wait for its results can. `resume` asks for them once more.
    if (cancel && hasResults && !hasEnded(job))
      job = {
        ...job,
        state: 'failed',
        reason: `${UNUSABLE_RESULTS}: none could be read when the campaign was cancelled`,
      };
    return hasEnded(job) ? { ...job, ...(await readCharge(resources, client, id)) } : job;
  });
}

/** Runs a job on the simulator, from the same text that IBM would get. Its estimate stands as its usage. */
export async function rehearseHardwareJob(resources: Resources, job: HardwareJob, seed: number): Promise<HardwareJob> {
  const { device, model } = await readRehearsalNoise(resources, job);
  const pubs = await readPubs(resources, job);
  const counts = await onThread(resources, 'rehearse', pubs, device, model, [seed, 'rehearsal', job.batch, job.part]);
  const counts_hash = await putBlob(resources.database, counts);
  return { ...job, state: 'completed', sends: 1, qpu_seconds: job.estimated_qpu_seconds, counts_hash };
}
