import { LRUCache } from 'lru-cache';
import type { Proposal } from '../campaign/proposal.js';
import type { RungPlan, RungProgress } from '../campaign/rung.js';
import { describeMutation } from '../config/recipe.js';
import type { DeviceLookup } from '../devices/device.js';
import { type Recipe, fingerprintOf } from '../experiment/recipe.js';
import { runStrategies } from '../ratchet/strategies/index.js';
import type { Candidate, Trial } from '../ratchet/trial.js';
import { readTrialRange } from '../store/queries.js';
import type { Resources } from './resources.js';
import { mayRun, ownStart, standInsFor } from './starting-recipe.js';

/** Keeps a round's result within a payload. Those left out stay untried. */
const MAX_INFEASIBLE_A_ROUND = 200;

/** One round of a step. Another follows when some of its challengers prove infeasible. */
export interface Round {
  plan_hash: string;
  progress: RungProgress;
  /** The last of the rung's trials, which may not be in the database yet. */
  unrecorded: Trial[];
  /** How many challengers the search still owes this step. */
  count: number;
  /** From people or agents, on top of `count`. */
  proposals: Proposal[];
  /** What earlier rounds of this step tried. */
  earlier: Recipe[];
}

export interface Entries {
  candidates: Candidate[];
  warnings: string[];
}

/** Each rung's trials so far, by plan, so that a step reads only the new ones. */
const known = new WeakMap<Resources, LRUCache<string, Trial[]>>();

async function trialsSoFar(resources: Resources, plan: RungPlan, round: Round): Promise<Trial[]> {
  if (!known.has(resources)) known.set(resources, new LRUCache({ max: 8 }));
  const cache = known.get(resources)!;
  const stored = round.progress.trial_count - round.unrecorded.length;
  const had = (cache.get(round.plan_hash) ?? []).slice(0, stored);
  const trials = had.concat(await readTrialRange(resources.database, plan, had.length, stored));
  cache.set(round.plan_hash, trials);
  return trials.concat(round.unrecorded);
}

/** The rung's own starting recipe, which challenges the winner that the rung inherited. */
function homeChallenger(plan: RungPlan, devices: DeviceLookup): Recipe | undefined {
  const { spec } = ownStart(plan);
  return mayRun(plan, devices, spec) ? spec : standInsFor(plan, devices, spec).next().value?.spec;
}

/** Chooses a round's challengers: those who were invited, then the strategies' own. */
export async function propose(resources: Resources, round: Round): Promise<Entries> {
  const plan = await resources.blobs.plan(round.plan_hash);
  const devices = await resources.blobs.devices(plan.calibrations);
  const recorded = await trialsSoFar(resources, plan, round);
  const incumbent = recorded.findLast(({ experiment_id }) => experiment_id === round.progress.incumbent_id)!;
  const step = round.progress.step + 1;
  /** Stands for a recipe that is taken but not recorded yet. */
  const reserved = (spec: Recipe): Trial => ({
    ...incumbent,
    experiment_id: '',
    step,
    spec,
    cheap: null,
    expensive: null,
  });
  const trials = recorded.concat(round.earlier.map(reserved));

  const invited: Candidate[] = [];
  const invite = (spec: Recipe, origin: string): boolean => {
    const fingerprint = fingerprintOf(spec);
    if (trials.some((trial) => fingerprintOf(trial.spec) === fingerprint)) return false;
    invited.push({ spec, mutation: describeMutation(incumbent.spec, spec), origin });
    trials.push(reserved(spec));
    return true;
  };
  const warnings = round.proposals
    .filter(({ changes }) => !invite({ ...incumbent.spec, ...changes }, 'proposed'))
    .map(
      ({ changes }) =>
        `Rung ${incumbent.rung}, step ${step}: the proposal ${JSON.stringify(changes)} was already tried.`,
    );
  const home = plan.propagated && step === 1 && round.count > 0 ? homeChallenger(plan, devices) : undefined;
  const count = round.count - Number(home !== undefined && invite(home, 'start'));

  const canRun = (recipe: Recipe): boolean => mayRun(plan, devices, recipe);
  const { config, dimensions, rules, seed } = plan;
  const chosen =
    count > 0 ? runStrategies({ config, dimensions, incumbent, trials, rules, count, seed, step, canRun }) : [];
  let infeasible = 0;
  const kept = chosen.filter(({ spec }) => canRun(spec) || ++infeasible <= MAX_INFEASIBLE_A_ROUND);
  return { candidates: [...invited, ...kept], warnings };
}
