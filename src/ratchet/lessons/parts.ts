// Words a rung's findings as the seven parts of its lesson.
import { groupBy } from '../../common/collections.js';
import { counted, formatNumber, formatPercent } from '../../common/format.js';
import { type Dimensions, carriedFields } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import { type RungConfig, rungProtocol } from '../rung/config.js';
import { axesOf, showField, showValue } from '../space.js';
import { type ScoredTrial, type StepRecord, type Trial, isScored } from '../trial.js';
import type { FieldEffect } from './effects.js';
import { hardwareFindings, transferFindings } from './hardware.js';
import type { Interaction } from './interactions.js';
import type { LessonParts } from './narrative.js';
import type { Rule } from './narrow.js';
import { describeEffect, describeEvidence, describeInteraction } from './rules.js';
import { verificationFindings } from './verification.js';

const MAX_LINES = 12;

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

export function writeParts(input: LessonInput, effects: Effects, rules: readonly Rule[]): LessonParts {
  const scored = input.trials.filter(isScored);
  const checks = verificationFindings(scored);
  const changes = (sign: number): string[] => [
    ...checks.filter(({ pays }) => pays === sign > 0).map(({ text }) => text),
    ...valueLines(effects.fields, sign),
    ...effects.pairs.filter(({ effect }) => effect * sign > 0).map(describeInteraction),
  ];
  const reasons = (action: Rule['action']): string[] =>
    rules.filter((rule) => rule.action === action).map(({ reason }) => reason);
  return {
    what_helped: listed(changes(1), 'No value clearly raised the score.'),
    what_hurt: listed(changes(-1), 'No value clearly lowered the score.'),
    what_seems_invariant: listed(
      effects.fields.flatMap(invariantLines),
      'No field was shown to leave the score alone.',
    ),
    what_seems_hardware_specific: listed(
      [...transferFindings(input.winner), ...hardwareFindings(input.config, scored, input.steps)],
      '',
    ),
    what_should_be_tested_next: listed(
      openQuestions(input, effects),
      'Every value was compared. Try other values, or another device.',
    ),
    what_should_be_promoted_to_next_rung: listed(
      [winnerLine(input), ...reasons('fix').map((why) => `Keep: ${why}`)],
      '',
    ),
    what_should_be_discarded: listed(
      [...reasons('avoid'), ...infeasibleLines(input.trials)],
      'Nothing was clearly worse.',
    ),
  };
}

function listed(lines: string[], otherwise: string): string[] {
  if (lines.length === 0) return [otherwise];
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES), `And ${lines.length - MAX_LINES} more.`] : lines;
}

function valueLines(fields: readonly FieldEffect[], sign: number): string[] {
  return fields
    .flatMap(({ dimension, values }) => values.map((measured) => ({ dimension, measured })))
    .filter(({ measured }) => measured.significant && measured.effect * sign > 0)
    .sort((a, b) => sign * (b.measured.effect - a.measured.effect))
    .map(({ dimension, measured }) => describeEffect(dimension, measured));
}

function invariantLines({ dimension, verdict, comparisons, largest_gap, values }: FieldEffect): string[] {
  const evidence = `${someOf(values.map(({ value }) => value))}; ${describeEvidence(comparisons)}`;
  if (verdict === 'nothing') return [`${dimension} changes nothing (${evidence}).`];
  if (verdict === 'negligible')
    return [`${dimension} changes almost nothing: at most ${formatPercent(largest_gap)} (${evidence}).`];
  if (verdict === 'unresolved') return [`${dimension} changes nothing that these shots can resolve (${evidence}).`];
  return [];
}

function openQuestions({ config, dimensions, trials, steps, winner }: LessonInput, effects: Effects): string[] {
  const untried = axesOf(rungProtocol(config), dimensions, config.transfer_backends).flatMap(({ field, values }) => {
    const seen = new Set(trials.map(({ spec }) => JSON.stringify(spec[field])));
    const left = values.filter((value) => !seen.has(JSON.stringify(value)));
    return left.length > 0 ? [`Try ${field}=${someOf(left)}, which no recipe used.`] : [];
  });
  const unclear = effects.fields.flatMap(({ dimension, verdict }) => {
    if (verdict === 'unmeasured')
      return [`Change ${dimension} alone: it only ever changed together with other fields.`];
    return verdict === 'depends' ? [`Look closer at ${dimension}: its effect depends on the other fields.`] : [];
  });
  const last = steps.at(-1);
  const climbing = last && last.winner_id !== last.incumbent_before_id && steps.length >= config.step_budget;
  return [
    ...(climbing ? ['Raise step_budget: the last step still found a new incumbent.'] : []),
    ...untried,
    ...unclear,
    ...(winner.expensive ? [] : ['Confirm the winner on hardware: its score comes from simulation alone.']),
  ];
}

function winnerLine({ winner }: LessonInput): string {
  const choices = carriedFields(protocolOf(winner.spec))
    .map((field) => showField(winner.spec, field))
    .join(', ');
  return `The winner, ${winner.experiment_id}, which scores ${formatNumber(winner.cheap.score)} in simulation: ${choices}.`;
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
