// Named circuits in, counts out: the two ends of the `hardware` workflow, for any kind of experiment.
import { randomUUID } from 'node:crypto';
import { ApplicationFailure, activityInfo } from '@temporalio/activity';
import type { Execution } from '../../campaign/execution.js';
import { type BudgetCheck, checkBudget, costCapOf } from '../../campaign/hardware/budget.js';
import { rehearsalModelOf } from '../../campaign/hardware/finalists.js';
import { type HardwareJob, type HardwareUsage, isIncomplete, isOpen, usageOf } from '../../campaign/hardware/jobs.js';
import { type NamedCircuit, type Pub, type Target, packCircuits } from '../../campaign/hardware/packing.js';
import { type Outcomes, addCounts } from '../../circuit/circuit.js';
import { InputError } from '../../common/errors.js';
import { withAssumptions } from '../../devices/assumptions.js';
import type { Assumptions, Device } from '../../devices/device.js';
import { isLiveDevice } from '../../devices/shipped.js';
import { recipeAssumptions } from '../../experiment/recipe.js';
import { UnavailableDeviceError, pullCalibration } from '../../ibm/backends.js';
import { connectToIbm } from '../../ibm/client.js';
import { IbmError } from '../../ibm/http.js';
import { paceMs } from '../../ibm/settings.js';
import type { HardwareConfig } from '../../ratchet/rung/config.js';
import type { NoiseModel } from '../../sim/noise.js';
import { getBlob, putBlob } from '../../store/blobs.js';
import { readHardwareJobs } from '../../store/queries.js';
import type { Resources } from '../resources.js';

const CALIBRATION_TRIES = 6;
const CALIBRATION_RETRY_PACES = 10;

interface StoredBatch<Context> {
  parts: Pub[][];
  /** Whose jobs they are. Each rung may name another account. */
  account: HardwareConfig;
  /** Set where the jobs are rehearsed under `realistic` and not `scheduled`. */
  realistic?: Assumptions;
  /** Whatever the experiment needs in order to read the counts. */
  context: Context;
}

/** One of IBM's devices as calibrated now, or a simulated one as the campaign froze it. */
export async function loadTarget({ blobs }: Resources, execution: Execution, backend: string): Promise<Target> {
  if (!isLiveDevice(backend)) return { backend, device: (await blobs.devices(execution.calibrations))(backend) };
  try {
    return {
      backend,
      device: (await pullCalibration(await connectToIbm(execution.configs[0].hardware), backend)).device,
    };
  } catch (error) {
    const mayMend = error instanceof IbmError || error instanceof InputError;
    if (!mayMend || error instanceof UnavailableDeviceError) throw error;
    throw ApplicationFailure.create({
      message: `The calibration of ${backend} cannot be read, so nothing was sent. ${error.message}\nTo go on: qratchet resume ${execution.campaign}`,
      type: 'IbmError',
      nonRetryable: activityInfo().attempt >= CALIBRATION_TRIES,
      nextRetryDelay: CALIBRATION_RETRY_PACES * paceMs(),
    });
  }
}

/**
 * The jobs of the batch `name`. If the campaign has them on record they are returned as they stand, with their tags and
 * circuits, so that work which is started again pays for nothing twice. Only otherwise is `compile` called.
 */
export async function openBatch<Context>(
  { database, blobs }: Resources,
  { campaign, configs }: Execution,
  { name, purpose }: { name: string; purpose: string },
  compile: () => Promise<{ circuits: NamedCircuit[]; context: Context }>,
): Promise<{ jobs: HardwareJob[]; context: Context }> {
  const known = (await readHardwareJobs(database, campaign)).filter(({ batch }) => batch === name);
  if (known.length > 0) {
    const { context } = await getBlob<StoredBatch<Context>>(database, known[0].batch_hash);
    return { jobs: known.sort((a, b) => a.part - b.part), context };
  }
  const { circuits, context } = await compile();
  const packed = packCircuits(circuits, configs[0].hardware.rep_delay);
  const batch: StoredBatch<Context> = { parts: packed.map(({ pubs }) => pubs), account: configs[0].hardware, context };
  const start = configs[0].bootstrap_incumbent;
  if (rehearsalModelOf(start) === 'realistic') batch.realistic = recipeAssumptions(start);
  const batch_hash = await putBlob(database, batch);
  const calibrations = await blobs.put(packed.map(({ target }) => target.device));
  const jobs = packed.map(({ target: { backend }, pubs, shots, seconds }, part): HardwareJob => ({
    tag: `qratchet-${randomUUID()}`,
    batch: name,
    batch_hash,
    part,
    purpose,
    backend,
    simulated: !isLiveDevice(backend),
    calibration_hash: calibrations[part],
    circuits: pubs.length,
    shots,
    estimated_qpu_seconds: seconds,
    cost_cap: costCapOf(seconds),
    state: 'not_sent',
    sends: 0,
    ibm_job_id: null,
    duplicates: [],
    qpu_seconds: null,
    resource_units: null,
    counts_hash: null,
    reason: null,
  }));
  return { jobs, context };
}

