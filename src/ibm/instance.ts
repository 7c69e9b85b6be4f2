// From an account to the CRN of the instance whose time is spent.
import { z } from 'zod';
import { InputError } from '../common/errors.js';
import type { Account } from './account.js';
import { readAnswer, request, withRetries } from './http.js';
import { catalogueUrl, searchUrl, timeoutMs } from './settings.js';
import type { AccessTokens } from './token.js';

const OPEN_PLAN = '850b21a7-71de-4e53-9441-1abdd202f35d';
/** The region becomes part of a host name, so its form is strict. */
const CRN = /^crn:v1:[\w-]+:[\w-]+:quantum-computing:([a-z]{2}-[a-z]+):[\w/:.-]+$/;
const FIX = 'Set hardware.instance or QISKIT_IBM_INSTANCE';

const item = z.object({
  crn: z.string(),
  name: z.string(),
  service_plan_unique_id: z.string().nullish(),
  tags: z.array(z.string()).nullish(),
  doc: z.object({ extensions: z.unknown().optional() }).nullish(),
});
const page = z.object({ items: z.array(item), search_cursor: z.string().nullish() });
type Instance = z.infer<typeof item>;

async function listInstances({ isPrivate, network }: Account, tokens: AccessTokens): Promise<Instance[]> {
  const fields = ['crn', 'name', 'service_plan_unique_id', 'doc', 'tags'];
  const search = async (token: string, search_cursor?: string): Promise<z.infer<typeof page>> => {
    const init = {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}`, Accept: 'application/json', 'Content-Type': 'application/json' },
      body: JSON.stringify({ query: 'service_name:quantum-computing', fields, search_cursor }),
    };
    return readAnswer(page, await request(network, searchUrl(isPrivate), init, { ms: timeoutMs() }), 'instances');
  };
  const instances: Instance[] = [];
  for (let cursor: string | undefined; ;) {
    const { items, search_cursor } = await tokens.use((token) => withRetries(() => search(token, cursor)));
    instances.push(...items.filter(({ doc }) => doc?.extensions));
    if (!search_cursor || items.length === 0) return instances;
    cursor = search_cursor;
  }
}

const catalogueEntry = z.object({ overview_ui: z.object({ en: z.object({ display_name: z.string() }) }) });

/** The name by which `plans_preference` knows an instance's plan. */
async function planOf({ isPrivate, network }: Account, tokens: AccessTokens, instance: Instance): Promise<string> {
  const id = instance.service_plan_unique_id;
  if (!id || id === OPEN_PLAN) return id ? 'open' : 'unknown';
  const read = (token: string): Promise<string> => {
    const headers = { Authorization: `Bearer ${token}`, Accept: 'application/json' };
    return request(network, catalogueUrl(id, isPrivate), { headers }, { ms: timeoutMs() });
  };
  const text = await tokens.use((token) => withRetries(() => read(token)));
  return readAnswer(catalogueEntry, text, 'a plan').overview_ui.en.display_name.toLowerCase();
}

/** The first instance that the account's filters allow. A paid one is taken only if its plan is among those preferred. */
async function chooseUnnamed(account: Account, tokens: AccessTokens, instances: Instance[]): Promise<string> {
  const { region, plans, tags } = account.filters;
  const allowed = instances.filter(
    (each) => (!region || each.crn.includes(`:${region}:`)) && tags.every((tag) => each.tags?.includes(tag)),
  );
  for (const plan of plans.length > 0 ? plans : ['open']) {
    for (const instance of allowed) {
      const isOpen = instance.service_plan_unique_id === OPEN_PLAN;
      if (plan === 'open' ? isOpen : (await planOf(account, tokens, instance)) === plan) return instance.crn;
    }
  }
  const wanted = [
    plans.length > 0 ? `a plan of plans_preference (${plans.join(', ')})` : 'the free plan',
    ...(region ? [`the region ${region}`] : []),
    ...(tags.length > 0 ? [`the tags ${tags.join(', ')}`] : []),
  ];
  throw new InputError(`No instance is named, and none has ${wanted.join(' and ')}. ${choices(instances)}`);
}

function choices(instances: Instance[]): string {
  return `${FIX} to one of: ${instances.map((each) => each.name).join(', ')}.`;
}

async function choose(account: Account, tokens: AccessTokens): Promise<string> {
  const instances = await listInstances(account, tokens);
  if (instances.length === 0) throw new InputError('The IBM account has no quantum instance. Create one at IBM.');
  if (account.instance === null) return chooseUnnamed(account, tokens, instances);
  const named = instances.filter((each) => each.name === account.instance);
  if (named.length === 1) return named[0].crn;
  if (named.length > 1) throw new InputError(`Several IBM instances have that name. ${FIX} to a CRN.`);
  throw new InputError(`No IBM instance has the name given. ${choices(instances)}`);
}

export async function findInstance(account: Account, tokens: AccessTokens): Promise<{ crn: string; region: string }> {
  const { instance } = account;
  const crn = instance?.startsWith('crn:') ? instance : await choose(account, tokens);
  const region = CRN.exec(crn)?.[1];
  if (region) return { crn, region };
  throw new InputError(`The instance's CRN is malformed. ${FIX} to crn:v1:bluemix:public:quantum-computing:REGION:...`);
}
