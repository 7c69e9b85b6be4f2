// A database serves one Temporal namespace, and a namespace has one database. Each holds the other's id, since a
// worker that mixes two pairs would take any campaign's tasks and fail them.
import { type Client, isGrpcServiceError } from '@temporalio/client';
import { TASK_QUEUE } from '../campaign/execution.js';
import { InputError, messageOf } from '../common/errors.js';
import { type Binding, readBinding, replaceBinding } from '../store/binding.js';
import type { Database } from '../store/database.js';
import { readRecordings } from '../store/history.js';
import { isRegistered, readCampaignIds } from '../store/runs.js';
import { logger } from './logger.js';
import type { Servers } from './servers.js';

/** The key, in the namespace's data, of its database's id. */
const DATABASE_KEY = 'qratchet.database';
/** gRPC's PERMISSION_DENIED and UNIMPLEMENTED. */
const REFUSALS = [7, 12];
const RUNS_SAMPLED = 20;

/** `recover` also lets an empty database replace one that was lost. `move` binds the two whatever they were bound to. */
export type BindingMode = 'use' | 'recover' | 'move';

interface Stores {
  servers: Servers;
  database: Database;
  client: Client;
}

export class BindingError extends InputError {}

/** For a namespace that names no database: whether it holds campaigns, none of which this database knows. */
async function holdsForeignCampaigns({ client, database }: Stores): Promise<boolean> {
  const unknown: { workflowId: string; runId: string }[] = [];
  for await (const run of client.workflow.list({ query: `TaskQueue = '${TASK_QUEUE}'`, pageSize: RUNS_SAMPLED })) {
    if (await isRegistered(database, run.runId)) return false;
    if (unknown.push(run) === RUNS_SAMPLED) break;
  }
  for (const { workflowId, runId } of unknown) {
    const history = await client.workflow.getHandle(workflowId, runId).fetchHistory();
    if (readRecordings(history).some(({ isWritten }) => isWritten)) return true;
  }
  return false;
}

interface Namespace {
  id: string;
  label: string;
  databaseId: string | undefined;
}

async function refuseMismatch(stores: Stores, bound: Binding, namespace: Namespace, mode: BindingMode): Promise<void> {
  const { temporal, isDatabaseEmbedded } = stores.servers;
  const fix = 'Check TEMPORAL_ADDRESS, TEMPORAL_NAMESPACE and DATABASE_URL.';
  const move = 'To join these two on purpose, run "qratchet bind".';
  const isHome = temporal.isEmbedded && isDatabaseEmbedded;
  if (bound.namespace_id !== null && bound.namespace_id !== namespace.id) {
    if (!(isHome && bound.is_home && !namespace.databaseId)) {
      throw new BindingError(
        `This database belongs to another Temporal namespace (${bound.namespace_label}), not to ${namespace.label}. ${fix} ${move}`,
      );
    }
    console.error('warning: This home\'s Temporal has lost its data. Open campaigns go on with "qratchet resume".');
  }
  const isForeign = namespace.databaseId
    ? namespace.databaseId !== bound.database_id
    : bound.namespace_id === null && (await holdsForeignCampaigns(stores));
  if (!isForeign) return;
  // An embedded database beside a named Temporal is most likely a DATABASE_URL that was forgotten.
  const mayReplace =
    (isHome || !isDatabaseEmbedded) &&
    bound.namespace_id === null &&
    (await readCampaignIds(stores.database)).length === 0;
  if (mayReplace && mode === 'recover') return;
  const ours = isDatabaseEmbedded ? 'the embedded one, as DATABASE_URL is not set' : 'the one at DATABASE_URL';
  const recover = 'If that database is lost, "qratchet rebuild" fills this one from Temporal.';
  throw new BindingError(
    `Temporal's namespace ${namespace.label} belongs to another database than ${ours}. ${fix} ${mayReplace ? recover : move}`,
  );
}

/** The clients that may not write to their namespace, so that they ask only once. */
const refused = new WeakSet<Client>();

async function markNamespace({ client }: Stores, databaseId: string): Promise<void> {
  if (refused.has(client)) return;
  const request = { namespace: client.options.namespace, updateInfo: { data: { [DATABASE_KEY]: databaseId } } };
  await client.workflowService.updateNamespace(request).catch((error: unknown) => {
    if (!(isGrpcServiceError(error) && REFUSALS.includes(error.code))) throw error;
    refused.add(client);
    logger().debug(`The namespace cannot name its database, so only its campaigns show it: ${messageOf(error)}`);
  });
}

/** Binds the two servers if neither is bound, and throws BindingError if either belongs to another. */
export async function checkBinding(stores: Stores, mode: BindingMode = 'use'): Promise<void> {
  const { client, database, servers } = stores;
  const { namespace: name, options, isEmbedded } = servers.temporal;
  const [{ namespaceInfo }, bound] = await Promise.all([
    client.workflowService.describeNamespace({ namespace: name }),
    readBinding(database),
  ]);
  // A namespace's id is random, so it tells clusters apart too.
  const namespace = {
    id: namespaceInfo!.id!,
    label: `"${name}" ${isEmbedded ? 'of the embedded server' : `at ${options.address}`}`,
    databaseId: namespaceInfo!.data?.[DATABASE_KEY],
  };
  if (bound.namespace_id === namespace.id && namespace.databaseId === bound.database_id) return;
  if (mode !== 'move') await refuseMismatch(stores, bound, namespace, mode);
  const is_home = isEmbedded && servers.isDatabaseEmbedded;
  const next = { namespace_id: namespace.id, namespace_label: namespace.label, is_home };
  if (bound.namespace_id !== namespace.id && !(await replaceBinding(database, bound, next)))
    return checkBinding(stores, mode);
  await markNamespace(stores, bound.database_id);
}
