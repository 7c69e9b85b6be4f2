// What the worker's environment decides about IBM. No config or workflow input can change it.
import { InputError, suggest } from '../common/errors.js';

function milliseconds(name: string, usual: number): number {
  const given = process.env[name];
  if (!given) return usual;
  if (/^[1-9]\d{0,6}$/.test(given)) return Number(given);
  throw new InputError(`${name} is "${given}". Give a whole number of milliseconds, such as ${usual}.`);
}

/** The unit of every wait: between polls, between looks for a job, and before a retry. */
export function paceMs(): number {
  return milliseconds('QRATCHET_IBM_PACE_MS', 1000);
}

/** The deadline of one request. */
export function timeoutMs(): number {
  return milliseconds('QRATCHET_IBM_TIMEOUT_MS', 20_000);
}

export const PROGRAMS = ['sampler', 'executor'] as const;
export type Program = (typeof PROGRAMS)[number];

/** The programs to submit a job to, in order: the second only if IBM does not know the first. */
export function programs(): Program[] {
  const given = process.env.QRATCHET_IBM_PROGRAM;
  const chosen = PROGRAMS.filter((program) => !given || program === given);
  if (chosen.length > 0) return chosen;
  throw new InputError(`QRATCHET_IBM_PROGRAM is "${given}". ${suggest(given!, PROGRAMS)}`);
}

function override(name: string): URL | null {
  const given = process.env[name];
  if (!given) return null;
  const url = URL.canParse(given) ? new URL(given) : null;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  throw new InputError(`${name} must be an http or https address with no password, such as https://example.org.`);
}

const baseOf = (url: URL): string => `${url.origin}${url.pathname}`.replace(/\/+$/, '');

export function tokenUrl(isPrivate: boolean): string {
  const url = override('IAM_URL') ?? new URL(`https://${isPrivate ? 'private.' : ''}iam.cloud.ibm.com`);
  return `${baseOf(url).replace(/\/identity\/token$/, '')}/identity/token`;
}

export function searchUrl(isPrivate: boolean): string {
  const usual = `https://api.${isPrivate ? 'private.' : ''}global-search-tagging.cloud.ibm.com`;
  return `${override('QRATCHET_IBM_API_URL')?.origin ?? usual}/v3/resources/search?limit=100`;
}

export function catalogueUrl(entry: string, isPrivate: boolean): string {
  const usual = `https://${isPrivate ? 'private.' : ''}globalcatalog.cloud.ibm.com`;
  return `${override('QRATCHET_IBM_API_URL')?.origin ?? usual}/api/v1/${encodeURIComponent(entry)}`;
}

export function apiUrl(region: string, isPrivate: boolean): string {
  const url = override('QRATCHET_IBM_API_URL');
  if (url) return url.pathname === '/' ? `${url.origin}/api/v1` : baseOf(url);
  const prefix = isPrivate ? `private.${region}.` : region === 'us-east' ? '' : `${region}.`;
  return `https://${prefix}quantum.cloud.ibm.com/api/v1`;
}
