// Makes again the blobs and evaluations that a database has lost, where the histories and the shipped files allow it.
import { freezePlan } from '../../activities/rung.js';
import type { CampaignEvent, Recording } from '../../campaign/events.js';
import { usesRungs } from '../../campaign/execution.js';
import { counted } from '../../common/format.js';
import { loadShippedDevice } from '../../config/files/devices.js';
import { SHIPPED_DEVICES } from '../../devices/shipped.js';
import { NO_INHERITANCE } from '../../ratchet/rung/inheritance.js';
import { isTransient } from '../../runtime/services.js';
import { findResults, putEvaluations } from '../../store/evaluations.js';
import { type Judge, evaluateAgain } from './recompute.js';
import { findStoredValues, storedValuesOf } from './stored-values.js';

/** For `catch`: what cannot be remade is named afterwards, with whatever it lacks. */
function nullUnlessOutage(error: unknown): null {
  if (isTransient(error)) throw error;
  return null;
}

/** A blob is stored under its own hash, so one that comes out otherwise than it was replaces nothing. */
async function remakeBlobs({ blobs }: Judge, events: CampaignEvent[]): Promise<void> {
  await blobs.put(SHIPPED_DEVICES.map((name) => loadShippedDevice(name)));
  for (const event of events) {
    if (event.type === 'rung_opened') await blobs.put([event.plan]);
    if (event.type === 'job_started' && !usesRungs(event.job.type))
      await freezePlan({ blobs }, event.job, NO_INHERITANCE, event.job.backends).catch(nullUnlessOutage);
  }
}

/** Returns how many results stay without their evaluations: those that today's code does not reproduce. */
async function remakeEvaluations(judge: Judge, events: CampaignEvent[]): Promise<number> {
  const gone = new Set<string>();
  for (const event of events) {
    if (event.type !== 'trials_evaluated') continue;
    const keys = event.trials.flatMap(({ evaluations }) => evaluations);
    const stored = await findResults(judge.database, keys);
    const remaking = event.trials
      .filter(({ evaluations }) => evaluations.some((key) => !stored.has(key)))
      .map(async (trial) => {
        const again = await judge.blobs
          .plan(event.plan_hash)
          .then((plan) => evaluateAgain(judge, plan, trial))
          .catch(nullUnlessOutage);
        if (again?.difference !== null) return void gone.add(trial.experiment_id);
        await putEvaluations(judge.database, new Map(trial.evaluations.map((key, index) => [key, again.fresh[index]])));
      });
    await Promise.all(remaking);
  }
  return gone.size;
}

/** Returns what is gone for good. */
export async function remakeStoredValues(judge: Judge, recordings: readonly Recording[]): Promise<string[]> {
  const events = recordings.flatMap((recording) => recording.events);
  const findMissing = async (): Promise<string[]> =>
    (await findStoredValues(judge.database, storedValuesOf(recordings))).missing;
  if ((await findMissing()).length > 0) await remakeBlobs(judge, events);
  const results = await remakeEvaluations(judge, events);
  return [
    ...(await findMissing()),
    ...(results > 0 ? [`the circuits and outcomes of ${counted(results, 'result')}`] : []),
  ];
}
