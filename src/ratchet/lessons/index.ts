import { counted } from '../../common/format.js';
import { type Dimensions, JUDGING_FIELDS, type Recipe } from '../../experiment/recipe.js';
import { rungProtocol } from '../rung/config.js';
import { type Coverage, coverageOf, describeCoverage } from '../rung/coverage.js';
import { effectiveFields } from '../space.js';
import { isEligible, isScored } from '../trial.js';
import { winnerCaveats } from './caveats.js';
import { describeCircuitChange } from './circuit-change.js';
import { tabulate } from './comparisons.js';
import { fieldEffects } from './effects.js';
import { undecidedLeads } from './hardware.js';
import { findInteractions } from './interactions.js';
import { type Lesson, writeNarrative } from './narrative.js';
import { type Rule, narrowSpace } from './narrow.js';
import { type Advantage, findAdvantages } from './pairwise.js';
import { type Effects, type LessonInput, sortAdvantages, writeParts } from './parts.js';
import { pairRules, valueRules } from './rules.js';
import { type RungSummary, summariseRung } from './summary.js';

export interface ExtractedLesson {
  lesson: Lesson;
  rules: Rule[];
  narrowed_dimensions: Dimensions;
  effects: Effects;
  summary: RungSummary;
}

/** No rule is about how recipes are judged: that less noise scores higher is nothing to learn. */
function drawRules({ fields, pairs }: Effects, advantages: readonly Advantage[], winner: Recipe): Rule[] {
  const rules = [
    ...fields.flatMap(({ dimension }) =>
      valueRules(
        dimension,
        advantages.filter(({ field }) => field === dimension),
        winner,
      ),
    ),
    ...pairs.flatMap((pair) => pairRules(pair, winner)),
  ];
  return rules.filter(({ dimension }) => !JUDGING_FIELDS.some((field) => dimension.split('+').includes(field)));
}

export function extractLesson(input: LessonInput): ExtractedLesson {
  const { config, dimensions, trials, winner } = input;
  const protocol = rungProtocol(config);
  const eligible = trials.filter(isEligible);
  const [start] = eligible;
  const table = tabulate(eligible, effectiveFields(protocol, config.transfer_backends), config.score.name);
  const advantages = findAdvantages(table, winner.spec);
  const effects = { scale: table.scale, fields: fieldEffects(table, advantages), pairs: findInteractions(table) };
  const rules = drawRules(effects, advantages, winner.spec);
  const findings = {
    effects,
    advantages: sortAdvantages(advantages, start.spec, winner.spec),
    circuitChange: describeCircuitChange(eligible, winner),
    rules,
    coverage: coverageOf(input, trials, winner),
    caveats: winnerCaveats(config, start.spec, winner),
    undecided: undecidedLeads(config, eligible, winner),
  };
  const content = { rung: config.rung, name: config.name, objective: config.objective, ...writeParts(input, findings) };
  return {
    lesson: { ...content, narrative: writeNarrative(content, introductionOf(input, findings.coverage)) },
    rules,
    narrowed_dimensions: narrowSpace(protocol, dimensions, rules),
    effects,
    summary: summariseRung(input, start, findings),
  };
}

function introductionOf({ config, trials, steps }: LessonInput, coverage: Coverage): string {
  const recipes = `${counted(trials.filter(isScored).length, 'recipe')}, which compile to ${counted(coverage.circuits_judged, 'distinct circuit')},`;
  return [
    `Scored ${recipes} in ${counted(steps.length, 'step')} by ${config.score.name}.`,
    describeCoverage(coverage),
    'A comparison is two recipes that differ in one field alone, counted once for each pair of circuits. A percentage is of the lower score.',
  ].join(' ');
}
