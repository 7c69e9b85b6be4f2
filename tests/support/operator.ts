// Works on a home's servers from this process, which is far quicker than a command for each step.
import { randomUUID } from 'node:crypto';
import { readHistories, withSurvivingRows } from '../../src/client/audit/histories.js';
import { buildAuditTrail } from '../../src/client/audit/trail.js';
import { verifyCampaign } from '../../src/client/audit/verify.js';
import { buildStartRequest } from '../../src/client/start-request.js';
import { awaitResult, startOrJoin } from '../../src/client/start.js';
import { findExecution, handleOf, resumeCampaign } from '../../src/client/steer.js';
import { archiveClosedRuns } from '../../src/runtime/archive.js';
import { startServers } from '../../src/runtime/servers.js';
import { type Services, connect } from '../../src/runtime/services.js';
import { startThreads } from '../../src/runtime/threads.js';
import type { HistoryEvent } from '../../src/store/history.js';
import type { Home } from './home.js';

type Json = ReturnType<typeof JSON.parse>;

/** Temporal's ResetReapplyExcludeType. */
const EXCLUDED = { Signal: 1, Update: 2 };

/** Temporal's TaskQueueType. */
const ACTIVITY_TASKS = 2;

export class Operator {
  private readonly evaluator = startThreads(1);

  private constructor(readonly services: Services) {}

  /** Gives this process the home's environment, and starts or joins its servers. */
  static async of(home: Home): Promise<Operator> {
    const env = home.environment();
    for (const name of Object.keys(process.env)) if (env[name] === undefined) delete process.env[name];
    Object.assign(process.env, env);
    return new Operator(await connect(await startServers()));
  }

  get address(): string {
    return this.services.servers.temporal.options.address!;
  }

  async query(text: string, ...values: unknown[]): Promise<Json[]> {
    return (await this.services.database.query(text, values)).rows;
  }

  async count(table: string, campaign: string): Promise<number> {
    return Number((await this.query(`SELECT count(*) FROM ${table} WHERE campaign_id = $1`, campaign))[0].count);
  }

  workflow(id: string, runId?: string) {
    return this.services.client.workflow.getHandle(id, runId);
  }

  start(type: Parameters<typeof buildStartRequest>[0], campaign: string, input: object) {
    return startOrJoin(this.services, buildStartRequest(type, { ...input, campaign }));
  }

  /** Starts the workflow type `discover`. */
  discover(workflowId: string, input: object) {
    return this.services.client.workflow.start('discover', { taskQueue: 'qratchet', workflowId, args: [input] });
  }

  /** How many workers have asked a task queue for activities. */
  async pollers(name: string): Promise<number> {
    const { workflowService, options } = this.services.client;
    const queue = { namespace: options.namespace, taskQueue: { name }, taskQueueType: ACTIVITY_TASKS };
    return (await workflowService.describeTaskQueue(queue)).pollers.length;
  }

  /** Starts a search that holds before its first step. */
  startPaused(type: string, workflowId: string, input: object) {
    const options = { taskQueue: 'qratchet', workflowId, workflowTaskTimeout: '5s', signal: 'pause' } as const;
    return this.services.client.workflow.signalWithStart(type, { ...options, args: [input] });
  }

  async result(campaign: string): Promise<Json> {
    return awaitResult(this.services, handleOf(await findExecution(this.services, campaign)));
  }

  async run(type: Parameters<typeof buildStartRequest>[0], campaign: string, input: object): Promise<Json> {
    return awaitResult(this.services, await this.start(type, campaign, input));
  }

  async resume(campaign: string): Promise<Json> {
    return awaitResult(this.services, await resumeCampaign(this.services, campaign));
  }

  /**
   * Resets a workflow's newest run to the workflow task that `choose` picks, by the request that Temporal's command
   * and UI send. Says whether there was such a task.
   */
  async reset(
    workflowId: string,
    choose: (tasks: HistoryEvent[], events: HistoryEvent[]) => HistoryEvent | undefined,
    { exclude = [], runId }: { exclude?: (keyof typeof EXCLUDED)[]; runId?: string } = {},
  ): Promise<boolean> {
    runId ??= (await this.workflow(workflowId).describe()).runId;
    const events = (await this.workflow(workflowId, runId).fetchHistory()).events!;
    const task = choose(
      events.filter((event) => event.workflowTaskCompletedEventAttributes),
      events,
    );
    if (!task) return false;
    await this.services.client.workflowService.resetWorkflowExecution({
      namespace: this.services.client.options.namespace,
      workflowExecution: { workflowId, runId },
      workflowTaskFinishEventId: task.eventId,
      resetReapplyExcludeTypes: exclude.map((kind) => EXCLUDED[kind]),
      reason: 'a test',
      requestId: randomUUID(),
    });
    return true;
  }

  async audit(campaign: string) {
    await archiveClosedRuns(this.services, campaign);
    return buildAuditTrail(await withSurvivingRows(this.services, await readHistories(this.services, campaign)));
  }

  async verify(campaign: string) {
    await archiveClosedRuns(this.services, campaign);
    return verifyCampaign(this.services, campaign, () => ({ ...this.evaluator, close: async () => {} }));
  }

  async close(): Promise<void> {
    await Promise.all([this.evaluator.close(), this.services.close()]);
  }
}
