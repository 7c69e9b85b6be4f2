// A lab that runs a learner's rung file as `qratchet run-rung` does, and shows the lesson that it writes.
import { InputError } from '../../../src/common/errors.js';
import { formatPercent } from '../../../src/common/format.js';
import { parseYaml } from '../../../src/config/input/yaml.js';
import { parseRungConfig } from '../../../src/config/rung.js';
import { yieldOf } from '../../../src/experiment/metrics.js';
import { type Recipe, fieldValue } from '../../../src/experiment/recipe.js';
import { extractLesson } from '../../../src/ratchet/lessons/index.js';
import { HEADINGS, type LessonParts, rungHeading } from '../../../src/ratchet/lessons/narrative.js';
import { type RungConfig, rungProtocol, rungSpaceSize } from '../../../src/ratchet/rung/config.js';
import { describeCoverage } from '../../../src/ratchet/rung/coverage.js';
import { runRungInMemory } from '../../../src/ratchet/rung/in-memory.js';
import { describeScore } from '../../../src/ratchet/scores/index.js';
import { showValue } from '../../../src/ratchet/space.js';
import {
  scoreOnWorstDevice,
  transferVariants,
  usableBackends,
  whyAnyVariantInfeasible,
} from '../../../src/ratchet/transfer.js';
import { defineLab, editor, fields } from './lab.js';
import type { Evaluator } from './evaluator.js';

const SOURCE = 'The rung file';
const MAX_SIMULATIONS = 200;
const ELSEWHERE = 'Save the file, and give it to "qratchet run-rung --config".';

/** Refuses what would hold the page up for minutes. */
function checkSize(config: RungConfig): void {
  const { search_space, step_budget, transfer_backends, tier_policy, bootstrap_incumbent } = config;
  if (search_space.strategy === 'circuits')
    throw new InputError(`This page does not search for new circuits. ${ELSEWHERE}`);
  const recipes = Math.min(rungSpaceSize(config), 1 + step_budget * search_space.max_challengers_per_step);
  const repeats = tier_policy.calibration_drift > 0 ? bootstrap_incumbent.repeats : 1;
  const simulations = recipes * repeats * Math.max(1, transfer_backends.length);
  if (simulations > MAX_SIMULATIONS)
    throw new InputError(
      `This takes ${simulations} simulations, and the page stops at ${MAX_SIMULATIONS}. ${ELSEWHERE}`,
    );
}

function readRung(yaml: string, { devices }: Evaluator): { config: RungConfig; warnings: string[] } {
  const { value, lineOf } = parseYaml(yaml, SOURCE);
  if (value === null) throw new InputError(`${SOURCE} is empty. Press "Start again".`);
  const config = parseRungConfig(value, (path) => `${SOURCE}, line ${lineOf(path)}`);
  checkSize(config);
  const { backends, warnings } = usableBackends(rungProtocol(config), config.transfer_backends, devices);
  return { config: { ...config, transfer_backends: backends }, warnings };
}

export const rungFile = defineLab({
  title: 'A rung file',
  knobs: { yaml: editor('The rung file') },
  async compute({ yaml }, evaluator) {
    const { config, warnings } = readRung(yaml, evaluator);
    const { transfer_backends: backends, tier_policy } = config;
    const options = {
      seed: config.seed ?? 0,
      calibration_drift: tier_policy.calibration_drift,
      evaluation: tier_policy.evaluation,
    };
    const evaluate = (variant: Recipe): ReturnType<Evaluator['evaluate']> => evaluator.evaluate(variant, options);
    const found = await runRungInMemory({
      config,
      seed: options.seed,
      mayRun: (recipe) => whyAnyVariantInfeasible(recipe, backends, evaluator.devices) === null,
      score: (recipe) => scoreOnWorstDevice(config, backends, transferVariants(recipe, backends).map(evaluate)),
    });
    const { lesson, summary, effects } = extractLesson(found);
    const { spec, cheap } = found.winner;
    return {
      lesson,
      summary,
      verification: showValue(fieldValue(spec, 'verification') ?? null),
      circuit: showValue(spec.circuit ?? null),
      warnings: [...warnings, ...found.warnings, ...summary.caveats],
      compared:
        effects.fields
          .map(({ dimension }) => dimension)
          .sort()
          .join(', ') || 'nothing',
      idle: summary.idle_fields.join(', ') || 'nothing',
      score_name: summary.score_name,
      score: cheap.score,
      start_score: summary.start.score,
      error: cheap.metrics.logical_infidelity!,
      yield: yieldOf(cheap.metrics),
      space: rungSpaceSize(config),
      devices: Math.max(1, backends.length),
    };
  },
  facts: fields(
    'score_name',
    'score',
    'start_score',
    'error',
    'yield',
    'space',
    'devices',
    'compared',
    'idle',
    'verification',
    'circuit',
  ),
  views: {
    numbers: (data) => ({
      kind: 'stats',
      stats: {
        'Winner’s score': describeScore(data.score_name, data.score),
        'Logical error': data.error,
        Yield: formatPercent(data.yield),
      },
    }),
    lesson: ({ lesson, summary, warnings }) => {
      const changes = summary.changes.map(
        ({ field, from, to }) => `${field}=${showValue(to)}, in place of ${showValue(from)}.`,
      );
      const parts = (Object.keys(HEADINGS) as (keyof LessonParts)[]).map((part) => ({
        heading: HEADINGS[part],
        lines: lesson[part],
      }));
      return {
        kind: 'sections',
        title: `The lesson of ${rungHeading(lesson.rung, lesson.name)}`,
        caption: describeCoverage(summary.coverage),
        sections: [
          { heading: 'The winner', lines: changes.length > 0 ? changes : ['The recipe that it started from.'] },
          ...(warnings.length > 0 ? [{ heading: 'Warnings', lines: warnings }] : []),
          ...parts,
        ],
      };
    },
  },
});
