// A rung in a few lines: what it asked, what won, what that gained and what it taught.
import { groupBy } from '../../common/collections.js';
import { isFoundCircuit } from '../../experiment/frozen-files.js';
import { COMPILER_FIELDS, type Recipe, type Value, fieldValue } from '../../experiment/recipe.js';
import type { Coverage } from '../rung/coverage.js';
import { SCORE_UNITS, type ScoreName } from '../scores/index.js';
import { changedFields, sameValue } from '../space.js';
import type { ScoredTrial, Trial } from '../trial.js';
import { describeWin } from './pairwise.js';
import { type Findings, type LessonInput, describeInvariance } from './parts.js';

/** Enough that three are left when those of earlier rungs are passed over. */
const LESSONS_KEPT = 8;

export interface KeyLesson {
  /** Equal for two lessons that say the same, whatever their figures. */
  subject: string;
  text: string;
}

export interface RungSummary {
  question: string;
  score_name: ScoreName;
  score_unit: string;
  /** The rung's first incumbent. */
  start: { experiment_id: string; spec: Recipe; score: number };
  /** The fields in which the winner differs from the start, less those that make no difference to its circuits. */
  changes: { field: string; from: Value; to: Value }[];
  coverage: Coverage;
  /** The weightiest first. */
  lessons: KeyLesson[];
  /** What a reader must know before trusting the winner, which is each sentence's subject. */
  caveats: string[];
  /** The fields that changed nothing. */
  idle_fields: string[];
  calibration_drift: number;
  seed: number;
}

function changesOf(start: Recipe, winner: ScoredTrial, trials: readonly Trial[]): RungSummary['changes'] {
  const fields = trials
    .filter(({ circuit_hash }) => circuit_hash && circuit_hash === winner.circuit_hash)
    .map(({ spec }) =>
      changedFields(start, spec).map((field) => ({
        field,
        same: sameValue(fieldValue(spec, field), fieldValue(winner.spec, field)),
      })),
    )
    .filter((changes) => changes.every(({ same }) => same))
    .map((changes) => changes.map(({ field }) => field))
    .reduce((fewest, next) => (next.length < fewest.length ? next : fewest), changedFields(start, winner.spec));
  // A found circuit runs as written.
  const idle: readonly string[] = isFoundCircuit(winner.spec.circuit) ? COMPILER_FIELDS : [];
  return fields
    .filter((field) => !idle.includes(field))
    .map((field) => ({ field, from: fieldValue(start, field), to: fieldValue(winner.spec, field) }));
}

/** One for each field. */
function keyLessons({ advantages, effects, undecided, circuitChange }: Findings, score: ScoreName): KeyLesson[] {
  const leading = [...groupBy([...advantages.helped, ...advantages.hurt], ({ field }) => field).values()].map(
    ([advantage]) => ({
      subject: JSON.stringify([advantage.field, advantage.better, advantage.worse]),
      text: describeWin(advantage),
    }),
  );
  const idle = effects.fields.flatMap((effect) =>
    describeInvariance(effect, effects.scale, score).map((text) => ({ subject: effect.dimension, text })),
  );
  const own = [...circuitChange, ...undecided].map((text) => ({ subject: text, text }));
  return [...own, ...leading, ...idle].slice(0, LESSONS_KEPT);
}

export function summariseRung(input: LessonInput, start: ScoredTrial, findings: Findings): RungSummary {
  const { config, trials, winner, seed } = input;
  return {
    question: config.question ?? config.objective,
    score_name: config.score.name,
    score_unit: SCORE_UNITS[config.score.name],
    start: { experiment_id: start.experiment_id, spec: start.spec, score: start.cheap.score },
    changes: changesOf(start.spec, winner, trials),
    coverage: findings.coverage,
    lessons: keyLessons(findings, config.score.name),
    caveats: findings.caveats,
    idle_fields: findings.effects.fields.flatMap(({ verdict, dimension }) => (verdict === 'nothing' ? dimension : [])),
    calibration_drift: config.tier_policy.calibration_drift,
    seed,
  };
}
