// From an account to the CRN of the instance whose time is spent.
import { z } from 'zod';
import { InputError } from '../common/errors.js';
import type { Account } from './account.js';
import { readAnswer, request, withRetries } from './http.js';
import { searchUrl, timeoutMs } from './settings.js';
import type { AccessTokens } from './token.js';

const OPEN_PLAN = '850b21a7-71de-4e53-9441-1abdd202f35d';
/** The region becomes part of a host name, so its form is strict. */
const CRN = /^crn:v1:[\w-]+:[\w-]+:quantum-computing:([a-z]{2}-[a-z]+):[\w/:.-]+$/;
const FIX = 'Set hardware.instance or QISKIT_IBM_INSTANCE';

const item = z.object({
  crn: z.string(),
  name: z.string(),
  service_plan_unique_id: z.string().nullish(),
  doc: z.object({ extensions: z.unknown().optional() }).nullish(),
});
const page = z.object({ items: z.array(item), search_cursor: z.string().nullish() });
type Instance = z.infer<typeof item>;

async function listInstances({ isPrivate }: Account, tokens: AccessTokens): Promise<Instance[]> {
  const fields = ['crn', 'name', 'service_plan_unique_id', 'doc', 'tags'];
  const search = async (token: string, search_cursor?: string): Promise<z.infer<typeof page>> => {
    const init = {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}`, Accept: 'application/json', 'Content-Type': 'application/json' },
      body: JSON.stringify({ query: 'service_name:quantum-computing', fields, search_cursor }),
    };
    return readAnswer(page, await request(searchUrl(isPrivate), init, timeoutMs()), 'instances');
  };
  const instances: Instance[] = [];
  for (let cursor: string | undefined; ;) {
    const { items, search_cursor } = await tokens.use((token) => withRetries(() => search(token, cursor)));
    instances.push(...items.filter(({ doc }) => doc?.extensions));
    if (!search_cursor || items.length === 0) return instances;
    cursor = search_cursor;
  }
}

/** With no name, only a free instance is taken. */
function choose(instances: Instance[], name: string | null): string {
  const fitting = instances.filter((each) => (name ? each.name === name : each.service_plan_unique_id === OPEN_PLAN));
  if (fitting.length === 1) return fitting[0].crn;
  if (instances.length === 0) throw new InputError('The IBM account has no quantum instance. Create one at IBM.');
  if (fitting.length > 1 && name) throw new InputError(`Several IBM instances have that name. ${FIX} to a CRN.`);
  const fault = name ? 'No IBM instance has the name given' : 'No instance is named, and only a lone free one is taken';
  throw new InputError(`${fault}. ${FIX} to one of: ${instances.map((each) => each.name).join(', ')}.`);
}

export async function findInstance(account: Account, tokens: AccessTokens): Promise<{ crn: string; region: string }> {
  const { instance } = account;
  const crn = instance?.startsWith('crn:') ? instance : choose(await listInstances(account, tokens), instance);
  const region = CRN.exec(crn)?.[1];
  if (region) return { crn, region };
  throw new InputError(`The instance's CRN is malformed. ${FIX} to crn:v1:bluemix:public:quantum-computing:REGION:...`);
}
