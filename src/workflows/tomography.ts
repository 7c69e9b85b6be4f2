import { ApplicationFailure } from '@temporalio/workflow';
import type { TomographyCounts } from '../campaign/tomography.js';
import { call } from './calls.js';
import { runBatch } from './hardware/run-batch.js';
import { Helm } from './helm.js';
import { startJob } from './job.js';

/** Measures the data qubits of a config's starting recipe in all 81 bases, in the hardware tier. */
export async function tomography(input: unknown): Promise<TomographyCounts> {
  const helm = new Helm('tomography');
  const job = await startJob('tomography', input);
  helm.show(job);
  helm.listenForStop();
  const batch = await call('prepareTomography', "Compile for today's calibration", job);
  const { jobs, failure } = await runBatch(job, helm, batch);
  helm.end();
  if (failure !== null) throw ApplicationFailure.nonRetryable(`There are no counts: ${failure}`, 'HardwareFailure');
  return call('collectTomography', 'Postselect the counts', jobs);
}
