// Recipes to a batch, and its counts to scores.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Execution } from '../../campaign/execution.js';
import {
  type CompiledFinalist,
  circuitName,
  compileForHardware,
  interleaveCircuits,
} from '../../campaign/hardware/finalists.js';
import { type HardwareJob, type HardwareScore, hardwareBackendOf } from '../../campaign/hardware/jobs.js';
import type { NamedCircuit, Target } from '../../campaign/hardware/packing.js';
import { mapValues } from '../../common/collections.js';
import { InfeasibleError } from '../../common/errors.js';
import { hashOf } from '../../common/hash.js';
import type { Device } from '../../devices/device.js';
import { compareCircuits } from '../../experiment/measurement/model-comparison.js';
import { evaluateCounts } from '../../experiment/measurement/shot-metrics.js';
import { UnavailableDeviceError } from '../../ibm/backends.js';
import { type RungConfig, rungProtocol } from '../../ratchet/rung/config.js';
import { scoreMetrics } from '../../ratchet/scores/scoring.js';
import type { Trial } from '../../ratchet/trial.js';
import { getBlob, putBlob } from '../../store/blobs.js';
import type { Resources } from '../resources.js';
import { loadTarget, openBatch, readBatch } from './batch.js';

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
}

async function compileFinalists(
  resources: Resources,
  execution: Execution,
  { reference, rivals }: Finalists,
): Promise<{ circuits: NamedCircuit[]; context: CompiledFinalists }> {
  const [config] = execution.configs;
  const targets = new Map<string, Target>();
  const failures: CompiledFinalists['failures'] = {};
  let finalists: CompiledFinalist[] = [];
  for (const { experiment_id: id, spec } of reference ? [reference, ...rivals] : rivals) {
    const backend = hardwareBackendOf(config, spec);
    try {
      if (!targets.has(backend)) targets.set(backend, await loadTarget(resources, execution, backend));
      finalists.push({ id, ...compileForHardware(config, spec, targets.get(backend)!, execution.seed) });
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
  return { circuits: interleaveCircuits(finalists, targets), context: { entrants: finalists, failures } };
}

/** Compiles the finalists against their device's calibration of the day. There are no jobs if none can run. */
export async function prepareFinalists(
  resources: Resources,
  execution: Execution,
  finalists: Finalists,
): Promise<{ jobs: HardwareJob[]; failures: CompiledFinalists['failures'] }> {
  const { purpose, reference, rivals } = finalists;
  const name = hashOf([purpose, reference?.experiment_id ?? null, rivals.map((rival) => rival.experiment_id)]).slice(
    0,
    12,
  );
  const { jobs, context } = await openBatch(resources, execution, { name, purpose }, () =>
    compileFinalists(resources, execution, finalists),
  );
  return { jobs, failures: context.failures };
}

/** The hardware score of each recipe in a completed batch, by experiment id. */
export async function scoreFinalists(
  resources: Resources,
  config: RungConfig,
  jobs: HardwareJob[],
): Promise<Record<string, HardwareScore>> {
  const { counts, context } = await readBatch<CompiledFinalists>(resources, jobs);
  const scores: Record<string, HardwareScore> = {};
  for (const { id, recipe, compiled } of context.entrants) {
    const own = jobs.filter(({ backend }) => backend === recipe.target_backend);
    const [{ backend, simulated, calibration_hash }] = own;
    const device = await getBlob<Device>(resources.database, calibration_hash);
    const repeats = mapValues(compiled.endings, (_, name) =>
      Array.from({ length: recipe.repeats }, (_, repeat) => counts.get(circuitName(id, name, repeat))!),
    );
    const { details, ...result } = evaluateCounts(rungProtocol(config), compiled, recipe, repeats, device);
    const run = {
      backend,
      simulated,
      calibrated_at: device.calibratedAt,
      calibration_hash,
      details_hash: await putBlob(resources.database, details),
      job_ids: own.flatMap(({ ibm_job_id }) => ibm_job_id ?? []),
      comparison: compareCircuits(rungProtocol(config), compiled, recipe, details.circuits, device),
    };
    await yieldToEventLoop();
    scores[id] = { ...scoreMetrics(config, 'expensive', result), run };
  }
  return scores;
}
