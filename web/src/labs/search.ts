// Labs that run the ratchet's own code: its strategies, its rule for a win, and its lessons.
import { Random } from '../../../src/common/random.js';
import { sigmasNeeded } from '../../../src/common/statistics.js';
import { parseRungConfig } from '../../../src/config/rung.js';
import type { Dimensions } from '../../../src/experiment/recipe.js';
import { T_422 } from '../../../src/protocols/t-422/index.js';
import { type ExtractedLesson, extractLesson } from '../../../src/ratchet/lessons/index.js';
import type { RungConfig } from '../../../src/ratchet/rung/config.js';
import { type InMemoryResult, runRungInMemory } from '../../../src/ratchet/rung/in-memory.js';
import type { Inheritance } from '../../../src/ratchet/rung/inheritance.js';
import { axesOf, showValue, spaceSize } from '../../../src/ratchet/space.js';
import { scoreOnWorstDevice } from '../../../src/ratchet/transfer.js';
import { type ScoredTrial, isScored } from '../../../src/ratchet/trial.js';
import { RECIPE_KNOBS, SCORE_KNOB, recipeOf } from './knobs.js';
import { choice, defineLab, fields, namedChoice, slider } from './lab.js';
import { type ScoreName, type Evaluator, scoreOf } from './evaluator.js';

const { target_backend } = RECIPE_KNOBS;

/** Small enough to evaluate whole. */
const SURVEYED: Dimensions = {
  seed_style: ['h_p', 'ry_rz', 'u_magic'],
  verification: ['both', 'z_only', 'none'],
  optimization_level: [1, 2],
};

const SEARCHED: Dimensions = {
  ...SURVEYED,
  encoder_style: ['cx_chain', 'line'],
  optimization_level: [0, 1, 2],
  layout_method: ['trivial', 'dense', 'sabre'],
  routing_method: ['basic', 'sabre'],
};

const CARELESS = { optimization_level: 0, layout_method: 'trivial', routing_method: 'basic' } as const;

function search(
  evaluator: Evaluator,
  config: RungConfig,
  seed: number,
  inheritance?: Inheritance,
): Promise<InMemoryResult> {
  // The starting recipe must run; this says why if it cannot.
  evaluator.run(config.bootstrap_incumbent);
  return runRungInMemory({
    config,
    seed,
    inheritance,
    score: (recipe) => scoreOnWorstDevice(config, [], [evaluator.evaluate(recipe)]),
  });
}

async function survey(
  evaluator: Evaluator,
  device: string,
  score: ScoreName,
): Promise<ExtractedLesson & InMemoryResult> {
  const file = {
    bootstrap_incumbent: recipeOf({ target_backend: device }),
    search_space: { strategy: 'exhaustive', dimensions: SURVEYED },
    tier_policy: { cheap_margin: 0 },
    score: { name: score },
  };
  const config = parseRungConfig(file, 'the survey');
  const found = await search(evaluator, config, 0);
  return { ...found, ...extractLesson(found) };
}

/** The incumbent's score once each trial is in. It changes when a step ends. */
function staircaseOf({ trials, steps }: InMemoryResult): number[] {
  const scores = new Map(trials.filter(isScored).map((trial) => [trial.experiment_id, trial.cheap.score]));
  const winners = [trials[0].experiment_id, ...steps.map((step) => step.winner_id)];
  return trials.map(({ step }, index) => scores.get(winners[trials[index + 1]?.step === step ? step - 1 : step])!);
}

