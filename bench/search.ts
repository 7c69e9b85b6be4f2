// How many evaluations each strategy needs to come within 1% of a space's best recipe: npx tsx bench/search.ts
// Every recipe is really compiled and simulated, once; the searches then look their results up.
import { pathToFileURL } from 'node:url';
import { table } from '../src/cli/output.js';
import { median } from '../src/common/statistics.js';
import { evaluateRecipe } from '../src/experiment/evaluate.js';
import type { Measurement } from '../src/experiment/metrics.js';
import { fingerprintOf, type Recipe } from '../src/experiment/recipe.js';
import { loadDevice } from '../src/files/devices.js';
import { parseRungConfig, type RungConfig } from '../src/ratchet/config.js';
import { SCORE_NAMES } from '../src/ratchet/scores/index.js';
import type { Dimensions } from '../src/ratchet/space.js';
import type { Trial } from '../src/ratchet/trial.js';
import { assess } from '../src/ratchet/transfer.js';
import { runPlainRung, type PlainRung } from '../src/ratchet/plain-rung.js';

const SEEDS = 20;

const CHOICES: Dimensions = {
  encoder_style: ['cx_chain', 'cz_compiled', 'line'],
  verification: ['both', 'z_only', 'x_only', 'none'],
  postselection: ['all_measured', 'z_only', 'x_only', 'none'],
  ancilla_strategy: ['dedicated_pair', 'reused_single'],
  optimization_level: [1, 2, 3],
  layout_method: ['sabre', 'dense', 'trivial'],
  routing_method: ['sabre', 'basic'],
};

/** 5,184 recipes each. The model's constants were chosen on other devices and seeds; the stall rule answers these. */
const SPACES: Record<string, Dimensions> = {
  'three devices': { ...CHOICES, target_backend: ['fake_marrakesh', 'fake_kingston', 'fake_boston'] },
  'one device': { ...CHOICES, seed_style: ['h_p', 'ry_rz', 'u_magic'], target_backend: ['fake_marrakesh'] },
};

export interface SearchFigures {
  size: number;
  /** The recipes within 1% of the best. */
  near_best: number;
  /** Median evaluations to reach one, counting the starting recipe. */
  evaluations: Record<'random' | 'classic' | 'model' | 'auto', number>;
}

/** The exact median for drawing without replacement. */
function randomMedian(size: number, good: number): number {
  let draws = 0;
  for (let missed = 1; missed > 0.5; draws++) missed *= 1 - good / (size - draws);
  return draws;
}

/** `file` is a rung file's content. Its budget and patience are lifted, so that every search runs until it arrives. */
export function compareStrategies(file: RungConfig, judge: PlainRung['judge']): SearchFigures {
  const configFor = (strategy: string): RungConfig =>
    parseRungConfig(
      { ...file, step_budget: 10_000, patience: 10_000, search_space: { ...file.search_space, strategy } },
      'bench',
    );
  const scoreOf = ({ cheap }: Trial): number => cheap?.score ?? -Infinity;
  const all = runPlainRung({ config: configFor('exhaustive'), judge }).trials;
  const best = Math.max(...all.map(scoreOf));
  const isNear = (trial: Trial): boolean => scoreOf(trial) >= best - 0.01 * Math.abs(best);
  const near = all.filter(isNear).length;

  const needed = (strategy: string): number => {
    const rung = { config: configFor(strategy), judge, until: (challengers: Trial[]) => challengers.some(isNear) };
    return median(
      Array.from({ length: SEEDS }, (_, seed) => runPlainRung({ ...rung, seed }).trials.findIndex(isNear) + 1),
    );
  };
  const evaluations = {
    random: randomMedian(all.length, near),
    classic: needed('classic'),
    model: needed('model'),
    auto: needed('auto'),
  };
  return { size: all.length, near_best: near, evaluations };
}

export function benchSearch(): (SearchFigures & { space: string; score: string })[] {
  const measurements = new Map<string, Measurement>();
  const measure = (recipe: Recipe): Measurement => {
    const key = fingerprintOf(recipe);
    const found =
      measurements.get(key) ??
      evaluateRecipe(recipe, loadDevice, { seed: 0, calibration_drift: 0, evaluation: 'exact' });
    measurements.set(
      key,
      found.feasible ? { feasible: true, metrics: found.metrics, standard_errors: found.standard_errors } : found,
    );
    return found;
  };
  return Object.entries(SPACES).flatMap(([space, dimensions]) =>
    SCORE_NAMES.map((name) => {
      const bootstrap_incumbent = {
        target_backend: 'fake_marrakesh',
        noise_model: 'scheduled',
        shots: 512,
        repeats: 1,
      };
      const file = {
        bootstrap_incumbent,
        search_space: { dimensions },
        score: { name },
        tier_policy: { cheap_margin: 0 },
      };
      const config = parseRungConfig(file, 'bench');
      return { space, score: name, ...compareStrategies(config, (recipe) => assess(config, [], [measure(recipe)])) };
    }),
  );
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const rows = benchSearch().map(({ space, score, size, near_best, evaluations }) => [
    ...[space, score, size, near_best, ...Object.values(evaluations)],
    (evaluations.auto / evaluations.random).toFixed(2),
  ]);
  console.log(
    table(['Space', 'Score', 'Recipes', 'Within 1%', 'random', 'classic', 'model', 'auto', 'auto/random'], rows),
  );
}
