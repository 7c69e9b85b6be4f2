// The hardware tier of a step, and of a single experiment.
import type { Finalists } from '../../activities/hardware/finalists.js';
import type { SingleTrial } from '../../activities/rung.js';
import { warningEvents } from '../../campaign/events.js';
import type { Execution } from '../../campaign/execution.js';
import { type HardwareScore, hardwareBackendOf, usesHardware } from '../../campaign/hardware/jobs.js';
import type { Incumbent, RecordedTrial } from '../../campaign/rung.js';
import { hashOf } from '../../common/hash.js';
import { isLiveDevice } from '../../devices/shipped.js';
import type { HardwareResults } from '../../ratchet/rung/loop.js';
import { promote } from '../../ratchet/rung/verdict.js';
import { type HardwareProvenance, type Trial, isScored } from '../../ratchet/trial.js';
import { callActivity, record } from '../calls.js';
import type { Controls } from '../controls.js';
import { runBatch } from './run-batch.js';

interface FinalistScores {
  /** By experiment id, as are the failures. */
  scores: Record<string, HardwareScore>;
  failures: Record<string, string>;
}

const finalistOf = ({ experiment_id, spec }: Trial): Finalists['rivals'][number] => ({ experiment_id, spec });

async function runFinalists(
  execution: Execution,
  controls: Controls,
  purpose: string,
  reference: Trial | null,
  rivals: Trial[],
): Promise<FinalistScores> {
  const finalists = { purpose, reference: reference && finalistOf(reference), rivals: rivals.map(finalistOf) };
  const {
    jobs,
    failures,
    warnings = [],
  } = await callActivity('prepareFinalists', "Compile for today's calibration", execution, finalists);
  await record(execution.campaign, 'Record what the calibration changed', warningEvents(warnings));
  if (jobs.length === 0) return { scores: {}, failures };
  const { jobs: ended, failure } = await runBatch(execution, controls, jobs);
  if (failure === null)
    return { scores: await callActivity('scoreFinalists', 'Score the counts', execution.configs[0], ended), failures };
  for (const { experiment_id } of reference ? [reference, ...rivals] : rivals) failures[experiment_id] ??= failure;
  return { scores: {}, failures };
}

/** Runs a step's promoted challengers, and the incumbent where asked. With the tier off it does nothing. */
export async function confirmStep(
  execution: Execution,
  controls: Controls,
  step: number,
  incumbent: Incumbent,
  challengers: RecordedTrial[],
): Promise<HardwareResults<RecordedTrial>> {
  const [config] = execution.configs;
  const policy = config.tier_policy;
  if (!usesHardware(execution, config)) return { incumbent, challengers, hardware: null };
  const promoted = promote(policy, incumbent, challengers);
  if (promoted.length === 0) return { incumbent, challengers, hardware: { note: null, failures: {} } };

  const rivals = promoted.slice(0, policy.hardware_budget || promoted.length);
  const reference = policy.confirm_incumbent_on_hardware ? incumbent : null;
  const { scores, failures } = await runFinalists(
    execution,
    controls,
    `rung ${config.rung}, step ${step}`,
    reference,
    rivals,
  );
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
    challengers: challengers.map(scored),
    hardware: { note, failures },
  };
}

/** What --hardware adds to an experiment's result: where it ran, or why it did not. */
export interface SingleHardwareOutcome {
  hardware_run?: HardwareProvenance;
  hardware_failure?: string;
}

/** Runs a single recipe and records it again with its score. With the tier off it does nothing. */
export async function confirmSingleRecipe(
  execution: Execution,
  controls: Controls,
  { plan_hash, trial }: SingleTrial,
): Promise<SingleHardwareOutcome & { trial: RecordedTrial }> {
  if (!execution.hardware || !isScored(trial)) return { trial };
  controls.listenForStop();
  // Not by the trial's id, which changes with the code version: a restart after an upgrade must find the same batch.
  const id = `experiment ${hashOf(execution.workflow_id).slice(0, 8)}`;
  const { scores, failures } = await runFinalists(execution, controls, id, null, [{ ...trial, experiment_id: id }]);
  if (id in failures) return { trial, hardware_failure: failures[id] };
  const confirmed = { ...trial, expensive: scores[id] };
  await record(execution.campaign, 'Record the hardware score', [
    { type: 'trials_evaluated', plan_hash, trials: [confirmed] },
  ]);
  return { trial: confirmed, hardware_run: scores[id].run };
}
