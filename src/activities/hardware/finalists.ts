// Recipes to a batch, and its counts to scores.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Execution } from '../../campaign/execution.js';
import {
  type CompiledFinalist,
  circuitName,
  compileForHardware,
  interleaveCircuits,
} from '../../campaign/hardware/finalists.js';
import { scoreWithMirror } from '../../campaign/hardware/finalist-mirrors.js';
import { type HardwareJob, type HardwareScore, hardwareBackendOf } from '../../campaign/hardware/jobs.js';
import type { NamedCircuit, Target } from '../../campaign/hardware/packing.js';
import type { FrozenPlan } from '../../campaign/rung.js';
import { mapValues } from '../../common/collections.js';
import { InfeasibleError } from '../../common/errors.js';
import { hashOf } from '../../common/hash.js';
import type { Device } from '../../devices/device.js';
import { isLiveDevice } from '../../devices/shipped.js';
import { mapMirror, tallyEvent } from '../../experiment/confirmation/events.js';
import { evaluateCounts } from '../../experiment/measurement/shot-metrics.js';
import { type FeasibleEvaluation, failureModeOf } from '../../experiment/metrics.js';
import { UnavailableDeviceError } from '../../ibm/backends.js';
import { type RungConfig, rungProtocol } from '../../ratchet/rung/config.js';
import { scoreMetrics } from '../../ratchet/scores/scoring.js';
import type { TierResult, Trial } from '../../ratchet/trial.js';
import { getBlob, putBlob } from '../../store/blobs.js';
import { readHardwareJobs } from '../../store/queries.js';
import type { Resources } from '../resources.js';
import { loadTarget, openBatch, readBatch } from './batch.js';
import { onThread } from './on-thread.js';

type Finalist = Pick<Trial, 'experiment_id' | 'spec'>;

export interface Finalists {
  purpose: string;
  /** The incumbent, where it is sent. It goes only with a rival, and no rival goes without it. */
  reference: Finalist | null;
  rivals: Finalist[];
}

interface CompiledFinalists {
  /** Those that can run. Batches store this key. */
  entrants: CompiledFinalist[];
  /** Why a finalist is not among them, by experiment id. */
  failures: Record<string, string>;
  /** Absent in batches of 0.2.0. */
  warnings?: string[];
  /** Absent in batches of 0.1.0, which took the spread of the repeats for stability. */
  ignores_stability?: true;
}

async function compileFinalists(
  resources: Resources,
  execution: Execution,
  { reference, rivals }: Finalists,
): Promise<{ circuits: NamedCircuit[]; context: CompiledFinalists }> {
  const [config] = execution.configs;
  const targets = new Map<string, Target>();
  const failures: CompiledFinalists['failures'] = {};
  const warnings: string[] = [];
  const frozen = await resources.blobs.devices(execution.calibrations);
  let finalists: CompiledFinalist[] = [];
  for (const { experiment_id: id, spec } of reference ? [reference, ...rivals] : rivals) {
    const backend = hardwareBackendOf(config, spec);
    try {
      if (!targets.has(backend)) targets.set(backend, await loadTarget(resources, execution, backend));
      const target = targets.get(backend)!;
      const finalist = compileForHardware(config, spec, target, execution.seed);
      const earlier =
        backend === spec.target_backend && !isLiveDevice(backend) ? undefined : frozen(spec.target_backend);
      const judged = await onThread(
        resources,
        'judgeFinalist',
        config,
        finalist,
        { today: target.device, earlier },
        execution.seed,
      );
      warnings.push(...judged.warnings);
      if (judged.failure) failures[id] = judged.failure;
      else finalists.push({ id, ...finalist, mirror: judged.mirror });
    } catch (error) {
      if (!(error instanceof InfeasibleError || error instanceof UnavailableDeviceError)) throw error;
      failures[id] = error.message;
    }
    await yieldToEventLoop();
  }
  if (reference && (reference.experiment_id in failures || finalists.length === 1)) {
    const why = failures[reference.experiment_id];
    for (const { id } of finalists) failures[id] = why ? `not sent, as the incumbent cannot run: ${why}` : 'not sent';
    finalists = [];
  }
  return {
    circuits: interleaveCircuits(finalists, targets),
    context: { entrants: finalists, failures, warnings, ignores_stability: true },
  };
}

