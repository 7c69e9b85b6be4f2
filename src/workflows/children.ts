// Cancellation that survives continue-as-new, in a workflow and in its children.
import { CancellationScope, CancelledFailure, getExternalWorkflowHandle, startChild } from '@temporalio/workflow';
import type { ChildWorkflowHandle, ChildWorkflowOptions, Workflow } from '@temporalio/workflow';

export function throwIfCancelled(): void {
  if (CancellationScope.current().consideredCancelled) throw new CancelledFailure('The workflow was cancelled.');
}

/**
 * Starts a child that is cancelled with this workflow. The SDK would cancel the child's first run, which does nothing
 * once the child has continued as new, so the request goes to its workflow id.
 */
export async function handOver<Child extends Workflow>(
  type: 'rung' | 'hardware',
  handover: object,
  options: Pick<ChildWorkflowOptions, 'staticSummary'> & { workflowId: string },
): Promise<ChildWorkflowHandle<Child>> {
  throwIfCancelled();
  const { cancelRequested } = CancellationScope.current();
  const child = await CancellationScope.nonCancellable(() =>
    startChild(type, { ...options, args: [{ handover }], workflowTaskTimeout: '5s' }),
  );
  const cancel = (): Promise<void> =>
    CancellationScope.nonCancellable(() => getExternalWorkflowHandle(options.workflowId).cancel());
  // The child's failure is for whoever awaits its result, and one that is just closing refuses the request.
  const closed = child.result().catch(() => {});
  Promise.race([closed, cancelRequested])
    .catch(cancel)
    .catch(() => {});
  return child;
}
