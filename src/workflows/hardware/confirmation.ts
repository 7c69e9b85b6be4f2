import type { Confirmation, Measured } from '../../campaign/confirmation/result.js';
import type { Execution } from '../../campaign/execution.js';
import { callActivity } from '../calls.js';
import type { Controls } from '../controls.js';
import { startExecution } from '../execution.js';
import { runWorkflow } from '../restart.js';
import { noCounts, runBatch } from './run-batch.js';

async function lookUntilClear(execution: Execution, controls: Controls): Promise<Confirmation> {
  let result: Measured | null = null;
  for (let from = 0; result === null || (result.beats_bare === null && !controls.state.stopping);) {
    const next = await callActivity('prepareLook', 'Judge the circuit, and prepare a batch', execution, from);
    if (next === null) break;
    if ('lost_lead' in next) return next;
    const { jobs, failure } = await runBatch(execution, controls, next.jobs);
    if (failure !== null && result === null) throw noCounts(jobs, failure);
    // A job that failed may have been charged.
    const judged: Measured = await callActivity('judgeLook', 'Count the wrong states', execution, next.look);
    if (failure !== null)
      return { ...result!, qpu_seconds: judged.qpu_seconds, job_ids: judged.job_ids, cut_short: failure };
    result = judged;
    from = next.look + 1;
  }
  // The plan refuses a budget that pays for no batch.
  return result!;
}

/** Measures a config's starting recipe beside bare qubits, within its `hardware.max_qpu_seconds`. */
export function confirm(input: unknown): Promise<Confirmation> {
  return runWorkflow('confirm', input, async (controls) => {
    const execution = await startExecution('confirm', input, controls);
    controls.setStatus(execution);
    controls.listenForStop();
    const result = await lookUntilClear(execution, controls);
    controls.end();
    return result;
  });
}
