// One rung's search, a step at a time. The `rung`, `step` and `challengerSet` workflows all drive it.
import { type CampaignEvent, warningEvents } from '../campaign/events.js';
import type { Execution } from '../campaign/execution.js';
import type { Proposal } from '../campaign/proposal.js';
import type { Incumbent, Inheritance, RecordedTrial, RungProgress } from '../campaign/rung.js';
import type { RungStatus } from '../campaign/status.js';
import { decideStep } from '../ratchet/rung/verdict.js';
import { type Candidate, type StepRecord, isScored } from '../ratchet/trial.js';
import { callActivity, callLocalActivity, record } from './calls.js';
import type { Controls } from './controls.js';
import { confirmStep } from './hardware/confirm.js';

/** Challengers in one `evaluate` activity. A larger step is shared among the workers. */
const BATCH = 32;
/** Bounds a step's history when nearly every recipe proves infeasible. */
const MAX_ROUNDS = 50;

/** All that a rung carries from step to step. The recipes tried are not here: activities read them as needed. */
export interface Search {
  /** Its first config is the rung's. */
  job: Execution;
  plan_hash: string;
  progress: RungProgress;
  incumbent: Incumbent;
  /** The newest trials, whose recording runs beside the next step's evaluations. */
  backlog?: { trials: RecordedTrial[]; written: Promise<void> };
}

export interface Challenge {
  challengers: RecordedTrial[];
  warnings: string[];
}

export const NO_INHERITANCE: Inheritance = { winner: null, rules: [] };

function backlogOf(
  { campaign }: Execution,
  summary: string,
  events: CampaignEvent[],
  trials: RecordedTrial[],
): Search['backlog'] {
  const written = record(campaign, summary, events);
  written.catch(() => {}); // `caughtUp` throws it.
  return { trials, written };
}

/** The search once all of it is on record. Only then can it be handed over, or read from the database. */
export async function caughtUp({ backlog, ...search }: Search): Promise<Search> {
  await backlog?.written;
  return search;
}

export async function openSearch(execution: Execution, inheritance: Inheritance): Promise<Search> {
  const { events, ...opened } = await callActivity('openRung', 'Find the incumbent', execution, inheritance);
  const trials = events.flatMap((event) => (event.type === 'trials_evaluated' ? event.trials : []));
  return {
    job: execution,
    ...opened,
    backlog: backlogOf(execution, `Record the incumbent ${opened.incumbent.experiment_id}`, events, trials),
  };
}

export function standingOf({ job: execution, progress, incumbent }: Search): RungStatus {
  const [{ rung, step_budget }] = execution.configs;
  const { experiment_id, spec, cheap } = incumbent;
  return {
    rung,
    step: progress.step,
    step_budget,
    experiment_count: progress.trial_count,
    incumbent: { experiment_id, score: cheap.score, spec },
  };
}

async function evaluate({ plan_hash, progress }: Search, candidates: Candidate[]): Promise<RecordedTrial[]> {
  const placing = { step: progress.step + 1, role: 'challenger', parent_id: progress.incumbent_id } as const;
  const batches = [];
  for (let start = 0; start < candidates.length; start += BATCH) {
    const batch = candidates.slice(start, start + BATCH);
    batches.push(
      callActivity('evaluate', `Step ${placing.step}: evaluate ${batch.length} challengers`, plan_hash, batch, placing),
    );
  }
  return (await Promise.all(batches)).flat();
}

/** Proposes and evaluates the next step's challengers. Infeasible ones and `proposals` use none of `budget`. */
export async function challenge(search: Search, budget: number, proposals: Proposal[] = []): Promise<Challenge> {
  const { job: execution, plan_hash, progress } = search;
  const challengers: RecordedTrial[] = [];
  const warnings: string[] = [];
  for (let round = 0, count = budget; round < MAX_ROUNDS; round++) {
    const entries = await callLocalActivity('propose', `Step ${progress.step + 1}: propose challengers`, {
      plan_hash,
      progress,
      unrecorded: search.backlog?.trials ?? [],
      count,
      proposals: round === 0 ? proposals : [],
      earlier: challengers.map(({ spec }) => spec),
    });
    warnings.push(...entries.warnings);
    challengers.push(...(await evaluate(search, entries.candidates)));
    count = budget - challengers.filter((trial) => isScored(trial) && trial.origin !== 'proposed').length;
    if (count <= 0 || entries.candidates.length === 0) break;
  }
  const stranger = challengers.find(({ code_version }) => code_version !== execution.code_version);
  if (stranger) {
    warnings.push(
      `The campaign began under code version ${execution.code_version}, but some of its results come from ${stranger.code_version}.`,
    );
  }
  return { challengers, warnings };
}

/** Decides who wins, starts to record the step, and returns the search after it. */
export async function settle(
  search: Search,
  { challengers, warnings }: Challenge,
  controls: Controls,
): Promise<{ search: Search; step: StepRecord }> {
  const { job: execution, plan_hash, progress: before } = await caughtUp(search);
  const [{ rung, tier_policy: policy }] = execution.configs;
  const placed = challengers.map((trial, index) => ({ ...trial, position: before.trial_count + index }));
  const { incumbent, trials, hardware } = await confirmStep(
    execution,
    controls,
    before.step + 1,
    search.incumbent,
    placed,
  );

  const step = decideStep({ policy, rung, step: before.step + 1, incumbent, challengers: trials, hardware });
  const usurper = trials.filter(isScored).find(({ experiment_id }) => experiment_id === step.winner_id);
  const progress = {
    step: step.step_index,
    stale_steps: usurper ? 0 : before.stale_steps + 1,
    trial_count: before.trial_count + trials.length,
    incumbent_id: step.winner_id,
  };
  const events: CampaignEvent[] = [
    { type: 'trials_evaluated', plan_hash, trials: incumbent === search.incumbent ? trials : [incumbent, ...trials] },
    { type: 'step_decided', step, hardware, progress },
    ...warningEvents(warnings),
  ];
  const summary = `Step ${step.step_index}: ${step.winner_id} ${usurper ? 'takes over' : 'stays'}`;
  const backlog = backlogOf(execution, summary, events, trials);
  return { search: { job: execution, plan_hash, progress, incumbent: usurper ?? incumbent, backlog }, step };
}
