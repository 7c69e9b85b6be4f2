import type { Recording } from '../../campaign/events.js';
import { InputError } from '../../common/errors.js';
import { toBlob } from '../blob-codec.js';
import { putBlobs } from '../blobs.js';
import { type Database, type Queryable, inTransaction, insertRows, select } from '../database.js';
import { applyEvents, lockCampaign } from '../projection.js';
import { readExecutions } from '../queries.js';

/** The hash of an imported campaign's events; undefined for a campaign that ran here. */
export async function readImportHash(database: Queryable, campaign: string): Promise<string | undefined> {
  const sql = 'SELECT recordings_hash FROM imports WHERE campaign_id = $1';
  return (await select<{ recordings_hash: string }>(database, sql, campaign)).at(0)?.recordings_hash;
}

/** Stores an imported campaign. Importing the same results again changes nothing. */
export function putImport(database: Database, campaign: string, recordings: Recording[]): Promise<void> {
  const blob = toBlob(recordings);
  return inTransaction(database, async (transaction) => {
    await lockCampaign(transaction, campaign);
    if (
      (await readExecutions(transaction, campaign)).length > 0 &&
      (await readImportHash(transaction, campaign)) !== blob.hash
    ) {
      throw new InputError(`Campaign "${campaign}" holds other results already. Name another with --campaign.`);
    }
    await putBlobs(transaction, [blob]);
    await insertRows(transaction, 'imports', [{ campaign_id: campaign, recordings_hash: blob.hash }]);
    await applyEvents(transaction, campaign, recordings);
  });
}
