import { ApplicationFailure } from '@temporalio/workflow';
import { hasEnded } from '../../campaign/hardware/jobs.js';
import type { TomographyCounts } from '../../experiment/tomography/on-device.js';
import { callActivity } from '../calls.js';
import type { Controls } from '../controls.js';
import { startExecution } from '../execution.js';
import { runWorkflow } from '../restart.js';
import { runBatch } from './run-batch.js';

async function measureAllBases(input: unknown, controls: Controls): Promise<TomographyCounts> {
  const execution = await startExecution('tomography', input, controls);
  controls.setStatus(execution);
  controls.listenForStop();
  const batch = await callActivity('prepareTomography', "Compile for today's calibration", execution);
  const { jobs, failure } = await runBatch(execution, controls, batch);
  controls.end();
  if (failure !== null) {
    const fix = jobs.some(hasEnded) ? '\nA job is never sent twice. To pay for another, name another campaign.' : '';
    throw ApplicationFailure.nonRetryable(`There are no counts: ${failure}${fix}`, 'HardwareFailure');
  }
  return callActivity('collectTomography', 'Postselect the counts', jobs);
}

/** Measures the data qubits of a config's starting recipe in all 81 bases, in the hardware tier. */
export function tomography(input: unknown): Promise<TomographyCounts> {
  return runWorkflow('tomography', input, (controls) => measureAllBases(input, controls));
}
