// Reads what qratchet wrote into a Temporal history.
import { type Payload, defaultPayloadConverter } from '@temporalio/common';
import proto from '@temporalio/proto';
import type { Recording } from '../campaign/events.js';
import type { ExecutionOutcome } from '../campaign/execution.js';

export type History = proto.temporal.api.history.v1.IHistory;
export type HistoryEvent = proto.temporal.api.history.v1.IHistoryEvent;

const { History: HistoryMessage } = proto.temporal.api.history.v1;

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

/** The end of the execution, if this history is the last run of a top-level workflow. */
export function executionEndOf(campaign: string, { events }: History): Recording | null {
  const started = events![0].workflowExecutionStartedEventAttributes!;
  const last = events!.at(-1)!;
  const outcome = started.parentWorkflowExecution ? null : outcomeOf(last);
  return (
    outcome && {
      campaign,
      at: timeOf(last),
      events: [{ type: 'job_ended', job_id: started.firstExecutionRunId!, outcome }],
    }
  );
}

export interface PastRecording extends Recording {
  /** False while the `record` activity has not completed, when the database may or may not have its rows. */
  isWritten: boolean;
}

/** The arguments of each `record` activity, in order. */
export function readRecordings({ events }: History): PastRecording[] {
  const completed = new Set(
    events!.map((event) => Number(event.activityTaskCompletedEventAttributes?.scheduledEventId)),
  );
  return events!.flatMap((event) => {
    const scheduled = event.activityTaskScheduledEventAttributes;
    if (scheduled?.activityType?.name !== 'record') return [];
    return { ...(firstValue(scheduled.input) as Recording), isWritten: completed.has(Number(event.eventId)) };
  });
}
