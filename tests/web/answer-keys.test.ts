// Every key and every quoted number of the course, against the simulator.
import { describe, expect, test as it } from 'vitest';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { readCourse } from '../../web/authoring/course.js';
import { relates, test, valueOf } from '../../web/src/course/conditions.js';
import { LEVELS, isQuestion, quotesIn } from '../../web/src/course/content.js';
import { isInOrder, scrambled } from '../../web/src/course/questions/order.js';
import { LABS } from '../../web/src/labs/index.js';
import { Workbench } from '../../web/src/labs/workbench.js';

const course = readCourse(packagePath('web/course'));
const blocks = course.lessons.flatMap((lesson) => lesson.blocks);
const questions = blocks.filter(isQuestion);
const bench = new Workbench(loadDevice);
const factsOf = async (lab, settings) => (await LABS[lab].run(bench, settings, [])).facts;

describe('answer keys', () => {
  const choices = questions.filter((each) => each.kind === 'choice' || each.kind === 'prediction');
  it.for(choices.filter(({ options }) => options.some(({ when }) => when)))('$id', async (question) => {
    const atHand = question.kind === 'prediction' ? await factsOf(question.run.lab, question.run.settings) : {};
    for (const { key, right, when } of question.options) {
      if (!when) continue;
      const { holds, evidence } = await test(when, factsOf, atHand);
      expect(holds, `${key}: ${JSON.stringify(evidence)}`).toBe(right);
    }
  });

  const orderings = questions.filter((each) => each.kind === 'ordering');
  it.for(orderings.filter(({ options }) => options.some(({ size }) => size)))('$id', async ({ options }) => {
    const sizes = await Promise.all(options.map(({ size }) => valueOf(size, factsOf)));
    for (let i = 1; i < options.length; i++) {
      const relation = options[i - 1].rank === options[i].rank ? '=' : '<';
      expect(relates(sizes[i - 1], relation, sizes[i]), `${sizes[i - 1]} ${relation} ${sizes[i]}`).toBe(true);
    }
  });

  it('never offers an ordering already solved, and takes tied items either way round', () => {
    for (const question of orderings) expect(isInOrder(question, scrambled(question))).toBe(false);
    const tied = orderings.find(({ id }) => id === 'operator-means');
    const [a, b, c, d] = tied.options.map(({ key }) => key);
    expect([[a, b, c, d], [a, c, b, d], [b, a, c, d]].map((keys) => isInOrder(tied, keys))).toEqual([true, true, false]); // prettier-ignore
  });
});

describe('the course', () => {
  it('computes every number that it quotes', async () => {
    const quotes = quotesIn(JSON.stringify(course).replaceAll('\\"', '"'));
    expect(quotes.length).toBeGreaterThan(50);
    for (const { operand } of quotes) {
      expect(String(await valueOf(operand, factsOf)), JSON.stringify(operand)).not.toMatch(
        /NaN|Infinity|undefined|null/,
      );
    }
  });

  it('has questions of every kind and level, and something to run in every lesson', () => {
    expect(new Set(questions.map(({ kind }) => kind)).size).toBe(4);
    expect(new Set(questions.map(({ level }) => level))).toEqual(new Set(LEVELS));
    for (const { id, blocks } of course.lessons) {
      expect(
        blocks.some((block) => 'run' in block && Object.keys(block.run.knobs).length > 0),
        id,
      ).toBe(true);
    }
  });

  it.for([
    ['census', [{ weight: 2 }, { verification: 'z_only' }]],
    ['recipe', [{ optimization_level: 0 }]],
    ['compare', [{ vary: 'seed_style' }]],
    ['rung', [{ margin: 1 }]],
  ])('lets a learner both support and refute the hypothesis on %s', async ([lab, refuting]) => {
    const { run, claims } = blocks.find((block) => block.kind === 'hypothesis' && block.run.lab === lab);
    const supported = async (changes) => {
      const atHand = await factsOf(lab, { ...run.settings, ...changes });
      const findings = claims.map(({ when }) => test(when, factsOf, atHand));
      return (await Promise.all(findings)).every(({ holds }) => holds);
    };
    expect(await supported({})).toBe(true);
    // The careless recipe's `delivered_quality` is negative, so a quotient of scores would have the wrong sign.
    if (lab === 'rung') expect(await supported({ score: 'delivered_quality' })).toBe(true);
    for (const changes of refuting) expect(await supported(changes)).toBe(false);
  });
});

describe('labs, against values worked out by hand', () => {
  it('counts the errors that pass', async () => {
    expect(await factsOf('census', { weight: 1 })).toEqual({ total: 12, caught: 12, harmless: 0, harmful: 0 });
    expect(await factsOf('census', { weight: 2 })).toEqual({ total: 54, caught: 36, harmless: 2, harmful: 16 });
    expect(await factsOf('census', { verification: 'none' })).toMatchObject({ caught: 0, harmful: 12 });
  });

  it('gives the witness of a turned state', async () => {
    const half = (degrees) => Math.cos((degrees * Math.PI) / 360) ** 2;
    const { witness, fidelity, bound } = await factsOf('witness', { phase: 35, tilt: 70 });
    expect(witness).toBeCloseTo(half(35) * half(70), 12);
    expect(fidelity).toBeCloseTo(half(35) * half(70), 12);
    expect(bound).toBeCloseTo((1 + Math.SQRT1_2) / 2, 12);
  });

  it('takes no ratio of rounding errors', async () => {
    const ratio = async (settings) => (await factsOf('compare', { figure: 'logical_error', ...settings })).ratio;
    expect(await ratio({ vary: 'noise_model' })).toBe(Infinity);
    expect(await ratio({ vary: 'seed_style', noise_model: 'none' })).toBe(1);
  });

  it('lets luck win n steps in n + 1, and few under the rule', async () => {
    const { naive, guarded } = await factsOf('luck', { challengers: 8 });
    expect(Math.abs(naive - 8 / 9)).toBeLessThan(0.02);
    expect(guarded).toBeLessThan(0.03);
  });

  it.for(['recipe', 'compare', 'sampling', 'rung', 'lesson'])(
    '%s says why nothing runs on a dead device',
    async (lab) => {
      await expect(factsOf(lab, { target_backend: 'fake_kyoto' })).rejects.toThrow(/couplers is dead/);
    },
  );
});
