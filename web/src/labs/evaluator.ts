import { LRUCache } from 'lru-cache';
import { InfeasibleError } from '../../../src/common/errors.js';
import { parseRungConfig } from '../../../src/config/rung.js';
import type { DeviceLookup } from '../../../src/devices/device.js';
import { evaluateCompiled, evaluateRecipe } from '../../../src/experiment/evaluate.js';
import type { Evaluation, EvaluationOptions, FeasibleEvaluation } from '../../../src/experiment/metrics.js';
import { compileFeasible } from '../../../src/experiment/preparation/compile.js';
import type { Protocol } from '../../../src/experiment/protocol.js';
import type { Recipe } from '../../../src/experiment/recipe.js';
import { DEFAULT_PROTOCOL, fingerprintOf, protocolOf } from '../../../src/protocols/index.js';
import type { RungConfig } from '../../../src/ratchet/rung/config.js';
import { scoreMetrics } from '../../../src/ratchet/scores/scoring.js';
import type { TierResult } from '../../../src/ratchet/trial.js';

export type ScoreName = RungConfig['score']['name'];

export const EXACT: EvaluationOptions = { seed: 0, calibration_drift: 0, evaluation: 'exact' };

const configs = new Map<string, RungConfig>();

/** A score with the weights that a rung file has by default. */
export function configOf(score: ScoreName, protocol: Protocol = DEFAULT_PROTOCOL): RungConfig {
  const key = `${protocol.name} ${score}`;
  const file = { bootstrap_incumbent: { protocol: protocol.name }, score: { name: score } };
  if (!configs.has(key)) configs.set(key, parseRungConfig(file, 'the score'));
  return configs.get(key)!;
}

export function scoreOf(run: FeasibleEvaluation, score: ScoreName, protocol?: Protocol): TierResult {
  return scoreMetrics(configOf(score, protocol), 'cheap', run);
}

/** Throws InfeasibleError for a recipe that cannot run. */
export function feasible(evaluation: Evaluation): FeasibleEvaluation {
  if (!evaluation.feasible) throw new InfeasibleError(evaluation.reason);
  return evaluation;
}

/** Evaluates recipes, and remembers the latest: a lesson asks about the same few again and again. */
export class Evaluator {
  private readonly evaluations = new LRUCache<string, Evaluation>({ max: 400 });
  private readonly remembered = new LRUCache<string, { value: unknown }>({ max: 200 });

  constructor(readonly devices: DeviceLookup) {}

  evaluate(recipe: Recipe, settings = EXACT): Evaluation {
    const key = JSON.stringify([fingerprintOf(recipe), settings]);
    const evaluation = this.evaluations.get(key) ?? evaluateRecipe(protocolOf(recipe), recipe, this.devices, settings);
    this.evaluations.set(key, evaluation);
    return evaluation;
  }

  /** As `evaluate`, but a recipe that cannot run throws InfeasibleError. */
  run(recipe: Recipe, settings = EXACT): FeasibleEvaluation {
    return feasible(this.evaluate(recipe, settings));
  }

  /** As `evaluate`, but compiled for `scheduled` whatever the recipe's noise, so that models are compared on one circuit. */
  evaluateOneCircuit(recipe: Recipe, settings = EXACT): Evaluation {
    const scheduled: Recipe = { ...recipe, noise_model: 'scheduled' };
    const evaluation = this.evaluate(scheduled, settings);
    if (recipe.noise_model === 'scheduled' || !evaluation.feasible) return evaluation;
    const protocol = protocolOf(recipe);
    const { compiled, noiseDevice } = compileFeasible(protocol, scheduled, this.devices, settings.seed);
    return evaluateCompiled(protocol, compiled, recipe, noiseDevice, settings);
  }

  /** What `compute` gave when it was last asked with this key, which is plain JSON. */
  remember<T>(key: unknown, compute: () => T): T {
    const text = JSON.stringify(key);
    const entry = this.remembered.get(text) ?? { value: compute() };
    this.remembered.set(text, entry);
    return entry.value as T;
  }
}
