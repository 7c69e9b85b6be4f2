// Words a rung's findings as the seven parts of its lesson.
import { groupBy } from '../../common/collections.js';
import { counted, formatNumber } from '../../common/format.js';
import { isFoundCircuit } from '../../experiment/frozen-files.js';
import { type Recipe, carriedFields, fieldValue } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import { type Coverage, fileAxes } from '../rung/coverage.js';
import type { RungPlan } from '../rung/plan.js';
import { SCORE_UNITS, type ScoreName, describeScore } from '../scores/index.js';
import { sameValue, showField, showValue } from '../space.js';
import { type ScoredTrial, type StepRecord, type Trial, isEligible, isScored } from '../trial.js';
import { describeDistillation } from './caveats.js';
import type { FieldEffect } from './effects.js';
import { hardwareFindings, transferFindings } from './hardware.js';
import { type Interaction, describeInteraction } from './interactions.js';
import type { LessonParts } from './narrative.js';
import type { Rule } from './narrow.js';
import { type Advantage, describeLoss, describeWin } from './pairwise.js';
import { verificationFindings } from './verification.js';

const MAX_LINES = 12;
const INTERACTIONS_TOLD = 3;

export interface LessonInput extends Omit<RungPlan, 'rules' | 'backends'> {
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

/** All that a rung's rows show. */
export interface Findings {
  effects: Effects;
  advantages: SortedAdvantages;
  /** What a found circuit changed and gained, if one won. */
  circuitChange: string[];
  rules: Rule[];
  coverage: Coverage;
  /** What a reader must know before trusting the winner. */
  caveats: string[];
  /** How many shots would decide a lead that hardware could not. */
  undecided: string[];
}

/** At most one lead for each value, by the part of the lesson that tells it. */
export interface SortedAdvantages {
  /** The winner's value over the start's. */
  helped: Advantage[];
  /** Over any other value that the winner does not have. */
  hurt: Advantage[];
  /** Over the winner's own value. */
  contrary: Advantage[];
}

export function sortAdvantages(advantages: readonly Advantage[], start: Recipe, winner: Recipe): SortedAdvantages {
  const sorted: SortedAdvantages = { helped: [], hurt: [], contrary: [] };
  // That one found circuit beat another teaches nothing: `circuitChange` tells what the search did.
  const general = advantages.filter(({ better, worse }) => ![better, worse].some(isFoundCircuit));
  for (const [field, own] of groupBy(general, (advantage) => advantage.field)) {
    const wins = own.filter(({ better }) => sameValue(better, fieldValue(winner, field)));
    const gain = wins.find(({ worse }) => sameValue(worse, fieldValue(start, field))) ?? wins.at(0);
    const helped = gain && !sameValue(fieldValue(start, field), fieldValue(winner, field)) ? [gain] : [];
    const losses = [...groupBy([...helped, ...wins, ...own], ({ worse }) => showValue(worse)).values()];
    sorted.helped.push(...helped);
    for (const [advantage] of losses.slice(helped.length)) {
      sorted[sameValue(advantage.worse, fieldValue(winner, field)) ? 'contrary' : 'hurt'].push(advantage);
    }
  }
  for (const list of Object.values(sorted) as Advantage[][]) list.sort((a, b) => b.size - a.size);
  return sorted;
}

export function writeParts(input: LessonInput, findings: Findings): LessonParts {
  const { effects, advantages, rules, caveats } = findings;
  const scored = input.trials.filter(isEligible);
  const checks = (paying: boolean): string[] =>
    verificationFindings(scored).flatMap(({ pays, text }) => (pays === paying ? text : []));
  const ruled = (action: Rule['action']): string[] =>
    rules
      .filter((rule) => rule.action === action && !rule.dimension.includes('+'))
      .map(({ dimension, value }) => `${dimension}=${showValue(value)}`);
  return {
    what_helped: listed(
      [...findings.circuitChange, ...checks(true), ...advantages.helped.map(describeWin)],
      'No single change from the start was shown to raise the score.',
    ),
    what_hurt: listed(
      [...checks(false), ...advantages.hurt.map(describeLoss)],
      'No other value was shown to lower the score.',
    ),
    what_seems_invariant: listed(
      effects.fields.flatMap((field) => describeInvariance(field, effects.scale, input.config.score.name)),
      'No field was shown to leave the score alone.',
    ),
    what_seems_hardware_specific: listed(
      [...transferFindings(input.winner), ...hardwareFindings(input.config, scored, input.steps)],
      '',
    ),
    what_should_be_tested_next: listed(openQuestions(input, findings), 'Try other values, or another device.'),
    what_should_be_promoted_to_next_rung: [
      winnerLine(input),
      ...ruled('fix').map((choice) => `Keep ${choice}: it beat every other value that it can take, each time.`),
      ...caveats,
      ...describeDistillation(input.config, input.winner.cheap),
    ],
    what_should_be_discarded: listed(
      [...ruled('avoid').map((choice) => `Later rungs try ${choice} last.`), ...infeasibleLines(input.trials)],
      'Nothing was clearly worse.',
    ),
  };
}

function listed(lines: string[], otherwise: string): string[] {
  if (lines.length === 0) return [otherwise];
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES), `And ${lines.length - MAX_LINES} more.`] : lines;
}

