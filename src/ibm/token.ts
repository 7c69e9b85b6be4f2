import { z } from 'zod';
import { InputError } from '../common/errors.js';
import type { Account } from './account.js';
import { IbmError, keepSecret, readAnswer, request, withRetries } from './http.js';
import { timeoutMs, tokenUrl } from './settings.js';

const RENEW_AT_SHARE = 0.8;
const DEAD_EARLY_S = 10;

const grant = z.object({ access_token: z.string().min(1), expires_in: z.number() });

/** An account's bearer token. Callers share one exchange. */
export class AccessTokens {
  private current: { token: string; renewAt: number } | null = null;
  private exchanging: Promise<string> | null = null;

  constructor(private readonly account: Account) {}

  /** Runs a request with a live token. After a 401 it renews once and replays once. */
  async use<T>(send: (token: string) => Promise<T>): Promise<T> {
    const token = await this.get();
    try {
      return await send(token);
    } catch (error) {
      if (!(error instanceof IbmError && error.status === 401)) throw error;
      if (this.current?.token === token) this.current = null;
      return send(await this.get());
    }
  }

  private async get(): Promise<string> {
    if (this.current && Date.now() < this.current.renewAt) return this.current.token;
    return (this.exchanging ??= withRetries(() => this.exchange()).finally(() => (this.exchanging = null)));
  }

  private async exchange(): Promise<string> {
    const { key, source, isPrivate, network } = this.account;
    keepSecret(key);
    const init = {
      method: 'POST',
      headers: { 'Content-Type': 'application/x-www-form-urlencoded', Accept: 'application/json' },
      body: new URLSearchParams({ grant_type: 'urn:ibm:params:oauth:grant-type:apikey', apikey: key }).toString(),
    };
    const text = await request(network, tokenUrl(isPrivate), init, { ms: timeoutMs() }).catch((error: unknown) => {
      if (!(error instanceof IbmError)) throw error;
      const isBadKey = [400, 401, 403].includes(error.status ?? 0) && error.code !== null;
      throw isBadKey ? new InputError(`IBM refused the API key in ${source}: ${error.message}. Check the key.`) : error;
    });
    const { access_token: token, expires_in: seconds } = readAnswer(grant, text, 'a token');
    keepSecret(token);
    this.current = { token, renewAt: Date.now() + 1000 * Math.min(RENEW_AT_SHARE * seconds, seconds - DEAD_EARLY_S) };
    return token;
  }
}
