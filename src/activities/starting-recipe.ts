import type { Incumbent, RecordedTrial, RungPlan } from '../campaign/rung.js';
import { InfeasibleError } from '../common/errors.js';
import type { DeviceLookup } from '../devices/device.js';
import { whyInfeasible, whyNothingRuns } from '../experiment/preparation/feasibility.js';
import type { Recipe } from '../experiment/recipe.js';
import { standIns } from '../ratchet/rung/start.js';
import { transferVariants } from '../ratchet/scores/transfer.js';
import { type Candidate, isScored } from '../ratchet/trial.js';
import { evaluateCandidates } from './evaluate.js';
import type { Resources } from './resources.js';

/** The quick test of a recipe, on every backend that it is scored on. Compiling may still find it infeasible. */
export function mayRun(plan: RungPlan, devices: DeviceLookup, recipe: Recipe): boolean {
  return transferVariants(recipe, plan.backends).every((variant) => whyInfeasible(variant, devices) === null);
}

/** The recipes of the rung's whole space that pass the quick test, the nearest to `recipe` first. */
export function standInsFor(plan: RungPlan, devices: DeviceLookup, recipe: Recipe): Generator<Candidate, void> {
  return standIns(recipe, plan.config.search_space.dimensions, (other) => mayRun(plan, devices, other));
}

/** The transfer backends on which something can run, and a warning for each of the others. */
export function usableBackends(names: string[], devices: DeviceLookup): { backends: string[]; warnings: string[] } {
  const backends = names.filter((name) => whyNothingRuns(devices(name)) === null);
  const warnings = names
    .filter((name) => !backends.includes(name))
    .map((name) => `${name} is left out of the transfer: ${whyNothingRuns(devices(name))}`);
  if (names.length > 0 && backends.length === 0)
    throw new InfeasibleError(`No backend is left. ${warnings.join('; ')}`);
  return { backends, warnings };
}

export interface Start {
  incumbent: Incumbent;
  /** The infeasible recipe that gave way, if one did. */
  passedOver: RecordedTrial | null;
  warnings: string[];
}

export async function assessStart(resources: Resources, plan: RungPlan, candidate: Candidate): Promise<RecordedTrial> {
  return (await evaluateCandidates(resources, plan, [candidate], { step: 0, role: 'incumbent', parent_id: null }))[0];
}

export function ownStart(plan: RungPlan): Candidate {
  return { spec: plan.config.bootstrap_incumbent, mutation: "the rung's starting recipe", origin: 'start' };
}

/** Evaluates the starting recipe. An infeasible one gives way to the nearest that is feasible. */
export async function findStart(resources: Resources, plan: RungPlan): Promise<Start> {
  const inherited = plan.propagated && {
    spec: plan.propagated,
    mutation: "the last rung's winner",
    origin: 'propagated',
  };
  const first = await assessStart(resources, plan, inherited ?? ownStart(plan));
  if (isScored(first)) return { incumbent: first, passedOver: null, warnings: [] };

  const problem = `Rung ${plan.config.rung}'s starting recipe is infeasible (${first.infeasible_reason})`;
  for (const candidate of standInsFor(plan, await resources.blobs.devices(plan.calibrations), first.spec)) {
    const trial = await assessStart(resources, plan, { ...candidate, origin: first.origin });
    if (!isScored(trial)) continue;
    const warning = `${problem}, so it gives way to the nearest feasible one: ${trial.mutation}.`;
    return { incumbent: trial, passedOver: first, warnings: [warning] };
  }
  throw new InfeasibleError(`${problem}, and so is every recipe in its search space.`);
}
