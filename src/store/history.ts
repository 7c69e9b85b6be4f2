// Reads what qratchet wrote into a Temporal history.
import { type Payload, defaultPayloadConverter } from '@temporalio/common';
import proto from '@temporalio/proto';
import type { Recording } from '../campaign/events.js';
import type { ExecutionOutcome } from '../campaign/execution.js';
import { executionIn, restartIn } from '../campaign/restart.js';

export type History = proto.temporal.api.history.v1.IHistory;
export type HistoryEvent = proto.temporal.api.history.v1.IHistoryEvent;

const { History: HistoryMessage } = proto.temporal.api.history.v1;
const { WORKFLOW_TASK_FAILED_CAUSE_RESET_WORKFLOW: RESET } = proto.temporal.api.enums.v1.WorkflowTaskFailedCause;

export function encodeHistory(history: History): Uint8Array {
  return HistoryMessage.encode(history).finish();
}

export function decodeHistory(bytes: Uint8Array): History {
  return HistoryMessage.decode(bytes);
}

/** The first of a message's arguments or results. */
export function firstValue(payloads: { payloads?: Payload[] | null } | null | undefined): unknown {
  const payload = payloads?.payloads?.at(0);
  return payload ? defaultPayloadConverter.fromPayload(payload) : undefined;
}

/** ISO 8601. */
export function timeOf({ eventTime }: HistoryEvent): string {
  return new Date(Number(eventTime?.seconds) * 1000 + (eventTime?.nanos ?? 0) / 1e6).toISOString();
}

function outcomeOf(last: HistoryEvent): ExecutionOutcome | null {
  const ended = (status: ExecutionOutcome['status'], error?: string | null): ExecutionOutcome => ({
    status,
    result: null,
    error: error || `The workflow was ${status.replace('_', ' ')}.`,
  });
  const completed = last.workflowExecutionCompletedEventAttributes;
  if (completed) return { status: 'completed', result: firstValue(completed.result), error: null };
  if (last.workflowExecutionFailedEventAttributes)
    return ended('failed', last.workflowExecutionFailedEventAttributes.failure?.message);
  if (last.workflowExecutionTerminatedEventAttributes)
    return ended('terminated', last.workflowExecutionTerminatedEventAttributes.reason);
  if (last.workflowExecutionCanceledEventAttributes) return ended('cancelled');
  return last.workflowExecutionTimedOutEventAttributes ? ended('timed_out') : null;
}

export function isClosed({ events }: History): boolean {
  const last = events!.at(-1)!;
  return Boolean(last.workflowExecutionContinuedAsNewEventAttributes) || outcomeOf(last) !== null;
}

/** The event at which a reset made this run. What comes before it is a copy of another run's history. */
export function resetEventOf({ events }: History): HistoryEvent | undefined {
  return events!.findLast((event) => event.workflowTaskFailedEventAttributes?.cause === RESET);
}

/** The id of the run whose history this is. */
export function runIdOf(history: History): string {
  const started = history.events![0].workflowExecutionStartedEventAttributes!;
  return resetEventOf(history)?.workflowTaskFailedEventAttributes!.newRunId ?? started.originalExecutionRunId!;
}

/** The id of the execution that a run belongs to. */
export function jobIdOf({ events }: History): string {
  const started = events![0].workflowExecutionStartedEventAttributes!;
  const input = firstValue(started.input);
  if (restartIn(input)) return started.originalExecutionRunId!;
  return executionIn(input)?.job_id ?? started.firstExecutionRunId!;
}

/** The runs that this one came from, started, or continued as. One that recorded nothing is known in no other way. */
export function linkedRuns(workflow_id: string, { events }: History): { workflow_id: string; run_id: string }[] {
  return events!.flatMap((event) => {
    const started = event.workflowExecutionStartedEventAttributes;
    const failed = event.workflowTaskFailedEventAttributes;
    const others = [
      started?.parentWorkflowExecution,
      event.childWorkflowExecutionStartedEventAttributes?.workflowExecution,
      { workflowId: workflow_id, runId: started?.continuedExecutionRunId },
      { workflowId: workflow_id, runId: event.workflowExecutionContinuedAsNewEventAttributes?.newExecutionRunId },
      { workflowId: workflow_id, runId: failed?.cause === RESET ? failed.baseRunId : null },
    ];
    return others.flatMap((other) => (other?.runId ? { workflow_id: other.workflowId!, run_id: other.runId } : []));
  });
}

const RESTARTED: ExecutionOutcome = { status: 'terminated', result: null, error: 'A workflow of it was reset.' };

function executionOutcomeOf(history: History): ExecutionOutcome | null {
  const last = history.events!.at(-1)!;
  const outcome = restartIn(firstValue(last.workflowExecutionContinuedAsNewEventAttributes?.input))
    ? RESTARTED
    : outcomeOf(last);
  // The run that was reset has told how its execution ended. Only under 0.1.0 did a reset's run go on with it.
  const isIdleReset = outcome?.status === 'terminated' && resetEventOf(history) && readRecordings(history).length === 0;
  return isIdleReset ? null : outcome;
}

/** The end of the execution, if this history is its last top-level run. */
export function executionEndOf(campaign: string, history: History): Recording | null {
  const events = history.events!;
  const outcome = events[0].workflowExecutionStartedEventAttributes!.parentWorkflowExecution
    ? null
    : executionOutcomeOf(history);
  return (
    outcome && {
      campaign,
      at: timeOf(events.at(-1)!),
      events: [{ type: 'job_ended', job_id: jobIdOf(history), outcome }],
    }
  );
}

export interface PastRecording extends Recording {
  /** False while the `record` activity has not completed, when the database may or may not have its rows. */
  isWritten: boolean;
}

/** The arguments of each `record` activity, in order. Of a reset's run, only those that it wrote itself, under 0.1.0. */
export function readRecordings(history: History): PastRecording[] {
  const events = history.events!;
  const resetAt = Number(resetEventOf(history)?.eventId ?? 0);
  const completed = new Set(
    events.map((event) => Number(event.activityTaskCompletedEventAttributes?.scheduledEventId)),
  );
  return events.slice(resetAt).flatMap((event) => {
    const scheduled = event.activityTaskScheduledEventAttributes;
    const isWritten = completed.has(Number(event.eventId));
    if (scheduled?.activityType?.name !== 'record' || (resetAt > 0 && !isWritten)) return [];
    return { ...(firstValue(scheduled.input) as Recording), isWritten };
  });
}
