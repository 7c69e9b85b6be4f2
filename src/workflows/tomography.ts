import { ApplicationFailure } from '@temporalio/workflow';
import { hasEnded } from '../campaign/hardware.js';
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
  if (failure !== null) {
    const mend = jobs.some(hasEnded) ? '\nA job is never sent twice. To pay for another, name another campaign.' : '';
    throw ApplicationFailure.nonRetryable(`There are no counts: ${failure}${mend}`, 'HardwareFailure');
  }
  return call('collectTomography', 'Postselect the counts', jobs);
}
