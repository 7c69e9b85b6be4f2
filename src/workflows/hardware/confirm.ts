// The hardware tier of a step, and of a lone experiment.
import type { Final } from '../../activities/hardware/finalists.js';
import type { LoneTrial } from '../../activities/lone-recipe.js';
import { type HardwareScore, hardwareBackendOf, isLiveDevice, usesHardware } from '../../campaign/hardware.js';
import type { Job } from '../../campaign/job.js';
import type { Incumbent, RecordedTrial } from '../../campaign/rung.js';
import { hashOf } from '../../common/hash.js';
import { type HardwareRun, type Trial, isScored } from '../../ratchet/trial.js';
import { type HardwareOutcome, promote } from '../../ratchet/verdict.js';
import { call, record } from '../calls.js';
import type { Helm } from '../helm.js';
import { runBatch } from './run-batch.js';

interface Measured {
  /** By experiment id, as are the failures. */
  scores: Record<string, HardwareScore>;
  failures: Record<string, string>;
}

const finalistOf = ({ experiment_id, spec }: Trial): Final['rivals'][number] => ({ experiment_id, spec });

async function measure(
  job: Job,
  helm: Helm,
  purpose: string,
  reference: Trial | null,
  rivals: Trial[],
): Promise<Measured> {
  const final = { purpose, reference: reference && finalistOf(reference), rivals: rivals.map(finalistOf) };
  const { jobs, failures } = await call('prepareFinalists', "Compile for today's calibration", job, final);
  if (jobs.length === 0) return { scores: {}, failures };
  const { jobs: ended, failure } = await runBatch(job, helm, jobs);
  if (failure === null)
    return { scores: await call('scoreFinalists', 'Score the counts', job.configs[0], ended), failures };
  for (const { experiment_id } of reference ? [reference, ...rivals] : rivals) failures[experiment_id] ??= failure;
  return { scores: {}, failures };
}

export interface Confirmation {
  /** The same object as before, unless it has a new hardware result. */
  incumbent: Incumbent;
  trials: RecordedTrial[];
  hardware: HardwareOutcome | null;
}

/** Runs a step's promoted challengers, and the incumbent where asked. With the tier off it does nothing. */
export async function confirmStep(
  job: Job,
  helm: Helm,
  step: number,
  incumbent: Incumbent,
  trials: RecordedTrial[],
): Promise<Confirmation> {
  const [config] = job.configs;
  const policy = config.tier_policy;
  if (!usesHardware(job, config)) return { incumbent, trials, hardware: null };
  const promoted = promote(policy, incumbent, trials);
  if (promoted.length === 0) return { incumbent, trials, hardware: { note: null, failures: {} } };

  const rivals = promoted.slice(0, policy.hardware_budget || promoted.length);
  const reference = policy.confirm_incumbent_on_hardware ? incumbent : null;
  const { scores, failures } = await measure(job, helm, `rung ${config.rung}, step ${step}`, reference, rivals);
  for (const { experiment_id } of promoted.slice(rivals.length)) {
    failures[experiment_id] = `not sent, as hardware_budget is ${policy.hardware_budget}`;
  }
  const scored = <T extends Trial>(trial: T): T =>
    trial.experiment_id in scores ? { ...trial, expensive: scores[trial.experiment_id] } : trial;
  const sent = reference ? [reference, ...rivals] : rivals;
  const backends = [...new Set(sent.map(({ spec }) => hardwareBackendOf(config, spec)))];
  const note = backends
    .map((name) => (isLiveDevice(name) ? `Device ${name}` : `Simulated rehearsal on ${name}`))
    .join('. ');
  return {
    incumbent: scored(incumbent),
    trials: trials.map(scored),
    hardware: { note, failures },
  };
}

/** What --hardware adds to an experiment's result: where it ran, or why it did not. */
export interface AloneOnHardware {
  hardware_run?: HardwareRun;
  hardware_failure?: string;
}

/** Runs a lone recipe and records it again with its score. With the tier off it does nothing. */
export async function confirmAlone(
  job: Job,
  helm: Helm,
  { plan_hash, trial }: LoneTrial,
): Promise<AloneOnHardware & { trial: RecordedTrial }> {
  if (!job.hardware || !isScored(trial)) return { trial };
  helm.listenForStop();
  // Not by the trial's id, which changes with the code version: a restart after an upgrade must find the same batch.
  const id = `experiment ${hashOf(job.workflow_id).slice(0, 8)}`;
  const { scores, failures } = await measure(job, helm, id, null, [{ ...trial, experiment_id: id }]);
  if (id in failures) return { trial, hardware_failure: failures[id] };
  const confirmed = { ...trial, expensive: scores[id] };
  await record(job.campaign, 'Record the hardware score', [
    { type: 'trials_evaluated', plan_hash, trials: [confirmed] },
  ]);
  return { trial: confirmed, hardware_run: scores[id].run };
}
