import { counted, rounded } from '../../common/format.js';
import type { RungConfig } from '../../config/rung.js';
import { type Dimensions, effectiveFields } from '../space.js';
import { type ScoredTrial, type StepRecord, type Trial, isScored } from '../trial.js';
import { tabulate } from './comparisons.js';
import { type FieldEffect, fieldEffects } from './effects.js';
import { type Interaction, findInteractions } from './interactions.js';
import { type Lesson, writeNarrative } from './narrative.js';
import { type Rule, narrowSpace } from './narrow.js';
import { writeParts } from './parts.js';
import { pairRules, valueRules } from './rules.js';

export { narrowSpace, propagate } from './narrow.js';
export type { Lesson, Rule };

export interface LessonInput {
  config: RungConfig;
  /** The rung's dimensions, after narrowing. */
  dimensions: Dimensions;
  trials: readonly Trial[];
  steps: readonly StepRecord[];
  winner: ScoredTrial;
}

/** A lesson's figures, from simulated scores alone. */
export interface Effects {
  /** The mean size of the rung's scores. Every effect is a share of it. */
  scale: number;
  fields: FieldEffect[];
  pairs: Interaction[];
}

export interface ExtractedLesson {
  lesson: Lesson;
  rules: Rule[];
  narrowed_dimensions: Dimensions;
  effects: Effects;
}

export function extractLesson(input: LessonInput): ExtractedLesson {
  const { config, dimensions, winner } = input;
  const table = tabulate(input.trials.filter(isScored), effectiveFields(config.transfer_backends));
  const effects = { scale: table.scale, fields: fieldEffects(table), pairs: findInteractions(table) };
  const rules = [
    ...effects.fields.flatMap((field) => valueRules(field, winner.spec)),
    ...effects.pairs.flatMap((pair) => pairRules(pair, winner.spec)),
  ];
  const parts = writeParts(input, effects, rules);
  parts.what_should_be_promoted_to_next_rung.push(...scoreCaveats(config, winner));
  const content = { rung: config.rung, name: config.name, objective: config.objective, ...parts };
  const lesson = { ...content, narrative: writeNarrative(content, summaryOf(input, effects)) };
  return { lesson, rules, narrowed_dimensions: narrowSpace(dimensions, rules), effects };
}

function summaryOf({ config, trials, steps }: LessonInput, { scale }: Effects): string {
  const work = `${counted(trials.filter(isScored).length, 'recipe')} in ${counted(steps.length, 'step')}`;
  return `Scored ${work} by ${config.score.name}. Percentages are of the scores' mean size, ${rounded(scale)}.`;
}

/** What a reader must know before trusting the winner's score. */
function scoreCaveats({ score }: RungConfig, { cheap: { extra } }: ScoredTrial): string[] {
  if (extra.meets_min_yield === 0) {
    return [
      `The winner's yield of ${rounded(extra.yield)} is short of min_yield, ${score.min_yield}, so recipes were ranked by yield.`,
    ];
  }
  if (extra.reaches_target === 0) {
    const cause = `its logical error of ${rounded(extra.logical_error)} is not below the 15-to-1 threshold of 0.1415`;
    return [
      `The winner does not reach the target error of ${score.target_error}: ${cause}. Recipes were ranked by their error.`,
    ];
  }
  if (extra.reaches_target !== 1) return [];
  const rounds = `${counted(extra.distillation_rounds, 'round')} of 15-to-1 distillation`;
  const output = `${rounded(extra.states_per_second)} states a second at an error of ${rounded(extra.output_error)}`;
  return [
    `After ${rounds} the winner gives ${output}. This assumes perfect Clifford gates, and no time to reset qubits between states.`,
  ];
}
