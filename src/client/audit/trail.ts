// Who challenged whom, why each won or lost, and who steered: from the histories alone.
import type { ExecutionOutcome, ExecutionType } from '../../campaign/execution.js';
import { type HardwareJob, type HardwareScore, type HardwareUsage, usageOf } from '../../campaign/hardware/jobs.js';
import { type RecordedTrial, type RungResult, isNoiseless } from '../../campaign/rung.js';
import { type HardwareProvenance, type StepRecord, challengersOf } from '../../ratchet/trial.js';
import { type HistoryEvent, firstValue, timeOf } from '../../store/history.js';
import type { CampaignHistories } from './histories.js';

export interface AuditedTrial {
  experiment_id: string;
  mutation: string;
  origin: string;
  /** Null for an infeasible recipe. */
  score: number | null;
  expensive_score: number | null;
  noiseless: boolean;
}

interface AuditedStep extends Pick<
  StepRecord,
  'step_index' | 'winner_id' | 'winning_margin' | 'distilled_lesson' | 'expensive_tier_result'
> {
  at: string;
  incumbent: AuditedTrial;
  challengers: (AuditedTrial & { verdict: string })[];
}

interface AuditedRung {
  rung: number;
  name: string;
  start: AuditedTrial;
  steps: AuditedStep[];
  winner_id: string | null;
  ended_by: RungResult['ended_by'] | null;
}

interface SteeringAction {
  at: string;
  /** "start", "cancel", "terminate", or the name of a signal or update. */
  action: string;
  /** The sender's identity, as its client gave it to Temporal. */
  by: string;
  workflow_id: string;
  detail: unknown;
}

export interface AuditTrail {
  campaign: string;
  jobs: {
    job_id: string;
    workflow_id: string;
    type: ExecutionType;
    seed: number;
    code_version: string;
    started_at: string;
    status: ExecutionOutcome['status'] | 'running';
  }[];
  rungs: AuditedRung[];
  /** Single experiments and previews, which took part in no step. */
  other_experiments: AuditedTrial[];
  hardware_usage: HardwareUsage | null;
  hardware_jobs: HardwareJob[];
  /** Each recipe that the hardware tier scored, with its counts against each noise model. */
  hardware_results: ({ experiment_id: string } & HardwareProvenance)[];
  steering: SteeringAction[];
  warnings: string[];
  runs: { workflow_id: string; run_id: string; event_count: number }[];
}

function auditedTrial(experiment_id: string, trials: Map<string, RecordedTrial>): AuditedTrial {
  // A step can outlive the history that held its incumbent.
  const trial = trials.get(experiment_id);
  const { mutation = 'its history is lost', origin = 'unknown', cheap, expensive } = trial ?? {};
  const scores = { score: cheap?.score ?? null, expensive_score: expensive?.score ?? null };
  return { experiment_id, mutation, origin, ...scores, noiseless: trial !== undefined && isNoiseless(trial) };
}

/** What a person or an agent did in this event. Messages between an execution's own workflows are not steering. */
function actionIn(event: HistoryEvent): { action: string; by?: string | null; detail?: unknown } | null {
  const started = event.workflowExecutionStartedEventAttributes;
  if (started)
    return started.parentWorkflowExecution || started.continuedExecutionRunId
      ? null
      : { action: 'start', by: started.identity };
  const signal = event.workflowExecutionSignaledEventAttributes;
  if (signal)
    return signal.externalWorkflowExecution
      ? null
      : { action: signal.signalName!, by: signal.identity, detail: firstValue(signal.input) };
  const update = event.workflowExecutionUpdateAcceptedEventAttributes?.acceptedRequest;
  if (update) return { action: update.input!.name!, by: update.meta?.identity, detail: firstValue(update.input?.args) };
  const cancel = event.workflowExecutionCancelRequestedEventAttributes;
  if (cancel) return cancel.externalWorkflowExecution ? null : { action: 'cancel', by: cancel.identity };
  const terminated = event.workflowExecutionTerminatedEventAttributes;
  return terminated ? { action: 'terminate', by: terminated.identity, detail: terminated.reason } : null;
}