export const rung = defineLab({
  title: 'A rung of the ratchet',
  knobs: {
    steps: slider('Steps', 1, 6, 1, 4),
    challengers: slider('Challengers a step', 2, 8, 1, 4),
    patience: slider('Patience', 1, 4, 1, 2),
    margin: choice('Margin', [0, 0.002, 0.02, 1], 0.002),
    seed: slider('Random seed', 0, 9, 1, 0),
    score: SCORE_KNOB,
    target_backend,
    start: namedChoice('Start from', { fresh: 'A careless recipe', inherited: 'An earlier rung’s lesson' }),
  },
  async compute(settings, evaluator) {
    const earlier =
      settings.start === 'inherited' ? await survey(evaluator, target_backend.initial, settings.score) : null;

    const file = {
      bootstrap_incumbent: recipeOf({ ...CARELESS, target_backend: settings.target_backend }),
      search_space: { strategy: 'classic', dimensions: SEARCHED, max_challengers_per_step: settings.challengers },
      tier_policy: { cheap_margin: settings.margin },
      score: { name: settings.score },
      step_budget: settings.steps,
      patience: settings.patience,
    };
    const config = parseRungConfig(file, 'the rung');
    const inheritance = earlier ? { winner: earlier.winner.spec, rules: earlier.rules } : undefined;
    const found = await search(evaluator, config, settings.seed, inheritance);
    const first = found.trials[0] as ScoredTrial;
    const { winner } = found;
    const staircase = staircaseOf(found);
    return {
      found,
      staircase,
      first: first.cheap.score,
      last: winner.cheap.score,
      gain: winner.cheap.score / first.cheap.score,
      falls: staircase.filter((score, index) => score < staircase[index - 1]).length,
      steps: found.steps.length,
      tried: found.trials.length,
      space: spaceSize(axesOf(T_422, found.dimensions)),
      checks: showValue(winner.spec.verification),
      first_witness: first.cheap.metrics.logical_magic_witness,
      last_witness: winner.cheap.metrics.logical_magic_witness,
    };
  },
  facts: fields('first', 'last', 'gain', 'falls', 'steps', 'tried', 'space', 'first_witness', 'last_witness'),
  views: {
    numbers: ({ first, last, tried, space, checks }) => ({
      kind: 'stats',
      stats: {
        'First score': first,
        'Last score': last,
        'Recipes tried': `${tried} of ${space}`,
        'Winner’s checks': checks,
      },
    }),
    staircase: ({ found, staircase }) => ({
      kind: 'curve',
      title: 'Every score, and the incumbent’s',
      caption: 'The line moves when a step ends, so a winner’s dot may come before it.',
      axes: ['Experiment', 'Score'],
      series: [
        { label: 'Incumbent', style: 'steps', points: staircase.map((y, index) => ({ x: index + 1, y })) },
        {
          label: 'Recipe tried',
          style: 'dots',
          points: found.trials.flatMap(({ cheap }, index) => (cheap ? [{ x: index + 1, y: cheap.score }] : [])),
        },
      ],
    }),
    steps: ({ found }) => ({
      kind: 'table',
      title: 'What each step decided',
      head: ['Step', 'Decision'],
      rows: found.steps.map((step) => [String(step.step_index), step.distilled_lesson.replaceAll('->', '→')]),
    }),
  },
});

export const lesson = defineLab({
  title: 'A lesson from a small space',
  knobs: { score: SCORE_KNOB, target_backend },
  async compute(settings, evaluator) {
    const learned = await survey(evaluator, settings.target_backend, settings.score);
    const verdictOn = (field: string): string =>
      learned.effects.fields.find(({ dimension }) => dimension === field)?.verdict ?? 'unmeasured';
    return {
      learned,
      tried: learned.trials.length,
      left: spaceSize(axesOf(T_422, learned.narrowed_dimensions)),
      seed_style: verdictOn('seed_style'),
      verification: verdictOn('verification'),
      optimization_level: verdictOn('optimization_level'),
    };
  },
  facts: fields('tried', 'left', 'seed_style', 'verification', 'optimization_level'),
  views: {
    effects: ({ learned }) => ({
      kind: 'bars',
      title: 'The effect of each value, other fields equal',
      axis: 'Per cent of the mean score',
      bars: learned.effects.fields.flatMap(({ dimension, values }) =>
        values.map(({ value, effect }) => ({
          label: showValue(value),
          value: 100 * effect,
          group: dimension,
          series: effect < 0 ? 1 : 0,
        })),
      ),
    }),
    rules: ({ learned }) => ({
      kind: 'table',
      title: 'The rules on single fields',
      head: ['Rule', 'Field', 'Value', 'Confidence'],
      rows: learned.rules
        .filter(({ dimension }) => !dimension.includes('+'))
        .map(({ action, dimension, value, confidence }) => [action, dimension, showValue(value), confidence]),
    }),
    space: ({ learned }) => ({
      kind: 'table',
      title: 'The space that the next rung searches first',
      head: ['Field', 'Before', 'After'],
      rows: axesOf(T_422, SURVEYED).map(({ field, values }) => [
        field,
        values.join(', '),
        learned.narrowed_dimensions[field]!.join(', '),
      ]),
    }),
  },
});

const SIMULATED_STEPS = 4000;

export const luck = defineLab({
  title: 'Challengers that are no better',
  knobs: { challengers: slider('Challengers a step', 1, 16, 1, 8), shots: RECIPE_KNOBS.shots },
  compute({ challengers, shots }, evaluator) {
    const error = scoreOf(evaluator.run(recipeOf({ shots })), 'weighted_acceptance_cost').standard_error;
    const random = new Random('luck', challengers, shots);
    const draw = (): number => error * random.normal();
    const leads = Array.from(
      { length: SIMULATED_STEPS },
      () => Math.max(...Array.from({ length: challengers }, draw)) - draw(),
    );
    const shareOver = (bar: number): number => leads.filter((lead) => lead > bar).length / SIMULATED_STEPS;
    const needed = sigmasNeeded(challengers);
    return { needed, naive: shareOver(0), guarded: shareOver(needed * Math.SQRT2 * error) };
  },
  facts: fields('needed', 'naive', 'guarded'),
  views: {
    bars: ({ naive, guarded }) => ({
      kind: 'bars',
      title: 'Steps won by luck alone',
      caption: `${SIMULATED_STEPS} steps in which all recipes are equal. Scores are drawn with the standard error of these shots.`,
      axis: 'Per cent of steps',
      bars: [
        { label: 'Any lead wins', value: 100 * naive },
        { label: 'The ratchet’s rule', value: 100 * guarded },
      ],
    }),
  },
});
