import { ApplicationFailure, setHandler, workflowInfo } from '@temporalio/workflow';
import type { ApprovalRequest } from '../../campaign/hardware/jobs.js';
import { approveUpdate } from '../messages.js';

const KEYS = ['batch', 'by', 'reason'];
const MAX_REMARK = 500;

function whyRefused(value: unknown, awaited: ApprovalRequest | null): string | null {
  const { parent } = workflowInfo();
  if (parent) return `Send the approval to the ratchet, "${parent.workflowId}".`;
  const given = value ?? {};
  const isSound = ([key, text]: [string, unknown]): boolean =>
    KEYS.includes(key) && (text === null || (typeof text === 'string' && text.length <= MAX_REMARK));
  if (typeof given !== 'object' || Array.isArray(given) || !Object.entries(given).every(isSound)) {
    return `An approval is empty, or an object with short texts under ${KEYS.join(', ')}, as in {"by": "ada"}.`;
  }
  if (awaited === null) return 'Nothing awaits approval.';
  const { batch } = given as { batch?: string | null };
  return batch == null || batch === awaited.batch ? null : `The batch that awaits approval is ${awaited.batch}.`;
}

/** Takes the `approve` update. It holds for the one batch that waits, and never for a later one. */
export function listenForApproval(awaited: () => ApprovalRequest | null, grant: (batch: string) => void): void {
  const approve = (): ApprovalRequest => {
    const request = awaited()!;
    grant(request.batch);
    return request;
  };
  setHandler(approveUpdate, approve, {
    description: 'Let the hardware job that waits be sent; takes nothing, or such as {"by": "ada"}',
    validator: (value) => {
      const reason = whyRefused(value, awaited());
      if (reason !== null) throw ApplicationFailure.nonRetryable(reason, 'InputError');
    },
  });
}
