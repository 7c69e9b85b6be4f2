// Requests with deadlines and retries, whose errors hold no secret.
import { setTimeout as sleep } from 'node:timers/promises';
import { type RequestInit, type Response, fetch } from 'undici';
import { z } from 'zod';
import { messageOf } from '../common/errors.js';
import { type Network, dispatcherFor, proxyFor } from './proxy.js';
import { paceMs } from './settings.js';

/** In paces. */
const RETRY_WAITS = [0, 1, 2, 4];
const LONGEST_RETRY_AFTER_MS = 60_000;
const LONGEST_QUOTE = 400;
const SECRETS_KEPT = 1000;

export class IbmError extends Error {
  override readonly name = 'IbmError';

  constructor(
    message: string,
    /** Null where no answer came, or none that could be read. */
    readonly status: number | null = null,
    readonly retryAfterMs = 0,
    /** IBM's own code. Null for an answer that is not from its API. */
    readonly code: string | null = null,
  ) {
    super(redacted(message));
  }

  /** Whether the same request may fare better later. */
  get isTransient(): boolean {
    return this.status === null || this.status >= 500 || [408, 429].includes(this.status);
  }
}

const secrets = new Set<string>();

/** From now on `redacted` hides this text. */
export function keepSecret(secret: string): void {
  for (const form of [secret, encodeURIComponent(secret)]) {
    secrets.delete(form);
    secrets.add(form);
  }
  for (const oldest of secrets) if (secrets.size > SECRETS_KEPT) secrets.delete(oldest);
}

function redacted(text: string): string {
  const longestFirst = [...secrets].sort((a, b) => b.length - a.length);
  return longestFirst.reduce((clean, secret) => clean.replaceAll(secret, '[secret]'), text);
}

/** IBM's words, fit to be put on record. A server may echo a request's headers in them. */
export function quoted(text: string): string {
  const line = redacted(text).replace(/[\s\p{Cc}]+/gu, ' ');
  return line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}...` : line.trim().replace(/\.$/, '');
}

export function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** `what` completes "IBM's answer about". */
export function readAnswer<T>(schema: z.ZodType<T>, text: string, what: string): T {
  const parsed = schema.safeParse(jsonOf(text));
  if (parsed.success) return parsed.data;
  throw new IbmError(
    `IBM's answer about ${what} cannot be read (${parsed.error.issues[0].path.join('.') || 'not JSON'})`,
  );
}

const fault = z.object({
  code: z.union([z.string(), z.number()]).nullish(),
  message: z.string().nullish(),
  solution: z.string().nullish(),
});
const errorBody = z.union([
  z.object({ errors: z.array(fault).min(1) }).transform(({ errors }) => errors[0]),
  z.object({ error: fault }).transform(({ error }) => error),
  z
    .object({ errorCode: z.string(), errorMessage: z.string().nullish() })
    .transform(({ errorCode, errorMessage }) => ({ code: errorCode, message: errorMessage, solution: null })),
]);

function errorOf({ status, headers }: Response, text: string): IbmError {
  const { data } = errorBody.safeParse(jsonOf(text));
  const ray = headers.get('cf-ray') ?? /Ray ID:?\s*(?:<[^>]*>\s*)*([0-9a-f]{8,})/i.exec(text)?.[1];
  const said = data
    ? [data.code && `code ${data.code}:`, data.message, data.solution].filter(Boolean).join(' ')
    : `a page that is not from its API, perhaps a firewall's${ray ? `, with Ray ID ${ray}` : ''}`;
  const after = headers.get('retry-after') ?? '';
  const waitMs = /^\d+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now();
  return new IbmError(
    `IBM answered ${status} (${quoted(said)})`,
    status,
    Math.max(0, waitMs || 0),
    data ? quoted(`${data.code}`) : null,
  );
}

export interface Deadline {
  ms: number;
  /** Whether it starts anew whenever more of the answer arrives. */
  isForSilence?: boolean;
}

/** The body of one request's answer. No redirect is followed, since it would carry the credentials elsewhere. */
export async function request(network: Network, url: string, init: RequestInit, deadline: Deadline): Promise<string> {
  const proxy = proxyFor(url, network);
  if (proxy?.password) keepSecret(decodeURIComponent(proxy.password));
  const dispatcher = dispatcherFor(proxy, network);
  const timeout = new AbortController();
  const { signal } = timeout;
  const timer = setTimeout(() => timeout.abort(), deadline.ms);
  const exchange = async (): Promise<[Response, string]> => {
    const response = await fetch(url, { ...init, redirect: 'manual', signal, dispatcher });
    const chunks: Uint8Array[] = [];
    for await (const chunk of response.body ?? []) {
      chunks.push(chunk as Uint8Array);
      if (deadline.isForSilence) timer.refresh();
    }
    return [response, new TextDecoder().decode(Buffer.concat(chunks))];
  };
  const [response, text] = await exchange()
    .finally(() => clearTimeout(timer))
    .catch((error: Error) => {
      const why = signal.aborted ? `nothing within ${deadline.ms / 1000} s` : quoted(messageOf(error.cause ?? error));
      throw new IbmError(
        `${new URL(url).host} gave no answer${proxy ? ` through the proxy ${proxy.host}` : ''} (${why})`,
      );
    });
  if (response.ok) return text;
  throw errorOf(response, text);
}

/** Only for what is safe to repeat, so never for a submission. */
export async function withRetries<T>(task: () => Promise<T>): Promise<T> {
  for (const wait of RETRY_WAITS) {
    try {
      return await task();
    } catch (error) {
      if (!(error instanceof IbmError && error.isTransient) || error.retryAfterMs > LONGEST_RETRY_AFTER_MS) throw error;
      await sleep(Math.max(error.retryAfterMs, wait * paceMs()));
    }
  }
  return task();
}
