// Finds the API key and the instance. No message here quotes either.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../common/errors.js';
import { readTextFile } from '../config/files/text.js';
import type { HardwareConfig } from '../ratchet/rung/config.js';
import type { Network } from './proxy.js';

export type AccountChoice = Pick<HardwareConfig, 'token_env_var' | 'channel' | 'instance'>;

export interface Account {
  key: string;
  /** A CRN or a name; null leaves it to be found. */
  instance: string | null;
  /** Which instances may be found. Plans are in the order preferred. */
  filters: { region: string | null; plans: string[]; tags: string[] };
  isPrivate: boolean;
  network: Network;
  /** Where the key came from. */
  source: string;
}

/** This machine has no key at all, as opposed to a wrong one. */
export class NoAccountError extends InputError {}

const USUAL_VARIABLE = 'QISKIT_IBM_TOKEN';
export const USUAL_ACCOUNT: AccountChoice = { token_env_var: USUAL_VARIABLE, channel: null, instance: null };

/** Each channel, and the name under which Qiskit saves its account. */
const DEFAULT_NAMES = new Map([
  ['ibm_quantum_platform', 'default-ibm-quantum-platform'],
  ['ibm_cloud', 'default-ibm-cloud'],
]);

/** What tells an account of a live channel from the other entries of Qiskit's file. */
const savedEntry = z.looseObject({
  channel: z.string().refine((channel) => DEFAULT_NAMES.has(channel)),
  token: z.string().min(1),
  is_default_account: z.boolean().nullish(),
});
type SavedEntry = z.infer<typeof savedEntry> & { name: string };

const names = z.array(z.string().toLowerCase()).nullish();
const savedSettings = z.object({
  instance: z.string().nullish(),
  url: z.string().nullish(),
  private_endpoint: z.boolean().nullish(),
  region: z.string().nullish(),
  plans_preference: names,
  tags: names,
  proxies: z
    .object({ urls: z.record(z.string(), z.string()).nullish(), username_ntlm: z.string().nullish() })
    .nullish(),
  verify: z.union([z.boolean(), z.string()]).nullish(),
});

/** A workflow's input names the variable, so it must not be able to name any secret that the worker has. */
function isMeantForIbm(name: string): boolean {
  const listed = (process.env.QRATCHET_IBM_TOKEN_VARS ?? '').split(/[\s,]+/);
  return listed.includes(name) || (/IBM|QISKIT/i.test(name) && /TOKEN|KEY/i.test(name));
}

function checkVariable(name: string): void {
  if (isMeantForIbm(name)) return;
  throw new InputError(
    'hardware.token_env_var: a worker sends IBM only a variable that is meant for it. Use a name with IBM or QISKIT ' +
      "and TOKEN or KEY in it, such as LAB_IBM_KEY, or list the name in the worker's QRATCHET_IBM_TOKEN_VARS.",
  );
}

function checkedChannel(channel: string | null, origin: string): string | null {
  if (channel === null || DEFAULT_NAMES.has(channel)) return channel;
  const fault = channel === 'ibm_quantum' ? 'was closed on 1 July 2025' : 'is not known';
  throw new InputError(`${origin}: the channel "${channel}" ${fault}. Use ${[...DEFAULT_NAMES.keys()].join(' or ')}.`);
}

const accountFile = (): string => join(homedir(), '.qiskit', 'qiskit-ibm.json');

/** The entries of live channels. */
function savedEntries(path: string): SavedEntry[] {
  if (!existsSync(path)) return [];
  const text = readTextFile(path);
  try {
    return Object.entries(JSON.parse(text.trim() || '{}') as object).flatMap(([name, value]) => {
      const entry = savedEntry.safeParse(value);
      return entry.success ? { ...entry.data, name } : [];
    });
  } catch {
    // The parser's own message would quote the file.
    throw new InputError(`${path} is not a JSON object. Save the account again, or set ${USUAL_VARIABLE}.`);
  }
}

