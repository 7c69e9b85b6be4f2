import { activityInfo } from '@temporalio/activity';
import type { Recording } from '../campaign/events.js';
import { inTransaction } from '../store/database.js';
import { applyRecordings, lockCampaign } from '../store/projection.js';
import { registerRun } from '../store/runs.js';
import type { Resources } from './resources.js';

/** Writes events to the read tables, and enters the calling run in the register so that its history is archived. */
export async function record({ database }: Resources, recording: Recording): Promise<void> {
  const { campaign } = recording;
  const { workflowId, runId } = activityInfo().workflowExecution!;
  await inTransaction(database, async (transaction) => {
    await lockCampaign(transaction, campaign);
    await registerRun(transaction, { run_id: runId, workflow_id: workflowId, campaign_id: campaign });
    await applyRecordings(transaction, campaign, [recording]);
  });
}
