// Who challenged whom, why each won or lost, and who steered: from the histories alone.
import type { ExecutionOutcome, ExecutionType } from '../../campaign/execution.js';
import { type HardwareJob, type HardwareScore, type HardwareUsage, usageOf } from '../../campaign/hardware/jobs.js';
import { type JudgedAgain, type RecordedTrial, type RungResult, isNoiseless } from '../../campaign/rung.js';
import { type HardwareProvenance, type StepRecord, challengersOf } from '../../ratchet/trial.js';
import type { CampaignHistories } from './histories.js';
import { type SteeringAction, steeringActions } from './steering.js';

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
  /** The incumbents that were judged again after an upgrade. */
  judged_again: JudgedAgain[];
  steering: SteeringAction[];
  warnings: string[];
  runs: { workflow_id: string; run_id: string; event_count: number }[];
  /** Runs whose history is gone. What they recorded is told from the database's rows. */
  lost_runs: { workflow_id: string; run_id: string }[];
}

function auditedTrial(experiment_id: string, trials: Map<string, RecordedTrial>): AuditedTrial {
  // A step can outlive the history that held its incumbent.
  const trial = trials.get(experiment_id);
  const { mutation = 'its history is lost', origin = 'unknown', cheap, expensive } = trial ?? {};
  const scores = { score: cheap?.score ?? null, expensive_score: expensive?.score ?? null };
  return { experiment_id, mutation, origin, ...scores, noiseless: trial !== undefined && isNoiseless(trial) };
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
  const judged = new Map<string, JudgedAgain>();
  const firstJudged = new Map<string, RecordedTrial>();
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
        for (const trial of event.trials) {
          trials.set(trial.experiment_id, trial);
          // A starting recipe is told with the score that its first challengers met, not that of a later version.
          const isSameJudge = (firstJudged.get(trial.experiment_id) ?? trial).code_version === trial.code_version;
          if (isSameJudge) firstJudged.set(trial.experiment_id, trial);
        }
      } else if (event.type === 'step_decided') {
        // Under 0.1.0 a termination or a reset could have steps taken again. The last timeline is told.
        const rung = rungs.get(event.step.rung);
        while (rung && (rung.steps.at(-1)?.step_index ?? 0) >= event.step.step_index) rung.steps.pop();
        rung?.steps.push(auditedStep(event.step, at, trials));
      } else if (event.type === 'rung_finished') {
        const { rung, winner, ended_by } = event.result;
        Object.assign(rungs.get(rung) ?? {}, { winner_id: winner.experiment_id, ended_by });
      } else if (event.type === 'hardware_job') {
        hardware.set(event.job.tag, event.job);
      } else if (event.type === 'judged_again') {
        const key = `${event.judgement.experiment_id} ${event.judgement.after.code_version}`;
        if (!judged.has(key)) judged.set(key, event.judgement);
      } else if (event.type === 'warning') {
        warnings.add(event.text);
      }
    }
  }
  return {
    campaign: record.campaign,
    jobs: [...executions.values()],
    rungs: [...rungs.values()].map(({ start_id, ...rung }) => ({
      ...rung,
      start: auditedTrial(start_id, firstJudged),
    })),
    other_experiments: [...trials.values()]
      .filter(({ position }) => position === null)
      .map(({ experiment_id }) => auditedTrial(experiment_id, trials)),
    hardware_usage: usageOf([...hardware.values()]),
    hardware_jobs: [...hardware.values()],
    hardware_results: [...trials.values()].flatMap(({ experiment_id, expensive }) => {
      const run = (expensive as Partial<HardwareScore> | null)?.run;
      return run ? { experiment_id, ...run } : [];
    }),
    judged_again: [...judged.values()],
    steering: steeringActions(record),
    warnings: [...warnings],
    runs: record.runs.map(({ workflow_id, run_id, history }) => ({
      workflow_id,
      run_id,
      event_count: history.events!.length,
    })),
    lost_runs: record.lost.map(({ workflow_id, run_id }) => ({ workflow_id, run_id })),
  };
}
