import { counted, formatNumber } from '../../common/format.js';
import type { Dimensions } from '../../experiment/recipe.js';
import { type RungConfig, rungProtocol } from '../rung/config.js';
import { effectiveFields } from '../space.js';
import { type ScoredTrial, isScored } from '../trial.js';
import { tabulate } from './comparisons.js';
import { fieldEffects } from './effects.js';
import { findInteractions } from './interactions.js';
import { type Lesson, writeNarrative } from './narrative.js';
import { type Rule, narrowSpace } from './narrow.js';
import { type Effects, type LessonInput, writeParts } from './parts.js';
import { pairRules, valueRules } from './rules.js';

export interface ExtractedLesson {
  lesson: Lesson;
  rules: Rule[];
  narrowed_dimensions: Dimensions;
  effects: Effects;
}

export function extractLesson(input: LessonInput): ExtractedLesson {
  const { config, dimensions, winner } = input;
  const protocol = rungProtocol(config);
  const table = tabulate(input.trials.filter(isScored), effectiveFields(protocol, config.transfer_backends));
  const effects = { scale: table.scale, fields: fieldEffects(table), pairs: findInteractions(table) };
  const rules = [
    ...effects.fields.flatMap((field) => valueRules(field, winner.spec)),
    ...effects.pairs.flatMap((pair) => pairRules(pair, winner.spec)),
  ];
  const parts = writeParts(input, effects, rules);
  parts.what_should_be_promoted_to_next_rung.push(...scoreCaveats(config, winner));
  const content = { rung: config.rung, name: config.name, objective: config.objective, ...parts };
  const lesson = { ...content, narrative: writeNarrative(content, summaryOf(input, effects)) };
  return { lesson, rules, narrowed_dimensions: narrowSpace(protocol, dimensions, rules), effects };
}

function summaryOf({ config, trials, steps }: LessonInput, { scale }: Effects): string {
  const work = `${counted(trials.filter(isScored).length, 'recipe')} in ${counted(steps.length, 'step')}`;
  return `Scored ${work} by ${config.score.name}. Percentages are of the scores' mean size, ${formatNumber(scale)}.`;
}

/** What a reader must know before trusting the winner's score. */
function scoreCaveats(config: RungConfig, { cheap: { extra } }: ScoredTrial): string[] {
  const { score } = config;
  const { distillation } = rungProtocol(config);
  if (extra.meets_min_yield === 0) {
    return [
      `The winner's yield of ${formatNumber(extra.yield)} is short of min_yield, ${score.min_yield}, so recipes were ranked by yield.`,
    ];
  }
  if (!distillation) return [];
  if (extra.reaches_target === 0) {
    const cause = `its logical error of ${formatNumber(extra.logical_error)} is not below the ${distillation.name} threshold of ${distillation.threshold}`;
    return [
      `The winner does not reach the target error of ${score.target_error}: ${cause}. Recipes were ranked by their error.`,
    ];
  }
  if (extra.reaches_target !== 1) return [];
  const rounds = `${counted(extra.distillation_rounds, 'round')} of ${distillation.name} distillation`;
  const output = `${formatNumber(extra.states_per_second)} states a second at an error of ${formatNumber(extra.output_error)}`;
  return [
    `After ${rounds} the winner gives ${output}. This assumes perfect Clifford gates, and no time to reset qubits between states.`,
  ];
}
