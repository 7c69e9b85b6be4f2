import { ApplicationFailure } from '@temporalio/workflow';
import type { LoneTrial } from '../activities/lone-recipe.js';
import { type ExperimentResult, experimentResultOf } from '../campaign/results.js';
import type { TransferSummary } from '../ratchet/transfer.js';
import { call, record } from './calls.js';
import { type AloneOnHardware, confirmAlone } from './hardware/confirm.js';
import { Helm } from './helm.js';
import { startJob } from './job.js';

async function runAlone(type: 'experiment' | 'transfer', input: unknown): Promise<LoneTrial & AloneOnHardware> {
  const helm = new Helm(type);
  const job = await startJob(type, input);
  helm.show(job);
  const lone = await call('evaluateAlone', 'Evaluate the recipe', job);
  await record(job.campaign, `Record ${lone.trial.experiment_id}`, lone.events);
  const confirmed = await confirmAlone(job, helm, lone);
  helm.end();
  return { ...lone, ...confirmed };
}

/** Scores a config's starting recipe on its own device. */
export async function experiment(input: unknown): Promise<ExperimentResult & AloneOnHardware> {
  const { trial, hardware_run, hardware_failure } = await runAlone('experiment', input);
  return { ...experimentResultOf(trial), hardware_run, hardware_failure };
}

/** Scores a config's starting recipe on several devices, and by its worst. */
export async function transfer(input: unknown): Promise<TransferSummary> {
  const { trial, transfer: result } = await runAlone('transfer', input);
  if (result) return result;
  throw ApplicationFailure.nonRetryable(`The recipe is infeasible: ${trial.infeasible_reason}`, 'InfeasibleError');
}
