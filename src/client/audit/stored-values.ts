// The blobs that a campaign's recordings name.
import type { CampaignEvent, Recording } from '../../campaign/events.js';
import { hashesIn } from '../../experiment/frozen-files.js';
import { type Queryable, select } from '../../store/database.js';

/** What each is, by its hash. A frozen file is named by the start of its hash. */
export type StoredValues = Map<string, string>;

function valuesIn(event: CampaignEvent): [hash: string | null | undefined, what: string][] {
  switch (event.type) {
    case 'job_started':
      return Object.entries(event.job.calibrations).map(([name, hash]) => [hash, `the calibration of ${name}`]);
    case 'trials_evaluated':
      return [
        [event.plan_hash, `the plan of rung ${event.trials.at(0)?.rung}`],
        ...event.trials.flatMap(({ experiment_id, spec, expensive }): ReturnType<typeof valuesIn> => [
          ...hashesIn([spec.protocol]).map((hash): [string, string] => [hash, `the protocol ${spec.protocol}`]),
          ...hashesIn([spec.circuit]).map((hash): [string, string] => [hash, `the circuit ${spec.circuit}`]),
          [expensive?.run?.details_hash, `the hardware circuits and counts of ${experiment_id}`],
        ]),
      ];
    case 'hardware_job': {
      const { batch_hash, calibration_hash, counts_hash, results_hash, ibm_job_id, purpose } = event.job;
      const job = `${ibm_job_id ? `IBM's job ${ibm_job_id}` : 'the hardware job'} for ${purpose}`;
      return [
        [batch_hash, `the circuits of ${job}`],
        [calibration_hash, `the calibration of ${job}`],
        [results_hash, `the text of the results of ${job}`],
        [counts_hash, `the counts of ${job}`],
      ];
    }
    default:
      return [];
  }
}

export function storedValuesOf(recordings: readonly Recording[]): StoredValues {
  const named = recordings.flatMap(({ events }) => events).flatMap(valuesIn);
  // Reversed, so that a value keeps the first name that it was given.
  return new Map(named.flatMap(([hash, what]): [string, string][] => (hash ? [[hash, what]] : [])).reverse());
}

/** The whole hash of each value that the database has, and what the others are. */
export async function findStoredValues(
  database: Queryable,
  values: StoredValues,
): Promise<{ present: string[]; missing: string[] }> {
  const sql = `SELECT start, (SELECT hash FROM blobs WHERE hash BETWEEN start AND rpad(start, 64, 'f') LIMIT 1) AS hash
    FROM unnest($1::text[]) start`;
  const rows = await select<{ start: string; hash: string | null }>(database, sql, [...values.keys()]);
  return {
    present: rows.flatMap(({ hash }) => hash ?? []),
    missing: rows.flatMap(({ start, hash }) => (hash ? [] : values.get(start)!)).reverse(),
  };
}
