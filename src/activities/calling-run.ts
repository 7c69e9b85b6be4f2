// The run that an activity works for, and whether it may still change anything.
import { ApplicationFailure, activityInfo } from '@temporalio/activity';
import { BEHIND_RECORD } from '../campaign/restart.js';
import type { Resources, RunId } from './resources.js';

export function callingRun(): RunId {
  return activityInfo().workflowExecution!;
}

export function behindRecord(): ApplicationFailure {
  return ApplicationFailure.nonRetryable('The record has gone on without this run.', BEHIND_RECORD);
}

/** Temporal runs again, for a reset's run, each activity that was pending at the point of the reset. */
export async function refuseResetRun({ runs }: Resources): Promise<void> {
  if (await runs.stemsFromReset(callingRun())) throw behindRecord();
}
