// Keys that no lab decides, against the product's own functions.
import { expect, test } from 'vitest';
import { gate } from '../../src/circuit/circuit.js';
import { commutes } from '../../src/circuit/pauli.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { parseRungConfig } from '../../src/config/rung.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { T_422, T_SETTINGS } from '../../src/protocols/t-422/index.js';
import { checksOf } from '../../src/protocols/t-422/preparation.js';
import { narrowSpace } from '../../src/ratchet/lessons/narrow.js';
import { SCORES } from '../../src/ratchet/scores/index.js';
import { summariseTransfer } from '../../src/ratchet/transfer.js';
import { noisyChannels } from '../../src/sim/noise.js';
import { LABS } from '../../web/src/labs/index.js';
import { recipeOf } from '../../web/src/labs/knobs.js';
import { configOf, lessonOf, runMadeUp } from '../ratchet/made-up.js';
import { evaluator, factsOf, questions } from './course.js';

/** The right option, or the items in their right order. */
function keyOf(id: string): string[] {
  const question = questions.find((each) => each.id === id)!;
  if (question.kind === 'ordering') return question.options.map(({ key }) => key);
  return question.kind === 'choice' ? question.options.flatMap(({ key, right }) => (right ? key : [])) : [];
}

const brisbane = loadDevice('fake_brisbane');

test('separate-circuits', () => {
  const [x, y, spectator] = Object.values(T_SETTINGS);
  expect([commutes(x, y), commutes(x, spectator), commutes(y, spectator)]).toEqual([false, true, true]);
  expect(keyOf('separate-circuits')[0]).toContain('They anticommute');
});

test('read-a-string', () => {
  const [rightmost] = checksOf({ verification: 'both' });
  expect(keyOf('read-a-string')[0]).toContain(`$${rightmost.repeat(4)}$ check tripped`);
});

test('why-route', () => {
  const neighbours = brisbane.qubits.map(
    (_, qubit) => new Set(brisbane.couplers.flatMap(({ qubits }) => (qubits.includes(qubit) ? qubits : []))).size - 1,
  );
  expect(Math.max(...neighbours)).toBe(3);
  expect(keyOf('why-route')[0]).toContain('at most three neighbours');
});

test('free-gate', () => {
  const gates = {
    $R_z$: gate('rz', [0], [1]),
    '$\\sqrt X$': gate('sx', [0]),
    ECR: gate('ecr', brisbane.couplers[0].qubits),
  };
  const free = Object.entries(gates).filter(([, each]) =>
    noisyChannels([each], brisbane, 'aer').every((channel) => channel.kind === 'gate' && channel.depolarizing === 0),
  );
  expect(free.map(([name]) => name)).toEqual(keyOf('free-gate'));
});

test('score-by-hand', () => {
  const { metrics } = evaluator.run(recipeOf({}));
  const free = { two_qubit_count: 0, depth: 0, shot_count: 0, runtime_estimate: 0 };
  const scored = (quality: number, acceptance_rate: number, base_cost: number): string => {
    const { score } = parseRungConfig({ score: { base_cost, cost_weights: free } }, 'the question');
    return SCORES.weighted_acceptance_cost({ ...metrics, acceptance_rate }, quality, score, T_422).score.toFixed(2);
  };
  expect(keyOf('score-by-hand')).toEqual([`B, with ${scored(0.6, 1, 3)} against ${scored(0.9, 0.8, 4)}`]);
});

test('log-score', async () => {
  const { score, logical_error } = await factsOf('recipe', { score: 'delivered_quality' });
  expect(10 ** -Number(score)).toBeCloseTo(Number(logical_error), 12);
  expect(keyOf('log-score')).toEqual(['It fell tenfold.']);
});

test('worst-case', () => {
  const worst = keyOf('worst-case').map((item) => {
    const [a, b, c] = item.match(/0\.\d+/g)!.map(Number);
    return summariseTransfer(DEFAULT_RECIPE, { a, b, c }).transfer_score;
  });
  expect(worst).toEqual([0.02, 0.04, 0.05]);
});

test('rule-strength', () => {
  const left = keyOf('rule-strength').map((item) => {
    const action = (['fix', 'avoid', 'prefer'] as const).find((each) => item.includes(each))!;
    const rule = { dimension: 'optimization_level', action, value: 0, confidence: 0.9, reason: '' };
    return narrowSpace(T_422, { optimization_level: [0, 1, 2, 3] }, [rule]).optimization_level!.length;
  });
  expect(left).toEqual([1, 3, 4]);
});

test('confidence', async () => {
  const dimensions = { encoder_style: ['cx_chain', 'line'], shots: [1, 2, 3, 4, 5, 6] };
  const config = configOf({ bootstrap_incumbent: { shots: 1 } }, { strategy: 'exhaustive', dimensions });
  const { rules } = lessonOf(config, await runMadeUp(config, (spec) => (spec.encoder_style === 'line' ? 2 : 1)));
  expect(rules.map(({ confidence }) => confidence)).toEqual([0.86, 0.86]);
  // In the lab the three seeds compile alike, so its two levels compare each choice of checks twice.
  const { views } = await LABS.lesson.run(evaluator, {}, ['rules']);
  expect(views).toMatchObject([{ rows: expect.arrayContaining([['avoid', 'verification', 'both', 0.67]]) }]);
});
