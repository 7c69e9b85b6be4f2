// Holds a campaign's histories, today's code and the database against one another.
import { Worker } from '@temporalio/worker';
import { buildTasks } from '../../activities/evaluate.js';
import type { Evaluator } from '../../activities/resources.js';
import type { RecordedTrial } from '../../campaign/rung.js';
import { abbreviate, differences } from '../../common/difference.js';
import { messageOf } from '../../common/errors.js';
import { codeVersion } from '../../config/files/package.js';
import { decideStep } from '../../ratchet/rung/verdict.js';
import { scoreOnWorstDevice } from '../../ratchet/transfer.js';
import { isScored } from '../../ratchet/trial.js';
import { type Services, isTransient } from '../../runtime/services.js';
import { startThreads } from '../../runtime/threads.js';
import { WORKFLOW_BUNDLE, installRuntime } from '../../runtime/worker.js';
import { BlobCache } from '../../store/blob-cache.js';
import { fromBlob } from '../../store/blob-codec.js';
import { getBlob } from '../../store/blobs.js';
import { type Database, inTransaction } from '../../store/database.js';
import { findDetails, findResults } from '../../store/evaluations.js';
import { loadFrozenFilesIn } from '../../store/frozen-files.js';
import { type Rows, lockCampaign, projectRows, readRows } from '../../store/projection.js';
import { type CampaignHistories, readHistories } from './histories.js';

/** Allows for another machine's rounding in recomputed figures. Stored copies must match exactly. */
const RECOMPUTED_TOLERANCE = 1e-9;

export interface Verification {
  verified: boolean;
  /** The first thing found that does not agree. */
  mismatch: string | null;
  runs_replayed: number;
  rows_checked: number;
  results_recomputed: number;
  /** Imported results, and those of another code version, which today's code need not reproduce. */
  results_not_recomputed: number;
  steps_decided_again: number;
}

function assertEqual(
  what: string,
  [source, expected]: [string, unknown],
  [copy, actual]: [string, unknown],
  tolerance = 0,
): void {
  const [first] = differences(expected, actual, tolerance);
  if (first) {
    throw new Error(
      `${what}: ${first.path || 'it'} is ${abbreviate(first.actual)} ${copy}, but ${abbreviate(first.expected)} ${source}.`,
    );
  }
}

async function replay({ runs, lost }: CampaignHistories, tally: Verification): Promise<void> {
  if (lost.length > 0) throw new Error(`The history of ${lost[0].workflow_id}, run ${lost[0].run_id}, is lost.`);
  installRuntime();
  const histories = runs.map(({ workflow_id, history }) => ({ workflowId: workflow_id, history }));
  for await (const { workflowId, error } of Worker.runReplayHistories({ workflowBundle: WORKFLOW_BUNDLE }, histories)) {
    if (error) throw new Error(`The history of ${workflowId} does not replay: ${error.message}`);
    tally.runs_replayed++;
  }
}

function checkRows({ recordings }: CampaignHistories, stored: Rows, tally: Verification): void {
  const certain = projectRows(recordings.filter(({ isWritten }) => isWritten));
  const possible = projectRows(recordings);
  for (const name of new Set([...possible.keys(), ...stored.keys()])) {
    const actual = stored.get(name)?.values;
    // A running campaign's newest recording may be written or not.
    const isBehind = differences(certain.get(name)?.values, actual).next().done;
    if (!isBehind)
      assertEqual(`The row "${name}"`, ['in the history', possible.get(name)?.values], ['in the database', actual]);
    tally.rows_checked++;
  }
}