export async function readPubs({ database }: Resources, job: HardwareJob): Promise<Pub[]> {
  return (await getBlob<StoredBatch<unknown>>(database, job.batch_hash)).parts[job.part];
}

export async function readBatchSettings({ database }: Resources, job: HardwareJob): Promise<HardwareConfig> {
  return (await getBlob<StoredBatch<unknown>>(database, job.batch_hash)).account;
}

/** The noise that stands in for a simulated job's device. */
export async function readRehearsalNoise(
  { database }: Resources,
  job: HardwareJob,
): Promise<{ device: Device; model: NoiseModel }> {
  const device = await getBlob<Device>(database, job.calibration_hash);
  const { realistic } = await getBlob<StoredBatch<unknown>>(database, job.batch_hash);
  return realistic
    ? { device: withAssumptions(device, realistic), model: 'realistic' }
    : { device, model: 'scheduled' };
}

export async function readContext<Context>(
  { database }: Pick<Resources, 'database'>,
  job: HardwareJob,
): Promise<Context> {
  return (await getBlob<StoredBatch<Context>>(database, job.batch_hash)).context;
}

/** The counts of a completed batch, by circuit name. */
export async function readBatch<Context>(
  { database }: Pick<Resources, 'database'>,
  jobs: readonly HardwareJob[],
): Promise<{ counts: Map<string, Outcomes>; context: Context }> {
  const { parts, context } = await getBlob<StoredBatch<Context>>(database, jobs[0].batch_hash);
  const counts = new Map<string, Outcomes>();
  for (const { part, counts_hash } of jobs) {
    const results = await getBlob<Outcomes[]>(database, counts_hash!);
    parts[part].forEach(({ name }, index) => {
      counts.set(name, addCounts([counts.get(name) ?? {}, results[index]]));
    });
  }
  return { counts, context };
}

interface JobWithAccount {
  job: HardwareJob;
  account: HardwareConfig;
}

export async function findOpenHardwareJobs(
  { database }: Resources,
  campaign: string,
): Promise<{ open: JobWithAccount[]; incomplete: JobWithAccount[]; pace_ms: number }> {
  const jobs = await readHardwareJobs(database, campaign);
  const withAccount = async (job: HardwareJob): Promise<JobWithAccount> => ({
    job,
    account: (await getBlob<StoredBatch<unknown>>(database, job.batch_hash)).account,
  });
  return {
    open: await Promise.all(jobs.filter(isOpen).map(withAccount)),
    incomplete: await Promise.all(jobs.filter(isIncomplete).map(withAccount)),
    pace_ms: paceMs(),
  };
}

export interface CheckedBudget extends BudgetCheck {
  usage: HardwareUsage | null;
  /** This worker's pace. */
  pace_ms: number;
  /** Absent in histories of 0.1.0. */
  has_incomplete_jobs?: boolean;
}

/** Holds a batch against what the campaign has spent. */
export async function checkHardwareBudget(
  { database }: Resources,
  campaign: string,
  settings: HardwareConfig,
  batch: HardwareJob[],
): Promise<CheckedBudget> {
  const recorded = await readHardwareJobs(database, campaign);
  return {
    ...checkBudget(batch, recorded, settings),
    usage: usageOf(recorded),
    pace_ms: paceMs(),
    has_incomplete_jobs: recorded.some(isIncomplete),
  };
}
