// How far a workflow's runs of annealing have come, by their heartbeats.
import type { AnnealingCheckpoint } from '../activities/anneal.js';
import type { Services } from '../runtime/services.js';
import { firstValue } from '../store/history.js';

/** For each run that has not ended, the share of it that is done. */
export async function readOpenRuns({ client }: Pick<Services, 'client'>, workflowId: string): Promise<number[]> {
  const { pendingActivities } = (await client.workflow.getHandle(workflowId).describe()).raw;
  return (pendingActivities ?? [])
    .filter(({ activityType }) => activityType?.name === 'anneal')
    .map(({ heartbeatDetails }) => {
      const { checkpoint } = (firstValue(heartbeatDetails) ?? {}) as { checkpoint?: AnnealingCheckpoint };
      return checkpoint?.shareDone ?? 0;
    });
}
