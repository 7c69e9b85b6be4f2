// A discovery is one exhaustive rung over the generated designs, which starts from the original's recipe.
import { isLiveDevice } from '../campaign/hardware/jobs.js';
import { type RecordedTrial, type RungResult, type Winner, winnerOf } from '../campaign/rung.js';
import { InputError } from '../common/errors.js';
import { loadDevice } from '../config/files/devices.js';
import { loadShippedConfig } from '../config/files/rung-files.js';
import { writeQasm } from '../config/files/write.js';
import { type RungConfig, parseRungConfig } from '../config/rung.js';
import { canonicalDeviceName } from '../devices/shipped.js';
import { type CircuitDetails, type CircuitName, forEachCircuit } from '../experiment/metrics.js';
import { whyNothingRuns } from '../experiment/preparation/feasibility.js';
import { RECIPE_FIELDS } from '../experiment/recipe-schema.js';
import type { Recipe } from '../experiment/recipe.js';
import { designSpace } from '../protocols/t-422/design-space.js';
import { type ScoredTrial, isScored } from '../ratchet/trial.js';
import type { Queryable } from '../store/database.js';
import { findDetails } from '../store/evaluations.js';
import { readTrials } from '../store/queries.js';

const CHALLENGERS_PER_STEP = 100;

export interface DiscoveryRequest {
  device: string;
  pins: Partial<Recipe>;
  /** As the user wrote them. */
  score: string;
  minYield?: string;
}

export type RecipeResult = Omit<Winner, 'analysis'>;

export type FinishedRung = RungResult & { campaign: string; lesson_path: string };

export interface Discovery extends FinishedRung {
  device: string;
  /** Rung 1's starting recipe with the same pins. Null, with the reason, where it cannot run. */
  original: RecipeResult | null;
  original_infeasible_reason: string | null;
  /** The best recipe for each value of `verification` that was tried. */
  best_by_verification: Partial<Record<Recipe['verification'], RecipeResult>>;
  placement: number[];
  data_qubits: number[];
  circuits: Record<CircuitName, { path: string } & Pick<CircuitDetails, 'depth' | 'size' | 'two_qubit_count'>>;
}

/** The recipe that the original starts from. */
export function originalRecipe(): Recipe {
  return { ...loadShippedConfig('rung1').bootstrap_incumbent, notes: '' };
}

function checkDevice(device: string, pins: Partial<Recipe>): void {
  if (pins.target_backend !== undefined && pins.target_backend !== device) {
    throw new InputError(`--set target_backend=${pins.target_backend} is not --device ${device}. Leave it out.`);
  }
  const reason = isLiveDevice(device) ? null : whyNothingRuns(loadDevice(device));
  if (reason !== null) throw new InputError(`--device: nothing can run, since ${reason}. Name another device.`);
}

export function discoveryConfig({ device: given, pins, score, minYield }: DiscoveryRequest): RungConfig {
  const device = canonicalDeviceName(given);
  checkDevice(device, pins);
  const file = {
    name: 'Discovery',
    objective: 'Find the encoder, checks and placement that deliver the best state on this device.',
    bootstrap_incumbent: { ...originalRecipe(), ...pins, target_backend: device },
    search_space: {
      strategy: 'exhaustive',
      max_challengers_per_step: CHALLENGERS_PER_STEP,
      dimensions: designSpace(pins),
    },
    tier_policy: { cheap_margin: 0 },
    score: { name: score, ...(minYield === undefined ? {} : { min_yield: minYield }) },
  };
  return parseRungConfig(file, (path) => (path.includes('min_yield') ? '--min-yield' : '--score'));
}

function recipeResult(trial: ScoredTrial): RecipeResult {
  const { analysis, ...contender } = winnerOf(trial, null);
  return contender;
}

function bestByVerification(trials: readonly RecordedTrial[], winner: string): Discovery['best_by_verification'] {
  const isWinner = (trial: RecordedTrial): number => Number(trial.experiment_id === winner);
  const ranked = trials.filter(isScored).sort((a, b) => isWinner(b) - isWinner(a) || b.cheap.score - a.cheap.score);
  return Object.fromEntries(
    RECIPE_FIELDS.verification.options.flatMap((value) => {
      const best = ranked.find(({ spec }) => spec.verification === value);
      return best ? [[value, recipeResult(best)]] : [];
    }),
  );
}

/** Writes the winner's circuits as they were judged, from the campaign's record, and sums the campaign up. */
export async function finishDiscovery(database: Queryable, rung: FinishedRung, folder: string): Promise<Discovery> {
  const trials = (await readTrials(database, rung.campaign)).filter((trial) => trial.rung === rung.rung);
  const winner = trials.find(({ experiment_id }) => experiment_id === rung.winner.experiment_id);
  const details = winner && (await findDetails(database, winner.evaluations[0]));
  if (!details) throw new Error(`The database lacks the circuits of ${rung.winner.experiment_id}.`);
  const paths = writeQasm(
    forEachCircuit((name) => details.circuits[name].qasm),
    folder,
  );
  const [original] = trials;
  return {
    device: rung.winner.spec.target_backend,
    ...rung,
    original: isScored(original) ? recipeResult(original) : null,
    original_infeasible_reason: original.infeasible_reason,
    best_by_verification: bestByVerification(trials, winner.experiment_id),
    placement: details.placement,
    data_qubits: details.data_qubits,
    circuits: forEachCircuit((name) => {
      const { depth, size, two_qubit_count } = details.circuits[name];
      return { path: paths[name], depth, size, two_qubit_count };
    }),
  };
}
