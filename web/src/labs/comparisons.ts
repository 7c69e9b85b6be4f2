// Labs that set several runs side by side.
import { InfeasibleError } from '../../../src/common/errors.js';
import { type Recipe, withChanges } from '../../../src/experiment/recipe.js';
import { FIFTEEN_TO_ONE } from '../../../src/protocols/t-422/distillation.js';
import { RECIPE_KNOBS, SCORE_KNOB, recipeOf } from './knobs.js';
import { type Value, choice, defineLab, fields, namedChoice, slider } from './lab.js';
import { FIGURE_NAMES, figuresOf } from './runs.js';

const VARIED = Object.keys(RECIPE_KNOBS) as (keyof typeof RECIPE_KNOBS)[];

/** Without noise an error is zero, give or take rounding, and a plain quotient would measure only the rounding. */
function ratioOf(highest: number, lowest: number): number {
  if (highest - lowest < 1e-12) return 1;
  return lowest < 1e-12 ? Infinity : highest / lowest;
}

export const compare = defineLab({
  title: 'Change one field',
  knobs: {
    vary: choice('Field to vary', VARIED, 'verification'),
    figure: namedChoice('Figure', FIGURE_NAMES),
    ...RECIPE_KNOBS,
    score: SCORE_KNOB,
  },
  compute({ vary, figure, score, ...settings }, evaluator) {
    const values: readonly Value[] = RECIPE_KNOBS[vary].values;
    const runs = values.map((value) => evaluator.evaluateOneCircuit(recipeOf({ ...settings, [vary]: value })));
    const bars = runs.map((run, index) => ({
      label: String(values[index]),
      value: run.feasible ? figuresOf(run, score)[figure] : null,
    }));
    const ranked = bars.flatMap(({ label, value }) => (value === null ? [] : [{ label, value }]));
    if (!runs[0].feasible && ranked.length === 0) throw new InfeasibleError(runs[0].reason);
    ranked.sort((a, b) => b.value - a.value);
    const top = ranked[0];
    const bottom = ranked[ranked.length - 1];
    return { vary, figure, bars, highest: top.label, ratio: ratioOf(top.value, bottom.value) };
  },
  facts: fields('highest', 'ratio'),
  views: {
    bars: ({ vary, figure, bars }) => ({
      kind: 'bars',
      title: `${FIGURE_NAMES[figure]} by ${vary}`,
      axis: FIGURE_NAMES[figure],
      bars,
    }),
  },
});

/** Devices with one coupling graph and one set of gates, so that a circuit for one is a circuit for all. */
const SAME_LAYOUT = ['fake_fez', 'fake_kingston', 'fake_marrakesh', 'fake_boston'];

export const transfer = defineLab({
  title: 'Move to a device of the same design',
  knobs: {
    home: choice('Compiled for', SAME_LAYOUT),
    verification: RECIPE_KNOBS.verification,
    figure: namedChoice('Figure', { witness: 'Witness', acceptance: 'Acceptance', score: 'Score' }),
  },
  compute({ home, figure, ...settings }, evaluator) {
    const measure = (devices: Partial<Recipe>): number | null => {
      const run = evaluator.evaluate(withChanges(recipeOf(settings), devices));
      return run.feasible ? figuresOf(run, 'weighted_acceptance_cost')[figure] : null;
    };
    const rows = SAME_LAYOUT.map((name) => ({
      name,
      copied: measure({ target_backend: home, noise_backend: name }),
      recompiled: measure({ target_backend: name }),
    }));
    // A circuit that cannot run delivers nothing.
    const copied = rows.map((row) => row.copied ?? 0);
    const recompiled = rows.map((row) => row.recompiled ?? 0);
    return {
      figure,
      rows,
      at_home: recompiled[SAME_LAYOUT.indexOf(home)],
      worst: Math.min(...recompiled),
      best: Math.max(...recompiled),
      worst_copied: Math.min(...copied),
    };
  },
  facts: fields('at_home', 'worst', 'best', 'worst_copied'),
  views: {
    bars: ({ figure, rows }) => ({
      kind: 'bars',
      title: `${FIGURE_NAMES[figure]} on four devices`,
      axis: FIGURE_NAMES[figure],
      bars: rows.flatMap(({ name, copied, recompiled }) => [
        { group: name, label: 'circuit copied', value: copied, series: 1 },
        { group: name, label: 'compiled afresh', value: recompiled },
      ]),
    }),
  },
});

export const distillation = defineLab({
  title: 'One round of 15-to-1 distillation',
  knobs: { percent: slider('Input error, per cent', 0.5, 20, 0.5, 1) },
  compute: ({ percent }) => ({ input: percent / 100, ...FIFTEEN_TO_ONE.runRound(percent / 100) }),
  facts: fields('input', 'error'),
  views: {
    numbers: ({ input, error, acceptance }) => ({
      kind: 'stats',
      stats: { 'Error in': input, 'Error out': error, 'Rounds that succeed': acceptance },
    }),
  },
});
