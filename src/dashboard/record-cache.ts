// Records as the API sends them. A large one takes most of a second to read, so it is read once for each revision.
import { LRUCache } from 'lru-cache';
import { findExecution } from '../client/steer.js';
import type { Services } from '../runtime/services.js';
import { readRevision } from '../store/overview.js';
import { readCampaignRecord } from './record.js';
import { RowReader } from './rows.js';

export class RecordCache {
  private readonly known = new LRUCache<string, { revision: string; json: Promise<Uint8Array<ArrayBuffer>> }>({
    max: 4,
  });
  private readonly reader: RowReader;

  constructor(private readonly services: Services) {
    this.reader = new RowReader(services.database);
  }

  /** Joins a read that is under way. The revision is read first, so an answer is never older than its request. */
  async readJson(campaign: string): Promise<Uint8Array<ArrayBuffer>> {
    const revision = await readRevision(this.services.database, campaign);
    const known = this.known.get(campaign);
    if (known?.revision === revision) return known.json;
    const json = this.read(campaign);
    this.known.set(campaign, { revision, json });
    json.catch(() => this.known.delete(campaign));
    return json;
  }

  private async read(campaign: string): Promise<Uint8Array<ArrayBuffer>> {
    const record = await readCampaignRecord(this.reader, campaign);
    // Refuses a campaign that does not exist.
    if (record.seed === null) await findExecution(this.services, campaign);
    return new TextEncoder().encode(JSON.stringify(record));
  }
}
