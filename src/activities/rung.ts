import { type CampaignEvent, warningEvents } from '../campaign/events.js';
import type { Execution } from '../campaign/execution.js';
import type { Incumbent, Inheritance, RungPlan, RungProgress } from '../campaign/rung.js';
import { narrowSpace, propagate } from '../ratchet/lessons/narrow.js';
import { isScored } from '../ratchet/trial.js';
import { type StoredRung, findTrial, readRungs } from '../store/queries.js';
import type { Resources } from './resources.js';
import { findStart, usableBackends } from './starting-recipe.js';

export interface OpenedRung {
  plan_hash: string;
  progress: RungProgress;
  incumbent: Incumbent;
  /** What the workflow must record; nothing for a rung that goes on. */
  events: CampaignEvent[];
}

/** Freezes the plan of the job's first config. */
export async function planRung(
  { blobs: frozen }: Resources,
  execution: Execution,
  { winner, rules }: Inheritance,
  transferBackends: string[],
): Promise<{ plan: RungPlan; plan_hash: string; warnings: string[] }> {
  const {
    campaign,
    seed,
    calibrations,
    configs: [config],
  } = execution;
  const { backends, warnings } = usableBackends(transferBackends, await frozen.devices(calibrations));
  const dimensions = narrowSpace(config.search_space.dimensions, rules);
  const plan = {
    campaign,
    seed,
    config,
    calibrations,
    dimensions,
    rules,
    backends,
    propagated: winner && propagate(winner, config),
  };
  const [plan_hash] = await frozen.put([plan]);
  return { plan, plan_hash, warnings };
}

async function goOn({ database }: Resources, { plan, plan_hash, progress }: StoredRung): Promise<OpenedRung> {
  const incumbent = await findTrial(database, plan.campaign, progress.incumbent_id);
  if (incumbent && isScored(incumbent)) return { plan_hash, progress, incumbent, events: [] };
  throw new Error(`The database lacks the incumbent ${progress.incumbent_id}. Run "qratchet rebuild".`);
}

/** Finds where the campaign's rung stands, or evaluates its starting recipe if it is new. */
export async function openRung(
  resources: Resources,
  execution: Execution,
  inheritance: Inheritance,
): Promise<OpenedRung> {
  const [config] = execution.configs;
  const stored = (await readRungs(resources.database, execution.campaign)).find(
    ({ plan }) => plan.config.rung === config.rung,
  );
  if (stored) return goOn(resources, stored);

  const { plan, plan_hash, warnings } = await planRung(resources, execution, inheritance, config.transfer_backends);
  const start = await findStart(resources, plan);
  const passedOver = start.passedOver ? [{ ...start.passedOver, position: 0 }] : [];
  const incumbent = { ...start.incumbent, position: passedOver.length };
  const trials = [...passedOver, incumbent];
  const progress = { step: 0, stale_steps: 0, trial_count: trials.length, incumbent_id: incumbent.experiment_id };
  const events: CampaignEvent[] = [
    { type: 'rung_opened', plan, plan_hash, progress },
    { type: 'trials_evaluated', plan_hash, trials },
    ...warningEvents([...warnings, ...start.warnings]),
  ];
  return { plan_hash, progress, incumbent, events };
}
