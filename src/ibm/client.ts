// A connection to one instance of IBM's service.
import type { z } from 'zod';
import { type Account, type AccountChoice, findAccount } from './account.js';
import { type Deadline, keepSecret, readAnswer, request, withRetries } from './http.js';
import { findInstance } from './instance.js';
import type { Network } from './proxy.js';
import { apiUrl, timeoutMs } from './settings.js';
import { AccessTokens } from './token.js';

const API_VERSION = '2026-04-15';
/** A body takes time to upload, so it gets this many deadlines. */
const UPLOAD_DEADLINES = 3;

export class IbmClient {
  constructor(
    private readonly tokens: AccessTokens,
    private readonly crn: string,
    private readonly base: string,
    private readonly network: Network,
  ) {}

  /** One request, repeated only after a 401, which says that nothing was done. */
  send(method: 'GET' | 'POST', path: string, body?: object): Promise<string> {
    return this.exchange(method, path, { ms: timeoutMs() * (body ? UPLOAD_DEADLINES : 1) }, body);
  }

  /** A GET whose answer may be large, and so may take any time as long as it keeps arriving. */
  download(path: string): Promise<string> {
    return this.exchange('GET', path, { ms: timeoutMs(), isForSilence: true });
  }

  private exchange(method: 'GET' | 'POST', path: string, deadline: Deadline, body?: object): Promise<string> {
    keepSecret(this.crn);
    return this.tokens.use((token) => {
      const headers = {
        Authorization: `Bearer ${token}`,
        'Service-CRN': this.crn,
        'IBM-API-Version': API_VERSION,
        Accept: 'application/json',
        ...(body && { 'Content-Type': 'application/json' }),
      };
      return request(
        this.network,
        `${this.base}${path}`,
        { method, headers, body: body && JSON.stringify(body) },
        deadline,
      );
    });
  }

  /** A GET, with retries. `what` names it in errors. */
  read<T>(path: string, schema: z.ZodType<T>, what: string): Promise<T> {
    return withRetries(async () => readAnswer(schema, await this.send('GET', path), what));
  }
}

async function open(account: Account): Promise<IbmClient> {
  const tokens = new AccessTokens(account);
  const { crn, region } = await findInstance(account, tokens);
  return new IbmClient(tokens, crn, apiUrl(region, account.isPrivate), account.network);
}

const clients = new Map<string, Promise<IbmClient>>();

/** The account is looked up each time, so that a worker takes up a key that was saved anew. */
export async function connectToIbm(choice: AccountChoice): Promise<IbmClient> {
  const account = findAccount(choice);
  const name = JSON.stringify(account);
  if (!clients.has(name)) clients.set(name, open(account));
  return clients.get(name)!.catch((error: unknown) => {
    clients.delete(name);
    throw error;
  });
}
