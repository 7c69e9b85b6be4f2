// A recipe to the batch that measures its data qubits in every basis, and that batch to counts.
import { type HardwareJob, hardwareBackendOf } from '../../campaign/hardware.js';
import type { Job, JobRequest } from '../../campaign/job.js';
import type { TomographyCounts } from '../../campaign/tomography.js';
import { hashOf } from '../../common/hash.js';
import type { Device } from '../../devices/device.js';
import type { Recipe } from '../../experiment/recipe.js';
import { readTomographyCounts, tomographyCircuits } from '../../experiment/tomography/on-device.js';
import { type Preparation, recipePreparation } from '../../experiment/tomography/preparation.js';
import { getBlob } from '../../store/blobs.js';
import type { Resources } from '../resources.js';
import { openBatch, readBatch, targetOf } from './batch.js';
import type { NamedCircuit, Target } from './pack.js';
import { compileForHardware } from './recipes.js';

interface Subject {
  spec: Recipe;
  preparation: Preparation;
}

function compileTomography(
  { configs: [config], seed }: JobRequest,
  target: Target,
): { circuits: NamedCircuit[]; context: Subject } {
  const { recipe, compiled } = compileForHardware(config, config.bootstrap_incumbent, target, seed);
  const preparation = recipePreparation(compiled, recipe);
  const circuits = tomographyCircuits(preparation, target.device, recipe.shots).map((each) => ({ ...each, target }));
  return { circuits, context: { spec: { ...recipe, repeats: 1 }, preparation } };
}

/** The batch is named by the workflow id alone, so a job that is started again finds it. */
export async function prepareTomography(resources: Resources, job: Job): Promise<HardwareJob[]> {
  const [config] = job.configs;
  const batch = { name: hashOf(['tomography', job.workflow_id]).slice(0, 12), purpose: 'tomography' };
  const { jobs } = await openBatch(resources, job, batch, async () =>
    compileTomography(job, await targetOf(resources, job, hardwareBackendOf(config, config.bootstrap_incumbent))),
  );
  return jobs;
}

export async function collectTomography(resources: Resources, jobs: HardwareJob[]): Promise<TomographyCounts> {
  const { counts, context } = await readBatch<Subject>(resources, jobs);
  const [{ backend, simulated, calibration_hash }] = jobs;
  const device = await getBlob<Device>(resources.database, calibration_hash);
  return {
    device: backend,
    simulated,
    calibrated_at: device.calibratedAt,
    job_ids: jobs.flatMap(({ ibm_job_id }) => ibm_job_id ?? []),
    spec: context.spec,
    data_qubits: [...context.preparation.qubits],
    shots: context.spec.shots,
    ...readTomographyCounts(context.preparation, device, counts),
  };
}
