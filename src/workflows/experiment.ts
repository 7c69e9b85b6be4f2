import { ApplicationFailure } from '@temporalio/workflow';
import type { LoneTrial } from '../activities/lone-recipe.js';
import { type ExperimentResult, experimentResultOf } from '../campaign/results.js';
import type { TransferSummary } from '../ratchet/transfer.js';
import { call, record } from './calls.js';
import { Helm } from './helm.js';
import { startJob } from './job.js';

async function runAlone(type: 'experiment' | 'transfer', input: unknown): Promise<LoneTrial> {
  const helm = new Helm(type);
  const job = await startJob(type, input);
  helm.show(job);
  const lone = await call('evaluateAlone', 'Evaluate the recipe', job);
  await record(job.campaign, `Record ${lone.trial.experiment_id}`, lone.events);
  helm.end();
  return lone;
}

/** Scores a config's starting recipe on its own device. */
export async function experiment(input: unknown): Promise<ExperimentResult> {
  return experimentResultOf((await runAlone('experiment', input)).trial);
}

/** Scores a config's starting recipe on several devices, and by its worst. */
export async function transfer(input: unknown): Promise<TransferSummary> {
  const { trial, transfer: result } = await runAlone('transfer', input);
  if (result) return result;
  throw ApplicationFailure.nonRetryable(`The recipe is infeasible: ${trial.infeasible_reason}`, 'InfeasibleError');
}
