// The QPU time that the instance's plan has left.
import { z } from 'zod';
import { formatNumber } from '../common/format.js';
import type { IbmClient } from './client.js';
import { IbmError, quoted } from './http.js';

const seconds = z.number().nullish();
const usage = z.object({
  usage_consumed_seconds: seconds,
  usage_limit_seconds: seconds,
  usage_allocation_seconds: seconds,
  time_available_at: z.string().nullish(),
});

/** Null if the time is there, or if IBM states no limit in seconds or does not show it to this key. */
export async function whyOverQuota(client: IbmClient, neededSeconds: number): Promise<string | null> {
  const answer = await client.read('/instances/usage', usage, "the instance's usage").catch((error: unknown) => {
    if (error instanceof IbmError && (error.status === 403 || error.status === 404)) return null;
    throw error;
  });
  // As in Qiskit, the instance's own limit comes before its share of the account's time, and 0 stands for none.
  const limit = answer?.usage_limit_seconds || answer?.usage_allocation_seconds;
  if (!answer || !limit) return null;
  const left = Math.max(0, limit - (answer.usage_consumed_seconds ?? 0));
  if (left >= neededSeconds) return null;
  const due = answer.time_available_at ? `; more is due at ${quoted(answer.time_available_at)}` : '';
  return `the instance has ${formatNumber(left)} of its ${formatNumber(limit)} QPU seconds left, and the batch needs ${neededSeconds} to be sure of finishing${due}`;
}
