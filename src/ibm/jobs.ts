// IBM's jobs: submit, find, follow and cancel.
import { z } from 'zod';
import type { IbmClient } from './client.js';
import { IbmError, quoted, readAnswer, withRetries } from './http.js';
import { type Pubs, paramsFor } from './programs.js';
import { type Program, programs } from './settings.js';

const PAGE = 200;
const RAN_TOO_LONG = '1305';

export interface Submission {
  backend: string;
  tag: string;
  /** The most whole QPU seconds that the job may take. */
  cost: number;
  pubs: Pubs;
  /** The seconds between shots; by default, the device's own. */
  repDelay?: number | null;
}

const pathOf = (id: string): string => `/jobs/${encodeURIComponent(id)}`;
const jobId = z.string().min(1);

/** Whether IBM refused a submission for its program, and so created nothing. */
function isUnknownProgram(error: unknown): boolean {
  return (
    error instanceof IbmError && [400, 403, 404, 410].includes(error.status ?? 0) && /program/i.test(error.message)
  );
}

/** Creates at most one job, and returns its id. After an error that is passing, the job may exist all the same. */
export async function submitJob(
  client: IbmClient,
  submission: Submission,
  [program_id, ...others]: Program[] = programs(),
): Promise<{ id: string; program: Program }> {
  const { backend, tag, cost, pubs, repDelay } = submission;
  const body = { program_id, backend, tags: ['qratchet', tag], cost, params: paramsFor(program_id, pubs, repDelay) };
  try {
    const { id } = readAnswer(z.object({ id: jobId }), await client.send('POST', '/jobs', body), 'the new job');
    return { id, program: program_id };
  } catch (error) {
    if (others.length > 0 && isUnknownProgram(error)) return submitJob(client, submission, others);
    throw error;
  }
}

const listing = z.object({
  jobs: z.array(z.object({ id: jobId, tags: z.array(z.string()).nullish() })),
  count: z.number().nullish(),
});

/** The ids of the jobs that really carry the tag, the oldest first. */
export async function findJobs(client: IbmClient, tag: string): Promise<string[]> {
  const found = new Set<string>();
  for (let offset = 0; ;) {
    const query = `tags=${encodeURIComponent(tag)}&exclude_params=true&sort=ASC&limit=${PAGE}&offset=${offset}`;
    const { jobs, count } = await client.read(`/jobs?${query}`, listing, 'jobs');
    for (const { id, tags } of jobs) if (tags?.includes(tag)) found.add(id);
    offset += jobs.length;
    if (jobs.length === 0 || (count == null ? jobs.length < PAGE : offset >= count)) return [...found];
  }
}

const code = z.union([z.string(), z.number()]).nullish();
const words = z.string().nullish();
const description = z
  .object({
    status: words,
    state: z
      .object({ status: words, reason: words, reason_solution: words, reason_code: code, reasonCode: code })
      .nullish(),
  })
  .refine(({ status, state }) => status ?? state?.status);

export interface JobStatus {
  state: 'queued' | 'running' | 'completed' | 'failed' | 'cancelled';
  reason: string | null;
}

/** A status that is not known counts as queued, so that the job is still followed. */
export async function fetchJobStatus(client: IbmClient, id: string): Promise<JobStatus> {
  const { status, state } = await client.read(`${pathOf(id)}?exclude_params=true`, description, `job ${id}`);
  const name = (state?.status ?? status!).toLowerCase();
  const number = state?.reason_code ?? state?.reasonCode;
  const said = quoted([number && `code ${number}:`, state?.reason, state?.reason_solution].filter(Boolean).join(' '));
  if (name === 'running' || name === 'completed') return { state: name, reason: null };
  if (name === 'failed') return { state: name, reason: said || 'IBM gave no reason' };
  if (!name.startsWith('cancel')) return { state: 'queued', reason: said || null };
  const isOverCap = String(number) === RAN_TOO_LONG || /ran too long/i.test(`${status} ${name} ${said}`);
  return isOverCap
    ? { state: 'failed', reason: 'it ran too long for its cost cap' }
    : { state: 'cancelled', reason: said || null };
}

const figure = z.number().nullish();
const billed = z.array(z.object({ metric: z.object({ value: figure }).nullish() })).nullish();
const metrics = z.object({
  usage: z.object({ status: words, qpu_charge_time_seconds: figure, value: figure, details: billed }).nullish(),
});

export interface JobUsage {
  qpu_seconds: number | null;
  resource_units: number | null;
}

/** What a job was charged; null while IBM's figures are provisional. */
export async function fetchJobUsage(client: IbmClient, id: string): Promise<JobUsage | null> {
  const { usage } = await client.read(`${pathOf(id)}/metrics`, metrics, `the usage of job ${id}`);
  if (!usage || usage.status?.toLowerCase() === 'pending') return null;
  // The first is due to be removed. A job that is billed by one metric is billed by the QPU's, which is in seconds.
  const seconds =
    usage.qpu_charge_time_seconds ?? (usage.details?.length === 1 ? usage.details[0].metric?.value : null);
  return { qpu_seconds: seconds ?? null, resource_units: usage.value ?? null };
}

/** Empty where IBM has none. */
export function fetchJobResults(client: IbmClient, id: string): Promise<string> {
  return withRetries(() => client.download(`${pathOf(id)}/results`));
}

/** A job that has ended already is left as it is. */
export async function cancelJob(client: IbmClient, id: string): Promise<void> {
  await withRetries(() => client.send('POST', `${pathOf(id)}/cancel`)).catch((error: unknown) => {
    if (!(error instanceof IbmError && error.status === 409)) throw error;
  });
}
