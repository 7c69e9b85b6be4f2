// One recorded result against what today's code makes of it.
import { buildTasks } from '../../activities/evaluate.js';
import { rescoreOnHardware } from '../../activities/hardware/finalists.js';
import type { Resources } from '../../activities/resources.js';
import { findDisagreement } from '../../campaign/agreement.js';
import type { FrozenPlan, RecordedTrial } from '../../campaign/rung.js';
import { abbreviate } from '../../common/difference.js';
import { codeVersion } from '../../config/files/package.js';
import { NO_FITTED_EFFECTS } from '../../devices/assumptions.js';
import { scoreOnWorstDevice, worstBackendIndex } from '../../ratchet/transfer.js';
import { fromBlob } from '../../store/blob-codec.js';
import { type PackedEvaluation, findDetails, findResults } from '../../store/evaluations.js';
import { loadFrozenFilesIn } from '../../store/frozen-files.js';

export type Judge = Pick<Resources, 'database' | 'blobs' | 'evaluator'>;

/** A sentence on how `recorded`, which is kept `where`, differs from `fresh`; null if it does not. */
function disagreement(
  what: string,
  where: string,
  [recorded, fresh]: [unknown, unknown],
  isSameVersion: boolean,
): string | null {
  const found = findDisagreement(recorded, fresh, isSameVersion);
  if (!found) return null;
  return `${what}: ${found.path || 'it'} is ${abbreviate(found.expected)} ${where}, but ${abbreviate(found.actual)} when recomputed.`;
}

/** Whether it was judged by `realistic` as that was before 0.3.0, with no fitted effects. */
export function isOfEarlierModel({ spec, code_version }: RecordedTrial): boolean {
  return spec.noise_model === 'realistic' && /^0\.[12]\./.test(code_version);
}

/** Evaluates a trial's recipe again, under the model that judged it and past the stored evaluations, and says how its result differs, if it does. */
export async function evaluateAgain(
  { database, blobs, evaluator }: Judge,
  plan: FrozenPlan,
  trial: RecordedTrial,
): Promise<{ fresh: PackedEvaluation[]; difference: string | null }> {
  await loadFrozenFilesIn(database, trial.spec);
  const tasks = await buildTasks(blobs, plan, trial.spec, isOfEarlierModel(trial) ? NO_FITTED_EFFECTS : undefined);
  const fresh = await Promise.all(tasks.map((task) => evaluator.evaluate(task)));
  const { cheap, infeasible_reason, circuit_hash, experiment_id, code_version } = trial;
  const measurements = fresh.map(({ measurement }) => measurement);
  const pair: [unknown, unknown] = [
    { cheap, infeasible_reason, circuit_hash },
    scoreOnWorstDevice(plan.config, plan.backends, measurements),
  ];
  return { fresh, difference: disagreement(experiment_id, 'in the history', pair, code_version === codeVersion()) };
}

/** Throws if a trial's stored evaluations are missing or are not those that it was scored from, under any version. */
async function readEvaluations({ database }: Judge, plan: FrozenPlan, trial: RecordedTrial): Promise<object[]> {
  const measurements = await findResults(database, trial.evaluations);
  const scored = trial.cheap && worstBackendIndex(plan.backends, trial.cheap);
  return Promise.all(
    trial.evaluations.map(async (key, index) => {
      const name = `The evaluation ${key} of ${trial.experiment_id}`;
      const measurement = measurements.get(key);
      if (!measurement) throw new Error(`${name} is absent in the database.`);
      const metrics = measurement.feasible ? measurement.metrics : null;
      const changed = index === scored && findDisagreement(trial.cheap!.metrics, metrics, false);
      if (changed) {
        throw new Error(
          `${name}: ${changed.path || 'it'} is ${abbreviate(changed.actual)} in the database, but ${abbreviate(changed.expected)} in the history.`,
        );
      }
      return { measurement, details: await findDetails(database, key) };
    }),
  );
}

/** How a simulated result, or its stored evaluations, differ from what today's code gives; null if they agree. */
export async function recomputeSimulated(judge: Judge, plan: FrozenPlan, trial: RecordedTrial): Promise<string | null> {
  const kept = await readEvaluations(judge, plan, trial);
  const { fresh, difference } = await evaluateAgain(judge, plan, trial);
  const differences = fresh.map(({ measurement, details }, index) =>
    disagreement(
      `The evaluation ${trial.evaluations[index]} of ${trial.experiment_id}`,
      'in the database',
      [kept[index], { measurement, details: details && fromBlob(details) }],
      trial.code_version === codeVersion(),
    ),
  );
  return difference ?? differences.find((each) => each !== null) ?? null;
}

/** The same for a hardware score, from the stored counts. */
export async function recomputeHardware(judge: Judge, plan: FrozenPlan, trial: RecordedTrial): Promise<string | null> {
  const { run, ...recorded } = trial.expensive!;
  const what = `The hardware score of ${trial.experiment_id}`;
  const differences = (await rescoreOnHardware(judge, plan, trial)).map((fresh) =>
    disagreement(what, 'in the history', [recorded, fresh], false),
  );
  return differences.includes(null) ? null : (differences.at(-1) ?? `${what} comes from no completed job.`);
}
