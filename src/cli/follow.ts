// Works on a job until it ends, shows its progress, and prints its result.
import { join } from 'node:path';
import type { ExperimentResult } from '../campaign/results.js';
import type { RungResult } from '../campaign/rung.js';
import { messageOf } from '../common/errors.js';
import { writeWhole } from '../files/write.js';
import { type JobHandle, resultOf } from '../runtime/campaigns/start.js';
import { wishedState } from '../runtime/campaigns/status.js';
import { homeFolder } from '../runtime/folders.js';
import { OUTAGE_PATIENCE_MS, patiently } from '../runtime/services.js';
import { repeat } from '../runtime/waiting.js';
import type { RunningWorker } from '../runtime/worker.js';
import { lessonPathIn, writeOriginalStore } from '../store/exchange/write-original.js';
import { stepsOf } from '../store/queries.js';
import { howToGoOn } from './interrupted.js';
import { type OutputOptions, printResult } from './output.js';
import { Progress } from './progress.js';
import { renderResult } from './render/results.js';
import type { Session } from './session.js';

const LOOK_EVERY_MS = 300;
const PING_EVERY_MS = 2000;

export interface FollowOptions extends OutputOptions {
  campaign?: string;
  storeDir?: string;
  /** Takes the result, which is then not printed. */
  deliver?: (result: unknown, session: Session) => unknown;
}

/** Keeps `progress` fresh. `trouble` rejects when a server has been away, or the disk full, for too long. */
function watchOver(
  session: Session,
  worker: RunningWorker,
  { workflowId }: JobHandle,
  progress: Progress,
  advice: string,
): { trouble: Promise<never>; end(): void } {
  let giveUp: (error: Error) => void;
  const trouble = new Promise<never>((_, reject) => (giveUp = reject));
  const faults: { database?: string; temporal?: string } = {};
  let wellAt = Date.now();
  // A campaign that has gone quiet may be paused, which only its history shows.
  const ping = async (): Promise<void> => {
    await session.client.workflowService.getSystemInfo({});
    if (progress.isQuiet) progress.showPause((await wishedState(session, workflowId).catch(() => null))?.paused);
  };
  const ends = [
    repeat(LOOK_EVERY_MS, async () => {
      faults.database = 'PostgreSQL does not answer.';
      faults.database = await progress.update().then(
        () => undefined,
        (error: unknown) => `PostgreSQL cannot be used: ${messageOf(error)}.`,
      );
    }),
    repeat(PING_EVERY_MS, async () => {
      faults.temporal = await session.client.withDeadline(Date.now() + PING_EVERY_MS, ping).then(
        () => undefined,
        () => `Temporal at ${session.servers.temporal.options.address} does not answer.`,
      );
    }),
    repeat(100, async () => {
      progress.tick();
      const fault = session.fault() ?? worker.outage() ?? faults.temporal ?? faults.database;
      if (!fault) wellAt = Date.now();
      else if (Date.now() - wellAt > OUTAGE_PATIENCE_MS) giveUp(new Error(`${fault}\n${advice}`));
      else if (Date.now() - wellAt > 3 * PING_EVERY_MS) progress.warn(`${fault} Waiting...`);
    }),
  ];
  // Not awaited: a look at a server that has hung would never end.
  return { trouble, end: () => ends.forEach((end) => void end()) };
}

async function awaitResult(session: Session, handle: JobHandle, progress: Progress, advice: string): Promise<unknown> {
  if (handle.outcome) return handle.outcome.result;
  const worker = await session.work();
  const { trouble, end } = watchOver(session, worker, handle, progress, advice);
  try {
    return await Promise.race([resultOf(session, handle), trouble, worker.failure]);
  } finally {
    end();
    progress.clear();
  }
}

/** What a command adds to a workflow's result: the campaign, and for a rung its steps and its lesson as a file. */
async function completed(
  session: Session,
  { campaign, type }: JobHandle,
  result: unknown,
  storeDir?: string,
): Promise<unknown> {
  if (storeDir) await writeOriginalStore(session.database, campaign, storeDir);
  if (Array.isArray(result)) return result.map((entry: object) => ({ ...entry, campaign }));
  if (type !== 'rung') return { ...(result as object), campaign };
  const { proposals_taken, ...rung } = result as RungResult & { proposals_taken: number };
  const lesson_path = lessonPathIn(storeDir ?? join(homeFolder(), 'lessons', campaign), rung.rung);
  writeWhole(lesson_path, rung.lesson.narrative);
  const steps = (await stepsOf(session.database, campaign, rung.rung)).slice(0, rung.step_count);
  return { ...rung, steps, lesson_path, campaign };
}

/** `progress` should have skipped the past before the job was started. */
export async function follow(
  session: Session,
  handle: JobHandle,
  progress: Progress,
  options: FollowOptions,
): Promise<void> {
  const verb = handle.outcome ? 'has finished already' : handle.joined ? 'goes on' : 'starts';
  progress.say(`Campaign ${handle.campaign} ${verb}.`);
  for (const text of handle.warnings) progress.warn(text);
  const raw = await awaitResult(session, handle, progress, howToGoOn(handle.campaign, options));
  await patiently(() => progress.update());
  const result = await patiently(() => completed(session, handle, raw, options.storeDir));
  if (options.deliver) return void (await options.deliver(result, session));
  printResult(options, result, () => renderResult(handle.type, result));
  const reason = handle.type === 'experiment' && (result as ExperimentResult).infeasible_reason;
  if (reason) throw new Error(`The recipe is infeasible: ${reason}`);
  const { hardware_failure } = result as { hardware_failure?: string };
  if (hardware_failure) throw new Error(`There is no hardware score: ${hardware_failure}`);
}

/** A display of what happens in the campaign from now on. */
export async function progressFromNow({ database }: Session, campaign: string): Promise<Progress> {
  const progress = new Progress(database, campaign);
  await patiently(() => progress.skipPast());
  return progress;
}
