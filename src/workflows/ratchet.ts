import { condition, setHandler, sleep } from '@temporalio/workflow';
import { type Job, rungWorkflowId } from '../campaign/job.js';
import type { Inheritance, RungResult } from '../campaign/rung.js';
import type { Standing } from '../campaign/status.js';
import type { RungConfig } from '../ratchet/config.js';
import { rethrowCause } from './calls.js';
import { handOver } from './children.js';
import { Helm, type HelmState } from './helm.js';
import { continueIfLong, endSearch, handedOver, startJob } from './job.js';
import { hardwareSignal, reportSignal, steerSignal } from './messages.js';
import type { RungHandover, RungOutcome, rung } from './rung.js';

interface RatchetHandover {
  job: Job;
  results: RungResult[];
  wishes: HelmState;
}

function inheritanceOf(results: RungResult[]): Inheritance {
  return {
    winner: results.at(-1)?.winner.spec ?? null,
    rules: results.flatMap(({ feedback_rules }) => feedback_rules),
  };
}

function finalStanding(
  { step_budget }: RungConfig,
  { rung, step_count, experiment_count, winner }: RungResult,
): Standing {
  const { experiment_id, score, spec } = winner;
  return { rung, step: step_count, step_budget, experiment_count, incumbent: { experiment_id, score, spec } };
}

/** Runs one rung as a child, and passes on each change of wish until it ends. */
async function climb(job: Job, config: RungConfig, inheritance: Inheritance, helm: Helm): Promise<RungOutcome> {
  let passedOn = helm.changes;
  const handover: RungHandover = { job: { ...job, configs: [config] }, inheritance, wishes: helm.wishes };
  const child = await handOver<typeof rung>('rung', handover, {
    workflowId: rungWorkflowId(job.campaign, config.rung),
    staticSummary: `Rung ${config.rung}: ${config.name.replace(/[^\w ,.:-]/g, '').slice(0, 120)}`,
  });
  let isClosed = false;
  const outcome = child.result().finally(() => (isClosed = true));
  const relay = async (): Promise<void> => {
    for (;;) {
      await condition(() => isClosed || helm.changes > passedOn);
      if (isClosed) return;
      const { changes, wishes } = helm;
      // A rung that is just closing or continuing as new may refuse the signal.
      await child.signal(steerSignal, wishes).then(
        () => (passedOn = changes),
        () => sleep('1s'),
      );
    }
  };
  // Only cancellation makes it throw, and that reaches the rung by itself.
  relay().catch(() => {});
  return outcome.catch(rethrowCause);
}

/** Runs the rungs in order. Each starts from the winner and the rules of those before it. */
export async function ratchet(input: unknown): Promise<RungResult[]> {
  const handover = handedOver<RatchetHandover>(input);
  const helm = new Helm('ratchet', handover?.wishes).listen();
  const job = handover?.job ?? (await startJob('ratchet', input));
  const results = handover?.results ?? [];
  helm.show(job);
  setHandler(
    reportSignal,
    (report) => {
      if (!report?.standing) return;
      helm.takeProposals(report.taken);
      helm.show(job, report.standing);
    },
    { description: 'Sent by the rung in progress; not for people' },
  );
  setHandler(hardwareSignal, (changes) => helm.showHardware(changes), {
    description: 'Sent by the rung; not for people',
  });

  for (const config of job.configs.slice(results.length)) {
    const { proposals_taken, ...result } = await climb(job, config, inheritanceOf(results), helm);
    helm.takeProposals(proposals_taken);
    helm.show(job, finalStanding(config, result));
    results.push(result);
    if (helm.state.stopping || result.ended_by === 'stop' || results.length === job.configs.length) break;
    await continueIfLong(job, (): RatchetHandover => ({ job, results, wishes: helm.state }));
  }
  await endSearch(job, helm);
  return results;
}
