// Every key and every quoted number of the course, against the simulator.
import { describe, expect, test as it } from 'vitest';
import { judgePreparation } from '../../src/client/preparations/evaluate.js';
import { formatPercent } from '../../src/common/format.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import { MAGIC_ERROR_RATE } from '../../src/experiment/measurement/magic-test.js';
import { FAILURES_IN_WORDS } from '../../src/experiment/metrics.js';
import { type Condition, checkCondition, relates, valueOf } from '../../web/src/course/conditions.js';
import { type Exercise, FACT_SLOT, LEVELS, quotesIn } from '../../web/src/course/content.js';
import { isInOrder, scrambled } from '../../web/src/course/questions/order.js';
import { LABS } from '../../web/src/labs/index.js';
import { course, courseFile, evaluator, factsOf, questions } from './course.js';

const blocks = course.lessons.flatMap((lesson) => lesson.blocks);

async function expectToHold(condition: Condition, expected: boolean, name: string): Promise<void> {
  const { holds, evidence } = await checkCondition(condition, factsOf);
  expect(holds, `${name}: ${JSON.stringify(evidence)}`).toBe(expected);
}

async function goalsMet({ run, edits, goals }: Exercise, text: string): Promise<boolean[]> {
  const ownFacts = await factsOf(run.lab, { ...run.settings, [edits]: text });
  return Promise.all(goals.map(async ({ when }) => (await checkCondition(when, factsOf, ownFacts)).holds));
}

describe('answer keys', () => {
  const choices = questions.filter((each) => each.kind === 'choice' || each.kind === 'prediction');
  it.for(choices.filter(({ options }) => options.some(({ when }) => when)))('$id', async (question) => {
    const ownFacts = question.kind === 'prediction' ? await factsOf(question.run.lab, question.run.settings) : {};
    for (const { key, right, when } of question.options) {
      if (!when) continue;
      const { holds, evidence } = await checkCondition(when, factsOf, ownFacts);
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

  const exercises = questions.filter((each) => each.kind === 'exercise');
  it.for(exercises)('$id is unsolved at first, and its solution meets every goal', async (exercise) => {
    expect(await goalsMet(exercise, String(exercise.run.settings[exercise.edits]))).toContain(false);
    expect(await goalsMet(exercise, exercise.solution)).not.toContain(false);
  });

  it.for([
    ['gadget-inverse', 'a T† gate on the data', /h q\[1\][^]*/, 'tdg q[0];'],
    ['add-a-check', 'an ancilla that always rejects', /$/, 'x q[5]; syndrome[1] = measure q[5];'],
    ['mend-the-margin', 'a start at the winner', /cx_chain\n {2}verification: both/, 'line\n  verification: none'],
    ['reward-quality', 'a space of one circuit', /plain(, unitary)?/g, 'unitary'],
  ] as const)('%s is not solved by %s', async ([id, , from, to]) => {
    const exercise = exercises.find((each) => each.id === id)!;
    const text = String(exercise.run.settings[exercise.edits]).replace(from, to);
    expect((await goalsMet(exercise, text)).sort()).toEqual([false, true]);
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

  it.for(course.lessons.filter(({ checks }) => checks.length > 0))('$id states what is true', async ({ checks }) => {
    for (const { text, when } of checks) await expectToHold(when, true, text);
  });

  it.for(course.lessons)(
    '$id types no decimal or percentage into its text that is not tested',
    ({ blocks, checks }) => {
      const prose = blocks.flatMap((block) => (block.kind === 'prose' ? block.html : [])).join(' ');
      const words = prose.replace(FACT_SLOT, '').replace(/<[^>]*>/g, '');
      const ofProduct = [FAILURES_IN_WORDS['logical witness erosion'], formatPercent(MAGIC_ERROR_RATE)];
      const tested = [...checks.map(({ text }) => text), ...ofProduct].join(' ');
      const typed = words.match(/\d+\.\d+|\d+%/g) ?? [];
      expect(typed.filter((number) => !tested.includes(number))).toEqual([]);
    },
  );

  it('draws every lab as its lesson sets it up', async () => {
    for (const { lab, settings, show } of blocks.flatMap((block) => ('run' in block ? block.run : []))) {
      const { views } = await LABS[lab].run(evaluator, settings, show);
      expect(JSON.stringify(views.filter(({ kind }) => kind !== 'device')), lab).not.toMatch(/NaN|undefined/);
    }
  });

  it('is right that the T state loses to a bare qubit on every live device', async () => {
    const winners: string[] = [];
    const live = SHIPPED_DEVICES.filter((name) => name !== 'fake_kyoto');
    expect(live).toHaveLength(14);
    for (const target_backend of live) {
      for (const design of ['t_textbook', 't_short']) {
        const { lead } = await factsOf('lead', { design, target_backend });
        if (Number(lead) > 1) winners.push(`${design} on ${target_backend}`);
      }
    }
    expect(winners).toEqual([]);
  });

  it('gives the lead that evaluate gives', async () => {
    const request = { circuit: 'unitary', protocol: 'cz_422', device: 'fake_boston', set: ['optimization_level=1'] };
    const { lead, heralded } = judgePreparation(request).analysis;
    expect(await factsOf('lead', { design: 'cz_checked' })).toMatchObject({ lead, yield: heralded.yield });
  });

  it('is right that two of the seven forms of logical Z verify the Steane state, and that waiting changes no slope', async () => {
    const exercise = questions.find(({ id }) => id === 'verify-steane');
    const verifying: string[] = [];
    for (const form of ['012', '034', '056', '135', '146', '236', '245']) {
      const text = exercise.run.settings.stim.replace(/CX (\d) 7/g, (_, place) => `CX ${form[place]} 7`);
      if ((await goalsMet(exercise, text)).every(Boolean)) verifying.push(form);
    }
    expect(verifying).toEqual(['146', '236']);
    const stim = courseFile('steane-zero.stim');
    const prompt = await factsOf('final_checks', { stim });
    const waited = await factsOf('final_checks', { stim: stim.replace('# The final', 'TICK\nTICK\n# The final') });
    expect(waited).toMatchObject({ detect_distance: 2, correct_distance: 1 });
    expect(waited.correct_error).toBeGreaterThan(Number(prompt.correct_error));
  });

  it('has questions of every kind and level, and something to run in every lesson', () => {
    expect(new Set(questions.map(({ kind }) => kind)).size).toBe(5);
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
    ['recipe', [{ optimization_level: 0 }, { shots: 64 }]],
    ['compare', [{ vary: 'seed_style' }]],
    ['rung', [{ margin: 1 }]],
  ])('lets a learner both support and refute the hypothesis on %s', async ([lab, refuting]) => {
    const { run, claims } = blocks.find((block) => block.kind === 'hypothesis' && block.run.lab === lab);
    const supported = async (changes) => {
      const ownFacts = await factsOf(lab, { ...run.settings, ...changes });
      const findings = claims.map(({ when }) => checkCondition(when, factsOf, ownFacts));
      return (await Promise.all(findings)).every(({ holds }) => holds);
    };
    expect(await supported({})).toBe(true);
    // The careless recipe's `delivered_quality` is negative, so a quotient of scores would have the wrong sign.
    if (lab === 'rung') expect(await supported({ score: 'delivered_quality' })).toBe(true);
    for (const changes of refuting) expect(await supported(changes)).toBe(false);
  });
});