/** Compiles the finalists against their device's calibration of the day. There are no jobs if none can run. */
export async function prepareFinalists(
  resources: Resources,
  execution: Execution,
  finalists: Finalists,
): Promise<{ jobs: HardwareJob[] } & Pick<CompiledFinalists, 'failures' | 'warnings'>> {
  const { purpose, reference, rivals } = finalists;
  const name = hashOf([purpose, reference?.experiment_id ?? null, rivals.map((rival) => rival.experiment_id)]).slice(
    0,
    12,
  );
  const { jobs, context } = await openBatch(resources, execution, { name, purpose }, () =>
    compileFinalists(resources, execution, finalists),
  );
  return { jobs, failures: context.failures, warnings: context.warnings };
}

/** IBM interleaves a job's circuits, so its repeats differ by shot noise alone, which must not move a score. */
function withoutStability(result: FeasibleEvaluation): FeasibleEvaluation {
  const metrics = { ...result.metrics, stability_score: 1 };
  return {
    ...result,
    metrics: { ...metrics, dominant_failure_mode: failureModeOf(metrics) },
    standard_errors: { ...result.standard_errors, stability_score: 0 },
  };
}

interface EvaluatedFinalist extends CompiledFinalist {
  /** The jobs that ran it, and the calibration of their device. */
  jobs: HardwareJob[];
  device: Device;
  result: FeasibleEvaluation;
  score: TierResult;
}

async function evaluateBatch(
  resources: Pick<Resources, 'database'>,
  config: RungConfig,
  batch: HardwareJob[],
  isWanted: (id: string) => boolean = () => true,
): Promise<EvaluatedFinalist[]> {
  const { counts, context } = await readBatch<CompiledFinalists>(resources, batch);
  const evaluated: EvaluatedFinalist[] = [];
  for (const { id, recipe, compiled, mirror } of context.entrants.filter((entrant) => isWanted(entrant.id))) {
    const jobs = batch.filter(({ backend }) => backend === recipe.target_backend);
    const device = await getBlob<Device>(resources.database, jobs[0].calibration_hash);
    const repeats = mapValues(compiled.endings, (_, name) =>
      Array.from({ length: recipe.repeats }, (_, repeat) => counts.get(circuitName(id, name, repeat))!),
    );
    const measured = evaluateCounts(rungProtocol(config), compiled, recipe, repeats, device);
    const result = context.ignores_stability ? withoutStability(measured) : measured;
    const mirrored = mapValues(mirror?.circuits ?? {}, (_, name) => counts.get(circuitName(id, name, 0))!);
    const score = mirror
      ? scoreWithMirror(
          config,
          result,
          mirror.model,
          mapMirror(mirror.events, (event) => tallyEvent(event, mirrored)),
        )
      : { ...scoreMetrics(config, 'expensive', result), ...(mirror === null && { interval: null }) };
    evaluated.push({ id, recipe, compiled, jobs, device, result, score });
  }
  return evaluated;
}

/** The hardware score of each recipe in a completed batch, by experiment id. */
export async function scoreFinalists(
  resources: Resources,
  config: RungConfig,
  batch: HardwareJob[],
): Promise<Record<string, HardwareScore>> {
  const scores: Record<string, HardwareScore> = {};
  for (const { id, recipe, compiled, jobs, device, result, score } of await evaluateBatch(resources, config, batch)) {
    const [{ backend, simulated, calibration_hash }] = jobs;
    const run = {
      backend,
      simulated,
      calibrated_at: device.calibratedAt,
      calibration_hash,
      details_hash: await putBlob(resources.database, result.details),
      job_ids: jobs.flatMap(({ ibm_job_id }) => ibm_job_id ?? []),
      comparison: await onThread(resources, 'compareWithModels', compiled, recipe, result.details.circuits, device),
    };
    scores[id] = { ...score, run };
  }
  return scores;
}

/** A trial's hardware score from the stored counts, once for each completed batch that ran it, the newest last. */
export async function rescoreOnHardware(
  resources: Pick<Resources, 'database'>,
  { campaign, config }: FrozenPlan,
  { experiment_id, position }: Trial,
): Promise<TierResult[]> {
  const jobs = (await readHardwareJobs(resources.database, campaign)).filter(({ purpose }) =>
    purpose.startsWith(position === null ? 'experiment ' : `rung ${config.rung}, `),
  );
  const scores: TierResult[] = [];
  for (const name of new Set(jobs.map(({ batch }) => batch))) {
    const batch = jobs.filter((job) => job.batch === name).sort((a, b) => a.part - b.part);
    if (batch.some(({ state }) => state !== 'completed')) continue;
    // A single experiment goes to hardware under its workflow's name.
    const evaluated = await evaluateBatch(resources, config, batch, (id) => position === null || id === experiment_id);
    scores.push(...evaluated.map(({ score }) => score));
  }
  return scores;
}