function steeringActions({ runs }: CampaignHistories): SteeringAction[] {
  const steering = runs.flatMap(({ workflow_id, history }) =>
    history.events!.flatMap((event) => {
      const act = actionIn(event);
      return act
        ? { at: timeOf(event), action: act.action, by: act.by || 'unknown', workflow_id, detail: act.detail ?? null }
        : [];
    }),
  );
  return steering.sort((a, b) => a.at.localeCompare(b.at));
}

function auditedStep(step: StepRecord, at: string, trials: Map<string, RecordedTrial>): AuditedStep {
  const { step_index, winner_id, winning_margin, distilled_lesson, expensive_tier_result } = step;
  const challengers = challengersOf(step).map((id) => ({
    ...auditedTrial(id, trials),
    verdict: step.verdicts[id] ?? '',
  }));
  const incumbent = auditedTrial(step.incumbent_before_id, trials);
  return { step_index, at, incumbent, challengers, winner_id, winning_margin, expensive_tier_result, distilled_lesson };
}

export function buildAuditTrail(record: CampaignHistories): AuditTrail {
  const executions = new Map<string, AuditTrail['jobs'][number]>();
  const rungs = new Map<number, Omit<AuditedRung, 'start'> & { start_id: string }>();
  const trials = new Map<string, RecordedTrial>();
  const hardware = new Map<string, HardwareJob>();
  const warnings = new Set<string>();
  for (const { at, events } of record.recordings) {
    for (const event of events) {
      if (event.type === 'job_started') {
        const { job_id, workflow_id, type, seed, code_version } = event.job;
        executions.set(job_id, { job_id, workflow_id, type, seed, code_version, started_at: at, status: 'running' });
      } else if (event.type === 'job_ended') {
        const execution = executions.get(event.job_id);
        if (execution) execution.status = event.outcome.status;
      } else if (event.type === 'rung_opened') {
        const { rung, name } = event.plan.config;
        rungs.set(rung, {
          rung,
          name,
          start_id: event.progress.incumbent_id,
          steps: [],
          winner_id: null,
          ended_by: null,
        });
      } else if (event.type === 'trials_evaluated') {
        for (const trial of event.trials) trials.set(trial.experiment_id, trial);
      } else if (event.type === 'step_decided') {
        // A step that a termination cut short may have been taken again.
        const rung = rungs.get(event.step.rung);
        if (rung?.steps.at(-1)?.step_index === event.step.step_index) rung.steps.pop();
        rung?.steps.push(auditedStep(event.step, at, trials));
      } else if (event.type === 'rung_finished') {
        const { rung, winner, ended_by } = event.result;
        Object.assign(rungs.get(rung) ?? {}, { winner_id: winner.experiment_id, ended_by });
      } else if (event.type === 'hardware_job') {
        hardware.set(event.job.tag, event.job);
      } else if (event.type === 'warning') {
        warnings.add(event.text);
      }
    }
  }
  return {
    campaign: record.campaign,
    jobs: [...executions.values()],
    rungs: [...rungs.values()].map(({ start_id, ...rung }) => ({ ...rung, start: auditedTrial(start_id, trials) })),
    other_experiments: [...trials.values()]
      .filter(({ position }) => position === null)
      .map(({ experiment_id }) => auditedTrial(experiment_id, trials)),
    hardware_usage: usageOf([...hardware.values()]),
    hardware_jobs: [...hardware.values()],
    hardware_results: [...trials.values()].flatMap(({ experiment_id, expensive }) => {
      const run = (expensive as Partial<HardwareScore> | null)?.run;
      return run ? { experiment_id, ...run } : [];
    }),
    steering: steeringActions(record),
    warnings: [...warnings],
    runs: record.runs.map(({ workflow_id, run_id, history }) => ({
      workflow_id,
      run_id,
      event_count: history.events!.length,
    })),
  };
}
