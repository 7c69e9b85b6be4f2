import type { TomographyCounts } from '../../experiment/tomography/on-device.js';
import { callActivity } from '../calls.js';
import type { Controls } from '../controls.js';
import { startExecution } from '../execution.js';
import { runWorkflow } from '../restart.js';
import { noCounts, runBatch } from './run-batch.js';

async function measureAllBases(input: unknown, controls: Controls): Promise<TomographyCounts> {
  const execution = await startExecution('tomography', input, controls);
  controls.setStatus(execution);
  controls.listenForStop();
  const batch = await callActivity('prepareTomography', "Compile for today's calibration", execution);
  const { jobs, failure } = await runBatch(execution, controls, batch);
  controls.end();
  if (failure !== null) throw noCounts(jobs, failure);
  return callActivity('collectTomography', 'Postselect the counts', jobs);
}

/** Measures the data qubits of a config's starting recipe in all 81 bases, in the hardware tier. */
export function tomography(input: unknown): Promise<TomographyCounts> {
  return runWorkflow('tomography', input, (controls) => measureAllBases(input, controls));
}