/** In Qiskit's order of precedence. */
function chooseEntry(entries: SavedEntry[], channel: string | null): SavedEntry | undefined {
  const wanted = channel ?? 'ibm_quantum_platform';
  return (
    entries.find((entry) => entry.is_default_account && (channel === null || entry.channel === channel)) ??
    entries.find(({ name }) => name === DEFAULT_NAMES.get(wanted)) ??
    entries.findLast((entry) => entry.channel === wanted) ??
    entries.find(({ name }) => [...DEFAULT_NAMES.values()].includes(name)) ??
    entries.at(0)
  );
}

/** Qiskit derives every host from `url`. The key of another cloud must not go to IBM's public one. */
function checkUrl(url: string | null | undefined, origin: string): void {
  const isPublic =
    !url || (/^https:\/\/([\w-]+\.)?(quantum\.)?cloud\.ibm\.com(\/|$)/.test(url) && !url.includes('//test.'));
  if (isPublic || (process.env.IAM_URL && process.env.QRATCHET_IBM_API_URL)) return;
  throw new InputError(
    `${origin} names another cloud than IBM's public one. Set IAM_URL and QRATCHET_IBM_API_URL to it.`,
  );
}

/** `instance` overrides the account's own, and "auto" is Qiskit's word for none. */
function accountOf(key: string, source: string, saved: object, instance: string | null): Account {
  const { data, error } = savedSettings.safeParse(saved);
  if (!data) throw new InputError(`In ${source}, "${error.issues[0].path.join('.')}" is not as Qiskit saves it.`);
  if (data.proxies?.username_ntlm)
    throw new InputError(
      `In ${source}, the proxy needs NTLM, which qratchet cannot do. Use a local relay such as cntlm.`,
    );
  checkUrl(data.url, `The url of ${source}`);
  const named = instance ?? (data.instance || process.env.QISKIT_IBM_INSTANCE?.trim() || null);
  return {
    key: key.trim(),
    instance: named === 'auto' ? null : named,
    filters: { region: data.region || null, plans: data.plans_preference ?? [], tags: data.tags ?? [] },
    isPrivate: data.private_endpoint ?? false,
    network: { proxies: data.proxies?.urls ?? {}, verify: data.verify ?? true },
    source,
  };
}

/** Whether any workflow could find a key here. */
export function holdsKey(): boolean {
  const isKey = (name: string): boolean => name !== 'QRATCHET_IBM_TOKEN_VARS' && isMeantForIbm(name);
  if (Object.entries(process.env).some(([name, value]) => isKey(name) && value?.trim())) return true;
  try {
    return savedEntries(accountFile()).length > 0;
  } catch {
    return false; // A campaign that needs the file says what is wrong with it.
  }
}

export function findAccount({ token_env_var: variable, channel, instance }: AccountChoice): Account {
  checkVariable(variable);
  checkedChannel(channel, 'hardware.channel');
  const key = process.env[variable]?.trim();
  if (key) return accountOf(key, variable, { url: process.env.QISKIT_IBM_URL }, instance);
  // Another account's time must not be spent in place of the one that was named.
  if (variable !== USUAL_VARIABLE) {
    throw new NoAccountError(
      `hardware.token_env_var: ${variable} is not set where the worker runs. Set it to the key.`,
    );
  }
  const path = accountFile();
  const wanted = channel ?? checkedChannel(process.env.QISKIT_IBM_CHANNEL || null, 'QISKIT_IBM_CHANNEL');
  const entry = chooseEntry(savedEntries(path), wanted);
  if (!entry) {
    throw new NoAccountError(
      `There is no IBM API key. Set ${variable} where the worker runs, or save an ibm_quantum_platform account in ${path}.`,
    );
  }
  return accountOf(entry.token, `the account "${entry.name}" of ${path}`, entry, instance);
}
