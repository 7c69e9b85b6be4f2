// Records what `evaluate` gives across protocols, circuits and noise models, and the progress of a finished course.
//   npm run record-release
import { copyFileSync, writeFileSync } from 'node:fs';
import { Random } from '../src/common/random.js';
import { packagePath } from '../src/config/files/package.js';
import { evaluate } from '../src/index.js';
import { readCourse } from '../web/authoring/course.js';
import { type Question, isQuestion } from '../web/src/course/content.js';
import { writeRecord } from '../web/src/course/progress/record.js';
import { FOLDER, writeUsersFiles } from './release.js';

const DEVICES = ['fake_boston', 'fake_fez', 'fake_kingston', 'fake_brisbane', 'fake_miami', 'fake_torino'];

/** Files are named from the release's folder. */
const PREPARATIONS = [
  { encoder_style: 'cx_chain', verification: 'both' },
  { encoder_style: 'line', verification: 'z_only' },
  ...['plain', 'unitary', 'recorded', 'adaptive'].map((circuit) => ({ protocol: 'cz_422', circuit })),
  ...['plain', 'checked'].map((circuit) => ({ protocol: 'h_622', circuit })),
  { protocol: 'mine.yaml', circuit: 'mine.qasm' },
  { protocol: 'cz_422', circuit: 'placed.qasm', target_backend: 'fake_boston' },
];

function recordResults(): void {
  writeUsersFiles(FOLDER);
  copyFileSync(packagePath('examples/found/cz_422-fake_boston.qasm'), `${FOLDER}/placed.qasm`);
  process.chdir(FOLDER);
  const random = new Random('released results');
  const recipes = PREPARATIONS.flatMap((preparation) =>
    ['aer', 'scheduled', 'realistic', 'realistic'].map((noise_model, index) => ({
      target_backend: random.pick(DEVICES),
      optimization_level: random.pick([1, 2]),
      noise_model,
      repeats: 1,
      ...(index === 3 && { heralded: true, dynamical_decoupling: 'xx', assumed_offset_khz: 20 }),
      ...preparation,
    })),
  );
  const lines = recipes.map((recipe) => {
    const result = evaluate(recipe as Parameters<typeof evaluate>[0]);
    const outcome = result.feasible
      ? { placement: result.details.placement, metrics: result.metrics }
      : { reason: result.reason };
    return `${JSON.stringify({ recipe, ...outcome })}\n`;
  });
  writeFileSync(`${FOLDER}/results.jsonl`, lines.join(''));
}

function rightAnswer(question: Question): string[] {
  if (question.kind === 'reflection') return ['My own words.'];
  if (question.kind === 'exercise') return [question.solution];
  if (question.kind === 'ordering') return question.options.map(({ key }) => key);
  return [question.options.find(({ right }) => right)!.key];
}

function recordCourse(): void {
  const { lessons } = readCourse(packagePath('web/course'));
  const asked = lessons.map(({ id, blocks }) => ({ id, questions: blocks.filter(isQuestion) }));
  const ids = asked.map(({ id, questions }) => [id, questions.map((question) => question.id)]);
  writeFileSync(`${FOLDER}/course-lessons.json`, `${JSON.stringify(Object.fromEntries(ids))}\n`);
  const attempts = asked
    .flatMap(({ questions }) => questions)
    .map((question, minute) => ({
      question: question.id,
      given: rightAnswer(question),
      correct: question.kind === 'reflection' ? null : true,
      at: new Date(Date.UTC(2026, 1, 1, 10, minute)).toISOString(),
    }));
  writeFileSync(`${FOLDER}/course-progress.json`, `${writeRecord(attempts)}\n`);
}

recordCourse();
recordResults();
