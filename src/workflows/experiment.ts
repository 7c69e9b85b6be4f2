import { ApplicationFailure } from '@temporalio/workflow';
import type { SingleTrial } from '../activities/rung.js';
import { type ExperimentResult, experimentResultOf } from '../campaign/results.js';
import type { TransferSummary } from '../ratchet/transfer.js';
import { callActivity, record } from './calls.js';
import type { Controls } from './controls.js';
import { startExecution } from './execution.js';
import { type SingleHardwareOutcome, confirmSingleRecipe } from './hardware/confirm.js';
import { runWorkflow } from './restart.js';

async function runSingleRecipe(
  type: 'experiment' | 'transfer',
  input: unknown,
  controls: Controls,
): Promise<SingleTrial & SingleHardwareOutcome> {
  const execution = await startExecution(type, input, controls);
  controls.setStatus(execution);
  const single = await callActivity('evaluateAlone', 'Evaluate the recipe', execution);
  await record(execution.campaign, `Record ${single.trial.experiment_id}`, single.events);
  const confirmed = await confirmSingleRecipe(execution, controls, single);
  controls.end();
  return { ...single, ...confirmed };
}

/** Scores a config's starting recipe on its own device. */
export function experiment(input: unknown): Promise<ExperimentResult & SingleHardwareOutcome> {
  return runWorkflow('experiment', input, async (controls) => {
    const { trial, hardware_run, hardware_failure } = await runSingleRecipe('experiment', input, controls);
    return { ...experimentResultOf(trial), hardware_run, hardware_failure };
  });
}

/** Scores a config's starting recipe on several devices, and by its worst. */
export function transfer(input: unknown): Promise<TransferSummary> {
  return runWorkflow('transfer', input, async (controls) => {
    const { trial, transfer: result } = await runSingleRecipe('transfer', input, controls);
    if (result) return result;
    throw ApplicationFailure.nonRetryable(`The recipe is infeasible: ${trial.infeasible_reason}`, 'InfeasibleError');
  });
}
