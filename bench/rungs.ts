// The shipped rungs as one ratchet: how near each winner comes to the best of its rung's whole space.
import { table } from '../src/cli/output.js';
import { formatPercent } from '../src/common/format.js';
import { median } from '../src/common/statistics.js';
import { loadDevice } from '../src/config/files/devices.js';
import { SHIPPED_CONFIGS, loadShippedConfig } from '../src/config/files/rung-files.js';
import { parseRungConfig } from '../src/config/rung.js';
import type { Recipe } from '../src/experiment/recipe.js';
import { fingerprintOf } from '../src/protocols/index.js';
import { type ExtractedLesson, extractLesson } from '../src/ratchet/lessons/index.js';
import { type RungConfig, rungProtocol, rungSpaceSize } from '../src/ratchet/rung/config.js';
import { type InMemoryResult, runRungInMemory, scoreRecipe } from '../src/ratchet/rung/in-memory.js';
import { inheritanceFrom } from '../src/ratchet/rung/inheritance.js';
import { usableBackends } from '../src/ratchet/transfer.js';
import { type SimulatedScore, isScored } from '../src/ratchet/trial.js';

const SEEDS = 20;

/** The shipped rungs whose spaces can be listed. */
export const GRID_RUNGS = SHIPPED_CONFIGS.map(loadShippedConfig).filter(
  ({ search_space }) => search_space.strategy !== 'circuits',
);

export interface RungOutcome extends InMemoryResult, ExtractedLesson {
  /** The best score of the file's space, from evaluating all of it with nothing inherited. */
  best: number;
}

/** Runs the rungs in order, as a ratchet does. Each recipe is evaluated once, for the search and the whole space alike. */
export async function runRatchetInMemory(configs: readonly RungConfig[], seed: number): Promise<RungOutcome[]> {
  const outcomes: RungOutcome[] = [];
  for (const config of configs) {
    const { backends } = usableBackends(rungProtocol(config), config.transfer_backends, loadDevice);
    const options = { seed, ...config.tier_policy };
    const known = new Map<string, SimulatedScore>();
    const score = (recipe: Recipe): SimulatedScore => {
      const key = fingerprintOf(recipe);
      if (!known.has(key)) known.set(key, scoreRecipe(config, backends, recipe, loadDevice, options));
      return known.get(key)!;
    };
    const inheritance = inheritanceFrom(outcomes.map((each) => ({ ...each, feedback_rules: each.rules })));
    const found = await runRungInMemory({ config, seed, score, inheritance });
    const whole = parseRungConfig(
      { ...config, search_space: { ...config.search_space, strategy: 'exhaustive' } },
      'bench',
    );
    const { trials } = await runRungInMemory({ config: whole, seed, score });
    const best = Math.max(...trials.filter(isScored).map(({ cheap }) => cheap.score));
    outcomes.push({ ...found, ...extractLesson(found), best });
  }
  return outcomes;
}

export async function benchRungs(): Promise<void> {
  const configs = GRID_RUNGS;
  const runs: RungOutcome[][] = [];
  for (let seed = 0; seed < SEEDS; seed++) runs.push(await runRatchetInMemory(configs, seed));
  const rows = configs.map((config, index) => {
    const own = runs.map((run) => run[index]);
    const shares = own.map(({ winner, best }) => winner.cheap.score / best);
    return [
      config.rung,
      rungSpaceSize(config),
      median(own.map(({ trials }) => trials.length)),
      median(own.map(({ summary }) => summary.coverage.circuits_judged)),
      `${shares.filter((share) => share >= 0.99).length} of ${SEEDS}`,
      formatPercent(Math.min(...shares), 4),
    ];
  });
  console.log(table(['Rung', 'Recipes', 'Tried', 'Circuits', 'Seeds within 1%', 'Worst winner / best'], rows));
}
