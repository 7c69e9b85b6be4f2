import { condition, getExternalWorkflowHandle, setHandler, sleep } from '@temporalio/workflow';
import { type Execution, rungWorkflowId } from '../campaign/execution.js';
import type { RungResult } from '../campaign/rung.js';
import type { RungStatus } from '../campaign/status.js';
import type { RungConfig } from '../ratchet/rung/config.js';
import { type Inheritance, inheritanceFrom } from '../ratchet/rung/inheritance.js';
import { rethrowCause, startCancellableChild } from './calls.js';
import { type ControlState, type Controls } from './controls.js';
import { carriedOver, closeToProposals, continueIfLong, startOrTakeOver } from './execution.js';
import { hardwareSignal, reportSignal, steerSignal } from './messages.js';
import { runWorkflow } from './restart.js';
import type { RungCarryOver, RungOutcome, rung } from './rung.js';

interface RatchetCarryOver {
  job: Execution;
  results: RungResult[];
  wishes: ControlState;
}

function finalStatus(
  { step_budget }: RungConfig,
  { rung, step_count, experiment_count, winner }: RungResult,
): RungStatus {
  const { experiment_id, score, spec } = winner;
  return { rung, step: step_count, step_budget, experiment_count, incumbent: { experiment_id, score, spec } };
}

/** Runs one rung as a child, and passes on each change of steering until it ends. */
async function runChildRung(
  execution: Execution,
  config: RungConfig,
  inheritance: Inheritance,
  controls: Controls,
): Promise<RungOutcome> {
  let passedOn = controls.steeringRevision;
  const job = { ...execution, configs: [config] };
  const carried = { job, inheritance, wishes: controls.steering } satisfies RungCarryOver;
  const child = await startCancellableChild<typeof rung>('rung', carried, {
    workflowId: rungWorkflowId(execution.campaign, config.rung),
    staticSummary: `Rung ${config.rung}: ${config.name.replace(/[^\w ,.:-]/g, '').slice(0, 120)}`,
  });
  let isClosed = false;
  const outcome = child.result().finally(() => (isClosed = true));
  const relay = async (): Promise<void> => {
    for (;;) {
      await condition(() => isClosed || controls.steeringRevision > passedOn);
      if (isClosed) return;
      const { steeringRevision, steering } = controls;
      // A rung that is just closing or continuing as new may refuse the signal.
      await getExternalWorkflowHandle(child.workflowId)
        .signal(steerSignal, steering)
        .then(
          () => (passedOn = steeringRevision),
          () => sleep('1s'),
        );
    }
  };
  // Only cancellation makes it throw, and that reaches the rung by itself.
  relay().catch(() => {});
  return outcome.catch(rethrowCause);
}

async function runRungs(input: unknown, controls: Controls): Promise<RungResult[]> {
  const carried = carriedOver<RatchetCarryOver>(input);
  controls.listen();
  const { job: execution, results } = carried ?? (await startOrTakeOver('ratchet', input, controls));
  const isOurs = (jobId = execution.job_id): boolean => jobId === execution.job_id;
  controls.setStatus(execution);
  setHandler(
    reportSignal,
    (report) => {
      if (!report?.standing || !isOurs(report.job_id)) return;
      controls.takeProposals(report.taken);
      controls.setStatus(execution, report.standing);
    },
    { description: 'Sent by the rung in progress; not for people' },
  );
  setHandler(hardwareSignal, (changes, jobId) => void (isOurs(jobId) && controls.setHardwareStatus(changes)), {
    description: 'Sent by the rung; not for people',
  });

  for (const config of execution.configs.slice(results.length)) {
    const { proposals_taken, ...result } = await runChildRung(execution, config, inheritanceFrom(results), controls);
    controls.takeProposals(proposals_taken);
    controls.setStatus(execution, finalStatus(config, result));
    results.push(result);
    if (controls.state.stopping || result.ended_by === 'stop' || results.length === execution.configs.length) break;
    await continueIfLong(execution, (): RatchetCarryOver => ({ job: execution, results, wishes: controls.state }));
  }
  await closeToProposals(execution, controls);
  return results;
}

/** Runs the rungs in order. Each starts from the winner and the rules of those before it. */
export function ratchet(input: unknown): Promise<RungResult[]> {
  return runWorkflow('ratchet', input, (controls) => runRungs(input, controls));
}
