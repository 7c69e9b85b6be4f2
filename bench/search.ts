// How many evaluations each strategy needs to come within 1% of a space's best recipe.
// Every recipe is really compiled and simulated, once; the searches then look their results up.
import { table } from '../src/cli/output.js';
import { formatFixed } from '../src/common/format.js';
import { median } from '../src/common/statistics.js';
import { loadDevice } from '../src/config/files/devices.js';
import { parseRungConfig } from '../src/config/rung.js';
import { evaluateRecipe } from '../src/experiment/evaluate.js';
import type { MetricsResult } from '../src/experiment/metrics.js';
import type { Dimensions, Recipe } from '../src/experiment/recipe.js';
import { fingerprintOf } from '../src/protocols/index.js';
import { T_422 } from '../src/protocols/t-422/index.js';
import type { RungConfig } from '../src/ratchet/rung/config.js';
import { type InMemoryRung, runRungInMemory } from '../src/ratchet/rung/in-memory.js';
import { SCORE_NAMES } from '../src/ratchet/scores/index.js';
import { scoreOnWorstDevice } from '../src/ratchet/transfer.js';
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

/** The encoders and checks that `discover` generates. */
const DESIGNS: Dimensions = T_422.designs!.space({});

const GENERATED: Dimensions = {
  ...DESIGNS,
  layout_method: ['least_error', 'sabre', 'dense'],
  ancilla_strategy: ['dedicated_pair', 'reused_single'],
  optimization_level: [1, 2],
};

/** The model's constants were chosen with all of these in view, on other seeds. */
export const SPACES: Record<string, { start: Partial<Recipe>; dimensions: Dimensions }> = {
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
  'generated, fez': { start: { target_backend: 'fake_fez' }, dimensions: GENERATED },
  'generated, brisbane': { start: { target_backend: 'fake_brisbane' }, dimensions: GENERATED },
  'generated, three devices': {
    start: { target_backend: 'fake_torino' },
    dimensions: {
      ...DESIGNS,
      target_backend: ['fake_torino', 'fake_pittsburgh', 'fake_miami'],
      routing_method: ['sabre', 'basic'],
      ancilla_strategy: ['dedicated_pair', 'reused_single'],
    },
  },
};

interface SearchFigures {
  size: number;
  /** The recipes within 1% of the best. */
  near_best: number;
  /** Median evaluations to reach one, counting the starting recipe, duplicates and those that cannot run. */
  evaluations: Record<'random' | 'classic' | 'auto', number>;
}

/** The exact median for drawing without replacement. */
function randomMedian(size: number, good: number): number {
  let draws = 0;
  for (let missed = 1; missed > 0.5; draws++) missed *= 1 - good / (size - draws);
  return draws;
}

/** `file` is a rung file's content. Its budget and patience are lifted, so that every search runs until it arrives. */
export async function compareStrategies(file: RungConfig, score: InMemoryRung['score']): Promise<SearchFigures> {
  const configFor = (strategy: string): RungConfig =>
    parseRungConfig(
      { ...file, step_budget: 10_000, patience: 10_000, search_space: { ...file.search_space, strategy } },
      'bench',
    );
  const scoreOf = ({ cheap }: Trial): number => cheap?.score ?? -Infinity;
  const { trials: all } = await runRungInMemory({ config: configFor('exhaustive'), score });
  const best = Math.max(...all.map(scoreOf));
  const isNear = (trial: Trial): boolean => scoreOf(trial) >= best - 0.01 * Math.abs(best);
  const near = all.filter(isNear).length;

  const needed = async (strategy: string): Promise<number> => {
    const rung = { config: configFor(strategy), score, until: (challengers: Trial[]) => challengers.some(isNear) };
    const counts: number[] = [];
    for (let seed = 0; seed < SEEDS; seed++)
      counts.push((await runRungInMemory({ ...rung, seed })).trials.findIndex(isNear) + 1);
    return median(counts);
  };
  const evaluations = {
    random: randomMedian(all.length, near),
    classic: await needed('classic'),
    auto: await needed('auto'),
  };
  return { size: all.length, near_best: near, evaluations };
}

/** Evaluates each recipe once, and keeps only what a score needs. */
function measurer(): (recipe: Recipe) => MetricsResult {
  const known = new Map<string, MetricsResult>();
  return (recipe) => {
    const key = fingerprintOf(recipe);
    if (!known.has(key)) {
      const found = evaluateRecipe(T_422, recipe, loadDevice, { seed: 0, calibration_drift: 0, evaluation: 'exact' });
      known.set(key, found.feasible ? (({ details, ...measured }) => measured)(found) : found);
    }
    return known.get(key)!;
  };
}

export async function benchSearch(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [space, { start, dimensions }] of Object.entries(SPACES)) {
    const measure = measurer();
    const file = {
      bootstrap_incumbent: { noise_model: 'scheduled', shots: 512, repeats: 1, ...start },
      search_space: { dimensions },
      tier_policy: { cheap_margin: 0 },
    };
    for (const name of SCORE_NAMES) {
      const config = parseRungConfig({ ...file, score: { name } }, 'bench');
      const { size, near_best, evaluations } = await compareStrategies(config, (spec) =>
        scoreOnWorstDevice(config, [], [measure(spec)]),
      );
      const { random, classic, auto } = evaluations;
      rows.push([space, name, size, near_best, random, classic, auto, formatFixed(auto / random, 2)]);
    }
  }
  console.log(table(['Space', 'Score', 'Recipes', 'Within 1%', 'Random', 'classic', 'auto', 'auto/random'], rows));
}
