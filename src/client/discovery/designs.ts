// A discovery is one exhaustive rung over the generated designs, which starts from the original's recipe.
import { type RecordedTrial, type RungResult, type Winner, winnerOf } from '../../campaign/rung.js';
import { InputError } from '../../common/errors.js';
import { loadDevice } from '../../config/files/devices.js';
import { loadShippedConfig } from '../../config/files/rung-files.js';
import { parseSets } from '../../config/recipe.js';
import { parseRungConfig } from '../../config/rung.js';
import { canonicalDeviceName, isLiveDevice } from '../../devices/shipped.js';
import { whyNothingRuns } from '../../experiment/preparation/feasibility.js';
import type { GeneratedDesigns, Protocol } from '../../experiment/protocol.js';
import type { Recipe } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import type { RungConfig } from '../../ratchet/rung/config.js';
import { type ScoredTrial, isScored } from '../../ratchet/trial.js';
import type { Queryable } from '../../store/database.js';
import { readRungs, readTrials } from '../../store/queries.js';
import { type WrittenCircuits, writeScoredCircuits } from '../export-winner.js';

const CHALLENGERS_PER_STEP = 100;

/** The name of the one rung of every campaign that `discover` starts. */
export const DISCOVERY_NAME = 'Discovery';

/** A search is for the state that the lead is of: one that waits for its syndrome, under the simplest echo. */
export const HERALDED_START = { heralded: true, dynamical_decoupling: 'xx' } as const;

/** The fields of a discovery's first recipe that say how it waits, given those that the user has set. */
export function waitingFields({ heralded = true, noise_model = 'realistic' }: Partial<Recipe>): Partial<Recipe> {
  if (!heralded) return {};
  // No other model has errors that an echo cancels.
  return noise_model === 'realistic' ? HERALDED_START : { heralded };
}

export interface DiscoveryRequest {
  device: string;
  /** As the user wrote them: the `--set` arguments that pin fields, the score and the least yield. */
  set: readonly string[];
  score: string;
  minYield?: string;
}

export type RecipeResult = Omit<Winner, 'analysis'>;

export type FinishedRung = RungResult & { campaign: string; lesson_path: string };

export interface Discovery extends FinishedRung, WrittenCircuits {
  device: string;
  /** Rung 1's starting recipe with the same pins. Null, with the reason, where it cannot run. */
  original: RecipeResult | null;
  original_infeasible_reason: string | null;
  /** The best recipe for each choice of checks that was tried. */
  best_by_verification: Record<string, RecipeResult>;
}

/** The recipe that the original starts from. */
export function originalRecipe(): Recipe {
  return { ...loadShippedConfig('rung1').bootstrap_incumbent, notes: '' };
}

export function designsOf({ name, designs }: Protocol): GeneratedDesigns {
  if (designs) return designs;
  throw new InputError(`${name} generates no designs to search. Give its fields' values in a rung file instead.`);
}

export function checkDiscoveryDevice(protocol: Protocol, device: string): void {
  const reason = isLiveDevice(device) ? null : whyNothingRuns(protocol, loadDevice(device));
  if (reason !== null) throw new InputError(`--device: nothing can run, since ${reason}. Name another device.`);
}

export function discoveryConfig({ device: given, set, score, minYield }: DiscoveryRequest): RungConfig {
  const device = canonicalDeviceName(given);
  const start = originalRecipe();
  const protocol = protocolOf(start);
  const pins = parseSets(protocol, set);
  if (pins.target_backend !== undefined && pins.target_backend !== device) {
    throw new InputError(`--set target_backend=${pins.target_backend} is not --device ${device}. Leave it out.`);
  }
  checkDiscoveryDevice(protocol, device);
  const file = {
    name: DISCOVERY_NAME,
    objective: 'Find the encoder, checks and placement that deliver the best state on this device.',
    bootstrap_incumbent: { ...start, ...waitingFields(pins), ...pins, target_backend: device },
    search_space: {
      strategy: 'exhaustive',
      max_challengers_per_step: CHALLENGERS_PER_STEP,
      dimensions: designsOf(protocol).space(pins),
    },
    tier_policy: { cheap_margin: 0 },
    score: { name: score, ...(minYield === undefined ? {} : { min_yield: minYield }) },
  };
  return parseRungConfig(file, (path) => (path.includes('min_yield') ? '--min-yield' : '--score'));
}

export function recipeResult(trial: ScoredTrial): RecipeResult {
  const { analysis, ...result } = winnerOf(trial, null);
  return result;
}

function bestByChecks(trials: readonly RecordedTrial[], winner: Winner): Record<string, RecipeResult> {
  const protocol = protocolOf(winner.spec);
  const { checkField } = designsOf(protocol);
  const isWinner = (trial: RecordedTrial): number => Number(trial.experiment_id === winner.experiment_id);
  const ranked = trials.filter(isScored).sort((a, b) => isWinner(b) - isWinner(a) || b.cheap.score - a.cheap.score);
  return Object.fromEntries(
    protocol.fields[checkField].values.flatMap((value) => {
      const best = ranked.find(({ spec }) => spec[checkField] === value);
      return best ? [[value, recipeResult(best)]] : [];
    }),
  );
}

/** Writes the winner's circuits as they were judged, from the campaign's record. */
export async function writeDiscovered(
  database: Queryable,
  rung: FinishedRung,
  folder: string,
): Promise<{ trials: RecordedTrial[]; written: WrittenCircuits }> {
  const trials = (await readTrials(database, rung.campaign)).filter((trial) => trial.rung === rung.rung);
  const winner = trials.find(({ experiment_id }) => experiment_id === rung.winner.experiment_id)!;
  const { plan } = (await readRungs(database, rung.campaign)).find((each) => each.plan.config.rung === rung.rung)!;
  return { trials, written: await writeScoredCircuits(database, plan, winner, folder) };
}

export async function finishDiscovery(database: Queryable, rung: FinishedRung, folder: string): Promise<Discovery> {
  const { trials, written } = await writeDiscovered(database, rung, folder);
  const [original] = trials;
  return {
    device: rung.winner.spec.target_backend,
    ...rung,
    original: isScored(original) ? recipeResult(original) : null,
    original_infeasible_reason: original.infeasible_reason,
    best_by_verification: bestByChecks(trials, rung.winner),
    ...written,
  };
}
