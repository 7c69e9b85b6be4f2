// The way to IBM's hosts: direct, or through the proxy that a saved account or the environment names.
import { readFileSync } from 'node:fs';
import { getProxyForUrl } from 'proxy-from-env';
import { Agent, type Dispatcher, ProxyAgent } from 'undici';
import { InputError, messageOf } from '../common/errors.js';

/** As Qiskit saves them. */
export interface Network {
  /** By "https://host", "https", "all://host" or "all". */
  proxies: Record<string, string>;
  /** False trusts any certificate, and a path trusts the authorities in that file. */
  verify: boolean | string;
}

/** As it was written. The library gives a bare host the target's scheme, where Python and curl give it http. */
function proxyInEnvironment(url: string): string {
  const found = getProxyForUrl(url);
  const bare = found.replace(/^\w+:\/\//, '');
  return Object.entries(process.env).some(([name, value]) => /_proxy$/i.test(name) && value === bare) ? bare : found;
}

/** In the order of Python's `requests`: the account's most specific entry, and then HTTPS_PROXY and its kin. */
export function proxyFor(url: string, { proxies }: Network): URL | null {
  const { protocol, hostname } = new URL(url);
  const scheme = protocol.slice(0, -1);
  const key = [`${scheme}://${hostname}`, scheme, `all://${hostname}`, 'all'].find((each) => each in proxies);
  const named = key === undefined ? proxyInEnvironment(url) : proxies[key];
  if (!named) return null;
  const address = named.includes('://') ? named : `http://${named}`;
  const proxy = URL.canParse(address) ? new URL(address) : null;
  if (proxy && /^https?:$/.test(proxy.protocol)) return proxy;
  const source = key === undefined ? 'The proxy in the environment' : "The saved account's proxy";
  throw new InputError(`${source} is not an http or https address, such as http://proxy.example.org:3128.`);
}

function tlsOptions(verify: Network['verify']): { rejectUnauthorized: boolean; ca?: Buffer } {
  if (typeof verify === 'boolean') return { rejectUnauthorized: verify };
  try {
    return { rejectUnauthorized: true, ca: readFileSync(verify) };
  } catch (error) {
    throw new InputError(`The saved account's "verify" names a file that cannot be read: ${messageOf(error)}.`);
  }
}

const dispatchers = new Map<string, Dispatcher>();

export function dispatcherFor(proxy: URL | null, { verify }: Network): Dispatcher {
  const key = `${proxy?.href} ${verify}`;
  if (!dispatchers.has(key)) {
    const tls = tlsOptions(verify);
    const dispatcher = proxy
      ? new ProxyAgent({ uri: proxy.href, requestTls: tls, proxyTunnel: false })
      : new Agent({ connect: tls });
    dispatchers.set(key, dispatcher);
  }
  return dispatchers.get(key)!;
}
