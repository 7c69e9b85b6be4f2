import type { Recording } from '../campaign/events.js';
import { InputError } from '../common/errors.js';
import { toBlob } from './blob.js';
import { putBlobs } from './blobs.js';
import { type Database, type Queryable, inTransaction, insertRows, select } from './database.js';
import { applyRecordings, lockCampaign } from './projection.js';
import { jobsOf } from './queries.js';

/** The hash of an imported campaign's recordings; undefined for a campaign that ran here. */
export async function importOf(database: Queryable, campaign: string): Promise<string | undefined> {
  const sql = 'SELECT recordings_hash FROM imports WHERE campaign_id = $1';
  return (await select<{ recordings_hash: string }>(database, sql, campaign)).at(0)?.recordings_hash;
}

/** Stores an imported campaign. Importing the same results again changes nothing. */
export function putImport(database: Database, campaign: string, recordings: Recording[]): Promise<void> {
  const blob = toBlob(recordings);
  return inTransaction(database, async (transaction) => {
    await lockCampaign(transaction, campaign);
    if ((await jobsOf(transaction, campaign)).length > 0 && (await importOf(transaction, campaign)) !== blob.hash) {
      throw new InputError(`Campaign "${campaign}" holds other results already. Name another with --campaign.`);
    }
    await putBlobs(transaction, [blob]);
    await insertRows(transaction, 'imports', [{ campaign_id: campaign, recordings_hash: blob.hash }]);
    await applyRecordings(transaction, campaign, recordings);
  });
}