async function recompute(
  database: Database,
  blobs: BlobCache,
  evaluator: Evaluator,
  planHash: string,
  trial: RecordedTrial,
): Promise<void> {
  const plan = await blobs.plan(planHash);
  await loadFrozenFilesIn(database, trial.spec);
  const fresh = await Promise.all((await buildTasks(blobs, plan, trial.spec)).map((task) => evaluator.evaluate(task)));
  const { cheap, infeasible_reason, circuit_hash, experiment_id } = trial;
  const assessed = scoreOnWorstDevice(
    plan.config,
    plan.backends,
    fresh.map(({ measurement }) => measurement),
  );
  assertEqual(
    experiment_id,
    ['when recomputed', assessed],
    ['in the history', { cheap, infeasible_reason, ...(circuit_hash && { circuit_hash }) }],
    RECOMPUTED_TOLERANCE,
  );

  const measurements = await findResults(database, trial.evaluations);
  for (const [index, key] of trial.evaluations.entries()) {
    const { measurement, details } = fresh[index];
    const kept = { measurement: measurements.get(key), details: await findDetails(database, key) };
    const again = { measurement, details: details && fromBlob(details) };
    assertEqual(
      `The evaluation ${key} of ${experiment_id}`,
      ['when recomputed', again],
      ['in the database', kept],
      RECOMPUTED_TOLERANCE,
    );
  }
}

/** Recomputes each simulated result, and decides each step again from the recorded scores. */
async function recomputeAndRedecide(
  database: Database,
  { recordings }: CampaignHistories,
  tally: Verification,
  startEvaluator: () => Evaluator,
): Promise<void> {
  const blobs = new BlobCache(database);
  const evaluator = startEvaluator();
  const trials = new Map<string, RecordedTrial>();
  let planHash = '';
  try {
    for (const event of recordings.flatMap(({ events }) => events)) {
      if (event.type === 'trials_evaluated') {
        planHash = event.plan_hash;
        const unseen = event.trials.filter(({ experiment_id }) => !trials.has(experiment_id));
        const ours = unseen.filter(({ code_version }) => code_version === codeVersion());
        const results = await Promise.allSettled(
          ours.map((trial) => recompute(database, blobs, evaluator, planHash, trial)),
        );
        for (const result of results) if (result.status === 'rejected') throw result.reason;
        for (const trial of event.trials) trials.set(trial.experiment_id, trial);
        tally.results_recomputed += ours.length;
        tally.results_not_recomputed += unseen.length - ours.length;
      } else if (event.type === 'hardware_job' && event.job.counts_hash !== null) {
        // Counts cannot be made again, but reading a stored value holds it to its hash.
        const { batch_hash, calibration_hash, counts_hash } = event.job;
        await Promise.all([batch_hash, calibration_hash, counts_hash].map((hash) => getBlob(database, hash)));
      } else if (event.type === 'step_decided') {
        const { rung, step_index: step, incumbent_before_id, challengers_tested, winner_id } = event.step;
        const incumbent = trials.get(incumbent_before_id)!;
        const challengers = challengers_tested.map((id) => trials.get(id)!);
        if (!isScored(incumbent) || incumbent.imported) continue;
        const policy = (await blobs.plan(planHash)).config.tier_policy;
        const again = decideStep({ policy, rung, step, incumbent, challengers, hardware: event.hardware });
        assertEqual(
          `The winner of rung ${rung}, step ${step}`,
          ['when decided again', again.winner_id],
          ['in the history', winner_id],
        );
        tally.steps_decided_again++;
      }
    }
  } finally {
    await evaluator.close();
  }
}

export async function verifyCampaign(
  services: Services,
  campaign: string,
  startEvaluator: () => Evaluator = startThreads,
): Promise<Verification> {
  const counts = {
    runs_replayed: 0,
    rows_checked: 0,
    results_recomputed: 0,
    results_not_recomputed: 0,
    steps_decided_again: 0,
  };
  const tally: Verification = { verified: false, mismatch: null, ...counts };
  try {
    // With the campaign's writers held back, the rows and the histories are of one moment.
    const { record, stored } = await inTransaction(services.database, async (transaction) => {
      await lockCampaign(transaction, campaign);
      return { record: await readHistories(services, campaign), stored: await readRows(transaction, campaign) };
    });
    await replay(record, tally);
    checkRows(record, stored, tally);
    await recomputeAndRedecide(services.database, record, tally, startEvaluator);
    return { ...tally, verified: true };
  } catch (error) {
    if (isTransient(error)) throw error;
    return { ...tally, mismatch: messageOf(error) };
  }
}
