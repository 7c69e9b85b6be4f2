// The workflows that run the rung loop: a whole rung, one step of it, or only that step's challengers.
import { getExternalWorkflowHandle, workflowInfo } from '@temporalio/workflow';
import type { Execution } from '../campaign/execution.js';
import { usesHardware } from '../campaign/hardware/jobs.js';
import type { ChallengerResult } from '../campaign/results.js';
import type { RecordedTrial, RungResult } from '../campaign/rung.js';
import type { RungStatus } from '../campaign/status.js';
import { type Inheritance, NO_INHERITANCE } from '../ratchet/rung/inheritance.js';
import { type RungState, evaluateChallengers, finishStep, runRung } from '../ratchet/rung/loop.js';
import { type StepRecord, isTested } from '../ratchet/trial.js';
import { callActivity, record } from './calls.js';
import type { Controls } from './controls.js';
import { carriedOver, closeToProposals, continueIfLong, startExecution } from './execution.js';
import { type Steering, reportSignal } from './messages.js';
import { runWorkflow } from './restart.js';
import { DurableRung, type SavedRung } from './rung-environment.js';

/** A report costs as much as a quick step, and lengthens the ratchet's history, so both its rate and number are bounded. */
const REPORT_EVERY_MS = 1000;
const MAX_REPORTS = 500;

/** From a ratchet, or from the rung's own earlier run. Histories hold it, so its keys are a stored format. */
export type RungCarryOver = { wishes: Steering } & (
  { job: Execution; inheritance: Inheritance } | { search: SavedRung }
);

/** `proposals_taken` tells a ratchet which proposals to hand to its next rung. */
export type RungOutcome = RungResult & { proposals_taken: number };

/** Gives a function that shows where the rung stands, here and in its ratchet. */
function statusReporter({ execution, config }: DurableRung, controls: Controls): (status: RungStatus) => void {
  const { parent } = workflowInfo();
  let last = { at: -Infinity, step: -Infinity };
  return (status) => {
    controls.setStatus(execution, status);
    const isDue =
      Date.now() - last.at >= REPORT_EVERY_MS && status.step - last.step >= config.step_budget / MAX_REPORTS;
    // A pause or a hardware queue may last for days, so the ratchet must not be behind then.
    if (!parent || !(isDue || controls.state.paused || usesHardware(execution, config))) return;
    last = { at: Date.now(), step: status.step };
    // The rung's work does not wait on this, and a ratchet that has gone takes its rung with it.
    getExternalWorkflowHandle(parent.workflowId)
      .signal(reportSignal, { standing: status, taken: controls.lastProposalTaken, job_id: execution.job_id })
      .catch(() => {});
  };
}

async function openOrRestore(
  input: unknown,
  carried: RungCarryOver | undefined,
  controls: Controls,
): Promise<[DurableRung, RungState<RecordedTrial>]> {
  if (!carried) return DurableRung.open(await startExecution('rung', input, controls), NO_INHERITANCE, controls);
  if (!('search' in carried)) return DurableRung.open(carried.job, carried.inheritance, controls);
  const { job: execution, plan_hash, ...state } = carried.search;
  return [new DurableRung(execution, plan_hash, controls), state];
}

async function takeSteps(input: unknown, controls: Controls): Promise<RungOutcome> {
  const carried = carriedOver<RungCarryOver>(input);
  controls.listen();
  const [environment, start] = await openOrRestore(input, carried, controls);
  const { execution } = environment;
  const report = statusReporter(environment, controls);

  const { progress, incumbent, ended_by } = await runRung(environment, start, {
    async beforeStep(state) {
      report(environment.statusAt(state));
      await controls.whilePaused();
      return controls.state.stopping ? 'stop' : environment.takeProposals();
    },
    afterStep: (state) =>
      continueIfLong(execution, async (): Promise<RungCarryOver> => ({
        search: await environment.save(state),
        wishes: controls.state,
      })),
  });

  const proposals_taken = controls.lastProposalTaken;
  if (workflowInfo().parent) controls.end();
  else await closeToProposals(execution, controls);
  await environment.flush();
  const analysed = await environment.analyseInParts(incumbent);
  const ending = { plan_hash: environment.planHash, progress, ended_by, analysed };
  const { result, effects } = await callActivity('writeLesson', 'Extract the lesson', ending);
  await record(execution.campaign, `Record the lesson; ${progress.incumbent_id} wins`, [
    { type: 'rung_finished', result, effects },
  ]);
  return { ...result, proposals_taken };
}

async function takeOneStep(input: unknown, controls: Controls): Promise<StepRecord> {
  controls.listen();
  const execution = await startExecution('step', input, controls);
  const [environment, state] = await DurableRung.open(execution, NO_INHERITANCE, controls);
  controls.setStatus(execution, environment.statusAt(state));
  await controls.whilePaused();
  const wanted = environment.config.search_space.max_challengers_per_step;
  const evaluated = await evaluateChallengers(environment, state, wanted, environment.takeProposals());
  const decided = await finishStep(environment, state, evaluated);
  await environment.flush();
  controls.setStatus(execution, environment.statusAt(decided.state));
  await closeToProposals(execution, controls);
  return decided.step;
}

async function previewStep(input: unknown, controls: Controls): Promise<ChallengerResult[]> {
  const execution = await startExecution('challengerSet', input, controls);
  const [environment, state] = await DurableRung.open(execution, NO_INHERITANCE, controls);
  await environment.flush();
  controls.setStatus(execution, environment.statusAt(state));
  const evaluated = await evaluateChallengers(
    environment,
    state,
    environment.config.search_space.max_challengers_per_step,
  );
  await environment.recordPreview(evaluated);
  controls.end();
  return evaluated.challengers
    .filter(isTested)
    .map(({ experiment_id, mutation, cheap, spec }) => ({ experiment_id, mutation, cheap_score: cheap.score, spec }));
}

/** Steps until the budget, the patience or the space is used up, and then writes the lesson. */
export function rung(input: unknown): Promise<RungOutcome> {
  return runWorkflow('rung', input, (controls) => takeSteps(input, controls));
}

/** The rung that `qratchet discover` runs. Its input is that command's options, which its first activity reads. */
export function discover(input: unknown): Promise<RungOutcome> {
  return rung(input);
}

/** One step from the campaign's incumbent. */
export function step(input: unknown): Promise<StepRecord> {
  return runWorkflow('step', input, (controls) => takeOneStep(input, controls));
}

/** A preview of the next step's challengers. It decides nothing, and leaves them for that step to judge. */
export function challengerSet(input: unknown): Promise<ChallengerResult[]> {
  return runWorkflow('challengerSet', input, (controls) => previewStep(input, controls));
}
