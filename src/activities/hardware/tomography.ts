// A recipe to the batch that measures its data qubits in every basis, and that batch to counts.
import type { Execution, ExecutionRequest } from '../../campaign/execution.js';
import { compileForHardware } from '../../campaign/hardware/finalists.js';
import { type HardwareJob, hardwareBackendOf } from '../../campaign/hardware/jobs.js';
import type { NamedCircuit, Target } from '../../campaign/hardware/packing.js';
import { hashOf } from '../../common/hash.js';
import type { Device } from '../../devices/device.js';
import type { Recipe } from '../../experiment/recipe.js';
import {
  type TomographyCounts,
  readTomographyCounts,
  tomographyCircuits,
} from '../../experiment/tomography/on-device.js';
import { type StateCircuit, deliveredStateCircuit } from '../../experiment/tomography/state-circuit.js';
import { rungProtocol } from '../../ratchet/rung/config.js';
import { getBlob } from '../../store/blobs.js';
import type { Resources } from '../resources.js';
import { loadTarget, openBatch, readBatch } from './batch.js';

interface TomographyContext {
  spec: Recipe;
  preparation: StateCircuit;
}

function compileTomography(
  { configs: [config], seed }: ExecutionRequest,
  target: Target,
): { circuits: NamedCircuit[]; context: TomographyContext } {
  const { recipe, compiled } = compileForHardware(config, config.bootstrap_incumbent, target, seed);
  const preparation = deliveredStateCircuit(rungProtocol(config), compiled, recipe);
  const circuits = tomographyCircuits(preparation, target.device, recipe.shots).map((each) => ({ ...each, target }));
  return { circuits, context: { spec: { ...recipe, repeats: 1 }, preparation } };
}

/** The batch is named by the workflow id alone, so an execution that is started again finds it. */
export async function prepareTomography(resources: Resources, execution: Execution): Promise<HardwareJob[]> {
  const [config] = execution.configs;
  const batch = { name: hashOf(['tomography', execution.workflow_id]).slice(0, 12), purpose: 'tomography' };
  const { jobs } = await openBatch(resources, execution, batch, async () =>
    compileTomography(
      execution,
      await loadTarget(resources, execution, hardwareBackendOf(config, config.bootstrap_incumbent)),
    ),
  );
  return jobs;
}

export async function collectTomography(resources: Resources, jobs: HardwareJob[]): Promise<TomographyCounts> {
  const { counts, context } = await readBatch<TomographyContext>(resources, jobs);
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
