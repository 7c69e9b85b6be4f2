import { type ExecutionRequest, isRepeatable, usesRungs } from '../campaign/execution.js';
import { abbreviate, differences } from '../common/difference.js';
import { InputError } from '../common/errors.js';
import { parseRungConfig } from '../config/rung.js';
import type { Queryable } from './database.js';
import { type StoredExecution, readExecutions, readRungs } from './queries.js';

const DIFFERENCES_SHOWN = 5;

/** What must stay the same. Configs are read afresh, so that keys which a later release adds have their defaults. */
function frozenSettings({ seed, configs }: Pick<ExecutionRequest, 'seed' | 'configs'>): object {
  const byRung = configs.map((config) => [`rung ${config.rung}`, parseRungConfig(config, 'the frozen config')]);
  return { seed, rungs: configs.map(({ rung }) => rung), ...Object.fromEntries(byRung) };
}

function requestSettings(request: ExecutionRequest): object {
  return { type: request.type, hardware: request.hardware, backends: request.backends, ...frozenSettings(request) };
}

function refuseChanges(campaign: string, frozen: object, asked: object): void {
  const changes = [...differences(frozen, asked)].filter(({ path }) => !/^rung \d+$/.test(path));
  if (changes.length === 0) return;
  const lines = changes
    .slice(0, DIFFERENCES_SHOWN)
    .map(
      ({ path, expected, actual }) =>
        `  ${path.replace(/^(rung \d+)\./, '$1: ')} was ${abbreviate(expected)}, and is now ${abbreviate(actual)}`,
    );
  const fix = `Go back to those, or name another campaign with --campaign. "qratchet resume ${campaign}" keeps them.`;
  throw new InputError(`Campaign "${campaign}" was started with other settings:\n${lines.join('\n')}\n${fix}`);
}

/** Refuses a request that differs from the one that its workflow id was started with. */
export function checkSameRequest(campaign: string, started: ExecutionRequest, request: ExecutionRequest): void {
  refuseChanges(campaign, requestSettings(started), requestSettings(request));
}

/** Refuses a request that differs from what its campaign froze. Returns the last execution with this workflow id, if any. */
export async function checkAgainstCampaign(
  database: Queryable,
  campaign: string,
  workflowId: string,
  request: ExecutionRequest,
): Promise<StoredExecution | undefined> {
  const executions = await readExecutions(database, campaign);
  if (executions.some(({ execution }) => execution.imported_from !== undefined)) {
    throw new InputError(`Campaign "${campaign}" holds imported results, which never compete with ours. Name another.`);
  }
  const earlier = executions.find(({ execution }) => execution.workflow_id === workflowId);
  const isOver = earlier?.outcome && isRepeatable(earlier.execution.type) && isRepeatable(request.type);
  if (earlier && !isOver) checkSameRequest(campaign, earlier.execution, request);
  if (!usesRungs(request.type)) return earlier;

  const rungs = await readRungs(database, campaign);
  for (const config of request.configs) {
    const plan = rungs.find((stored) => stored.plan.config.rung === config.rung)?.plan;
    if (plan)
      refuseChanges(
        campaign,
        frozenSettings({ ...plan, configs: [plan.config] }),
        frozenSettings({ ...request, configs: [config] }),
      );
    const unfinished = executions.find(
      ({ execution, outcome }) =>
        !outcome &&
        execution.workflow_id !== workflowId &&
        usesRungs(execution.type) &&
        execution.configs.some(({ rung }) => rung === config.rung),
    );
    if (unfinished) {
      const fix = `Finish it with "qratchet resume ${campaign}", or name another campaign.`;
      throw new InputError(
        `Campaign "${campaign}" has an unfinished ${unfinished.execution.type} on rung ${config.rung}. ${fix}`,
      );
    }
  }
  return earlier;
}