export function describeInvariance(effect: FieldEffect, scale: number, score: ScoreName): string[] {
  const { dimension, verdict, comparisons, largest_gap, values } = effect;
  const among = `among ${someOf(values.map(({ value }) => value))}, in ${counted(comparisons, 'setting')} of the other fields`;
  if (verdict === 'nothing') return [`${dimension} changed nothing ${among}.`];
  if (verdict === 'negligible')
    return [
      `${dimension} moved the score by at most ${formatNumber(largest_gap * scale, 2)} ${SCORE_UNITS[score]} ${among}.`,
    ];
  return verdict === 'unresolved' ? [`${dimension} changed nothing that these shots can resolve ${among}.`] : [];
}

/** What to look at in the fields that the rung searches, unless an earlier rung has shown them to change nothing. */
function fieldQuestions({ config, trials, idle_fields = [] }: LessonInput, { fields }: Effects): string[] {
  return fileAxes(config).flatMap(({ field, values }) => {
    if (idle_fields.includes(field)) return [];
    const seen = new Set(trials.map(({ spec }) => JSON.stringify(fieldValue(spec, field))));
    const left = values.filter((value) => !seen.has(JSON.stringify(value)));
    if (left.length > 0) return `Try ${field}=${someOf(left)}, which no recipe used.`;
    const verdict = fields.find(({ dimension }) => dimension === field)?.verdict;
    if (verdict === 'unmeasured') return `Change ${field} alone: it only ever changed together with other fields.`;
    return verdict === 'depends' ? `Look closer at ${field}: its effect depends on the other fields.` : [];
  });
}

function openQuestions(input: LessonInput, { effects, advantages, coverage, undecided }: Findings): string[] {
  const { config, steps, winner } = input;
  const { untried, untried_neighbours, untried_neighbour_count: count } = coverage;
  const last = steps.at(-1);
  const climbing = last && last.winner_id !== last.incumbent_before_id && steps.length >= config.step_budget;
  const more = count > untried_neighbours.length ? ` and ${count - untried_neighbours.length} more` : '';
  return [
    ...undecided,
    ...(climbing && untried > 0 ? ['Raise step_budget: the last step still found a new incumbent.'] : []),
    ...(count > 0 ? [`Try the winner with one change: ${untried_neighbours.join(', ')}${more}.`] : []),
    ...(winner.expensive ? [] : ['Confirm the winner on hardware: its score comes from simulation alone.']),
    ...fieldQuestions(input, effects),
    ...advantages.contrary.map(
      (advantage) => `${describeWin(advantage)} The winner has ${showValue(advantage.worse)} all the same.`,
    ),
    ...effects.pairs.slice(0, INTERACTIONS_TOLD).map(describeInteraction),
  ];
}

function winnerLine({ config, winner }: LessonInput): string {
  const choices = [...carriedFields(protocolOf(winner.spec)), 'target_backend']
    .filter((field) => fieldValue(winner.spec, field) !== null)
    .map((field) => showField(winner.spec, field))
    .join(', ');
  return `The winner, ${winner.experiment_id}, which scores ${describeScore(config.score.name, winner.cheap.score)} in simulation: ${choices}.`;
}

function infeasibleLines(trials: readonly Trial[]): string[] {
  const byReason = groupBy(
    trials.filter((trial) => !isScored(trial)),
    (trial) => trial.infeasible_reason,
  );
  return [...byReason].map(([reason, own]) => `${counted(own.length, 'recipe')} could not run: ${reason}`);
}

function someOf(values: readonly unknown[]): string {
  const shown = values.slice(0, 6).map(showValue).join(', ');
  return values.length > 6 ? `${shown} and ${values.length - 6} more` : shown;
}
