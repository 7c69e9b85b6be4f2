// Works on an execution until it ends, shows its progress, and prints its result.
import { join } from 'node:path';
import { type ExecutionType, rungWorkflowId } from '../../campaign/execution.js';
import type { ExperimentResult } from '../../campaign/results.js';
import type { RungResult } from '../../campaign/rung.js';
import { readOpenRuns } from '../../client/annealing.js';
import { type ExecutionHandle, awaitResult } from '../../client/start.js';
import { readSignalledState } from '../../client/status.js';
import { messageOf } from '../../common/errors.js';
import { writeAtomically } from '../../config/files/write.js';
import { recipeCaveats } from '../../ratchet/lessons/caveats.js';
import { homeFolder } from '../../runtime/folders.js';
import { OUTAGE_TIMEOUT_MS, retryOutages } from '../../runtime/services.js';
import { repeat } from '../../runtime/waiting.js';
import type { RunningWorker } from '../../runtime/worker.js';
import { lessonPathIn, writeOriginalStore } from '../../store/exchange/write-original.js';
import { readSteps } from '../../store/queries.js';
import { type OutputOptions, printResult, wantsJson, warn } from '../output.js';
import { type Session, resumeAdvice } from '../session.js';
import { Progress } from './progress.js';
import { renderResult } from './render-results.js';

const POLL_EVERY_MS = 300;
const RUNS_EVERY_MS = 500;
const PING_EVERY_MS = 2000;

export interface FollowOptions extends OutputOptions {
  campaign?: string;
  storeDir?: string;
  /** Takes the result, which is then not printed. */
  onResult?: (result: unknown, session: Session) => unknown;
}

/** Keeps `progress` fresh. `outage` rejects when a server has been away, or the disk full, for too long. */
function monitor(
  session: Session,
  worker: RunningWorker,
  { workflowId, campaign, type }: ExecutionHandle,
  progress: Progress,
  advice: string,
): { outage: Promise<never>; end(): void } {
  let giveUp: (error: Error) => void;
  const outage = new Promise<never>((_, reject) => (giveUp = reject));
  const problems: { database?: string; temporal?: string } = {};
  let wellAt = Date.now();
  // A campaign that has gone quiet may be paused, which only its history shows.
  const ping = async (): Promise<void> => {
    await session.client.workflowService.getSystemInfo({});
    if (progress.isQuiet) progress.showPause((await readSignalledState(session, workflowId).catch(() => null))?.paused);
  };
  const ends = [
    repeat(POLL_EVERY_MS, async () => {
      problems.database = 'PostgreSQL does not answer.';
      problems.database = await progress.update().then(
        () => undefined,
        (error: unknown) => `PostgreSQL cannot be used: ${messageOf(error)}.`,
      );
    }),
    repeat(PING_EVERY_MS, async () => {
      problems.temporal = await session.client.withDeadline(Date.now() + PING_EVERY_MS, ping).then(
        () => undefined,
        () => `Temporal at ${session.servers.temporal.options.address} does not answer.`,
      );
    }),
    repeat(RUNS_EVERY_MS, async () => {
      const read = (rung: number): Promise<number[]> =>
        readOpenRuns(session, type === 'ratchet' ? rungWorkflowId(campaign, rung) : workflowId);
      // The ping tells of a Temporal that does not answer.
      await session.client.withDeadline(Date.now() + PING_EVERY_MS, () => progress.followRuns(read)).catch(() => {});
    }),
    repeat(100, async () => {
      progress.tick();
      const problem = session.problem() ?? worker.outage() ?? problems.temporal ?? problems.database;
      if (!problem) wellAt = Date.now();
      else if (Date.now() - wellAt > OUTAGE_TIMEOUT_MS) giveUp(new Error(`${problem}\n${advice}`));
      else if (Date.now() - wellAt > 3 * PING_EVERY_MS) progress.warn(`${problem} Waiting...`);
    }),
  ];
  // Not awaited: a look at a server that has hung would never end.
  return { outage, end: () => ends.forEach((end) => void end()) };
}

async function workUntilDone(
  session: Session,
  handle: ExecutionHandle,
  progress: Progress,
  advice: string,
): Promise<unknown> {
  if (handle.outcome) return handle.outcome.result;
  const worker = await session.ensureWorker();
  const { outage, end } = monitor(session, worker, handle, progress, advice);
  try {
    return await Promise.race([awaitResult(session, handle), outage, worker.failure]);
  } finally {
    end();
    progress.clear();
  }
}

/** What a command adds to a workflow's result: the campaign, and for a rung its steps and its lesson as a file. */
async function completeResult(
  session: Session,
  { campaign, type }: ExecutionHandle,
  result: unknown,
  storeDir?: string,
): Promise<unknown> {
  if (storeDir) await writeOriginalStore(session.database, campaign, storeDir);
  if (Array.isArray(result)) return result.map((entry: object) => ({ ...entry, campaign }));
  if (type !== 'rung') return { ...(result as object), campaign };
  const { proposals_taken, ...rung } = result as RungResult & { proposals_taken: number };
  const lesson_path = lessonPathIn(storeDir ?? join(homeFolder(), 'lessons', campaign), rung.rung);
  writeAtomically(lesson_path, rung.lesson.narrative);
  const steps = (await readSteps(session.database, campaign, rung.rung)).slice(0, rung.step_count);
  return { ...rung, steps, lesson_path, campaign };
}

/** A terminal shows these beside the result. A program's user sees only standard error. */
function caveatsIn(type: ExecutionType, result: unknown): string[] {
  if (type === 'experiment') {
    const { spec, metrics } = result as ExperimentResult;
    return metrics ? recipeCaveats(spec, metrics).map((text) => `The recipe: ${text}`) : [];
  }
  const rungs = type === 'rung' || type === 'ratchet' ? [result as RungResult].flat() : [];
  return rungs.flatMap(({ rung, summary }) => summary?.caveats.map((text) => `Rung ${rung}'s winner: ${text}`) ?? []);
}

/** Make `progress` before the execution starts, so that it shows every step of it. */
export async function follow(
  session: Session,
  handle: ExecutionHandle,
  progress: Progress,
  options: FollowOptions,
): Promise<void> {
  const verb = handle.outcome ? 'has finished already' : handle.joined ? 'goes on' : 'starts';
  progress.say(`Campaign ${handle.campaign} ${verb}.`);
  for (const text of handle.warnings) progress.warn(text);
  const raw = await workUntilDone(session, handle, progress, resumeAdvice(handle.campaign, options));
  await retryOutages(() => progress.update());
  const result = await retryOutages(() => completeResult(session, handle, raw, options.storeDir));
  if (wantsJson(options)) for (const text of caveatsIn(handle.type, result)) warn(text);
  if (options.onResult) return void (await options.onResult(result, session));
  printResult(options, result, () => renderResult(handle.type, result, options.verbose));
  const reason = handle.type === 'experiment' && (result as ExperimentResult).infeasible_reason;
  if (reason) throw new Error(`The recipe is infeasible: ${reason}`);
  const { hardware_failure } = result as { hardware_failure?: string };
  if (hardware_failure) throw new Error(`There is no hardware score: ${hardware_failure}`);
}

/** A display of what happens in the campaign from now on. */
export async function progressFromNow(
  { database }: Session,
  campaign: string,
  { verbose = false }: OutputOptions,
): Promise<Progress> {
  const progress = new Progress(database, campaign, verbose);
  await retryOutages(() => progress.skipPast());
  return progress;
}
