// How many evaluations each strategy needs to come within 1% of a space's best recipe.
// Every recipe is really compiled and simulated, once; the searches then look their results up.
import { table } from '../src/cli/output.js';
import { median } from '../src/common/statistics.js';
import { loadDevice } from '../src/config/files/devices.js';
import { type RungConfig, parseRungConfig } from '../src/config/rung.js';
import { evaluateRecipe } from '../src/experiment/evaluate.js';
import type { MetricsResult } from '../src/experiment/metrics.js';
import { type Recipe, fingerprintOf } from '../src/experiment/recipe.js';
import { type PlainRung, runPlainRung } from '../src/ratchet/rung/in-memory.js';
import { SCORE_NAMES } from '../src/ratchet/scores/index.js';
import { scoreVariants } from '../src/ratchet/scores/transfer.js';
import type { Dimensions } from '../src/ratchet/space.js';
import type { Trial } from '../src/ratchet/trial.js';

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

const STYLED: Dimensions = { ...CHOICES, seed_style: ['h_p', 'ry_rz', 'u_magic'] };

/** The model's constants were chosen with the first two in view. The others were held out. */
const SPACES: Record<string, { start: Partial<Recipe>; dimensions: Dimensions }> = {
  'three devices': {
    start: { target_backend: 'fake_marrakesh' },
    dimensions: { ...CHOICES, target_backend: ['fake_marrakesh', 'fake_kingston', 'fake_boston'] },
  },
  marrakesh: { start: { target_backend: 'fake_marrakesh' }, dimensions: STYLED },
  sherbrooke: { start: { target_backend: 'fake_sherbrooke' }, dimensions: STYLED },
  'kingston, shots': {
    start: { target_backend: 'fake_kingston', noise_model: 'aer' },
    dimensions: { ...CHOICES, optimization_level: [0, 1, 2, 3], shots: [256, 512, 1024] },
  },
  'berlin, perth': {
    start: { target_backend: 'fake_perth' },
    dimensions: { ...STYLED, postselection: ['all_measured', 'none'], target_backend: ['fake_berlin', 'fake_perth'] },
  },
};

interface SearchFigures {
  size: number;
  /** The recipes within 1% of the best. */
  near_best: number;
  /** Median evaluations to reach one, counting the starting recipe and those that cannot run. */
  evaluations: Record<'random' | 'classic' | 'auto', number>;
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
    auto: needed('auto'),
  };
  return { size: all.length, near_best: near, evaluations };
}

/** Evaluates each recipe once, and keeps only what a score needs. */
function measurer(): (recipe: Recipe) => MetricsResult {
  const known = new Map<string, MetricsResult>();
  return (recipe) => {
    const key = fingerprintOf(recipe);
    if (!known.has(key)) {
      const found = evaluateRecipe(recipe, loadDevice, { seed: 0, calibration_drift: 0, evaluation: 'exact' });
      known.set(
        key,
        found.feasible ? { feasible: true, metrics: found.metrics, standard_errors: found.standard_errors } : found,
      );
    }
    return known.get(key)!;
  };
}

export function benchSearch(): void {
  const rows = Object.entries(SPACES).flatMap(([space, { start, dimensions }]) => {
    const measure = measurer();
    const file = {
      bootstrap_incumbent: { noise_model: 'scheduled', shots: 512, repeats: 1, ...start },
      search_space: { dimensions },
      tier_policy: { cheap_margin: 0 },
    };
    return SCORE_NAMES.map((name) => {
      const config = parseRungConfig({ ...file, score: { name } }, 'bench');
      const { size, near_best, evaluations } = compareStrategies(config, (spec) =>
        scoreVariants(config, [], [measure(spec)]),
      );
      const { random, classic, auto } = evaluations;
      return [space, name, size, near_best, random, classic, auto, (auto / random).toFixed(2)];
    });
  });
  console.log(table(['Space', 'Score', 'Recipes', 'Within 1%', 'Random', 'classic', 'auto', 'auto/random'], rows));
}
