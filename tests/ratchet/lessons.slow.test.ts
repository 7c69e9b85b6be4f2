import { describe, expect, test } from 'vitest';
import { Random } from '../../src/common/random.js';
import { fieldSchemas } from '../../src/experiment/recipe-schema.js';
import { carriedFields } from '../../src/experiment/recipe.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { extractLesson } from '../../src/ratchet/lessons/index.js';
import { narrowSpace, propagate } from '../../src/ratchet/lessons/narrow.js';
import { DIMENSIONS, configOf, lessonOf, runMadeUp, scored, trialOf } from './made-up.js';
import { checkSentences, rowsOf } from './true-sentences.js';

const brief = (rules) => rules.map(({ action, dimension, value }) => `${action} ${dimension}=${value}`);
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const WHOLE = configOf({ tier_policy: { cheap_margin: 0 } }, { strategy: 'exhaustive', max_challengers_per_step: 100 });

/** Two effects and one interaction. */
function planted(spec) {
  const together = spec.verification === 'z_only' && spec.postselection === 'z_only';
  return (
    1 + (spec.encoder_style === 'line' ? 0.2 : 0) - (spec.optimization_level === 1 ? 0.1 : 0) + (together ? 0.15 : 0)
  );
}

describe('planted effects', () => {
  test('are recovered at their size from a whole space, with their interaction and no other', async () => {
    const { effects, rules, lesson, narrowed_dimensions } = lessonOf(WHOLE, await runMadeUp(WHOLE, planted));
    const size = (field, value) =>
      effects.scale *
      effects.fields.find(({ dimension }) => dimension === field).values.find((v) => v.value === value).effect;
    expect(size('encoder_style', 'line')).toBeCloseTo(0.2, 9);
    expect(size('optimization_level', 1)).toBeCloseTo(-0.1, 9);
    expect(effects.pairs).toHaveLength(1);
    expect(effects.pairs[0].effect * effects.scale).toBeCloseTo(0.15, 9);
    expect(brief(rules)).toEqual(
      expect.arrayContaining([
        'prefer encoder_style=line',
        'avoid optimization_level=1',
        'prefer verification+postselection=z_only,z_only',
      ]),
    );
    expect(brief(rules).join()).not.toMatch(/seed_style|ancilla_strategy/);
    expect(lesson.what_seems_invariant.join()).toMatch(
      /seed_style changed nothing .*ancilla_strategy changed nothing /,
    );
    expect(narrowed_dimensions).toMatchObject({ encoder_style: ['cx_chain', 'line'], optimization_level: [2, 3] });
  });

  test.each([0, 0.01])(
    'are recovered from 97 recipes of a search, at noise %f, in at least 17 of 20 seeds',
    async (error) => {
      const config = configOf({ step_budget: 12, patience: 12 });
      const found = await Promise.all(
        seeds(20).map(async (seed) =>
          brief(lessonOf(config, await runMadeUp(config, planted, { error, seed })).rules).join(' '),
        ),
      );
      for (const wanted of [
        /(fix|prefer) encoder_style=line/,
        /avoid optimization_level=1/,
        /prefer verification\+postselection=z_only,z_only/,
      ]) {
        expect(found.filter((rules) => wanted.test(rules)).length, String(wanted)).toBeGreaterThanOrEqual(17);
      }
    },
  );

  test('give the same rules at any scale of the score', async () => {
    const rulesAt = async (scale) =>
      brief(lessonOf(WHOLE, await runMadeUp(WHOLE, (spec) => scale * planted(spec))).rules).sort();
    expect(await rulesAt(1e-4)).toEqual(await rulesAt(1e4));
  });

  test('name the pair that is at fault, of four that tie', async () => {
    const clash = (spec) => (spec.encoder_style === 'line' && spec.ancilla_strategy === 'dedicated_pair' ? 0.7 : 1);
    expect(brief(lessonOf(WHOLE, await runMadeUp(WHOLE, clash)).rules)).toContain(
      'avoid encoder_style+ancilla_strategy=line,dedicated_pair',
    );
  });
});

