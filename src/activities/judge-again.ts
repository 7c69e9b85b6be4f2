// After an upgrade, brings the results that are about to be compared under this worker's code version.
import { findDisagreement } from '../campaign/agreement.js';
import { type CampaignEvent, warningEvents } from '../campaign/events.js';
import type { FrozenPlan, Incumbent, JudgedAgain, RecordedTrial } from '../campaign/rung.js';
import { InfeasibleError } from '../common/errors.js';
import { formatNumber } from '../common/format.js';
import { codeVersion } from '../config/files/package.js';
import { isScored } from '../ratchet/trial.js';
import { evaluateCandidates } from './evaluate.js';
import type { Resources } from './resources.js';

/** Trials evaluated side by side, which bounds the memory that a large rung takes. */
const AT_ONCE = 64;

async function judgeTrial(resources: Resources, plan: FrozenPlan, trial: RecordedTrial): Promise<RecordedTrial> {
  if (trial.code_version === codeVersion()) return trial;
  const { spec, mutation, origin, duplicate_of } = trial;
  const [fresh] = await evaluateCandidates(resources, plan, [{ spec, mutation, origin }], trial);
  const { cheap, infeasible_reason, circuit_hash, evaluations, code_version } = fresh;
  const isDuplicate = cheap !== null && circuit_hash === trial.circuit_hash;
  const judged = { cheap, infeasible_reason, circuit_hash, evaluations, code_version };
  return { ...trial, ...judged, duplicate_of: isDuplicate ? duplicate_of : undefined };
}

/** The same trials, each with its simulated result under this code version. */
export async function judgeTrials(
  resources: Resources,
  plan: FrozenPlan,
  trials: readonly RecordedTrial[],
): Promise<RecordedTrial[]> {
  const judged: RecordedTrial[] = [];
  for (let start = 0; start < trials.length; start += AT_ONCE) {
    const some = trials.slice(start, start + AT_ONCE);
    judged.push(...(await Promise.all(some.map((trial) => judgeTrial(resources, plan, trial)))));
  }
  return judged;
}

/** An incumbent under this code version, with its hardware counts scored again too. */
export async function judgeIncumbent(resources: Resources, plan: FrozenPlan, before: Incumbent): Promise<Incumbent> {
  const judged = await judgeTrial(resources, plan, before);
  if (!isScored(judged)) {
    throw new InfeasibleError(
      `Under code version ${codeVersion()} the incumbent ${before.experiment_id} cannot run: ${judged.infeasible_reason}. Resume with ${before.code_version}, or start another campaign.`,
    );
  }
  if (judged === before || before.expensive === null) return judged;
  const { rescoreOnHardware } = await import('./hardware/finalists.js');
  const rescored = (await rescoreOnHardware(resources, plan, before)).at(-1);
  return { ...judged, expensive: rescored ? { ...rescored, run: before.expensive.run } : null };
}

function describeJudgement({ rung, experiment_id, before, after }: JudgedAgain, isChanged: boolean): string {
  const outcome = isChanged
    ? `it scores ${formatNumber(after.score)}, where ${before.code_version} gave ${formatNumber(before.score)}`
    : `it agrees with ${before.code_version}`;
  return `Rung ${rung}: the incumbent ${experiment_id} was judged again under code version ${after.code_version}, and ${outcome}.`;
}

export interface JudgedStep {
  code_version: string;
  /** Null if its results are those on record. */
  changed_incumbent: Incumbent | null;
  challengers: RecordedTrial[];
  events: CampaignEvent[];
}

/** The `judgeAgain` activity. */
export async function judgeStepAgain(
  resources: Resources,
  planHash: string,
  step: number,
  incumbent: Incumbent,
  challengers: RecordedTrial[],
): Promise<JudgedStep> {
  const plan = await resources.blobs.plan(planHash);
  const judged = await judgeIncumbent(resources, plan, incumbent);
  const results = ({ cheap, expensive }: Incumbent): object => ({ cheap, expensive });
  const isChanged = findDisagreement(results(incumbent), results(judged), false) !== undefined;
  const [before, after] = [incumbent, judged].map(({ code_version, cheap }) => ({ code_version, score: cheap.score }));
  const judgement = { rung: incumbent.rung, step, experiment_id: incumbent.experiment_id, before, after };
  const events: CampaignEvent[] = [
    { type: 'judged_again', judgement },
    ...warningEvents([describeJudgement(judgement, isChanged)]),
  ];
  return {
    code_version: codeVersion(),
    changed_incumbent: isChanged ? judged : null,
    challengers: await judgeTrials(resources, plan, challengers),
    events: judged === incumbent ? [] : events,
  };
}
