// A confirmation's batches, and their counts to its result. Each batch holds the whole plan as its context.
import { LOOKS, batchOf, roundsFor } from '../../campaign/confirmation/looks.js';
import { type ConfirmationPlan, EARLIER_CALIBRATION } from '../../campaign/confirmation/plan.js';
import { type Measured, type Unsent, unsentResult } from '../../campaign/confirmation/result.js';
import type { Execution } from '../../campaign/execution.js';
import { type HardwareJob, hardwareBackendOf, usageOf } from '../../campaign/hardware/jobs.js';
import type { Target } from '../../campaign/hardware/packing.js';
import { type Outcomes, addCounts } from '../../circuit/circuit.js';
import { groupBy, mapValues } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { hashOf } from '../../common/hash.js';
import { sum } from '../../common/statistics.js';
import { compareCounts } from '../../experiment/confirmation/estimate.js';
import { mapEvents, tallyEvent } from '../../experiment/confirmation/events.js';
import { readHardwareJobs } from '../../store/queries.js';
import type { Resources } from '../resources.js';
import { openBatch, readBatch, readContext } from './batch.js';
import { onThread } from './on-thread.js';

type Stored = Pick<Resources, 'database'>;

/** By the workflow id alone, so an execution that is started again finds its batches. */
const batchName = ({ workflow_id }: Pick<Execution, 'workflow_id'>, look: number): string =>
  hashOf(['confirm', workflow_id, look]).slice(0, 12);

/** The jobs on record of each look up to `last`. */
async function readLooks(
  { database }: Stored,
  execution: Pick<Execution, 'campaign' | 'workflow_id'>,
  last = LOOKS.length - 1,
): Promise<HardwareJob[]> {
  const names = LOOKS.slice(0, last + 1).map((_, look) => batchName(execution, look));
  return (await readHardwareJobs(database, execution.campaign)).filter(({ batch }) => names.includes(batch));
}

/** The counts of the batches that have completed, of which there must be one. */
export async function readConfirmationCounts(
  resources: Stored,
  execution: Pick<Execution, 'campaign' | 'workflow_id'>,
  last?: number,
): Promise<{ plan: ConfirmationPlan; counts: Record<string, Outcomes>; jobs: HardwareJob[] }> {
  const jobs = await readLooks(resources, execution, last);
  const whole = [...groupBy(jobs, ({ batch }) => batch).values()].filter((batch) =>
    batch.every(({ state }) => state === 'completed'),
  );
  const read = await Promise.all(whole.map((batch) => readBatch<ConfirmationPlan>(resources, batch)));
  const plan = read[0].context;
  return {
    plan,
    jobs,
    counts: mapValues(plan.design.circuits, (_, name) => addCounts(read.map(({ counts }) => counts.get(name)!))),
  };
}

/** The batch of the first look from `from` on that the budget pays for. Null if there is none. */
export async function prepareLook(
  resources: Resources,
  execution: Execution,
  from: number,
): Promise<{ look: number; jobs: HardwareJob[] } | Unsent | null> {
  const {
    configs: [config],
    calibrations,
    seed,
  } = execution;
  const backend = hardwareBackendOf(config, config.bootstrap_incumbent);
  if (!Object.hasOwn(calibrations, backend))
    throw new InputError(
      `input: a confirmation runs on its recipe's target_backend, so leave out hardware.backend_name.`,
    );
  const devices = await resources.blobs.devices(calibrations);
  const target: Target = { backend, device: devices(backend) };
  const earlier = Object.hasOwn(calibrations, EARLIER_CALIBRATION) ? devices(EARLIER_CALIBRATION) : undefined;
  const recorded = await readLooks(resources, execution);
  const plan =
    recorded.length > 0
      ? await readContext<ConfirmationPlan>(resources, recorded[0])
      : await onThread(resources, 'planConfirmation', { config, target, earlier, seed });
  if ('refusal' in plan) throw new InputError(plan.refusal);
  if ('lost_lead' in plan) return unsentResult(plan);

  // A low charge buys no more shots than were shown.
  const estimated = sum(recorded.filter(({ sends }) => sends > 0).map((job) => job.estimated_qpu_seconds));
  const spent = Math.max(estimated, usageOf(recorded)?.committed_qpu_seconds ?? 0);
  for (let look = from; look < LOOKS.length; look++) {
    const rounds = roundsFor(plan.round, look, config.hardware.max_qpu_seconds, spent);
    const batch = { name: batchName(execution, look), purpose: `confirmation, look ${look + 1} of ${LOOKS.length}` };
    if (rounds === 0 && !recorded.some((job) => job.batch === batch.name)) continue;
    const { jobs } = await openBatch(resources, execution, batch, () =>
      Promise.resolve({ circuits: batchOf(plan.design, plan.round.copies, rounds, target), context: plan }),
    );
    return { look, jobs };
  }
  return null;
}

export async function judgeLook(resources: Resources, execution: Execution, look: number): Promise<Measured> {
  const { plan, counts, jobs } = await readConfirmationCounts(resources, execution, look);
  const { subject, design, predicted, forecast } = plan;
  const sent = jobs.filter(({ sends }) => sends > 0);
  return {
    ...subject,
    ...compareCounts(
      design.model,
      mapEvents(design.events, (event) => tallyEvent(event, counts)),
      LOOKS[look].tail,
    ),
    predicted,
    forecast,
    qpu_seconds: sum(sent.map((job) => job.qpu_seconds ?? job.estimated_qpu_seconds)),
    job_ids: sent.flatMap(({ ibm_job_id }) => ibm_job_id ?? []),
  };
}