test.each([3, 10])(
  'with nothing planted and sampled scores, %i steps give rules in at most 5 percent of 200 seeds',
  async (steps) => {
    const config = configOf({ step_budget: steps, patience: steps });
    const runs = await Promise.all(seeds(200).map((seed) => runMadeUp(config, () => 1, { error: 0.05, seed })));
    const withRules = runs.filter((run) => lessonOf(config, run).rules.length > 0);
    expect(withRules.length).toBeLessThanOrEqual(10);
  },
);

test('a value is fixed only when it always beat every value that its field has', async () => {
  const actionWith = async (layout_method) => {
    const dimensions = { layout_method, shots: [1, 2, 3, 4] };
    const config = configOf({}, { strategy: 'exhaustive', dimensions });
    const { rules } = lessonOf(config, await runMadeUp(config, (spec) => (spec.layout_method === 'dense' ? 2 : 1)));
    return rules.find(({ value }) => value === 'dense').action;
  };
  expect(await actionWith(fieldSchemas(T_422).layout_method.options)).toBe('fix');
  expect(await actionWith(['sabre', 'dense'])).toBe('prefer');
});

test('a value gets no credit for the company that it kept', () => {
  const trials = [
    trialOf('a', scored(1)),
    trialOf('b', scored(2), { encoder_style: 'line' }),
    trialOf('c', scored(2), { encoder_style: 'line', seed_style: 'ry_rz' }),
    trialOf('d', scored(2), { encoder_style: 'line', layout_method: 'dense', shots: 5 }),
  ];
  const config = configOf({}, { dimensions: { layout_method: ['sabre', 'dense'] } });
  const { rules, lesson } = lessonOf(config, { trials, winner: trials[1] });
  expect(brief(rules)).toEqual(['prefer encoder_style=line', 'avoid encoder_style=cx_chain']);
  expect(lesson.what_seems_invariant).toEqual([
    'seed_style changed nothing among h_p, ry_rz, in 1 setting of the other fields.',
  ]);
  expect(lesson.what_helped[0]).toBe('encoder_style=line beat cx_chain in 1 comparison, by 100% (tentative).');
  expect(lesson.what_should_be_tested_next.join()).toMatch(/Change layout_method alone/);
});

test('the lesson says whether verification pays', () => {
  const lessonWith = (bare) =>
    lessonOf(configOf(), { trials: [trialOf('a', scored(1)), trialOf('b', scored(bare), { verification: 'none' })] })
      .lesson;
  expect(lessonWith(1.5).what_hurt[0]).toMatch(/fake_brisbane, verification does not pay/);
  expect(lessonWith(0.5).narrative).not.toMatch(/does not pay/);
  expect(lessonWith(0.5).what_helped[0]).toMatch(/verification pays/);
});

test('the lesson says where hardware disagrees beyond its errors, and labels a rehearsal', () => {
  const partWith = (backend_name, acceptance_rate) => {
    const result = { ...scored(0.3, 0.01, { acceptance_rate }), standard_errors: { acceptance_rate: 0.01 } };
    const trials = [trialOf('a', scored(1), {}, result)];
    return lessonOf(configOf({ hardware: { backend_name } }), { trials }).lesson.what_seems_hardware_specific.join();
  };
  expect(partWith('ibm_fez', 0.7)).toBe(
    'a on ibm_fez disagrees with simulation: acceptance_rate 0.7 against 0.8, 10.0 standard errors apart.',
  );
  expect(partWith('ibm_fez', 0.79)).toMatch(/on ibm_fez agreed/);
  expect(partWith('fake_fez', 0.7)).toMatch(/simulated rehearsal on fake_fez/);
  expect(partWith(null, 0.79)).toMatch(/simulated rehearsal on fake_brisbane/);
});

test('the lesson says when the target error is out of reach, and what distillation assumes', () => {
  const narrativeWith = (extra) =>
    lessonOf(configOf(), { trials: [trialOf('a', { ...scored(1), extra })] }).lesson.narrative;
  expect(narrativeWith({ reaches_target: 0, logical_error: 0.2, yield: 0.5 })).toMatch(
    /does not reach the target error/,
  );
  const reached = { reaches_target: 1, distillation_rounds: 2, states_per_second: 700, output_error: 1e-12 };
  expect(narrativeWith(reached)).toMatch(/assumes perfect Clifford gates/);
});

