import type { HardwareJob } from '../campaign/hardware.js';
import { type Queryable, select } from './database.js';

/** A campaign's hardware jobs, the one that changed last at the end. */
export async function hardwareJobsOf(database: Queryable, campaign: string): Promise<HardwareJob[]> {
  const sql = 'SELECT job FROM hardware_jobs WHERE campaign_id = $1 ORDER BY recorded_at, tag';
  return (await select<{ job: HardwareJob }>(database, sql, campaign)).map(({ job }) => job);
}
