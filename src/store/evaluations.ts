import type { EvaluationDetails, MetricsResult } from '../experiment/metrics.js';
import type { Blob } from './blob-codec.js';
import { getBlob, putBlobs } from './blobs.js';
import { type Queryable, insertRows, select } from './database.js';

/** An evaluation as a thread returns it, with its bulk already packed. */
export interface PackedEvaluation {
  measurement: MetricsResult;
  /** Null for an infeasible recipe. */
  details: Blob | null;
}

export async function findResults(database: Queryable, keys: string[]): Promise<Map<string, MetricsResult>> {
  const sql = 'SELECT key, measurement FROM evaluations WHERE key = ANY($1)';
  const rows = await select<{ key: string; measurement: MetricsResult }>(database, sql, keys);
  return new Map(rows.map(({ key, measurement }) => [key, measurement]));
}

export async function putEvaluations(database: Queryable, byKey: Map<string, PackedEvaluation>): Promise<void> {
  // Blobs first, so that no evaluation ever points at nothing.
  await putBlobs(
    database,
    [...byKey.values()].flatMap(({ details }) => details ?? []),
  );
  const rows = [...byKey.keys()].sort().map((key) => {
    const { measurement, details } = byKey.get(key)!;
    return { key, measurement: JSON.stringify(measurement), details_hash: details?.hash ?? null };
  });
  await insertRows(database, 'evaluations', rows);
}

/** The circuits and outcomes of an evaluation; null if its recipe was infeasible or it is not stored. */
export async function findDetails(database: Queryable, key: string): Promise<EvaluationDetails | null> {
  const sql = 'SELECT details_hash FROM evaluations WHERE key = $1';
  const hash = (await select<{ details_hash: string | null }>(database, sql, key)).at(0)?.details_hash;
  return hash ? getBlob<EvaluationDetails>(database, hash) : null;
}
