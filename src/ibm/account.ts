// Finds the API key and the instance. No message here quotes either.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../common/errors.js';
import { readTextFile } from '../config/files/text.js';
import type { HardwareConfig } from '../ratchet/rung/config.js';

export type AccountChoice = Pick<HardwareConfig, 'token_env_var' | 'channel' | 'instance'>;

export interface Account {
  key: string;
  /** A CRN or a name; null leaves it to be found. */
  instance: string | null;
  isPrivate: boolean;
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

const savedEntry = z.object({
  channel: z.string().refine((channel) => DEFAULT_NAMES.has(channel)),
  token: z.string().min(1),
  instance: z.string().nullish(),
  is_default_account: z.boolean().nullish(),
  private_endpoint: z.boolean().nullish(),
});
type SavedEntry = z.infer<typeof savedEntry> & { name: string };

/** A workflow's input names the variable, so it must not be able to name any secret that the worker has. */
function checkVariable(name: string): void {
  const listed = (process.env.QRATCHET_IBM_TOKEN_VARS ?? '').split(/[\s,]+/);
  if (listed.includes(name) || (/IBM|QISKIT/i.test(name) && /TOKEN|KEY/i.test(name))) return;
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
    entries.find((entry) => entry.channel === wanted) ??
    entries.find(({ name }) => [...DEFAULT_NAMES.values()].includes(name)) ??
    entries.at(0)
  );
}

export function findAccount({ token_env_var: variable, channel, instance }: AccountChoice): Account {
  checkVariable(variable);
  checkedChannel(channel, 'hardware.channel');
  const fromEnvironment = process.env.QISKIT_IBM_INSTANCE?.trim() || null;
  const key = process.env[variable]?.trim();
  if (key) return { key, instance: instance ?? fromEnvironment, isPrivate: false, source: variable };
  // Another account's time must not be spent in place of the one that was named.
  if (variable !== USUAL_VARIABLE) {
    throw new NoAccountError(
      `hardware.token_env_var: ${variable} is not set where the worker runs. Set it to the key.`,
    );
  }
  const path = join(homedir(), '.qiskit', 'qiskit-ibm.json');
  const wanted = channel ?? checkedChannel(process.env.QISKIT_IBM_CHANNEL || null, 'QISKIT_IBM_CHANNEL');
  const entry = chooseEntry(savedEntries(path), wanted);
  if (!entry) {
    throw new NoAccountError(
      `There is no IBM API key. Set ${variable} where the worker runs, or save an ibm_quantum_platform account in ${path}.`,
    );
  }
  return {
    key: entry.token.trim(),
    instance: instance ?? (entry.instance || fromEnvironment),
    isPrivate: entry.private_endpoint ?? false,
    source: `the account "${entry.name}" of ${path}`,
  };
}
