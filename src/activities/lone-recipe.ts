// One recipe outside any search: an experiment or a transfer.
import { type CampaignEvent, warningEvents } from '../campaign/events.js';
import type { Execution } from '../campaign/execution.js';
import type { RecordedTrial } from '../campaign/rung.js';
import { hashOf } from '../common/hash.js';
import { type TransferSummary, summariseTransfer } from '../ratchet/scores/transfer.js';
import type { Resources } from './resources.js';
import { planRung } from './rung.js';
import { assessStart, findStart, ownStart } from './starting-recipe.js';

export interface SingleTrial {
  plan_hash: string;
  trial: RecordedTrial;
  /** Null unless the job is a transfer and the recipe runs on all its backends. */
  transfer: TransferSummary | null;
  events: CampaignEvent[];
}

/** A config's own recipe gives way when it is infeasible; one that the user set is run as it is. */
export async function evaluateAlone(resources: Resources, execution: Execution): Promise<SingleTrial> {
  const { plan, plan_hash, warnings } = await planRung(
    resources,
    execution,
    { winner: null, rules: [] },
    execution.backends,
  );
  const start = execution.customised || execution.type === 'transfer' ? null : await findStart(resources, plan);
  const found = start?.incumbent ?? (await assessStart(resources, plan, ownStart(plan)));
  // Named by its config too, since one campaign may score the same recipe under several.
  const trial = {
    ...found,
    experiment_id: `r${found.rung}-${execution.type}-${hashOf([found.evaluations, plan.config]).slice(0, 12)}`,
  };
  const scores = trial.cheap?.per_backend_scores;
  const events: CampaignEvent[] = [
    { type: 'trials_evaluated', plan_hash, trials: [trial] },
    ...warningEvents([...warnings, ...(start?.warnings ?? [])]),
  ];
  return { plan_hash, trial, transfer: scores ? summariseTransfer(trial.spec, scores) : null, events };
}
