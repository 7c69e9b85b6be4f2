// What people and agents did to a campaign, from its histories.
import { WORKER_IDENTITY } from '../../runtime/run-registry.js';
import { type History, type HistoryEvent, firstValue, resetEventOf, timeOf } from '../../store/history.js';
import type { CampaignHistories } from './histories.js';

export interface SteeringAction {
  at: string;
  /** "start", "cancel", "terminate", "reset", the name of a signal or update, or "ignored_signal". */
  action: string;
  /** The sender's identity, as its client gave it to Temporal; "unknown" if it gave none. */
  by: string;
  workflow_id: string;
  detail: unknown;
}

/** The identities under which Temporal and the workers act by themselves. */
const NOBODY = ['history-service', 'history-resetter', WORKER_IDENTITY];

/** A workflow's own signals do something only with an argument. */
const OWN_SIGNALS = ['steerRung', 'reportStanding', 'reportHardware', 'reportReset'];

function hasEffect(workflowType: string, signal: string, argument: unknown): boolean {
  if (OWN_SIGNALS.includes(signal)) return argument != null;
  if (['ratchet', 'rung', 'discover', 'step'].includes(workflowType))
    return ['pause', 'resume', 'stop'].includes(signal);
  return ['experiment', 'tomography', 'confirm'].includes(workflowType) && signal === 'stop';
}

/** What a person or an agent did in this event. Messages between an execution's own workflows are not steering. */
function actionIn(event: HistoryEvent, type: string): { action: string; by?: string | null; detail?: unknown } | null {
  const started = event.workflowExecutionStartedEventAttributes;
  if (started)
    return started.parentWorkflowExecution || started.continuedExecutionRunId
      ? null
      : { action: 'start', by: started.identity };
  const signal = event.workflowExecutionSignaledEventAttributes;
  if (signal) {
    if (signal.externalWorkflowExecution) return null;
    const name = signal.signalName!;
    const detail = firstValue(signal.input);
    return hasEffect(type, name, detail)
      ? { action: name, by: signal.identity, detail }
      : { action: 'ignored_signal', by: signal.identity, detail: { name } };
  }
  const update = event.workflowExecutionUpdateAcceptedEventAttributes?.acceptedRequest;
  if (update) return { action: update.input!.name!, by: update.meta?.identity, detail: firstValue(update.input?.args) };
  const cancel = event.workflowExecutionCancelRequestedEventAttributes;
  if (cancel) return cancel.externalWorkflowExecution ? null : { action: 'cancel', by: cancel.identity };
  const terminated = event.workflowExecutionTerminatedEventAttributes;
  return terminated ? { action: 'terminate', by: terminated.identity, detail: terminated.reason } : null;
}

/** A reset's run begins with copies: the earlier history, and then the messages that Temporal applies again. */
function ownEvents(history: History, reset: HistoryEvent | undefined): HistoryEvent[] {
  if (!reset) return history.events!;
  const after = history.events!.slice(Number(reset.eventId));
  const firstTask = after.findIndex((event) => event.workflowTaskScheduledEventAttributes);
  return firstTask < 0 ? [] : after.slice(firstTask);
}

function actionsOfRun({ workflow_id, history }: CampaignHistories['runs'][number]): SteeringAction[] {
  const type = history.events![0].workflowExecutionStartedEventAttributes!.workflowType!.name!;
  const reset = resetEventOf(history);
  const actions = ownEvents(history, reset).flatMap((event) => {
    const act = actionIn(event, type);
    return act && !NOBODY.includes(act.by ?? '')
      ? { at: timeOf(event), action: act.action, by: act.by || 'unknown', workflow_id, detail: act.detail ?? null }
      : [];
  });
  if (!reset) return actions;
  // Temporal does not keep who asked for a reset.
  const { failure, baseRunId } = reset.workflowTaskFailedEventAttributes!;
  const detail = { reason: failure?.message ?? null, run_id: baseRunId, event_id: Number(reset.eventId) };
  return [{ at: timeOf(reset), action: 'reset', by: 'unknown', workflow_id, detail }, ...actions];
}

export function steeringActions({ runs }: CampaignHistories): SteeringAction[] {
  return runs.flatMap(actionsOfRun).sort((a, b) => a.at.localeCompare(b.at));
}