test('a lesson from one trial has all seven parts, and survives JSON', () => {
  const extracted = lessonOf(configOf(), { trials: [trialOf('a', scored(0)), trialOf('b', null, { shots: 1 })] });
  expect(JSON.parse(JSON.stringify(extracted))).toEqual(extracted);
  expect(extracted.lesson.narrative.match(/^## .*\n\n- \w/gm)).toHaveLength(7);
  expect(extracted.lesson.what_should_be_discarded).toEqual(['1 recipe could not run: no live placement']);
});

test("the user's text stays text in Markdown", () => {
  const file = { name: 'The [[4,2,2]] z_only <b>*x*</b>', objective: 'a\n# b [c](d) `e` _f_ &lt;' };
  const { lesson } = lessonOf(configOf(file), { trials: [trialOf('a', scored(1))] });
  expect(lesson).toMatchObject(file);
  expect(lesson.narrative).toContain('# Rung 1: The [[4,2,2]] z_only &lt;b>\\*x\\*&lt;/b>\n');
  expect(lesson.narrative).toContain('Objective: a \\# b [c]\\(d) \\`e\\` \\_f\\_ &amp;lt;\n');
});

describe('narrowing', () => {
  const narrowed = (...rules) =>
    narrowSpace(
      T_422,
      DIMENSIONS,
      rules.map(([action, dimension, value, confidence = 0.5]) => ({ action, dimension, value, confidence })),
    );

  test('avoid removes a value while two remain, the surest first', () => {
    expect(narrowed(['avoid', 'verification', 'both'], ['avoid', 'verification', 'x_only', 0.9]).verification).toEqual([
      'both',
      'z_only',
    ]);
    expect(narrowed(['avoid', 'encoder_style', 'line'])).toEqual(DIMENSIONS);
  });

  test('fix pins a value that the space holds, until a later rule avoids it', () => {
    expect(narrowed(['fix', 'optimization_level', 3]).optimization_level).toEqual([3]);
    expect(narrowed(['fix', 'optimization_level', 0], ['fix', 'shots', 5])).toEqual(DIMENSIONS);
    expect(narrowed(['fix', 'optimization_level', 3], ['avoid', 'optimization_level', 3]).optimization_level).toEqual([
      1, 2,
    ]);
  });
});

test('the next rung takes the circuit and compiler choices, and keeps the rest of its own recipe', () => {
  const own = {
    shots: 7,
    repeats: 5,
    notes: 'mine',
    noise_model: 'scheduled',
    target_backend: 'fake_fez',
    noise_backend: 'fake_boston',
    initial_layout: [0, 1, 2, 3],
  };
  const winner = { ...DEFAULT_RECIPE, encoder_style: 'line', verification: 'none', layout_method: 'dense' };
  const next = propagate(winner, configOf({ bootstrap_incumbent: { ...own, seed_style: 'u_magic' } }));
  expect(next).toMatchObject(own);
  for (const field of carriedFields(T_422)) expect(next[field]).toEqual(winner[field]);
});

describe('sentences', () => {
  const lessonOn = async (dimensions, score, start = {}) => {
    const config = configOf(
      { bootstrap_incumbent: start, tier_policy: { cheap_margin: 0 } },
      { strategy: 'exhaustive', dimensions },
    );
    return extractLesson(await runMadeUp(config, score));
  };

  test.each([1, -1])("are true of the rung's rows for 40 rugged scores of sign %i, searched in part", async (sign) => {
    let checked = 0;
    for (const seed of seeds(40)) {
      const effect = (...key) => Math.round(2 * new Random(seed, ...key).normal()) / 10;
      const score = ({ encoder_style: e, verification: v, postselection: p, optimization_level: o }) =>
        sign * Math.exp(effect(e) + effect(v) + effect(o) + effect(v, p) + effect(e, o));
      const found = await runMadeUp(configOf({ step_budget: 1 + (seed % 10), patience: 9 }), score, { seed });
      const extracted = extractLesson(found);
      checked += checkSentences(rowsOf(found.trials), extracted, extracted.rules, found.winner.spec);
    }
    expect(checked).toBeGreaterThan(500);
  });

  test('do not word a lead over the mean as beating each', async () => {
    const dimensions = { optimization_level: [1, 2, 3], shots: [1, 2, 3] };
    const { lesson, rules } = await lessonOn(dimensions, (spec) => [0, 1.2, 2.9, 3][spec.optimization_level], {
      shots: 1,
    });
    expect(lesson.what_helped).toEqual(['optimization_level=3 beat 2 in 3 comparisons, by 3.4%.']);
    expect(lesson.what_hurt).toEqual(['optimization_level=1 lost to 3, which scored 150% more, in 3 comparisons.']);
    expect(brief(rules)).toEqual(['prefer optimization_level=3', 'avoid optimization_level=1']);
  });

  test('count no tie as evidence', async () => {
    const dimensions = { encoder_style: ['cx_chain', 'line'], shots: [1, 2, 3, 4, 5] };
    const { lesson, rules } = await lessonOn(
      dimensions,
      (spec) => 1 + Number(spec.encoder_style === 'line' && spec.shots === 1),
      { shots: 1 },
    );
    expect(lesson.what_helped).toEqual([
      'encoder_style=line beat cx_chain in 1 comparison, by 100%; it tied in 4 (tentative).',
    ]);
    expect(rules.find(({ value }) => value === 'line').confidence).toBe(0.17);
  });

  test('do not ask after a field that the rung does not search, or that changed nothing earlier', () => {
    const trials = [trialOf('a', scored(1)), trialOf('b', scored(2), { seed_style: 'ry_rz', layout_method: 'dense' })];
    const adviceWith = (idle_fields) =>
      extractLesson({ config: configOf(), dimensions: {}, trials, steps: [], winner: trials[1], idle_fields })
        .lesson.what_should_be_tested_next.filter((line) => !line.startsWith('Try the winner'))
        .join();
    expect(adviceWith([])).toMatch(/seed_style/);
    expect(adviceWith(['seed_style'])).not.toMatch(/seed_style|layout_method/);
  });

  test.each([
    [{ verification: 'x_only', postselection: 'z_only' }, {}, /measures a check and then ignores it/],
    [{ shots: 10 }, {}, /fewer shots/],
    [{ noise_model: 'none' }, {}, /with no noise/],
    [
      { optimization_level: 3 },
      { logical_magic_witness: 0.8415 },
      /witness of 0.8415 is under the magic bound of 0.8536/,
    ],
  ])('warn of a winner with %j', (changes, metrics, warning) => {
    const trials = [trialOf('a', scored(1)), trialOf('b', scored(2, 0, metrics), changes)];
    expect(lessonOf(configOf(), { trials }).summary.caveats).toEqual([]);
    const { summary, lesson } = lessonOf(configOf(), { trials, winner: trials[1] });
    expect(summary.caveats[0]).toMatch(warning);
    expect(lesson.narrative).toMatch(warning);
  });
});

describe('a lead', () => {
  const levels = (scores, hashOf = (level, seed) => `${level} ${seed}`) =>
    DIMENSIONS.seed_style.flatMap((seed_style) =>
      scores.map((score, level) => ({
        ...trialOf(`${seed_style}${level}`, scored(score), { seed_style, optimization_level: level + 1 }),
        circuit_hash: hashOf(level, seed_style),
      })),
    );
  const helped = (name, trials) =>
    lessonOf(configOf({ score: { name } }), { trials, winner: trials[1] }).lesson.what_helped;

  test('counts recipes that compile alike once', () => {
    const trials = levels([1, 1.5], (level) => `level ${level}`);
    expect(helped('factory_throughput', trials)).toEqual([
      'optimization_level=2 beat 1 in 1 comparison, by 50% (tentative).',
    ]);
  });

  test.each([
    ['distilled_throughput', [-0.2, 812], 'by 812 states a second.'],
    ['delivered_quality', [4, 4.6], 'by 0.6 digits of logical fidelity.'],
  ])('has its unit where a percentage of %s would mean nothing', (name, scores, margin) => {
    expect(helped(name, levels(scores))).toEqual([`optimization_level=2 beat 1 in 3 comparisons, ${margin}`]);
  });
});
